/**
 * A Gaussian prior as a chain of regressions on near neighbours, from coarse to fine, and its
 * draws.
 */
@NullMarked
package dev.whittle.inference.vecchia;

import org.jspecify.annotations.NullMarked;
