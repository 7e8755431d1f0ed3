/** The circle, with its Fourier series and closed forms. A torus is a product of circles. */
@NullMarked
package dev.whittle.space.circle;

import org.jspecify.annotations.NullMarked;
