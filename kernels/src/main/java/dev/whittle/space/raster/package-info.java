/** Fields on grids of longitude and latitude, and the first guess that is made of them. */
@NullMarked
package dev.whittle.space.raster;

import org.jspecify.annotations.NullMarked;
