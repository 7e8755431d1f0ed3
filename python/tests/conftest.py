"""One SparkSession, and small synthetic data, for all tests."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import whittle


@pytest.fixture(scope="session")
def spark():
    return whittle.session(memory="3g")


@pytest.fixture(autouse=True)
def _started(spark):
    return spark


@pytest.fixture(scope="session")
def command():
    """Runs the installed `whittle` command in a process of its own."""

    def run(*arguments):
        return subprocess.run(
            [Path(sys.executable).with_name("whittle"), *map(str, arguments)], capture_output=True, text=True
        )

    return run


@pytest.fixture(scope="session")
def rows():
    random = np.random.default_rng(1)
    lon, lat = random.uniform(-180, 180, 300), np.degrees(np.arcsin(random.uniform(-1, 1, 300)))
    sst = 15 + 10 * np.cos(np.radians(lat)) * (1 + 0.3 * np.sin(np.radians(lon))) + random.normal(0, 0.3, 300)
    return pd.DataFrame({"lon": lon, "lat": lat, "sst": sst})


@pytest.fixture(scope="session")
def kernel():
    return {"degree": 8, "nu": 2.5, "lengthscale": "1rad", "variance": 9, "noise": 0.1}


@pytest.fixture(scope="session")
def model(spark, rows, kernel):
    return whittle.fit(rows, value="sst", units="degC", **kernel)


@pytest.fixture(scope="session")
def city():
    """A projected OSMnx graph of 6 by 6 junctions, with a one-way street, a parallel road and mixed tags."""
    import networkx as nx
    import osmnx as ox
    from shapely import LineString

    graph = nx.MultiDiGraph(crs="epsg:4326")
    for x, y in np.ndindex(6, 6):
        graph.add_node(7_000_000_000 + 6 * x + y, x=11 + x / 500, y=48 + y / 500, street_count=4)
    for way, (a, b) in enumerate(nx.grid_2d_graph(6, 6).edges):
        u, v = (7_000_000_000 + 6 * x + y for x, y in (a, b))
        tags = {
            "osmid": [way, way + 100] if way % 7 == 0 else way,
            "highway": "primary" if a[1] == b[1] == 2 else "residential",
        }
        tags |= {"maxspeed": ["30", "50"] if way % 5 == 0 else "30", "oneway": way == 3}
        graph.add_edge(u, v, **tags, reversed=False)
        if way != 3:
            graph.add_edge(v, u, **tags, reversed=True)
    ox.distance.add_edge_lengths(graph)
    bend = LineString([(11, 48), (10.999, 48.001), (11, 48.002)])
    graph.add_edge(
        7_000_000_000, 7_000_000_001, osmid=999, highway="residential", oneway=True, length=268.0, geometry=bend
    )
    return ox.project_graph(graph)
