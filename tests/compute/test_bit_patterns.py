import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from ictonet.compute import bit_pattern_flow
from ictonet.compute.bit_patterns import seeded_bit_pattern_flow
from tests.compute.signals import entropy, mixed_noise, seeds, transfer_entropy


def bit_symbols(series, tau):
    b = np.diff(series) > 0
    return [(b[t], b[t - tau], b[t - 2 * tau]) for t in range(2 * tau, len(b))]


def expected_entropy(source, *target):
    """The mean joint entropy over all shuffles of the source, from scipy's distribution."""
    n = len(source)
    states = np.unique(np.hstack(target), axis=0, return_counts=True)[1]
    symbols = np.unique(source, axis=0, return_counts=True)[1]
    k = np.arange(1, symbols.max() + 1)[:, None, None]
    chance = np.exp(stats.hypergeom.logpmf(k, n, symbols[:, None], states))
    return -np.sum(chance * k / n * np.log2(k / n))


def literal_flow(source, target, tau):
    u, v = bit_symbols(target, tau), bit_symbols(source, tau)[:-tau]
    now, then = u[:-tau], u[tau:]
    own = entropy(now, then)
    by_chance = own - entropy(now) + expected_entropy(v, now) - expected_entropy(v, now, then)
    return max(transfer_entropy(now, then, v) - by_chance, 0) / own if own else 0


@given(seeds, st.integers(1, 6), st.integers(21, 300))
def test_follows_the_formula_on_signals_with_ties(seed, tau, samples):
    x = np.round(mixed_noise(2, samples, seed))
    assert bit_pattern_flow(x, tau)[0, 1] == pytest.approx(literal_flow(*x, tau), abs=1e-9)


def test_follows_the_formula_where_counts_are_too_large_to_remember():
    x = np.cumsum(mixed_noise(2, 6000), axis=1)
    assert bit_pattern_flow(x)[0, 1] == pytest.approx(literal_flow(*x, 5), abs=1e-9)


def test_correction_is_the_mean_over_every_possible_shuffle():
    x = np.array([[6, 7, 0, 7, 4, 4, 5, 2, 8, 0], [2, 3, 5, 3, 1, 0, 0, 0, 1, 8]])
    u, v = bit_symbols(x[1], 1), bit_symbols(x[0], 1)[:-1]
    now, then = u[:-1], u[1:]
    by_chance = np.mean([transfer_entropy(now, then, s) for s in itertools.permutations(v)])
    expected = (transfer_entropy(now, then, v) - by_chance) / entropy(now, then)
    assert expected > 0
    assert bit_pattern_flow(x, tau=1)[0, 1] == pytest.approx(expected)


def test_shuffles_converge_to_the_exact_expectation():
    x = mixed_noise(8, 1024)
    exact = bit_pattern_flow(x)
    few, many = (np.std(bit_pattern_flow(x, shuffles=count) - exact) for count in (30, 3000))
    assert 0 < few < 1e-3
    assert many < few / 5


def test_shuffles_repeat_exactly_and_follow_their_generator():
    x = mixed_noise(4, 512)
    assert np.array_equal(bit_pattern_flow(x, shuffles=5), bit_pattern_flow(x, shuffles=5))
    first, again, other = (
        seeded_bit_pattern_flow(x, 5, 5, np.random.default_rng([0, window])) for window in (1, 1, 2)
    )
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


def test_a_delayed_copy_is_explained_by_its_source():
    noise = np.random.default_rng(0).normal(size=4101)
    flow = bit_pattern_flow([noise[5:], noise[:-5]])
    # The source supplies the one new bit among the four of a transition.
    assert flow[0, 1] == pytest.approx(1 / 4, abs=0.005)
    assert flow[1, 0] < 0.002


def test_a_ramp_neither_sends_nor_receives():
    flow = bit_pattern_flow([np.arange(300), mixed_noise(1, 300)[0]])
    np.testing.assert_allclose(flow, 0, atol=1e-12)
