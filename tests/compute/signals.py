"""Simulated signals with known couplings, and entropy by its definition."""

from collections import Counter

import numpy as np
from hypothesis import strategies as st
from scipy import integrate, signal

seeds = st.integers(0, 2**32 - 1)


def entropy(*series):
    """The joint entropy in bits of sequences of hashable symbols."""
    counts = np.array(list(Counter(zip(*series, strict=True)).values()))
    return -np.sum(counts / counts.sum() * np.log2(counts / counts.sum()))


def transfer_entropy(now, then, source):
    return entropy(now, then) + entropy(now, source) - entropy(now) - entropy(now, then, source)


def ordinal_patterns(series, m, lag):
    span = (m - 1) * lag
    windows = (series[t : t + span + 1 : lag] for t in range(len(series) - span))
    return [tuple(np.argsort(window, kind="stable")) for window in windows]


def mixed_noise(contacts, samples, seed=0):
    """Smooth noise, of which each contact passes some on to the next three samples later."""
    x = signal.lfilter([1], [1, -0.8], np.random.default_rng(seed).normal(size=(contacts, samples)))
    x[1:, 3:] += 0.7 * x[:-1, :-3]
    return x


def slow_and_fast_noise(seed):
    """Independent noise of 1-12 Hz and of 1-45 Hz, at 200 Hz."""
    rng = np.random.default_rng(seed)
    bands = (signal.butter(4, [1, high], "bandpass", fs=200, output="sos") for high in (12, 45))
    return np.array([signal.sosfiltfilt(sos, rng.normal(size=6096))[1000:-1000] for sos in bands])


def henon_maps(coupling, samples=4096):
    """Two identical Hénon maps; the first drives the second."""
    x, x_before, y, y_before = 0.1, 0.2, 0.3, 0.1
    series = []
    for _ in range(1000 + samples):
        mixed = coupling * x + (1 - coupling) * y
        y, y_before = 1.4 - mixed * y + 0.3 * y_before, y
        x, x_before = 1.4 - x * x + 0.3 * x_before, x
        series.append((x, y))
    return np.array(series[1000:]).T


def rossler_systems(coupling, samples=4096):
    """Two Rössler systems sampled every 0.3; the first, at ω 1.015, drives the second, at 0.985."""

    def flow(state, _):
        x, y, z, u, v, w = state.tolist()
        driver = [-1.015 * y - z, 1.015 * x + 0.15 * y, 0.2 + z * (x - 10)]
        pull = coupling * (x - u)
        return [*driver, -0.985 * v - w + pull, 0.985 * u + 0.15 * v, 0.2 + w * (u - 10)]

    times = 0.3 * np.arange(500 + samples)
    return integrate.odeint(flow, [1, 1, 0, -2, 3, 0], times)[500:, [0, 3]].T
