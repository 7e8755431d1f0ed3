"""Python's networks and meshes as files that the commands read."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from whittle import _tables
from whittle._errors import BadInputError
from whittle._scratch import Scratch
from whittle._tables import is_a, is_path


def as_files(options: Mapping[str, Any], scratch: Scratch) -> dict[str, Any]:
    """The options, with a file in place of each network, mesh, table or grid."""
    given = {key: value for key, value in options.items() if value is not None}
    if "graph" in given and not is_path(given["graph"]):
        edges, nodes = _network(given["graph"])
        given["graph"] = _tables.write(edges, scratch.path("graph.parquet"))
        given.setdefault("nodes", nodes)
    if given.get("nodes") is not None and not is_path(given["nodes"]):
        given["nodes"] = _tables.write(_nodes(given["nodes"]), scratch.path("nodes.parquet"))
    if "triangles" in given and not is_path(given["triangles"]):
        given["triangles"] = _tables.write(
            pd.DataFrame(given["triangles"]).set_axis(["a", "b", "c"], axis=1), scratch.path("triangles.parquet")
        )
    if "mesh" in given and not is_path(given["mesh"]):
        given["mesh"] = scratch.path("mesh.ply")
        given["mesh"].write_bytes(_ply(options["mesh"]))
    for key in ("first_guess", "mask", "barrier"):
        if is_a(given.get(key), "xarray", "Dataset", "DataArray"):
            given[key] = _tables.as_file(given[key], scratch)
    return given


def is_osmnx(graph: Any) -> bool:
    return is_a(graph, "networkx", "MultiGraph") and "crs" in graph.graph


def frames(graph: Any) -> tuple[Any, Any]:
    """The nodes and the edges of an OSMnx graph."""
    import osmnx

    nodes, edges = osmnx.convert.graph_to_gdfs(graph)
    return nodes, edges


def _network(graph: Any) -> tuple[pd.DataFrame, pd.DataFrame | None]:
    """An edge list, and the nodes if they add something: positions, or nodes that no edge has."""
    if is_osmnx(graph):
        nodes, edges = frames(graph)
        return _edges(edges), nodes
    if is_a(graph, "networkx", "Graph"):
        import networkx

        edges = networkx.to_pandas_edgelist(graph)
        if "weight" in edges:
            edges["weight"] = edges["weight"].fillna(1)
        nodes = pd.DataFrame(list(dict(graph.nodes(data=True)).values()), index=pd.Index(graph, tupleize_cols=False))
        nodes = _with_text_ids(nodes.filter(["lon", "lat"]).rename_axis("id").reset_index())
        return _with_text_ids(edges), nodes if "lon" in nodes or networkx.number_of_isolates(graph) else None
    if isinstance(graph, pd.DataFrame):
        return _edges(graph), None
    if isinstance(graph, np.ndarray) or hasattr(graph, "tocoo"):
        edges, nodes = _adjacency(graph), pd.DataFrame({"id": np.arange(graph.shape[0])})
        return edges, None if np.isin(nodes["id"], edges[["source", "target"]]).all() else nodes
    raise BadInputError(
        "A graph must be a path, an OSMnx or NetworkX graph, a DataFrame of edges or a matrix of weights,"
        f" not {type(graph).__name__}."
    )


def _with_text_ids(frame: pd.DataFrame) -> pd.DataFrame:
    """NetworkX's nodes may be anything, such as tuples."""
    return frame.astype(
        {name: str for name in ("id", "source", "target") if name in frame and frame[name].dtype == object}
    )


def _edges(frame: Any) -> pd.DataFrame:
    edges = _tables.flat(frame)
    if is_a(frame, "geopandas", "GeoDataFrame"):
        edges = edges.drop(columns=frame.active_geometry_name)
        edges["geometry"] = _tables.in_degrees(frame.geometry).to_wkb().to_numpy()
    return edges


def _nodes(frame: Any) -> pd.DataFrame:
    nodes = _tables.located(frame)
    return (
        nodes.filter([frame.index.name, "lon", "lat"]).rename(columns={"osmid": "id"})
        if frame.index.name == "osmid"
        else nodes
    )


def _adjacency(matrix: Any) -> pd.DataFrame:
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise BadInputError(f"A graph's matrix of weights must be square, not of the shape {matrix.shape}.")
    source, target = matrix.nonzero()
    weights = matrix.tocsr() if hasattr(matrix, "tocsr") else matrix
    return pd.DataFrame(
        {"source": source, "target": target, "weight": np.asarray(weights[source, target], dtype=float).ravel()}
    )


def _ply(mesh: Any) -> bytes:
    """A pair of vertices and faces, or an object that has both, as trimesh's do."""
    vertices, faces = map(np.asarray, (mesh.vertices, mesh.faces) if hasattr(mesh, "faces") else mesh)
    if vertices.shape[1:] != (3,) or faces.ndim != 2 or faces.dtype.kind not in "iu":
        raise BadInputError(
            "A mesh must be a path, or a pair: vertices as rows of x, y and z, and faces as rows of their indices."
        )
    header = (
        f"ply\nformat binary_little_endian 1.0\nelement vertex {len(vertices)}\n"
        "property double x\nproperty double y\nproperty double z\n"
        f"element face {len(faces)}\nproperty list int int vertex_indices\nend_header\n"
    )
    counted = np.insert(faces, 0, faces.shape[1], axis=1)
    return header.encode() + vertices.astype("<f8").tobytes() + counted.astype("<i4").tobytes()
