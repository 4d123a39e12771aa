import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ictonet.compute import symbolic_transfer_entropy
from ictonet.compute.ordinal import ordinal_symbols
from ictonet.compute.transfer_entropy import transfer_entropy_by_delay, transfer_entropy_forms
from tests.compute.signals import (
    henon_maps,
    mixed_noise,
    ordinal_patterns,
    seeds,
    slow_and_fast_noise,
    transfer_entropy,
)


def literal_forms(source, target, m, lag, delay=0, first=0):
    u, v = ordinal_patterns(target, m, lag), ordinal_patterns(source, m, lag)
    times = range(first, len(u) - 1)
    published, by_chance = (
        transfer_entropy(u[first:-1], u[first + 1 :], [v[t - delay - roll] for t in times])
        for roll in (0, len(v) // 2)
    )
    return published, published - by_chance


def index(x, **options):
    entropies = symbolic_transfer_entropy(x, **options)
    return entropies[0, 1] - entropies[1, 0]


@given(seeds, st.integers(2, 8), st.integers(1, 3), st.integers(23, 200))
def test_both_forms_follow_the_formula_on_signals_with_ties(seed, m, lag, samples):
    x = np.round(mixed_noise(3, samples, seed))
    forms = np.array(transfer_entropy_forms(ordinal_symbols(x, m, lag)))
    for i, j in itertools.permutations(range(3), 2):
        np.testing.assert_allclose(forms[:, i, j], literal_forms(x[i], x[j], m, lag), atol=1e-10)


def test_counts_beyond_sixteen_bits_do_not_overflow():
    x = mixed_noise(2, 70_000) + np.arange(70_000) * 3
    expected, _ = literal_forms(*x, m=2, lag=1)
    assert symbolic_transfer_entropy(x, m=2, lag=1)[0, 1] == pytest.approx(expected, abs=1e-10)


@pytest.mark.parametrize(("coupling", "expected"), [(0, 0), (0.4, 0.43), (0.9, 0)])
def test_henon_maps_give_the_known_index(coupling, expected):
    assert index(henon_maps(coupling), lag=1) == pytest.approx(expected, abs=0.03)


def test_correction_keeps_a_true_coupling():
    assert index(henon_maps(0.4), lag=1, corrected=True) > 0.25


def test_correction_stops_the_slower_of_two_independent_signals_from_driving():
    pairs = [slow_and_fast_noise(seed) for seed in range(10)]
    assert np.mean([index(x) for x in pairs]) == pytest.approx(2.15, abs=0.05)
    assert np.mean([index(x, corrected=True) for x in pairs]) == pytest.approx(0, abs=0.02)


def test_delays_follow_the_formula_over_the_same_times():
    x, delays = mixed_noise(2, 301), [7, 0, 30]
    expected = [literal_forms(*x, 3, 2, delay, first=30) for delay in delays]
    np.testing.assert_allclose(np.transpose(transfer_entropy_by_delay(*x, delays, 3, 2)), expected)


def test_no_delay_is_the_entry_of_the_matrix():
    x = mixed_noise(2, 1000)
    published, corrected = transfer_entropy_by_delay(*x, [0])
    assert published[0] == pytest.approx(symbolic_transfer_entropy(x)[0, 1])
    assert corrected[0] == pytest.approx(symbolic_transfer_entropy(x, corrected=True)[0, 1])


def test_the_peak_lies_one_step_short_of_the_true_delay():
    noise = np.random.default_rng(0).normal(size=4096 + 12)
    for form in transfer_entropy_by_delay(noise[12:], noise[:-12], range(41)):
        # The target's next symbol already lies one sample ahead.
        assert np.argmax(form) == 11


def test_delays_of_a_flat_signal_are_nan():
    forms = transfer_entropy_by_delay(np.zeros(100), mixed_noise(1, 100)[0], [0, 1, 2])
    np.testing.assert_array_equal(forms, np.full((2, 3), np.nan))


@pytest.mark.parametrize(
    ("samples", "delays", "message"),
    [
        (100, [], "At least one"),
        (100, [-1], "at least 0"),
        (100, [1.5], "whole number"),
        (100, [87], "too short"),
        (99, [0], "one length"),
    ],
)
def test_bad_delays_are_refused(samples, delays, message):
    source, target = mixed_noise(2, 100)
    with pytest.raises(ValueError, match=message):
        transfer_entropy_by_delay(source, target[:samples], delays)
