"""Kernel matrices and feature maps as NumPy arrays."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from whittle import _spaces, _tables
from whittle._calls import call
from whittle._errors import BadInputError
from whittle._options import texts
from whittle._scratch import Scratch
from whittle._session import java, session


def kernel(
    x: ArrayLike | pd.DataFrame, y: ArrayLike | pd.DataFrame | None = None, **options: Any
) -> NDArray[np.float64]:
    """The matrix k(x[i], y[j]) of a Matérn kernel, or with `nu=math.inf` of the heat kernel.

        whittle.kernel(rotations, space="so:3", nu=2.5, lengthscale=0.8)

    It is untruncated where a formula is known, and else truncated as a fit's basis is, by `degree` or `rank`.

    Args:
        x: Points along the first axis: longitude and latitude on the globe, a node or a vertex, the two ends of
            an edge, or any other space's own coordinates or matrices. Or else a DataFrame, as `fit` takes.
        y: Other points, or by default the same.
        **options: `lengthscale`, and any of `nu` (1.5), `variance` (1), `parameter`, and the options of `fit` for
            the space and the basis.
    """
    return _matrix("kernel", [x, x if y is None else y], options)


def features(x: ArrayLike | pd.DataFrame, **options: Any) -> NDArray[np.float64]:
    """A row of features for each point. The arguments are those of `kernel`.

    With a `lengthscale`, the product of two rows is the kernel, or an estimate of it if the features are random.
    With none, they are the basis functions, each with mean square 1.
    """
    return _matrix("features", [x], options)


def _matrix(method: str, blocks: list[Any], options: Mapping[str, Any]) -> NDArray[np.float64]:
    spark = session()
    with Scratch() as scratch:
        frames = [_frame(block, options) for block in blocks]
        paths = [_tables.write(frame, scratch.path("points.parquet")) for frame in frames]
        given = texts(_spaces.as_files(options, scratch))
        output = scratch.path("matrix")
        with call():
            tables = [spark.read.parquet(f"file:{path}")._jdf for path in paths]
            getattr(java(spark).python.Matrices, method)(*tables, given, str(output))
        return np.fromfile(output, dtype="<f8").reshape((len(frames[0]), -1), order="F")


def _frame(points: Any, options: Mapping[str, Any]) -> pd.DataFrame:
    """Points in the columns that their space finds unasked."""
    if isinstance(points, pd.DataFrame):
        frame = _tables.located(points)
    elif (array := np.asarray(points)).ndim == 0 or len(array) == 0:
        frame = pd.DataFrame()
    else:
        rows = array.reshape(len(array), -1)
        space = options.get("space", "sphere")
        if options.get("mesh") is not None:
            forms = [["vertex"], ["x", "y", "z"]]
        elif options.get("graph") is not None or options.get("spectrum") is not None:
            forms = [["node"], ["source", "target"], ["x", "y", "z"]]
        elif space in ("sphere", "tangent"):
            forms = [["lon", "lat"] if space == "sphere" else ["lon", "lat", "bearing"]]
        else:
            return pd.DataFrame({"point": pd.arrays.ArrowExtensionArray(_tables.points(array))})
        columns = next((form for form in forms if len(form) == rows.shape[1]), None)
        if not columns:
            wanted = ", or else ".join(" and ".join(form) for form in forms)
            raise BadInputError(f"Each point here is {wanted}, but the array has the shape {array.shape}.")
        frame = pd.DataFrame(rows, columns=columns)
    if frame.empty:
        raise BadInputError("There are no points. Give an array with one in each row.")
    return frame
