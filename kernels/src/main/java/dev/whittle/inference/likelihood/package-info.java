/**
 * How observations follow from latent fields. Each likelihood predicts and scores a row, and gives
 * the Gaussian sites that stand for it in a variational step.
 */
@NullMarked
package dev.whittle.inference.likelihood;

import org.jspecify.annotations.NullMarked;
