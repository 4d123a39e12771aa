import random

import igraph
import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

from ictonet.compute.louvain import consensus, louvain, modularity


def random_graph(count, seed):
    upper = np.triu(np.random.default_rng(seed).normal(size=(count, count)).clip(0), 1)
    return upper + upper.T


@given(st.integers(5, 30), st.floats(0.8, 1.3), st.integers(0, 1000))
def test_modularity_agrees_with_networkx_and_no_merger_raises_it(count, resolution, seed):
    weights = random_graph(count, seed)
    (labels,) = louvain(weights, resolution, 1, np.random.default_rng(seed))
    groups = [set(np.flatnonzero(labels == label)) for label in range(labels.max() + 1)]
    expected = nx.community.modularity(nx.from_numpy_array(weights), groups, resolution=resolution)
    assert modularity(weights, labels, resolution) == pytest.approx(expected)
    assert list(dict.fromkeys(labels)) == list(range(len(groups)))
    for a, b in zip(*np.triu_indices(len(groups), 1), strict=True):
        assert modularity(weights, np.where(labels == a, b, labels), resolution) < expected + 1e-9


@pytest.mark.parametrize("resolution", [0.8, 1, 1.3])
def test_reaches_the_modularity_of_igraph(resolution):
    weights = random_graph(80, 0)
    graph = igraph.Graph.Weighted_Adjacency(weights, mode="undirected")
    random.seed(0)
    theirs = [
        graph.community_multilevel("weight", resolution=resolution).membership for _ in range(60)
    ]
    ours = louvain(weights, resolution, 60, np.random.default_rng(0))
    our_mean, their_mean = (
        np.mean([graph.modularity(list(labels), "weight", resolution) for labels in partitions])
        for partitions in (ours, theirs)
    )
    assert our_mean == pytest.approx(their_mean, rel=0.03)


def test_finds_the_known_optimum_of_the_karate_club():
    weights = nx.to_numpy_array(nx.karate_club_graph(), weight=None)
    partitions = louvain(weights, 1, 100, np.random.default_rng(0))
    assert max(modularity(weights, p, 1) for p in partitions) == pytest.approx(0.4198, abs=1e-4)


def test_consensus_is_nearer_the_planted_groups_than_single_runs_are():
    planted = np.repeat(np.arange(4), 20)
    together = planted[:, None] == planted
    rng = np.random.default_rng(0)

    def wrong_pairs(labels):
        return np.mean((labels[:, None] == labels) != together)

    single, agreed = [], []
    for seed in range(10):
        weights = random_graph(80, seed) + 0.5 * (together - np.eye(80))
        single += map(wrong_pairs, louvain(weights, 1, 100, rng))
        agreed.append(wrong_pairs(consensus(weights, 1, 100, rng)))
    assert np.mean(agreed) < np.mean(single) < 0.1


def test_consensus_settles_on_a_ring_where_every_rotation_ties():
    labels = consensus(nx.to_numpy_array(nx.cycle_graph(12)), 1, 200, np.random.default_rng(0))
    assert 2 <= np.count_nonzero(labels != np.roll(labels, 1)) == labels.max() + 1 <= 4


def test_unlinked_nodes_stay_alone():
    assert_array_equal(consensus(np.zeros((3, 3)), 1, 5, np.random.default_rng(0)), [0, 1, 2])
