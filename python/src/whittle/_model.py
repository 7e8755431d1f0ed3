"""The short way on one machine: the commands, with Python's objects for their files."""

from __future__ import annotations

import os
from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from whittle import _grids, _spaces, _tables
from whittle._calls import call, command
from whittle._errors import BadInputError
from whittle._options import flags
from whittle._scratch import Scratch
from whittle._session import java, session
from whittle._tables import is_a, is_path

_ROW = "whittle_row"


def fit(data: Any, **options: Any) -> Model:
    """Learns a Gaussian process. Hyperparameters that are given are held fixed.

    Args:
        data: A path, a DataFrame, a GeoDataFrame or an xarray object; or a list of those, any of which may
            be wrapped in a `Source`.
        **options: Those of `whittle fit --help`, such as `value="sst"`, `time="date"` or `nu=1.5`.
            `graph` may be an OSMnx or NetworkX graph, a (Geo)DataFrame of edges or a matrix of weights;
            `mesh` a pair of vertices and faces; and `first_guess` an xarray object or a `Model`.

    Raises:
        BadInputError: If the data or the options cannot be used.
    """
    return _made_by("fit", data, options)


def load(path: str | os.PathLike[str]) -> Model:
    """Opens a model that Python, Java or a command has saved."""
    model = Model()
    _copy(os.fspath(path), str(model._folder), overwrite=False)
    return model


def _copy(source: str, target: str, *, overwrite: bool) -> None:
    with call():
        writer = java(session()).ml.GaussianProcessModel.load(source).write()
        (writer.overwrite() if overwrite else writer).save(target)


def _arguments(options: Mapping[str, Any], scratch: Scratch) -> list[str]:
    given = {key: value._folder if isinstance(value, Model) else value for key, value in options.items()}
    return flags(_spaces.as_files(given, scratch))


def _made_by(name: str, data: Any, options: Mapping[str, Any]) -> Model:
    if "output" in options:
        raise BadInputError(f"{name} returns its model, and takes no output. Store it with save().")
    model = Model()
    with Scratch() as scratch:
        arguments = [*_tables.inputs(data, scratch), *_arguments({**options, "output": model}, scratch)]
        command([name, *arguments])
    return model


class Model:
    """A fitted Gaussian process, from `fit` or `load`. It never changes. Unless it is saved, it ends with Python."""

    def __init__(self) -> None:
        self._scratch = Scratch()
        self._folder = self._scratch.path("model")

    def __repr__(self) -> str:
        about = self.description
        return f"<whittle.Model of {about['rows']:,.0f} rows on the {about['space']}: {about['basis']['description']}>"

    def __reduce__(self) -> tuple[Any, ...]:
        raise TypeError("A whittle.Model cannot be pickled. Store it with save(), and open it with whittle.load().")

    @cached_property
    def description(self) -> Mapping[str, Any]:
        """What `whittle inspect` prints: the hyperparameters, the trend, the platforms and the provenance."""
        description: dict[str, Any] = command(["inspect", str(self._folder)])
        return description

    @property
    def units(self) -> str | None:
        """The unit of the values and of the results, if it is known."""
        units: str | None = self.description["provenance"].get("units")
        return units

    def save(self, path: str | os.PathLike[str], *, overwrite: bool = False) -> None:
        """Writes the folder that `whittle.load`, the commands and the MLlib stages read."""
        _copy(str(self._folder), os.fspath(path), overwrite=overwrite)

    def predict(self, targets: Any = None, **options: Any) -> Any:
        """The `mean`, the field's `sd` and a new observation's `sd_total`.

        Args:
            targets: A (Geo)DataFrame, an xarray object, an OSMnx graph or a path. With none, they are the
                cells of `grid=DEGREES`, or else every site of the model's graph or mesh.
            **options: Those of `whittle predict --help`, such as `region`, `mask="land"` or `times`.

        Returns:
            For a grid or an xarray object, a Dataset with units. For a frame, a copy with the new columns.
            For a network with positions, a GeoDataFrame. With `output=PATH`, it writes that and returns None.
        """
        return self._at("predict", targets, options)

    def sample(self, targets: Any = None, count: int = 1, **options: Any) -> Any:
        """Joint draws of the field, as `sample_1` and so on, in the forms of `predict`."""
        return self._at("sample", targets, {**options, "count": count})

    def aggregate(self, targets: Any = None, **options: Any) -> pd.DataFrame:
        """The mean over each group `by=COLUMN` with its sd, or with `travel_time=True` the time along each route."""
        means: pd.DataFrame = self._table("aggregate", targets, options)
        return means

    def suggest(self, candidates: Any = None, count: int = 1, **options: Any) -> pd.DataFrame:
        """Where to observe next, in order."""
        places: pd.DataFrame = self._table("suggest", candidates, {**options, "count": count})
        return places

    def evaluate(self, data: Any, **options: Any) -> dict[str, Any]:
        """Scores held-out observations, or cross-validates with `blocks=DEGREES` or `folds=K`."""
        with Scratch() as scratch:
            scores: dict[str, Any] = self._run("evaluate", _tables.inputs(data, scratch), options, scratch)
        return scores

    def update(self, data: Any, **options: Any) -> Model:
        """A new model, of the earlier observations and these."""
        return _made_by("update", data, {**options, "model": self})

    def report(self, output: str | os.PathLike[str], data: Any = None, **options: Any) -> None:
        """Writes one self-contained HTML page, with checks against `data` if there are any."""
        with Scratch() as scratch:
            self._run(
                "report", [] if data is None else _tables.inputs(data, scratch), {**options, "output": output}, scratch
            )

    def _run(self, name: str, inputs: list[str], options: Mapping[str, Any], scratch: Scratch) -> Any:
        return command([name, *inputs, *_arguments({**options, "model": self}, scratch)])

    def _table(self, name: str, targets: Any, options: Mapping[str, Any]) -> Any:
        with Scratch() as scratch:
            where: dict[str, Any] = {"all": options.get("grid") is None and options.get("random") is None}
            if targets is not None:
                where = {"input": _tables.as_file(targets, scratch)}
            output = scratch.path("results.parquet")
            self._run(name, [], {**where, "output": output, **options}, scratch)
            return None if "output" in options else _tables.read(output)

    def _at(self, name: str, targets: Any, options: dict[str, Any]) -> Any:
        if _spaces.is_osmnx(targets):
            nodes, edges = _spaces.frames(targets)
            targets = nodes if self.description.get("graph", {}).get("on") == "nodes" else edges
        if "output" in options or is_path(targets):
            return self._table(name, targets, options)
        if is_a(targets, "xarray", "Dataset", "DataArray"):
            rows, cells = _grids.as_targets(targets)
            return _grids.on_cells(self._added(name, rows, options), cells, self.units)
        if isinstance(targets, pd.DataFrame):
            added = self._added(name, _tables.located(targets), options)
            kept = targets.rename(columns={column: f"{column}_input" for column in added.columns})
            # The index may repeat a label, so the rows are matched by their order.
            return pd.concat([kept.reset_index(drop=True), added.reset_index(drop=True)], axis=1).set_axis(kept.index)
        if targets is None and options.get("grid") is not None:
            return self._grid(name, options)
        if targets is None and self.description.get("graph", {}).get("positions"):
            import geopandas

            sites = self._table(name, None, {**options, "wkt": True})
            shapes = geopandas.GeoSeries.from_wkt(sites.pop("wkt"), crs=_tables.DEGREES)
            return geopandas.GeoDataFrame(sites, geometry=shapes)
        return self._table(name, targets, options)

    def _added(self, name: str, rows: pd.DataFrame, options: Mapping[str, Any]) -> pd.DataFrame:
        """The results for each row, in order. Those that `where` or `mask` leave out are missing."""
        results: pd.DataFrame = self._table(name, rows.assign(**{_ROW: np.arange(len(rows))}), options)
        added = results.iloc[:, list(results.columns).index(_ROW) :]
        return added.set_index(_ROW).reindex(np.arange(len(rows)))

    def _grid(self, name: str, options: Mapping[str, Any]) -> Any:
        import xarray

        with Scratch() as scratch:
            output = scratch.path("results.nc")
            self._run(name, [], {**options, "output": output}, scratch)
            grid = xarray.load_dataset(output)
        grid.encoding = {}
        return grid
