import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal

from ictonet.compute.filters import settling_samples, zero_phase
from tests.compute.signals import mixed_noise, seeds

BAND = signal.butter(4, [0.5, 45], "bandpass", fs=512, output="sos")
FILTERS = [
    BAND,
    signal.butter(3, 70, fs=999.412, output="sos"),
    signal.butter(4, 1, "highpass", fs=200, output="sos"),
    signal.tf2sos(*signal.iirnotch(50, 30, fs=512)),
]


@given(
    seeds, st.sampled_from(FILTERS), st.integers(1, 70), st.integers(1, 600), st.integers(0, 700)
)
def test_equals_scipy_with_the_padding_clipped(seed, sos, contacts, samples, padlen):
    x = 100 + mixed_noise(contacts, samples, seed)
    expected = signal.sosfiltfilt(sos, x, padlen=min(padlen, samples - 1))
    np.testing.assert_allclose(zero_phase(sos, x, padlen), expected, rtol=0, atol=1e-8)


@pytest.mark.parametrize("sos", FILTERS)
def test_default_padding_is_scipys_and_the_input_is_kept(sos):
    x = mixed_noise(3, 500)
    np.testing.assert_allclose(zero_phase(sos, x), signal.sosfiltfilt(sos, x), rtol=0, atol=1e-8)
    np.testing.assert_array_equal(x, mixed_noise(3, 500))


@pytest.mark.filterwarnings("error")
def test_a_contact_that_is_not_finite_affects_no_other():
    x = mixed_noise(4, 500)
    x[1, 250], x[2, :] = np.nan, np.inf
    filtered = zero_phase(BAND, x)
    assert not np.isfinite(filtered[1:3]).any()
    np.testing.assert_array_equal(filtered[[0, 3]], zero_phase(BAND, x[[0, 3]]))


@pytest.mark.parametrize("sos", FILTERS)
def test_a_chunk_with_settling_samples_to_spare_equals_the_whole(sos):
    margin = settling_samples(sos, 1e-8)
    x = mixed_noise(2, 4 * margin + 100)
    chunk = zero_phase(sos, x[:, margin:-margin])[:, margin:-margin]
    whole = zero_phase(sos, x)[:, 2 * margin : -2 * margin]
    np.testing.assert_allclose(chunk, whole, rtol=0, atol=1e-7 * x.std())


def test_settling_follows_the_slowest_pole_and_the_taps():
    assert settling_samples([[1, 0, 0, 1, -0.5, 0]], 1e-3) == 10 + 2
    assert settling_samples([[1, 2, 1, 1, 0, 0]], 1e-3) == 2


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: zero_phase(BAND[:, :5], np.ones((1, 9))), "sections x 6"),
        (lambda: zero_phase(2 * BAND, np.ones((1, 9))), "a0 = 1"),
        (lambda: zero_phase(BAND, np.ones((1, 9)), -1), "padlen"),
        (lambda: settling_samples(BAND, 0), "tolerance"),
        (lambda: settling_samples([[1, 0, 0, 1, -1.5, 0]], 0.1), "unstable"),
    ],
)
def test_bad_arguments_are_refused(call, message):
    with pytest.raises(ValueError, match=message):
        call()
