/**
 * The distributed solver: triangular matrices as square tiles on the executors, their Cholesky
 * factorisation, and normal equations that inference can use in place of the driver's.
 */
@NullMarked
package dev.whittle.distributed.tiled;

import org.jspecify.annotations.NullMarked;
