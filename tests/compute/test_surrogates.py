from dataclasses import astuple

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from numpy.testing import assert_array_equal
from scipy import signal

from ictonet.compute import centralities, max_cross_correlation
from ictonet.compute.surrogates import corrected_centralities, iaaft


def red_noise(rng, poles, samples=500):
    """Independent AR(1) contacts, slower the nearer their pole is to 1."""
    return np.array(
        [signal.lfilter([1], [1, -p], rng.normal(size=samples + 99))[99:] for p in poles]
    )


def spectral_error(x, surrogate):
    wanted, reached = (np.abs(np.fft.rfft(signals))[:, 1:] for signals in (x, surrogate))
    return np.linalg.norm(reached - wanted, axis=1) / np.linalg.norm(wanted, axis=1)


def literal_iaaft(x, rng):
    surrogate, amplitudes = rng.permuted(x, axis=1), np.abs(np.fft.rfft(x))
    for _ in range(20):
        shaped = np.fft.irfft(
            amplitudes * np.exp(1j * np.angle(np.fft.rfft(surrogate))), x.shape[1]
        )
        surrogate = np.take_along_axis(np.sort(x), shaped.argsort().argsort(), axis=1)
    return surrogate


@given(arrays(float, st.tuples(st.integers(1, 5), st.integers(2, 70)), elements=st.integers(-9, 9)))
def test_amplitudes_are_kept_exactly(x):
    x = x / 7 + 1000
    assert_array_equal(np.sort(iaaft(x, np.random.default_rng(0))), np.sort(x))


@pytest.mark.parametrize("samples", [499, 500, 4096, 5000])
def test_the_spectrum_is_as_close_as_twenty_plain_rounds_bring_it(samples):
    rng = np.random.default_rng(0)
    x = red_noise(rng, np.linspace(0, 0.95, 20), samples)
    x += 0.05 * x**2
    errors = spectral_error(x, iaaft(x, rng))
    assert errors.max() < 0.06
    assert errors.mean() < 1.1 * spectral_error(x, literal_iaaft(x, rng)).mean()


def test_surrogates_of_one_signal_are_unrelated_and_repeat_with_the_seed():
    x = np.tile(red_noise(np.random.default_rng(0), [0.5]), (6, 1))
    surrogate = iaaft(x, np.random.default_rng(1))
    assert max_cross_correlation(np.vstack([x[0], surrogate])).max() < 0.3
    assert_array_equal(surrogate, iaaft(x, np.random.default_rng(1)))
    assert not np.array_equal(surrogate, iaaft(x, np.random.default_rng(2)))


def test_unusable_contacts_pass_through_and_spare_the_others():
    x = red_noise(np.random.default_rng(0), [0.5] * 6, 100)
    x[1], x[4, 7] = 3, np.nan
    assert_array_equal(iaaft(x, np.random.default_rng(0))[[1, 4]], x[[1, 4]])
    holed, whole, none = (
        np.array(astuple(corrected_centralities(window, np.random.default_rng(0), 3)))
        for window in (x, x[[0, 2, 3, 5]], x[[1, 4]])
    )
    assert_array_equal(holed[:, [0, 2, 3, 5]], whole)
    assert np.isnan(holed[:, [1, 4]]).all()
    assert np.isnan(none).all()


def test_corrected_centralities_of_independent_noise_centre_on_zero():
    rng = np.random.default_rng(0)
    windows = [red_noise(rng, [0] * 6 + [0.9] * 6) for _ in range(60)]
    plain = np.array([astuple(centralities(max_cross_correlation(x))) for x in windows])
    corrected = np.array([astuple(corrected_centralities(x, rng)) for x in windows])

    def slow_less_fast(values):
        return values[..., 6:].mean(axis=(0, 2)) - values[..., :6].mean(axis=(0, 2))

    assert slow_less_fast(plain)[0] > 0.3
    assert (np.abs(corrected.mean(axis=0)) < 0.02).all()
    assert (np.abs(slow_less_fast(corrected)) < 0.02).all()


def test_correction_keeps_a_true_coupling():
    rng = np.random.default_rng(0)
    x = red_noise(rng, [0.3] * 6 + [0.9] * 6)
    x[:3] += 2 * rng.normal(size=500)
    strength = corrected_centralities(x, rng).strength
    assert strength[:3].min() > max(strength[3:].max(), 0) + 0.3


def test_at_least_one_surrogate_is_needed():
    with pytest.raises(ValueError, match="surrogates"):
        corrected_centralities(np.eye(3), np.random.default_rng(0), 0)
