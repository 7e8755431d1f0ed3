/** Dense systems that are too small to repay a call to LAPACK, and are solved by the million. */
@NullMarked
package dev.whittle.linalg.small;

import org.jspecify.annotations.NullMarked;
