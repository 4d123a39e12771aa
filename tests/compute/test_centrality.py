from dataclasses import astuple

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from ictonet.compute import centralities
from ictonet.compute.centrality import directed_betweenness


def symmetric(matrix):
    upper = np.triu(matrix, 1)
    return upper + upper.T


def exact_betweenness(weights):
    """networkx on whole-number lengths, where ties are exact. The weights must divide 60."""
    graph = nx.DiGraph()
    graph.add_nodes_from(range(len(weights)))
    graph.add_weighted_edges_from((i, j, 60 // weights[i, j]) for i, j in np.argwhere(weights))
    return list(nx.betweenness_centrality(graph, weight="weight").values())


def test_matches_the_reference_values(shared_data):
    expected = np.load(shared_data / "expected" / "estimators.npz")
    result = centralities(expected["max_cross_correlation"])
    for name in ("strength", "closeness", "betweenness", "eigenvector"):
        assert_allclose(getattr(result, name), expected[name], atol=1e-10)


@given(st.integers(3, 40), st.integers(0, 1000))
def test_agrees_with_networkx(count, seed):
    weights = symmetric(np.random.default_rng(seed).uniform(0.1, 1, (count, count)) ** 3)
    graph = nx.from_numpy_array(weights / weights[np.triu_indices(count, 1)].mean())
    for *_, edge in graph.edges(data=True):
        edge["length"] = 1 / edge["weight"]
    expected = [
        {node: degree / (count - 1) for node, degree in graph.degree(weight="weight")},
        nx.closeness_centrality(graph, distance="length"),
        nx.betweenness_centrality(graph, weight="length"),
        nx.eigenvector_centrality_numpy(graph, weight="weight"),
    ]
    assert_allclose(astuple(centralities(weights)), [list(e.values()) for e in expected], atol=1e-9)


@given(st.integers(3, 20), st.floats(0.1, 1), st.integers(0, 1000))
def test_tied_paths_and_absent_links(count, density, seed):
    rng = np.random.default_rng(seed)
    weights = rng.choice([1, 2, 3, 6], (count, count)) * (rng.random((count, count)) < density)
    np.fill_diagonal(weights, 0)
    assert_allclose(directed_betweenness(0.1 * weights), exact_betweenness(weights), atol=1e-12)
    weights = symmetric(weights)
    result = centralities(0.1 * weights)
    assert_allclose(result.betweenness, exact_betweenness(weights), atol=1e-12)
    leading = np.linalg.eigvalsh(weights)[-1]
    assert_allclose(weights @ result.eigenvector, leading * result.eigenvector, atol=1e-9)
    assert np.linalg.norm(result.eigenvector) == pytest.approx(1)


def test_star():
    result = centralities(nx.to_numpy_array(nx.star_graph(4)))
    assert_allclose(result.betweenness, [1, 0, 0, 0, 0])
    assert_allclose(result.eigenvector**2, [1 / 2, 1 / 8, 1 / 8, 1 / 8, 1 / 8])


def test_equal_fragments_are_treated_alike():
    result = centralities(np.kron(np.eye(2), nx.to_numpy_array(nx.path_graph(3))))
    assert_array_equal(result.closeness, 0)
    assert_allclose(result.betweenness, [0, 0.1, 0] * 2)
    assert_allclose(result.eigenvector**2, [1 / 8, 1 / 4, 1 / 8] * 2)


@pytest.mark.parametrize("zero", [0.0, -0.0])
def test_graph_without_links(zero):
    assert_allclose(astuple(centralities(np.full((4, 4), zero))), [[0] * 4] * 3 + [[0.5] * 4])


@pytest.mark.parametrize("measure", [directed_betweenness, lambda w: astuple(centralities(w))])
def test_nan_contact_is_left_out(measure):
    weights = symmetric(np.random.default_rng(0).random((9, 9)))
    holed = np.insert(np.insert(weights, 2, np.nan, axis=0), 2, np.nan, axis=1)
    holed[2, 2] = 0
    assert_allclose(measure(holed), np.insert(measure(weights), 2, np.nan, axis=-1))


def test_fewer_than_three_contacts():
    assert_allclose(
        astuple(centralities([[0, 3], [3, 0]])), [[1, 1], [1, 1], [0, 0], [0.5**0.5] * 2]
    )
    assert np.isnan(astuple(centralities([[0]]))).all()
    assert np.isnan(astuple(centralities([[0, np.nan], [np.nan, 0]]))).all()
    assert centralities(np.empty((0, 0))).strength.shape == (0,)


def test_ignores_the_diagonal_and_leaves_its_input_alone():
    weights = symmetric(np.random.default_rng(0).random((5, 5)))
    with_diagonal = weights + np.eye(5)
    assert_array_equal(astuple(centralities(with_diagonal)), astuple(centralities(weights)))
    assert_array_equal(with_diagonal, weights + np.eye(5))


@pytest.mark.parametrize(
    ("weights", "cause"),
    [
        (np.ones((2, 3)), "square"),
        (np.ones(3), "square"),
        (-np.ones((3, 3)), "negative"),
        (np.full((3, 3), np.inf), "infinite"),
        (np.tri(3), "symmetric"),
    ],
)
def test_bad_weights_are_refused(weights, cause):
    with pytest.raises(ValueError, match=cause):
        centralities(weights)
