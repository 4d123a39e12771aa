import random

import igraph
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from ictonet.compute import network_states
from ictonet.compute.states import longest_states


def planted(sequence, noise=1.0, contacts=16, seed=0):
    """A matrix per window: its state's pattern, one common to all states, and noise."""
    rng = np.random.default_rng(seed)
    common, *patterns = rng.normal(size=(max(sequence) + 2, contacts, contacts))
    matrices = common + np.array(patterns)[sequence]
    matrices += noise * rng.normal(size=matrices.shape)
    return matrices + matrices.transpose(0, 2, 1)


@pytest.mark.parametrize("lengths", [(15, 15), (20, 30, 15), (20, 15, 25, 20, 20), (100, 120, 80)])
def test_planted_states_are_recovered_in_order_of_time(lengths):
    sequence = np.repeat(np.arange(len(lengths)), lengths)
    states = network_states(planted(sequence, contacts=40))
    assert_array_equal(states.labels, sequence)
    assert 0.8 <= states.resolution <= 1.3


@pytest.mark.parametrize("count", [2, 3, 6])
def test_the_resolution_is_where_igraph_finds_most_excess_modularity(count):
    matrices = planted(np.repeat(np.arange(count), 48 // count), noise=0.3, contacts=40)
    states = network_states(matrices - matrices.mean(axis=0), runs=20)
    weights = states.similarity[np.triu_indices(48, 1)]
    graph, rng = igraph.Graph.Full(48), np.random.default_rng(0)
    random.seed(0)

    def reached(weights, resolution):
        found = graph.community_multilevel(weights.tolist(), resolution=resolution)
        return graph.modularity(found.membership, weights.tolist(), resolution)

    excess = {
        r: reached(weights, r) - np.mean([reached(rng.permutation(weights), r) for _ in range(40)])
        for r in (0.8, 0.9, 1.0, 1.1, 1.2, 1.3)
    }
    assert excess[states.resolution] == pytest.approx(max(excess.values()), abs=0.003)


def steady(windows, rng, *, lengths=None, contrast=0.0, memory=0.0):
    """Nearly alike windows with unequal noise, part of which lingers from one to the next."""
    sequence = np.repeat(np.arange(len(lengths or [0])), lengths or windows)
    common, *patterns = rng.normal(size=(sequence.max() + 2, 40, 40))
    noise = rng.normal(size=(windows + 1, 40, 40))
    noise = (noise[1:] + memory * noise[:-1]) * rng.lognormal(0, 0.1, (windows, 1, 1))
    return common + contrast * np.array(patterns)[sequence] + 0.6 * noise


@pytest.mark.parametrize("windows", [10, 25, 80])
@pytest.mark.parametrize("memory", [0, 0.1, 0.3])
def test_a_steady_epoch_does_not_shatter(windows, memory):
    rng = np.random.default_rng(windows)
    for _ in range(4):
        states = network_states(steady(windows, rng, memory=memory), runs=10)
        assert states.labels.max() < 3


def test_steady_noise_is_not_beyond_chance():
    rng = np.random.default_rng(0)
    assert not any(network_states(steady(70, rng), runs=5).beyond_chance for _ in range(10))


@pytest.mark.parametrize("lengths", [(4, 4, 4), (30, 25, 30)])
def test_faint_states_among_nearly_alike_windows_are_recovered(lengths):
    matrices = steady(sum(lengths), np.random.default_rng(0), lengths=lengths, contrast=0.45)
    states = network_states(matrices, runs=20)
    assert_array_equal(states.labels, np.repeat([0, 1, 2], lengths))
    assert states.beyond_chance


def test_a_state_that_returns_is_numbered_by_its_median_time():
    sequence = np.repeat([2, 0, 1, 2], [2, 12, 12, 10])
    assert_array_equal(network_states(planted(sequence)).labels, sequence)


def test_similarity_is_pearson_over_shared_edges_without_negatives():
    matrices = np.random.default_rng(0).normal(size=(8, 7, 7))
    for holed in (False, True):
        if holed:
            matrices[2, 3] = matrices[2, :, 3] = matrices[5, 1] = matrices[5, :, 1] = np.nan
        edges = matrices[:, *np.triu_indices(7, 1)]
        expected = np.zeros((8, 8))
        for a, b in zip(*np.triu_indices(8, 1), strict=True):
            both = edges[[a, b]][:, ~np.isnan(edges[a] + edges[b])]
            expected[a, b] = expected[b, a] = max(np.corrcoef(both)[0, 1], 0)
        assert_allclose(network_states(matrices, runs=5).similarity, expected, atol=1e-12)


def test_nan_contacts_and_windows_do_not_disturb_the_rest():
    sequence = np.repeat([0, 1, 2], 12)
    matrices = planted(sequence)
    matrices[:, 0] = matrices[:, :, 0] = matrices[5:20, 4] = matrices[5:20, :, 4] = np.nan
    matrices[7], matrices[30] = np.nan, 0.3
    sequence[[7, 30]] = -1
    states = network_states(matrices)
    assert_array_equal(states.labels, sequence)
    assert_array_equal(np.isnan(states.similarity[0]), sequence == -1)


@pytest.mark.parametrize("windows", [0, 1, 2, 3])
def test_a_few_like_windows_are_one_state(windows):
    states = network_states(planted([0, 0, 0], noise=0.1)[:windows])
    assert_array_equal(states.labels, [0] * windows)
    assert states.similarity.shape == (windows, windows)
    assert states.resolution == 1


def test_two_opposite_windows_are_two_states():
    (matrix,) = planted([0])
    assert_array_equal(network_states([matrix, -matrix]).labels, [0, 1])


@pytest.mark.parametrize("contacts", [1, 2])
def test_fewer_than_three_contacts_have_no_states(contacts):
    assert_array_equal(network_states(planted([0, 0, 1], contacts=contacts)).labels, -1)


@settings(max_examples=12)
@given(st.integers(1, 25), st.integers(0, 1000))
def test_noise_gives_repeatable_labels_without_gaps(windows, seed):
    matrices = planted([0] * windows, noise=5, contacts=6, seed=seed)
    first, second = (network_states(matrices, runs=20, seed=seed).labels for _ in range(2))
    assert_array_equal(first, second)
    medians = [np.median(np.flatnonzero(first == state)) for state in range(first.max() + 1)]
    assert medians == sorted(medians)


def test_longest_states_come_in_order_of_time():
    labels = np.repeat([0, 1, -1, 2, 3, 4], [3, 1, 9, 5, 4, 3])
    assert longest_states(labels) == [0, 2, 3]
    assert longest_states(np.array([0, 0, -1])) == [0]


def test_bad_input_is_refused():
    with pytest.raises(ValueError, match="windows x contacts x contacts"):
        network_states(np.ones((4, 4)))
    with pytest.raises(ValueError, match="runs must be at least 1"):
        network_states(np.ones((2, 4, 4)), runs=0)
