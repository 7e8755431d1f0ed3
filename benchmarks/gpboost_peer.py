"""Fits GPBoost's Vecchia approximation to a table on the sphere, and prints its scores as JSON.

`bin/benchmark gpboost` runs this beside Whittle. It needs the PyPI packages gpboost and pandas.

GPBoost's page on computational efficiency advises gp_approx="vecchia" for large spatial data. The
other settings are the defaults of GPModel and set_prediction_data in version 1.8.0. They are
spelt out so that the output records them.
"""

import argparse
import json
import time
from pathlib import Path
from statistics import NormalDist

import gpboost
import numpy as np
import pandas as pd
from numpy.typing import NDArray

Array = NDArray[np.float64]


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("train", type=Path, help="CSV with lon, lat and the value")
    parser.add_argument("test", type=Path, help="the same columns, held out")
    parser.add_argument("value", help="the column to predict")
    parser.add_argument("--time", help="a column of numbers, which gets a range of its own")
    parser.add_argument("--covariance", help="by default matern, or matern_space_time with --time")
    parser.add_argument("--smoothness", type=float, default=1.5, help="Matérn's nu")
    parser.add_argument("--neighbours", type=int, default=20, help="predictions use twice as many")
    parser.add_argument("--threads", type=int, help="by default, GPBoost chooses")
    return parser.parse_args()


def read(path: Path, value: str, time_column: str | None) -> tuple[Array, Array]:
    """The coordinates and the value of each complete row. GPBoost wants any time before the unit vector."""
    times = [time_column] if time_column else []
    table = pd.read_csv(path, usecols=[*times, "lon", "lat", value]).dropna()
    lon, lat = np.radians(table["lon"]), np.radians(table["lat"])
    vectors = [np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)]
    return np.column_stack([table[times], *vectors]), table[value].to_numpy(dtype=np.float64)


def intercept(points: Array) -> Array:
    return np.ones((len(points), 1))


def main() -> None:
    arguments = parse_arguments()
    points, values = read(arguments.train, arguments.value, arguments.time)
    targets, truth = read(arguments.test, arguments.value, arguments.time)
    fitting: dict[str, object] = {
        "likelihood": "gaussian",
        "gp_approx": "vecchia",
        "cov_function": arguments.covariance or ("matern_space_time" if arguments.time else "matern"),
        "cov_fct_shape": arguments.smoothness,
        "num_neighbors": arguments.neighbours,
        "vecchia_ordering": "random",
        "seed": 0,
        "num_parallel_threads": arguments.threads or gpboost.get_default_num_threads(),
    }
    predicting: dict[str, object] = {
        "vecchia_pred_type": "order_obs_first_cond_obs_only",
        "num_neighbors_pred": 2 * arguments.neighbours,
    }

    start = time.perf_counter()
    model = gpboost.GPModel(gp_coords=points, **fitting)
    model.fit(y=values, X=intercept(points))
    fitted = time.perf_counter()
    model.set_prediction_data(**predicting)
    forecast = model.predict(gp_coords_pred=targets, X_pred=intercept(targets), predict_response=True, predict_var=True)
    predicted = time.perf_counter()

    errors = forecast["mu"] - truth
    half_widths = NormalDist().inv_cdf(0.975) * np.sqrt(forecast["var"])
    result = {
        "version": gpboost.__version__,
        "rows": len(truth),
        "rmse": float(np.sqrt(np.mean(errors**2))),
        "coverage95": float(np.mean(np.abs(errors) <= half_widths)),
        "fitSeconds": fitted - start,
        "predictSeconds": predicted - fitted,
        "settings": {**fitting, **predicting, "intercept": True},
        "hyperparameters": model.get_cov_pars().iloc[0].to_dict(),
    }
    # One line, and the last: GPBoost writes its own warnings to standard output too.
    print(json.dumps(result))


if __name__ == "__main__":
    main()
