/**
 * Gaussian process regression from a sketch: the marginal likelihood and its maximum, the
 * posterior, and joint samples. Nothing here knows which space it works on.
 */
@NullMarked
package dev.whittle.inference;

import org.jspecify.annotations.NullMarked;
