/** Reads the features of GIS files, and turns their coordinates into degrees. */
@NullMarked
package dev.whittle.io.geo;

import org.jspecify.annotations.NullMarked;
