/**
 * What spaces are built from: orthonormal frames, random-phase features, radial profiles, and
 * partial implementations of the contracts. Inference uses none of it.
 */
@NullMarked
package dev.whittle.space.support;

import org.jspecify.annotations.NullMarked;
