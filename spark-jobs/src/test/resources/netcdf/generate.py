"""Writes the synthetic NetCDF fixtures: python3 generate.py FOLDER [--many]

Needs netCDF4 and h5py. --many adds some hundred random layouts, too large to commit.
"""

import bz2
import os
import sys

import h5py
import netCDF4
import numpy as np

random = np.random.default_rng(1)
os.chdir(sys.argv[1])
EAST, NORTH = dict(units="degrees_east"), dict(units="degrees_north")


def create(name, kind="NETCDF4", **dimensions):
    file = netCDF4.Dataset(name + ".nc", "w", format=kind)
    for dimension, length in dimensions.items():
        file.createDimension(dimension, length)
    return file


def add(file, name, kind, dimensions, values=None, attributes=None, **storage):
    if attributes is None:
        attributes = {}
    variable = file.createVariable(name, kind, dimensions.split(), **storage)
    variable.set_auto_maskandscale(False)
    variable.setncatts(attributes)
    if values is not None:
        variable[...] = values
    return variable


def grid(name, kind="NETCDF4", lons=5, lats=3, times=2):
    file = create(name, kind, time=None, lat=lats, lon=lons)
    add(file, "lon", "f4", "lon", np.arange(lons) * 360 / lons, EAST)
    add(file, "lat", "f8", "lat", np.linspace(80, -80, lats), NORTH)
    add(file, "time", "f8", "time", np.arange(times) * 36.5, dict(units="hours since 1999-12-31"))
    return file


def numbers(kind, shape):
    """Random values, among them the default fill and both extremes."""
    if kind[0] == "f":
        values = random.normal(size=shape).astype(kind)
        special = [np.nan, -0.5]
    else:
        limits = np.iinfo(kind)
        values = random.integers(limits.min // 2, limits.max // 2, shape, dtype=kind)
        special = [limits.min, limits.max] if limits.bits < 64 else [0, 1]
    values.flat[:3] = np.array([netCDF4.default_fillvals[kind], *special], kind)
    return values


def types(name, kind, kinds):
    with grid(name, kind) as file:
        for code in kinds.split():
            add(file, "v_" + code, code, "time lat lon", numbers(code, (2, 3, 5)))


def packing():
    with grid("packing", "NETCDF3_CLASSIC") as file:
        values = np.arange(-15, 15).reshape(3, 5, 2)[..., 0] * 9 + 8
        i1, i2, f4 = np.int8, np.int16, np.float32
        for name, kind, fill, attributes in [
            ("single", "i2", 8, dict(scale_factor=f4(0.01), add_offset=f4(273.15))),
            ("double", "i2", None, dict(scale_factor=0.01, add_offset=273.15)),
            ("offset", "i1", None, dict(add_offset=f4(0.1))),
            ("listed", "f4", -1, dict(missing_value=f4([17, 35]))),
            ("ranged", "i2", None, dict(valid_range=i2([-19, 53]), valid_max=i2(0))),
            ("bounded", "i2", None, dict(valid_min=i2(-19), scale_factor=f4(-2))),
            ("unsigned", "i1", -1, dict(_Unsigned="true", valid_range=i1([20, -30]))),
            ("unsigned_unfilled", "i1", None, dict(_Unsigned="true")),
            ("inexact", "i2", None, dict(valid_min=0.5, missing_value=17.0)),
        ]:
            add(file, name, kind, "lat lon", values, attributes, fill_value=fill)


def storage():
    with grid("storage", times=3) as file:

        def stored(name, kind, **how):
            return add(file, name, kind, "time lat lon", numbers(kind[-2:], (3, 3, 5)), **how)

        stored("deflated", "i2", zlib=True, chunksizes=(2, 2, 3))
        stored("summed", "i1", fletcher32=True, chunksizes=(1, 3, 3), fill_value=False)
        stored("all_filters", ">f8", zlib=True, fletcher32=True, endian="big", chunksizes=(3, 2, 4))
        add(file, "holes", "f4", "time lat lon", chunksizes=(1, 2, 2))[1, 2, 1:3] = [1, 2]
        add(file, "unwritten", "i4", "lat lon", fill_value=7)
        swapped = add(file, "swapped", ">i4", "lon lat", numbers("i4", (5, 3)), endian="big")
        swapped.setncatts({f"note_{i}": "synthetic" for i in range(20)})
        swapped.setncatts(dict(gap="x" * 3000, huge="y" * 4200, huger="z" * 4300))
        swapped.setncattr_string("units", "°C")


def swath():
    with create("swath", scan=4, pixel=4) as file:
        places = file.createGroup("navigation")
        lons = random.uniform(-180, 180, (4, 4))
        lons[0, 1] = -999
        add(places, "longitude", "f4", "scan pixel", lons, EAST, fill_value=-999)
        add(places, "latitude", "f4", "scan pixel", random.uniform(-90, 90, (4, 4)), NORTH)
        add(file, "time", "i8", "", 86400123, dict(units="milliseconds since 2020-02-28T12:00:00Z"))
        add(file.createGroup("ocean"), "sst", "f4", "pixel scan", numbers("f4", (4, 4)))


def rotated():
    with create("rotated", "NETCDF3_CLASSIC", rlat=2, rlon=3, t=None) as file:
        add(file, "rlon", "f4", "rlon", [0, 1, 2], dict(standard_name="grid_longitude", axis="X", units="degrees"))
        add(file, "rlat", "f4", "rlat", [0, 1], dict(standard_name="grid_latitude", axis="Y", units="degrees"))
        for name in "XLONG", "XLAT", "glamu", "gphiu":
            add(
                file,
                name,
                "f4",
                "rlat rlon",
                random.uniform(0, 80, (2, 3)),
                EAST if name in ("XLONG", "glamu") else NORTH,
            )
        # A lone record variable is stored without padding.
        add(file, "v", "i1", "t rlat rlon", numbers("i1", (3, 2, 3)), dict(coordinates="XLONG XLAT"))


def ragged():
    """Profiles are contiguous runs of observations, and each points at its station."""
    with create("ragged", station=2, profile=4, obs=6, letters=4) as file:
        add(file, "lon", "f8", "station", [10, 350], EAST)
        add(file, "lat", "f8", "station", [-5, 60], NORTH)
        add(file, "station", "S1", "station letters", netCDF4.stringtochar(np.array(["A", "Kiel"], "S4")))
        add(file, "cruise", str, "profile", np.array(["é", "b", "", "d"], object))
        add(file, "owner", "i4", "profile", [1, 0, 0, 1], dict(instance_dimension="station"))
        add(file, "size", "i4", "profile", [2, 0, 3, 1], dict(sample_dimension="obs"))
        add(file, "time", "f8", "profile", [0, 1, 59.25, 400], dict(units="days since 2000-1-1", calendar="noleap"))
        add(file, "temperature", "f4", "obs", np.arange(6))
        add(file, "qc", "S1", "obs", np.array(list("114 11"), "S1"))


def track():
    """Positions on dimensions of their own: one for each time, or one in all."""
    with create("track", "NETCDF3_CLASSIC", TIME=3, LONGITUDE=3, LATITUDE=1) as file:
        add(file, "LONGITUDE", "f4", "LONGITUDE", [5, 6, 8], EAST)
        add(file, "LATITUDE", "f4", "LATITUDE", [40], NORTH)
        add(file, "TIME", "f4", "TIME", [1, 2, 3])
        add(file, "v", "f4", "TIME", [7, 8, 9])


def gathered():
    with create("gathered", "NETCDF3_CLASSIC", lat=2, lon=3, wet=3) as file:
        add(file, "lon", "f4", "lon", [0, 10, 20], EAST)
        add(file, "lat", "f4", "lat", [-1, 1], NORTH)
        add(file, "wet", "i4", "wet", [1, 3, 5], dict(compress="lat lon"))
        add(file, "v", "f4", "wet", [1, 2, 3])


def user_types():
    with grid("user_types") as file:
        surface = file.createEnumType("u1", "surface", dict(land=1, ocean=2, lake=3))
        add(file, "kind", surface, "lat lon", np.arange(15, dtype="u1").reshape(3, 5) % 3 + 1, fill_value=3)
        add(file, "pairs", file.createCompoundType(np.dtype("f4,i2"), "pair"), "lat")
        add(file, "lists", file.createVLType("i4", "list"), "lat")
        add(file, "v", "f4", "lat lon", numbers("f4", (3, 5)))


def calendars():
    for i, (units, calendar) in enumerate(
        [
            ("hours since 1-1-1 00:00:0.0", "standard"),
            ("days since 1500-02-27 06:00", "julian"),
            ("days since 0000-01-01", "360_day"),
            ("minutes since 1992-10-08 15:15:42.5 -06:00", "proleptic_gregorian"),
        ]
    ):
        with create(f"calendar{i}", "NETCDF3_CLASSIC", time=5) as file:
            add(file, "lon", "f4", "", 1, EAST)
            add(file, "lat", "f4", "", 2, NORTH)
            steps = np.array([0, 40.5, 20000, 700001, 17500000 if i == 0 else 5])
            add(file, "time", "f8", "time", steps, dict(units=units, calendar=calendar))
            add(file, "v", "f4", "time", np.arange(5))


def plain(name, version, shape=(3, 5), **how):
    """HDF5 as other libraries write it, without dimension scales."""
    with h5py.File(name + ".nc", "w", libver=version, userblock_size=512) as file:
        file["lat"], file["lon"] = np.linspace(-9, 9, shape[0]), np.linspace(0, 9, shape[1])
        file.create_dataset("v", data=numbers("f4", shape), **how)


def codecs():
    """A bzip2 chunk, and one that skipped its filter."""
    with h5py.File("bzip2.nc", "w") as file:
        file["lat"], file["lon"] = [0.0, 1.0], [0.0, 1.0, 2.0]
        v = file.create_dataset("v", (2, 3), "<f4", chunks=(1, 3), compression=307, allow_unknown_filter=True)
        v.id.write_direct_chunk((0, 0), bz2.compress(np.array([1, 2, 3], "<f4").tobytes()))
        v.id.write_direct_chunk((1, 0), np.array([4, 5, 6], "<f4").tobytes(), filter_mask=1)


def absurd():
    with create("absurd", lat=2_000_000_000, lon=2_000_000_000) as file:
        add(file, "lon", "f4", "lon", None, EAST, chunksizes=(9,))
        add(file, "lat", "f4", "lat", None, NORTH, chunksizes=(9,))
        add(file, "v", "f4", "lat lon", chunksizes=(9, 9))


def many():
    for i in range(150):
        shape = dict(time=random.integers(1, 6), lat=random.integers(2, 300), lon=random.integers(2, 700))
        kind = random.choice(["NETCDF4"] * 4 + ["NETCDF4_CLASSIC", "NETCDF3_64BIT_DATA", "NETCDF3_CLASSIC"])
        with grid(f"many{i}", kind, shape["lon"], shape["lat"], shape["time"]) as file:
            codes = "i1 i2 i4 f4 f8" + ("" if "CLASSIC" in kind else " u1 u2 u4 i8 u8")
            for j, code in enumerate(random.choice(codes.split(), 2)):
                order = list(random.permutation(list(shape)) if kind == "NETCDF4" else shape)
                lengths = [shape[d] for d in order]
                big = kind == "NETCDF4" and random.random() < 0.3
                variable = add(
                    file,
                    f"v{j}",
                    ">" + code if big else code,
                    " ".join(order),
                    endian="big" if big else "native",
                    attributes={f"a{k}": "x" * random.integers(1, 9000) for k in range(random.choice([0, 12, 90]))},
                    chunksizes=[random.integers(1 + n // 30, n + 1) for n in lengths],
                    zlib=random.random() < 0.5,
                    shuffle=random.random() < 0.5,
                    fletcher32=random.random() < 0.5,
                )
                part = tuple(slice(random.integers(n) if j else 0, n) for n in lengths)
                variable[part] = numbers(code, lengths)[part]
    with grid("many_variables") as file:
        for j in range(700):
            add(file, f"v{j}", "f4", "lat lon", numbers("f4", (3, 5)))
    with grid("many_attributes") as file:
        add(file, "v", "f4", "lat lon", numbers("f4", (3, 5)), {f"a{k}": k for k in range(3000)})
    with grid("many_records", times=20000) as file:
        add(file, "v", "f4", "time lat lon", numbers("f4", (20000, 3, 5)))
    with create("many_unlimited", lat=None, lon=None) as file:
        add(file, "lon", "f4", "lon", np.arange(4), EAST)
        add(file, "lat", "f4", "lat", np.arange(5), NORTH)
        add(file, "v", "f4", "lat lon", numbers("f4", (5, 4)), chunksizes=(2, 2))
    for i, grows in enumerate([None, (None, 500), (None, None)]):
        for j, how in enumerate([{}, dict(compression="gzip")]):
            for k, chunks in enumerate([(300, 500), (64, 64), (3, 7)]):
                plain(f"many_plain{i}{j}{k}", "v110", (300, 500), chunks=chunks, maxshape=grows, **how)


def unpacked_limits():
    with create("unpacked_limits", "NETCDF3_CLASSIC", lat=1, lon=5) as file:
        add(file, "lon", "f4", "lon", [10, 20, 30, 40, 50], dict(units="degrees_west"))
        add(file, "lat", "f4", "lat", [45], NORTH)
        limits = dict(scale_factor=np.float32(0.01), valid_range=np.float32([-5, 40]))
        add(file, "v", "i2", "lat lon", [[-501, -500, 1250, 4000, 4001]], limits)


def unsigned():
    """Signed storage for unsigned values, in which the first row was never written."""
    with grid("unsigned", "NETCDF3_64BIT_DATA") as file:
        for kind in "i2", "i4", "i8":
            add(file, "v_" + kind, kind, "lat lon", None, dict(_Unsigned="true"))[1:] = [-32768, -2, 0, 1, 32767]


types("classic", "NETCDF3_CLASSIC", "i1 i2 i4 f4 f8")
types("offset64", "NETCDF3_64BIT_OFFSET", "i2 f8")
types("cdf5", "NETCDF3_64BIT_DATA", "i1 u1 u2 u4 i8 u8")
types("integers", "NETCDF4", "u1 u2 u4 i8 u8")
plain("plain", "v110", chunks=(2, 2), compression="gzip")
for write in (
    packing,
    storage,
    swath,
    rotated,
    ragged,
    track,
    gathered,
    user_types,
    calendars,
    codecs,
    absurd,
    unpacked_limits,
    unsigned,
):
    write()
if "--many" in sys.argv:
    many()
