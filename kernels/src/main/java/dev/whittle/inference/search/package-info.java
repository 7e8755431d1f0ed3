/**
 * Maximisation of a log likelihood within a box, from its gradient and information matrix. Points
 * are plain vectors: nothing here knows of kernels or hyperparameters.
 */
@NullMarked
package dev.whittle.inference.search;

import org.jspecify.annotations.NullMarked;
