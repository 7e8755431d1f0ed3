/** Tangent vector fields on the sphere, such as winds and currents. */
@NullMarked
package dev.whittle.space.tangent;

import org.jspecify.annotations.NullMarked;
