"""The short way on networks."""

import geopandas
import networkx as nx
import numpy as np
import osmnx as ox
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import whittle

KERNEL = {"nu": 2, "lengthscale": 3, "variance": 100, "noise": 1e-4, "laplacian": "unnormalized"}


@pytest.fixture(scope="module")
def edges(city):
    edges = ox.graph_to_gdfs(city, nodes=False)
    return edges.assign(speed=np.random.default_rng(0).uniform(20, 50, len(edges)))


def test_each_direction_and_each_parallel_road_gets_its_own_value(city, edges, tmp_path):
    model = whittle.fit(
        edges[["speed"]], graph=city, value="speed", units="km/h", directed=True, opposite=0.1, **KERNEL
    )
    predicted = model.predict(city)
    assert predicted.crs == edges.crs
    assert predicted.index.equals(edges.index)
    assert_allclose(predicted["mean"], edges.speed, atol=0.01)

    model.save(tmp_path / "model")
    roads = whittle.load(tmp_path / "model").predict().set_index(["source", "target", "key"]).loc[edges.index]
    assert_allclose(roads["mean"], edges.speed, atol=0.01)
    assert roads.to_crs(edges.crs).geom_equals_exact(edges.geometry, 0.01, align=False).all()

    nodes = [7_000_000_000 + 6 * x for x in range(1, 5)]
    steps = edges.loc[[(u, v, 0) for u, v in nx.utils.pairwise(nodes)]]
    seconds = model.aggregate(pd.DataFrame({"nodes": [nodes]}), travel_time=True)["mean"].item()
    assert seconds == pytest.approx((3.6 * steps["length"] / steps.speed).sum(), rel=1e-3)


def test_sensors_by_position_give_values_at_nodes(city):
    nodes = ox.graph_to_gdfs(city, edges=False)
    sensors = geopandas.GeoDataFrame({"speed": [20.0, 50.0]}, geometry=nodes.geometry.array[[3, 30]])
    predicted = whittle.fit(sensors, graph=city, value="speed", **KERNEL).predict(city)
    assert predicted.index.equals(nodes.index)
    assert_allclose(predicted["mean"].iloc[[3, 30]], [20, 50], atol=0.01)


def test_bare_lines_are_a_network(edges):
    once = edges[[u < v and key == 0 for u, v, key in edges.index]]
    lines = once[["speed", "geometry"]].reset_index(drop=True)
    model = whittle.fit(lines, graph=lines[["geometry"]], value="speed", on="segments", **KERNEL)
    assert_allclose(model.predict(lines)["mean"], lines.speed, atol=0.01)
    assert len(model.predict()) == len(lines)


def test_a_graph_without_positions_gives_a_plain_frame():
    model = whittle.fit(pd.DataFrame({"node": ["a", "c"], "value": [1.0, 3]}), graph=nx.path_graph("abc"), **KERNEL)
    assert_allclose(model.predict().set_index("node")["mean"][list("abc")], [1, 2, 3], atol=0.01)
