import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.signal import periodogram

from ictonet.compute.epileptogenicity import (
    detection_times,
    energy_ratio,
    epileptogenicity_index,
    page_hinkley,
)

BANDS = (3.5, 12.4), (12.4, 97)


def test_energy_ratio_agrees_with_scipy():
    x = np.random.default_rng(0).normal(size=(4, 400)).cumsum(axis=1)
    hertz, power = periodogram(x, 400, "hann")
    slow, fast = (power[:, (hertz >= a) & (hertz < b)].sum(axis=1) for a, b in BANDS)
    np.testing.assert_allclose(energy_ratio(x, 400, *BANDS), fast / slow)


def test_energy_ratio_of_two_sines_is_their_squared_amplitude_ratio():
    phase = 2 * np.pi * np.arange(400) / 400
    mixed = np.sin(8 * phase) + 3 * np.sin(40 * phase)
    ratios = energy_ratio([mixed, np.ones(400), np.full(400, np.nan)], 400, *BANDS)
    np.testing.assert_allclose(ratios, [9, np.nan, np.nan])


def literal_detection(values, bias, threshold):
    seen, total, lowest, start = [], 0.0, 0.0, 0
    for n, value in enumerate(values):
        if not np.isnan(value):
            seen.append(value)
            total += value - np.mean(seen) - bias
        if total <= lowest:
            lowest, start = total, n + 1
        if total - lowest > threshold:
            return start
    return np.nan


@given(st.integers(0, 999), st.integers(0, 60), st.floats(0, 2), st.floats(0.5, 20))
def test_detection_agrees_with_a_loop(seed, count, bias, threshold):
    rng = np.random.default_rng(seed)
    values = rng.exponential(size=(count, 5)) + 3 * (
        np.arange(count)[:, None] > [9, 20, 30, 45, 99]
    )
    values[rng.random(values.shape) < 0.1] = np.nan
    found = detection_times(page_hinkley(values, bias), np.arange(count, dtype=float), threshold)
    np.testing.assert_array_equal(found, [literal_detection(v, bias, threshold) for v in values.T])


def test_index_of_steps_worked_by_hand():
    times = np.arange(0, 30, 0.25)
    ratios = np.where(times[:, None] >= [10, 13, 99, 0], [10, 20, 0, np.nan], [0.1, 0.1, 0.1, 0])
    detections = detection_times(page_hinkley(ratios, 0.5), times, 15)
    np.testing.assert_array_equal(detections, [10, 13, np.nan, np.nan])
    # 20 windows each: 200 / (0 + 1) against 400 / (3 + 1).
    index = epileptogenicity_index(ratios, times, detections, 5, 1)
    assert index == pytest.approx([1, 0.5, 0, np.nan], nan_ok=True)
    assert np.isnan(epileptogenicity_index(ratios, times, np.full(4, np.nan), 5, 1)).all()
