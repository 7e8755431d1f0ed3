/**
 * Spheres of any dimension, with unit vectors as points, and their quotients the projective spaces.
 */
@NullMarked
package dev.whittle.space.hypersphere;

import org.jspecify.annotations.NullMarked;
