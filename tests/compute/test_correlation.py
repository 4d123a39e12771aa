import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import signal, stats

from ictonet.compute import max_cross_correlation
from ictonet.compute.correlation import prewhiten


def literal(x, max_lag=None):
    z, n = stats.zscore(x, axis=1), x.shape[1]
    lags = range(n if max_lag is None else min(n, max_lag + 1))
    one_sign = np.max([np.abs(z[:, lag:] @ z[:, : n - lag].T) / n for lag in lags], axis=0)
    return np.maximum(one_sign, one_sign.T) * (1 - np.eye(len(x)))


def noise(contacts, samples, seed=0):
    return np.random.default_rng(seed).normal(size=(contacts, samples))


def test_matches_the_reference_values(shared_data):
    expected = np.load(shared_data / "expected" / "estimators.npz")
    for key, max_lag in [("max_cross_correlation", None), ("max_cross_correlation_lag_10", 10)]:
        assert_allclose(max_cross_correlation(expected["x_500"], max_lag), expected[key], atol=1e-6)


@given(st.integers(1, 100), st.integers(2, 300), st.none() | st.integers(0, 400))
def test_matches_the_formula(contacts, samples, max_lag):
    x = noise(contacts, samples).cumsum(axis=1)
    assert_allclose(max_cross_correlation(x, max_lag), literal(x, max_lag), atol=2e-6)


@pytest.mark.parametrize("samples", [2, 3, 60, 63, 64, 65])
@pytest.mark.parametrize("max_lag", [0, 1, 4, 5, None])
def test_the_ends_of_a_window_never_wrap_round(samples, max_lag):
    x = np.eye(samples)[[0, -1, 1]]
    assert_allclose(max_cross_correlation(x, max_lag), literal(x, max_lag), atol=2e-6)


@pytest.mark.parametrize("order", [1, -1])
def test_a_delayed_inverted_copy_is_found_only_within_the_lag(order):
    (source,) = noise(1, 20_007)
    x = np.array([source[7:], -source[:-7]])[::order]
    assert max_cross_correlation(x, 7)[0, 1] > 0.99
    assert max_cross_correlation(x, 6)[0, 1] < 0.05


@pytest.mark.parametrize(("gain", "offset"), [(1e-200, 0), (1e200, 0), (1, 1e9)])
def test_unit_and_offset_do_not_matter(gain, offset):
    x = noise(4, 100)
    assert_allclose(max_cross_correlation(gain * x + offset), literal(x), atol=2e-6)


def test_identical_contacts_never_exceed_one():
    values = max_cross_correlation(np.repeat(noise(30, 500), 2, axis=0))
    assert values.max() <= 1
    assert_allclose(values.diagonal(1)[::2], 1, atol=1e-6)


@pytest.mark.parametrize("fault", [0.1, np.nan, np.inf])
def test_an_unusable_contact_is_nan_and_spares_the_others(fault):
    x = noise(4, 50)
    expected = literal(x)
    expected[1] = expected[:, 1] = np.nan
    np.fill_diagonal(expected, 0)
    x[1], x[1, 9] = 0.1, fault
    assert_allclose(max_cross_correlation(x), expected, atol=2e-6)
    assert_array_equal(np.isnan(prewhiten(x)).all(axis=1), [False, True, False, False])
    assert_array_equal(max_cross_correlation(x[[1, 1]]), [[0, np.nan], [np.nan, 0]])


@pytest.mark.parametrize("max_lag", [-1, 0.25])
def test_a_lag_must_be_a_count_of_samples(max_lag):
    with pytest.raises(ValueError, match="max_lag"):
        max_cross_correlation(noise(2, 10), max_lag)


def test_prewhitening_is_the_least_squares_residual_and_recovers_the_innovations():
    innovations = noise(3, 2000)
    x = 40 + signal.lfilter([1], [1, -0.9], innovations)
    for row, residual, innovation in zip(x, prewhiten(x), innovations, strict=True):
        fitted = np.polyval(np.polyfit(row[:-1], row[1:], 1), row[:-1])
        assert_allclose(residual, row[1:] - fitted, atol=1e-9)
        assert np.corrcoef(residual, innovation[1:])[0, 1] > 0.99


def test_prewhitening_leaves_nothing_of_a_ramp_or_a_decay():
    assert np.isnan(prewhiten([0.1 * np.arange(99), 5 + 0.9 ** np.arange(99)])).all()
