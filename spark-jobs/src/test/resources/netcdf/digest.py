"""Prints what the netCDF4 library reads: python3 digest.py ROOT FILE...

One line for each data variable: file, variable, cells, cells with a value, and the sum over the
cells of a hash of the bits of longitude, latitude, time (in milliseconds) and value.
"""

import os
import sys
import warnings

import netCDF4
import numpy as np

warnings.simplefilter("ignore")
LON = "lon", "longitude", "LONGITUDE", "COADSX", "XLONG"
LAT = "lat", "latitude", "LATITUDE", "COADSY", "XLAT"
TIME = "time", "TIME", "JULD"
NOT_DATA = LON + LAT + TIME + ("glamu", "gphiu", "owner", "size", "wet", "pairs", "lists")
NULL = np.iinfo("i8").min


def variables(group):
    yield from group.variables.values()
    for inner in group.groups.values():
        yield from variables(inner)


def doubles(variable):
    values = np.ma.filled(np.ma.asarray(variable[...]).astype("f8"), np.nan)
    if variable.dtype.itemsize == 1 and not {"_FillValue", "_Unsigned"} & set(variable.ncattrs()):
        # The library takes a byte's default fill for a value, and Whittle does not.
        variable.set_auto_maskandscale(False)
        values[variable[...] == variable.get_fill_value()] = np.nan
        variable.set_auto_maskandscale(True)
    return values


def bits(values):
    return np.where(np.isnan(values), NULL, np.asarray(values + 0.0).view("i8"))


def times(variable):
    values = doubles(variable)
    if " since " not in getattr(variable, "units", ""):
        return bits(values)
    calendar = getattr(variable, "calendar", "standard")
    zero = dict(has_year_zero=True) if " 0000-" in variable.units else {}
    dates = netCDF4.num2date(np.nan_to_num(values).ravel(), variable.units, calendar, **zero)
    micros = np.array([np.datetime64(date.isoformat(), "us") for date in dates]).view("i8")
    return np.where(np.isnan(values), NULL, (micros.reshape(values.shape) + 500) // 1000)


def broadcast(file, values, dimensions, target):
    """The values at each cell of the target, or None."""
    indices = dict(zip(target.dimensions, np.indices(target.shape, sparse=True), strict=True))
    if "obs" in indices:
        indices["profile"] = np.repeat(np.arange(len(file["size"])), file["size"][:])
        indices["station"] = file["owner"][:][indices["profile"]]
    if "LONGITUDE" in file.dimensions:
        indices.update(LONGITUDE=indices["TIME"], LATITUDE=0)
    if "wet" in indices:
        indices["lat"], indices["lon"] = np.divmod(file["wet"][:], len(file["lon"]))
    if all(d in indices for d in dimensions):
        return np.broadcast_to(values[tuple(indices[d] for d in dimensions)], target.shape)
    return None


for name in sys.argv[2:]:
    file = netCDF4.Dataset(os.path.join(sys.argv[1], name))
    every = list(variables(file))
    axes = [
        next(((read(v), v.dimensions) for v in every if v.name in names), None)
        for names, read in [(LON, lambda v: bits(doubles(v))), (LAT, lambda v: bits(doubles(v))), (TIME, times)]
    ]
    for variable in every:
        if variable.dtype == str or variable.dtype.kind == "S" or variable.name in NOT_DATA or variable.size == 0:
            continue
        lon, lat, time = (axis and broadcast(file, *axis, variable) for axis in axes)
        if lon is None or lat is None or variable.name.endswith("_bnds"):
            continue
        values = doubles(variable)
        digest = np.zeros(variable.shape, "u8")
        for column in lon, lat, np.array(NULL) if time is None else time, bits(values):
            digest = (digest ^ column.astype("i8").view("u8")) * np.uint64(0x9E3779B97F4A7C15)
            digest ^= digest >> np.uint64(29)
        print(name, variable.name, values.size, np.sum(~np.isnan(values)), digest.sum().view("i8"))
