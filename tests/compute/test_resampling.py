import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ictonet.compute.resampling import resample, resampling_margin
from tests.compute.signals import mixed_noise, seeds

DOWN = [1.001, 16 / 15, 999.412 / 512, 2, 2.56, 4.9971, 25]
UP = [0.3, 400 / 512, 1]
MINUS_80_DB = 1e-4


def tones(cycles_per_sample, positions):
    return np.cos(2 * np.pi * np.outer(cycles_per_sample, positions) + 1)


def resampled_tones(cycles_per_sample, step):
    """Tones resampled well away from their ends, and the positions."""
    margin = resampling_margin(step)
    positions = margin + 0.3 + step * np.arange(40)
    x = tones(cycles_per_sample, np.arange(positions[-1] + margin + 1))
    return resample(x, positions[0], step, len(positions)), positions


@pytest.mark.parametrize("step", DOWN + UP)
def test_tones_in_the_pass_band_keep_their_amplitude_and_time(step):
    band = np.linspace(0, 0.4 / step if step > 1 else 0.45, 200)
    values, positions = resampled_tones(band, step)
    np.testing.assert_allclose(values, tones(band, positions), rtol=0, atol=MINUS_80_DB)


@pytest.mark.parametrize("step", DOWN)
def test_tones_that_would_alias_are_80_db_down(step):
    values, _ = resampled_tones(np.geomspace(0.5 / step, 0.5, 1000), step)
    assert np.abs(values).max() < MINUS_80_DB


def test_time_does_not_drift_along_a_recording():
    step, count = 999.412 / 200, 100_000
    values = resample(tones([0.03], np.arange(count * step + 500)), 0, step, count)
    expected = tones([0.03], step * np.arange(count))
    np.testing.assert_allclose(values[:, 50:], expected[:, 50:], rtol=0, atol=MINUS_80_DB)


@given(seeds, st.sampled_from(DOWN + UP), st.floats(0, 1), st.integers(0, 199), st.integers(1, 50))
def test_a_chunk_with_its_margin_equals_the_whole(seed, step, start, skipped, count):
    x = mixed_noise(2, math.ceil(250 * step), seed)
    margin, position = resampling_margin(step), start + skipped * step
    first = max(math.floor(position) - margin, 0)
    last = math.floor(position + (count - 1) * step) + margin
    chunk = resample(x[:, first : last + 1], position - first, step, count)
    whole = resample(x, start, step, 250)
    np.testing.assert_allclose(chunk, whole[:, skipped : skipped + count], rtol=0, atol=1e-9)


@pytest.mark.parametrize("step", DOWN + UP)
def test_values_do_not_jump_at_a_whole_position(step):
    x = mixed_noise(2, 400)
    below, at, above = (resample(x, 200 + nudge, step, 1) for nudge in (-1e-12, 0, 1e-12))
    np.testing.assert_allclose([below, above], [at, at], rtol=0, atol=1e-10)


@pytest.mark.parametrize("samples", [2, 10, 500])
@pytest.mark.parametrize("step", [0.3, 2.56])
def test_odd_reflection_keeps_a_straight_line_up_to_its_ends(step, samples):
    positions = np.arange(0, samples, step)
    values = resample([1000 + np.arange(samples)], 0, step, len(positions))
    np.testing.assert_allclose(values[0], 1000 + positions, rtol=0, atol=MINUS_80_DB)


def test_an_unchanged_rate_returns_a_copy_of_the_samples():
    x = mixed_noise(2, 50)
    values = resample(x, 3, 1, 40)
    np.testing.assert_array_equal(values, x[:, 3:43])
    assert not np.shares_memory(values, x)
    assert resample(x, 0, 2.5, 0).shape == (2, 0)


def test_a_missing_sample_spreads_no_further_than_the_margin():
    x = mixed_noise(2, 1000)
    x[0, 500] = np.nan
    contacts, outputs = np.nonzero(np.isnan(resample(x, 0, 2, 500)))
    assert set(contacts) == {0}
    assert np.abs(2 * outputs - 500).max() <= resampling_margin(2)


@pytest.mark.parametrize(
    ("start", "step", "count", "message"),
    [
        (0, 0, 5, "step"),
        (0, np.nan, 5, "step"),
        (0, 2, -1, "count"),
        (np.nan, 2, 5, "outside"),
        (-500, 2, 5, "outside"),
        (0, 2, 500, "outside"),
    ],
)
def test_bad_arguments_are_refused(start, step, count, message):
    with pytest.raises(ValueError, match=message):
        resample(np.ones((1, 100)), start, step, count)
