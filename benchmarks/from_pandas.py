"""Times a fit of a million synthetic rows from pandas and from Parquet, on one SparkSession."""

import statistics
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

import whittle

ROWS = 1_000_000
ROUNDS = 7

# With the kernel given and a small basis, reading the rows is as large a share of a fit as it can be.
FITS = {
    "degree 15, kernel given": {"degree": 15, "nu": 1.5, "lengthscale": "1rad", "variance": 1, "noise": 1},
    "degree 31, kernel learnt": {"degree": 31},
}


def seconds(data: pd.DataFrame | Path, options: dict[str, object]) -> float:
    start = time.perf_counter()
    whittle.fit(data, **options)
    return time.perf_counter() - start


def main() -> None:
    random = np.random.default_rng(0)
    rows = pd.DataFrame({"lon": random.uniform(-180, 180, ROWS), "lat": random.uniform(-90, 90, ROWS)})
    rows["value"] = np.cos(np.radians(rows.lat)) * np.abs(np.sin(np.radians(rows.lon))) + random.normal(size=ROWS)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "rows.parquet")
        rows.to_parquet(path, row_group_size=ROWS // 4)
        for name, options in FITS.items():
            # The first two rounds warm Java up.
            pairs = [(seconds(rows, options), seconds(path, options)) for _ in range(2 + ROUNDS)][2:]
            pandas, parquet = map(statistics.median, zip(*pairs, strict=True))
            print(
                f"{name}: {pandas:.2f} s from pandas, {parquet:.2f} s from Parquet, a ratio of {pandas / parquet:.2f}"
            )


if __name__ == "__main__":
    main()
