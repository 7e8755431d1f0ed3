"""Python's tables and grids as files that the commands read."""

import os
import sys
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from whittle import _grids
from whittle._errors import BadInputError
from whittle._options import flags, texts
from whittle._scratch import Scratch

DEGREES = "EPSG:4326"

# Spark reads each group of rows on one core.
_GROUP_ROWS = 250_000


class Source:
    """One of several inputs, with options that serve it alone.

    whittle.fit(["swath.nc", whittle.Source(buoys, value="sst", units="degC", platform="buoys")])
    """

    def __init__(self, data: Any, **options: Any) -> None:
        self.data = data
        self.options = options


def is_a(value: Any, module: str, *names: str) -> bool:
    """Whether a value is of some optional package's classes, without importing that."""
    return module in sys.modules and isinstance(value, tuple(getattr(sys.modules[module], name) for name in names))


def is_path(value: Any) -> bool:
    return isinstance(value, str | os.PathLike)


def inputs(data: Any, scratch: Scratch) -> list[str]:
    """The arguments for some observations, or for a list of them."""
    arguments = []
    for own in data if isinstance(data, list | tuple) else [data]:
        source = own if isinstance(own, Source) else Source(own)
        alone = [f"{key}={entry}" for key, entries in texts(source.options).items() for entry in entries]
        arguments += flags({"input": as_file(source.data, scratch), "with": alone})
    return arguments


def as_file(data: Any, scratch: Scratch) -> str | Path:
    """A path as it is, or else a file that holds the data."""
    if is_path(data):
        return os.fsdecode(data)
    if is_a(data, "xarray", "Dataset", "DataArray"):
        return _grids.write(data, scratch.path("Dataset.nc"))
    if isinstance(data, pd.DataFrame | pd.Series):
        frame = data.to_frame() if isinstance(data, pd.Series) else data
        return write(located(frame), scratch.path("DataFrame.parquet"))
    raise BadInputError(
        f"Data must be a path, a pandas DataFrame or an xarray object, not {type(data).__name__}."
        " For a DataFrame of Spark's, use whittle.ml."
    )


def flat(frame: pd.DataFrame) -> pd.DataFrame:
    """A plain frame in which each named level of the index is a column, and so is an unnamed index of times."""
    plain = pd.DataFrame(frame)
    if isinstance(plain.index, pd.DatetimeIndex) and plain.index.name is None:
        plain = plain.rename_axis("time")
    levels = [name for name in plain.index.names if name is not None and name not in plain.columns]
    return (plain.reset_index(levels) if levels else plain).reset_index(drop=True)


def located(frame: pd.DataFrame) -> pd.DataFrame:
    """The same, with a GeoDataFrame's points, or the middles of its lines, as lon and lat."""
    plain = flat(frame)
    if not is_a(frame, "geopandas", "GeoDataFrame") or frame.active_geometry_name is None:
        return plain
    plain = plain.drop(columns=frame.active_geometry_name)
    if {"lon", "lat"} <= set(plain.columns):
        return plain
    shapes: Any = frame.geometry
    if shapes.geom_type.isin(["Polygon", "MultiPolygon", "MultiPoint", "GeometryCollection"]).any():
        raise BadInputError("A row's geometry must be a point or a line. For areas, give their representative_point().")
    import shapely

    points = np.array(shapes)
    lines = shapely.get_dimensions(points) == 1
    points[lines] = shapely.line_interpolate_point(points[lines], 0.5, normalized=True)
    places = in_degrees(type(shapes)(points, crs=shapes.crs))
    return plain.assign(lon=places.x.to_numpy(), lat=places.y.to_numpy())


def in_degrees(shapes: Any) -> Any:
    """Shapes in longitude and latitude. Those with no coordinate system are taken to be so."""
    return shapes.to_crs(DEGREES) if shapes.crs else shapes


def write(frame: pd.DataFrame, path: Path) -> Path:
    """Writes the columns as Parquet, without the index."""
    names = [str(name) for name in frame.columns]
    if twice := [name for name in names if names.count(name) > 1]:
        raise BadInputError(f"The DataFrame has two columns called '{twice[0]}'. Rename one.")
    table = pa.table([_column(frame.iloc[:, k]) for k in range(len(names))], names=names)
    pq.write_table(
        table,
        path,
        row_group_size=_GROUP_ROWS,
        compression="none",
        use_dictionary=[field.name for field in table.schema if not pa.types.is_floating(field.type)],
        coerce_timestamps="us",
        allow_truncated_timestamps=True,
    )
    return path


def _column(column: pd.Series) -> Any:
    """A column in a type that Spark has. What Arrow cannot type, such as OSMnx's mixed tags, becomes text."""
    if isinstance(column.dtype, pd.PeriodDtype):
        column = column.dt.to_timestamp()
    elif column.dtype.kind == "m":
        column = pd.to_timedelta(column) / pd.Timedelta(days=1)
    elif column.dtype == np.float16:
        column = column.astype(float)
    elif (
        column.dtype == object
        and len(column)
        and isinstance(column.iloc[0], np.ndarray)
        and len(set(map(np.shape, column))) == 1
    ):
        return points(np.stack(column.to_list()))
    elif isinstance(column.dtype, pd.DatetimeTZDtype):
        # The offsets tell a model with cycles which clock they follow.
        return pa.array(column.astype("string"))
    try:
        array = pa.array(column, from_pandas=True)
    except (pa.ArrowException, OverflowError, TypeError):
        return pa.array(column.astype("string"))
    if pa.types.is_dictionary(array.type):
        array = array.cast(array.type.value_type)
    is_foreign = (
        pa.types.is_null(array.type) or pa.types.is_time(array.type) or isinstance(array.type, pa.BaseExtensionType)
    )
    return pa.array(column.astype("string")) if is_foreign else array


def points(array: Any) -> Any:
    """A list of numbers for each entry of an array. Matrices run row by row, and a complex number is two."""
    numbers = np.ascontiguousarray(array, dtype=complex if np.iscomplexobj(array) else float)
    rows = numbers.reshape(len(numbers), -1).view(float)
    return pa.FixedSizeListArray.from_arrays(rows.ravel(), rows.shape[1])


def read(path: Path) -> pd.DataFrame:
    """A folder of Parquet that a command wrote, in the order of its parts."""
    parts = [pq.read_table(part) for part in sorted(path.glob("part-*"))]
    frame: pd.DataFrame = pa.concat_tables(parts).to_pandas()
    return frame
