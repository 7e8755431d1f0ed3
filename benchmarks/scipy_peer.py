"""Times SciPy's shift-invert eigsh on the Laplacian of a PACE graph, and prints the eigenvalues as JSON.

`bin/benchmark spectrum` runs this beside Whittle. It needs the PyPI package scipy.
"""

import argparse
import json
import time
from pathlib import Path

import numpy as np
import scipy
import scipy.sparse
import scipy.sparse.linalg


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graph", type=Path, help="a PACE file, which may be gzipped")
    parser.add_argument("rank", type=int, help="how many eigenpairs")
    arguments = parser.parse_args()

    ends = np.loadtxt(arguments.graph, dtype=int, comments=("c", "p")) - 1
    size = ends.max() + 1
    weights = scipy.sparse.coo_matrix((np.ones(len(ends)), ends.T), (size, size)).tocsr()
    weights = weights.maximum(weights.T)
    laplacian = (scipy.sparse.diags(np.ravel(weights.sum(1))) - weights).tocsc()

    start = time.perf_counter()
    values, _ = scipy.sparse.linalg.eigsh(laplacian, arguments.rank, sigma=-1e-6)
    seconds = time.perf_counter() - start
    print(json.dumps({"version": scipy.__version__, "seconds": seconds, "values": sorted(values)}))


if __name__ == "__main__":
    main()
