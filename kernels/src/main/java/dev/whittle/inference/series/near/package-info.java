/** What the cells near a target tell of it: variances, and the factor that speeds up the solve. */
@NullMarked
package dev.whittle.inference.series.near;

import org.jspecify.annotations.NullMarked;
