"""Band-limited interpolation, which raises a signal's rate and adds nothing to its spectrum.

Each value is the Whittaker-Shannon sum of x[k] sinc(t - k) over the nearest 32 samples, under a
Blackman window. It is written with numpy because scipy is too slow to import for the first page.
"""

import numpy as np

from ..model.arrays import Floats

REACH = 16
"""The samples that are needed on each side of a position."""
_AT_ONCE = 256


def interpolate(samples: Floats, positions: Floats) -> Floats:
    """Channels x values at rising positions, which count samples. Past an end, its value holds."""
    padded = np.pad(samples, ((0, 0), (REACH, REACH + 1)), mode="edge")
    missing = np.isnan(padded)
    padded[missing] = 0
    values = np.empty((len(samples), len(positions)))
    for first in range(0, len(positions), _AT_ONCE):
        low, weights = _weights(positions[first : first + _AT_ONCE] + REACH)
        used = slice(low, low + len(weights))
        block = padded[:, used] @ weights
        if missing[:, used].any():
            block[missing[:, used] @ (weights != 0)] = np.nan
        values[:, first : first + _AT_ONCE] = block
    return values


def _weights(positions: Floats) -> tuple[int, Floats]:
    """The first sample that counts, and a matrix of samples x positions."""
    taps = np.floor(positions).astype(np.intp) + np.arange(1 - REACH, REACH + 1)[:, None]
    distance = positions - taps
    cosine = np.cos(np.pi * distance / REACH)
    kernel = np.sinc(distance) * (0.34 + 0.5 * cosine + 0.16 * cosine**2)
    low = int(taps[0, 0])
    weights = np.zeros((int(taps[-1, -1]) + 1 - low, len(positions)))
    weights[taps - low, np.arange(len(positions))] = kernel / kernel.sum(axis=0)
    return low, weights
