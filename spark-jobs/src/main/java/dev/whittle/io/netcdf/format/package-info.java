/**
 * The NetCDF containers, with no conventions on top: dimensions, attributes and boxes of raw values
 * from classic and HDF5 files. Internal: it is public only for {@code dev.whittle.io.netcdf}.
 */
@NullMarked
package dev.whittle.io.netcdf.format;

import org.jspecify.annotations.NullMarked;
