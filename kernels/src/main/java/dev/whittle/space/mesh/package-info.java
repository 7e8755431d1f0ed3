/**
 * Triangle meshes: cleaning, cotangent finite elements, the nearest point on the surface, and
 * distances along it.
 */
@NullMarked
package dev.whittle.space.mesh;

import org.jspecify.annotations.NullMarked;
