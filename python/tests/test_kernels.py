"""Kernel matrices and features, against GeometricKernels."""

import geometric_kernels.spaces as gk
import numpy as np
import pytest
import scipy.sparse
from geometric_kernels.kernels import MaternGeometricKernel
from numpy.testing import assert_allclose
from scipy.spatial import ConvexHull

import whittle

RANDOM = np.random.default_rng(0)
WEIGHTS = np.triu(RANDOM.uniform(size=(9, 9)) * (RANDOM.uniform(size=(9, 9)) < 0.6), 1)
WEIGHTS += WEIGHTS.T
EDGES = np.array([[0, 1], [0, 2], [1, 2], [1, 3], [2, 4], [3, 4], [3, 5], [4, 5], [0, 6]])

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")


@pytest.fixture(params=[1.5, np.inf])
def nu(request):
    return request.param


def theirs(space, levels, points, nu, **extra):
    kernel = MaternGeometricKernel(space, levels, **extra)
    return kernel.K({"nu": np.array([nu]), "lengthscale": np.array([0.7])}, points)


def drawn(space):
    return space.random(np.random.RandomState(1), 6)[1]


@pytest.mark.parametrize(
    ("name", "space", "levels"),
    [
        ("circle", gk.Circle(), 20),
        ("sphere:2", gk.Hypersphere(2), 10),
        ("sphere:4", gk.Hypersphere(4), 6),
        ("so:3", gk.SpecialOrthogonal(3), 8),
        ("so:5", gk.SpecialOrthogonal(5), 5),
        ("su:2", gk.SpecialUnitary(2), 8),
        ("su:3", gk.SpecialUnitary(3), 6),
        ("hypercube:7", gk.HypercubeGraph(7), 8),
        ("hamming:4:3", gk.HammingGraph(4, 3), 5),
    ],
)
def test_compact_spaces(name, space, levels, nu):
    points = drawn(space)
    ours = whittle.kernel(points, space=name, degree=levels - 1, nu=nu, lengthscale=0.7)
    assert_allclose(ours, theirs(space, levels, points, nu), atol=1e-9)


def test_a_product(nu):
    space = gk.ProductDiscreteSpectrumSpace(gk.Circle(), gk.Circle(), num_levels=8)
    points = RANDOM.uniform(0, 6, (6, 2))
    assert_allclose(
        whittle.kernel(points, space="torus:2", rank=21, nu=nu, lengthscale=0.7),
        theirs(space, 8, points, nu),
        atol=1e-9,
    )


@pytest.mark.parametrize(("laplacian", "form"), [("unnormalized", np.asarray), ("normalized", scipy.sparse.csr_array)])
def test_graphs(laplacian, form, nu):
    nodes = np.arange(9)[::-1, None]
    options = {"graph": form(WEIGHTS), "laplacian": laplacian, "rank": 6, "nu": nu, "lengthscale": 0.7}
    expected = theirs(gk.Graph(WEIGHTS, laplacian == "normalized"), 6, nodes, nu)
    assert_allclose(whittle.kernel(nodes, nodes[:4], **options), expected[:, :4], atol=1e-7)
    features = whittle.features(nodes, **options)
    assert_allclose(features @ features.T, expected, atol=1e-7)


def test_flows_agree_once_the_packages_gradient_and_curl_are_exchanged(nu):
    adjacency = np.zeros((7, 7), dtype=int)
    adjacency[tuple(EDGES.T)] = 1
    space = gk.GraphEdges.from_adjacency(adjacency + adjacency.T, np.random.RandomState(0))
    scales = {"harmonic": 1.0, "gradient": 2.0, "curl": 0.7}
    params = {
        part: {"logit": np.ones(1), "nu": np.array([nu]), "lengthscale": np.array([scale])}
        for part, scale in scales.items()
    }
    expected = MaternGeometricKernel(space, 9).K(params, np.arange(1, 10)[:, None])
    options = {"space": "hodge", "graph": adjacency, "rank": 9, "nu": nu, "variance": 1 / 3, "lengthscale": 0.7}
    assert_allclose(
        whittle.kernel(space.oriented_edges, **options, parameter={"curl.lengthscale": 2}), expected, atol=1e-7
    )

    # The flow round a triangle has no divergence, so it is a curl, but the package lists it as a gradient.
    flow = np.array([{(0, 1): 1, (1, 2): 1, (0, 2): -1}.get(tuple(edge), 0) for edge in space.oriented_edges])
    gradients = space.get_eigenvectors(9, "gradient")
    assert np.abs(flow @ gradients).max() > 0.1


def test_a_mesh_nears_the_exact_sphere(nu):
    k = np.arange(800)
    z = 1 - (2 * k + 1) / 800
    turn = k * np.pi * (3 - np.sqrt(5))
    vertices = np.column_stack([np.sqrt(1 - z**2) * np.cos(turn), np.sqrt(1 - z**2) * np.sin(turn), z])
    # Crowding the vertices toward one pole makes their areas unequal.
    vertices[:, 2] += 0.4
    vertices /= np.linalg.norm(vertices, axis=1, keepdims=True)
    faces, chosen = ConvexHull(vertices).simplices, k[::100, None]
    exact = theirs(gk.Hypersphere(2), 6, vertices[chosen[:, 0]], nu)
    ours = whittle.kernel(chosen, mesh=(vertices, faces), rank=36, nu=nu, lengthscale=0.7)
    assert_allclose(ours, exact, atol=0.02)
    assert np.abs(theirs(gk.Mesh(vertices, faces), 36, chosen, nu) - exact).max() > 0.2


@pytest.mark.parametrize("dimension", [2, 3])
def test_hyperbolic_spaces_within_the_packages_sampling_error(dimension, nu):
    space = gk.Hyperbolic(dimension)
    flat = RANDOM.normal(0, 0.4, (6, dimension))
    points = np.column_stack([np.sqrt(1 + (flat**2).sum(axis=1)), flat])
    ours = whittle.kernel(points, space=f"hyperbolic:{dimension}", nu=nu, lengthscale=0.7)
    assert_allclose(ours, theirs(space, 6000, points, nu, key=np.random.RandomState(0)), atol=0.05)


def test_positive_definite_matrices_are_invariant_only_here(nu):
    roots = np.eye(2) + RANDOM.normal(0, 0.3, (6, 2, 2))
    points = roots @ roots.transpose(0, 2, 1)
    shear = np.array([[1, 1.5], [0, 1]])
    both = [points, shear @ points @ shear.T]
    assert_allclose(*(whittle.kernel(own, space="spd:2", nu=nu, lengthscale=0.7) for own in both), atol=1e-8)
    space = gk.SymmetricPositiveDefiniteMatrices(2)
    plain, sheared = (theirs(space, 6000, own, nu, key=np.random.RandomState(0)) for own in both)
    assert np.abs(plain - sheared).max() > 0.1


def test_the_package_has_no_space_that_these_tests_miss():
    concrete = {name for name, kind in vars(gk).items() if isinstance(kind, type) and not kind.__abstractmethods__}
    assert concrete == {
        *("Circle", "Hypersphere", "SpecialOrthogonal", "SpecialUnitary", "HypercubeGraph", "HammingGraph"),
        *("ProductDiscreteSpectrumSpace", "Graph", "GraphEdges", "Mesh"),
        *("Hyperbolic", "SymmetricPositiveDefiniteMatrices"),
    }


@pytest.mark.parametrize(
    ("space", "points"),
    [
        ("sphere", [[0, 0], [10, 5]]),
        ("tangent", [[0, 0, 90], [10, 5, 80]]),
        ("projective:2", [[0, 0, 1], [0, 0.6, 0.8]]),
        ("euclidean:2", [[0, 0], [0.3, 0.1]]),
        ("stiefel:3:2", [np.eye(3)[:, :2], [[0.8, 0], [0, 1], [0.6, 0]]]),
        ("grassmannian:3:2", [np.eye(3)[:, :2], [[0.8, 0], [0, 1], [0.6, 0]]]),
        ("graphs:3", [[0, 0, 1], [1, 0, 1]]),
        ("graph_classes:3", [[0, 0, 1], [1, 0, 1]]),
        ("circle*euclidean:1/scales", [[0, 0], [0.3, 0.1]]),
    ],
)
def test_features_give_the_kernel_on_the_other_spaces(space, points, nu):
    options = {"space": space, "nu": nu, "lengthscale": "0.7rad" if space in ("sphere", "tangent") else 0.7}
    features = whittle.features(points, **options)
    kernel = whittle.kernel(points, **options)
    assert 0.01 < kernel[0, 1] < kernel[0, 0]
    assert_allclose(features @ features.T, kernel, atol=0.15 * kernel[0, 0])
