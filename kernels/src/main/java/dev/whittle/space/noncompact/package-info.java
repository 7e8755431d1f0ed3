/**
 * Symmetric spaces of infinite volume: Euclidean space, hyperbolic spaces and positive definite
 * matrices. Their spectra are continuous, so their features are random plane waves.
 */
@NullMarked
package dev.whittle.space.noncompact;

import org.jspecify.annotations.NullMarked;
