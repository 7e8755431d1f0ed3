"""Maps for Matplotlib, with the coastlines that Whittle's own maps have."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.ticker import FuncFormatter

from whittle._errors import BadInputError
from whittle._session import java, session

if TYPE_CHECKING:
    import xarray as xr

__all__ = ["coasts", "field"]

_LAND = "#d8d0bf"
_NO_DATA = "#edf0f3"
_COAST = "#55504a"
_PIXELS = 3000


def coasts(ax: Axes | None = None, *, fill: bool = True) -> Axes:
    """Draws Natural Earth's 1:10m land on axes of longitude and latitude, and labels them in degrees.

    Args:
        ax: By default the current axes. Set their limits first.
        fill: Whether the land hides what is under it, or is only outlined.
    """
    ax = ax or plt.gca()
    (west, east), (south, north) = sorted(ax.get_xlim()), sorted(ax.get_ylim())
    packed = java(session()).python.Matrices.coasts(west, east, south, north, (east - west) / _PIXELS)
    points = np.frombuffer(packed, dtype="<f8").reshape(-1, 2)
    # A row of NaN comes before each ring.
    gaps = np.isnan(points[:, 0])
    codes = np.where(np.roll(gaps, 1), Path.MOVETO, Path.LINETO)[~gaps]
    points = points[~gaps]
    # Land is cut open along the antimeridian and at the South Pole, and those edges are no coasts.
    on_cut = (points[:, 0] % 360 == 180) | (points[:, 1] == -90)
    shores = np.where(on_cut & np.roll(on_cut, 1), Path.MOVETO, codes)
    if len(points):
        ax.add_artist(PathPatch(Path(points, codes), facecolor=_LAND, fill=fill, linewidth=0, zorder=2))
        ax.add_artist(PathPatch(Path(points, shores), edgecolor=_COAST, fill=False, linewidth=0.4, zorder=2))
    ax.set(xlabel="", ylabel="", facecolor=_NO_DATA, aspect=1 / np.cos(np.radians((south + north) / 2)))
    ax.xaxis.set_major_formatter(FuncFormatter(lambda lon, _: _degrees((lon + 180) % 360 - 180, "EW")))
    ax.yaxis.set_major_formatter(FuncFormatter(lambda lat, _: _degrees(lat, "NS")))
    return ax


def _degrees(angle: float, sides: str) -> str:
    return f"{abs(angle):g}°{sides[int(angle < 0)] if angle % 180 else ''}"


def field(values: xr.DataArray, ax: Axes | None = None, *, sea: bool | None = None, **style: Any) -> Axes:
    """Draws one result of `predict(grid=...)`, with coasts and a colour bar.

    Args:
        values: An array on `lat` and `lon`.
        ax: By default, those of a new figure.
        sea: Whether the field is drawn up to the coast, with the land on top. By default it is if cells are missing,
            as they are under `mask="land"`.
        **style: Passed to xarray's `pcolormesh`, such as `cmap`, `vmin` and `vmax`.
    """
    values = values.squeeze([dim for dim, size in values.sizes.items() if size == 1 and dim not in ("lon", "lat")])
    if set(values.dims) != {"lon", "lat"}:
        raise BadInputError(f"A map needs an array on lon and lat, not on {values.dims}. Choose one with isel().")
    ax = ax or plt.subplots(figsize=(10, 5), layout="constrained")[1]
    sea = bool(values.isnull().any()) if sea is None else sea
    if sea:
        # A cell on the coast is partly water, which takes the mean of the cells around it.
        around = values.rolling(lon=3, lat=3, center=True, min_periods=1).mean()
        values = values.fillna(around).assign_attrs(values.attrs)
    colours = "magma" if str(values.name).startswith("sd") else "viridis"
    usual: dict[str, Any] = {"cmap": colours, "robust": True, "center": False}
    if style.get("add_colorbar", True):
        usual["cbar_kwargs"] = {"label": values.attrs.get("units", ""), "shrink": 0.8, "pad": 0.02}
    values.plot.pcolormesh(x="lon", y="lat", ax=ax, **{**usual, **style})
    ax.set_title(str(values.attrs.get("long_name", values.name or "")), loc="left", parse_math=False)
    ax.set_title("")
    return coasts(ax, fill=sea)
