import numpy as np
import pytest

from ictonet.compute.slopes import absolute_slope, baseline_sd, moving_average


def test_absolute_slope_of_a_sine():
    mean, sd = absolute_slope([np.sin(2 * np.pi * np.arange(10_001) / 1000)], 1000)
    assert mean[0] == pytest.approx(4, rel=1e-4)
    assert sd[0] == pytest.approx(2 * np.pi * np.sqrt(1 / 2 - 4 / np.pi**2), rel=1e-4)


def test_baseline_is_the_median_sd_of_earlier_pieces_of_the_samples():
    rng = np.random.default_rng(0)
    times = np.concatenate([np.arange(3, 47), np.arange(58, 80), np.arange(200, 220)]) + 0.5
    x = rng.normal(size=(len(times), 2, 50)) * rng.uniform(1, 5, (len(times), 2, 1))
    x[10:24, 1] = np.nan
    means, sds = np.moveaxis([absolute_slope(window, 50) for window in x], 1, 0)

    slopes, piece = np.abs(np.diff(x)) * 50, times // 5
    expected = np.full(means.shape, np.nan)
    for row, contact in np.ndindex(expected.shape):
        earlier = [slopes[piece == piece[row] - back, contact] for back in range(1, 7)]
        if known := [np.nanstd(part) for part in earlier if np.isfinite(part).any()]:
            expected[row, contact] = np.median(known)
    assert np.isnan(expected[times == 200.5]).all()
    np.testing.assert_allclose(baseline_sd(means, sds, times, 30), expected, rtol=1e-5)


def test_moving_average_skips_what_is_unknown():
    values = np.array([[1, 3, np.nan, 5, 7, 12]]).T
    np.testing.assert_array_equal(moving_average(values, 1).ravel(), [2, 2, np.nan, 6, 8, 9.5])
    np.testing.assert_array_equal(moving_average(values, 0), values)
