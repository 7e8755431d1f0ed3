"""xarray's objects on their way to the commands and back."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

if TYPE_CHECKING:
    import xarray as xr

_LIMITS = ("valid_min", "valid_max", "valid_range")
_KEPT_ENCODING = ("units", "calendar", "grid_mapping")
_AXES = {"lon": ("longitude", "degrees_east", "degree_east"), "lat": ("latitude", "degrees_north", "degree_north")}


def _dataset(data: xr.Dataset | xr.DataArray) -> xr.Dataset:
    import xarray as xr

    return data if isinstance(data, xr.Dataset) else data.to_dataset(name="value" if data.name is None else data.name)


def write(data: xr.Dataset | xr.DataArray, path: Path) -> Path:
    """Writes NetCDF, which keeps the units, the projection and the conventions of GHRSST and Argo.

    Values are written as they now are. The packing that they were read with might no longer hold them.
    """
    dataset = _dataset(data)
    stacked = [
        name for name, index in dataset.indexes.items() if isinstance(index, pd.MultiIndex) and name in dataset.dims
    ]
    dataset = dataset.reset_index(stacked).copy()
    dataset.encoding = {}
    dataset.attrs = _writable(dataset.attrs)
    for variable in dataset.variables.values():
        variable.attrs = _writable(_with_unpacked_limits(variable))
        variable.encoding = {key: variable.encoding[key] for key in _KEPT_ENCODING if key in variable.encoding}
        if variable.dtype.kind in "mM":
            variable.encoding["dtype"] = "float64"
    dataset.to_netcdf(path)
    return path


def _writable(attributes: dict[Any, Any]) -> dict[Any, Any]:
    return {key: value if np.asarray(value).dtype.kind in "iufSU" else str(value) for key, value in attributes.items()}


def _with_unpacked_limits(variable: xr.Variable) -> dict[Any, Any]:
    """The attributes. xarray unpacks a variable but not its limits, so whole limits of floats are in packed units."""
    attributes = dict(variable.attrs)
    scale, offset = variable.encoding.get("scale_factor", 1), variable.encoding.get("add_offset", 0)
    for key in _LIMITS:
        if key in attributes and variable.dtype.kind == "f" and np.asarray(attributes[key]).dtype.kind in "iu":
            packed = np.asarray(attributes.pop(key), dtype=float)
            if "dtype" in variable.encoding and scale > 0:
                # Half a step keeps a value that is on its limit from being rounded out.
                margin = {"valid_min": -0.5, "valid_max": 0.5, "valid_range": np.array([-0.5, 0.5])}[key]
                attributes[key] = ((packed + margin) * scale + offset).astype(variable.dtype)
    return attributes


def as_targets(data: xr.Dataset | xr.DataArray) -> tuple[pd.DataFrame, xr.DataArray]:
    """A row for each cell, and an array of the cells' shape and coordinates.

    The cells span the array, or a Dataset's largest variable. Every variable on them is a column.
    """
    import xarray as xr

    dataset = _dataset(data)
    largest = max(dataset.data_vars.values(), key=lambda variable: variable.size, default=None)
    dims = list(dataset.dims if largest is None else largest.dims)
    dataset = dataset.drop_dims([dim for dim in dataset.dims if dim not in dims])
    sizes = {dim: dataset.sizes[dim] for dim in dims}
    variables: dict[Any, Any] = dict(dataset.variables)
    columns = {str(name): variable.set_dims(sizes).values.ravel() for name, variable in variables.items()}
    for axis, signs in _AXES.items():
        for name, variable in variables.items():
            if axis not in columns and any(variable.attrs.get(key) in signs for key in ("standard_name", "units")):
                columns[axis] = columns[str(name)]
    return pd.DataFrame(columns), xr.DataArray(np.broadcast_to(np.nan, list(sizes.values())), dataset.coords, dims)


def on_cells(results: pd.DataFrame, cells: xr.DataArray, units: str | None) -> xr.Dataset:
    """Results in the order of `as_targets`, back in the shape of their cells."""
    import xarray as xr

    def attributes(name: str) -> dict[str, str]:
        if not units or not name.startswith(("mean", "sd", "sample_", "gradient")):
            return {}
        return {"units": f"{units} km-1" if "gradient" in name else units}

    arrays = {
        name: (cells.dims, results[name].to_numpy().reshape(cells.shape), attributes(name)) for name in results.columns
    }
    return xr.Dataset(arrays, cells.coords)
