/**
 * CF NetCDF: a Spark data source with one row for each cell of a variable, a writer of grids, and
 * land masks.
 */
@NullMarked
package dev.whittle.io.netcdf;

import org.jspecify.annotations.NullMarked;
