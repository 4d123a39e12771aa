"""Compiled twins of the numpy code that filters a page of traces and reduces it to columns.

They are compiled, or loaded from the cache, on import.
"""

import numpy as np
from numba import njit
from numpy.typing import NDArray


@njit(nogil=True, cache=True, inline="always")
def _advance(
    sections: NDArray[np.float64], state: NDArray[np.float64], now: NDArray[np.float64]
) -> None:
    """One sample of every channel through the sections, in transposed direct form II."""
    for k in range(len(sections)):
        b0, b1, b2 = sections[k, 0], sections[k, 1], sections[k, 2]
        a1, a2 = sections[k, 4], sections[k, 5]
        for channel in range(len(now)):
            given = now[channel]
            result = b0 * given + state[k, 0, channel]
            state[k, 0, channel] = b1 * given - a1 * result + state[k, 1, channel]
            state[k, 1, channel] = b2 * given - a2 * result
            now[channel] = result


@njit("float32[:, ::1](float64[:, ::1], float64[:, ::1], int64, int64)", nogil=True, cache=True)
def there_and_back(
    sections: NDArray[np.float64], x: NDArray[np.float64], first: int, stop: int
) -> NDArray[np.float32]:
    """Filter channels x samples, each less its first sample, forwards and backwards from rest.

    Returns samples `first` to `stop`, as samples x channels.
    """
    channels, count = x.shape
    passed = np.empty((count - first, channels), np.float32)
    state = np.zeros((len(sections), 2, channels))
    now, offset = np.empty(channels), x[:, 0].copy()
    for t in range(count):
        for channel in range(channels):
            now[channel] = x[channel, t] - offset[channel]
        _advance(sections, state, now)
        if t >= first:
            for channel in range(channels):
                passed[t - first, channel] = now[channel]
    state[:] = 0
    for t in range(count - first - 1, -1, -1):
        for channel in range(channels):
            now[channel] = passed[t, channel]
        _advance(sections, state, now)
        for channel in range(channels):
            passed[t, channel] = now[channel]
    return passed[: stop - first]


@njit("void(float32[:, ::1], intp[::1], float32[:, ::1], float32[:, ::1])", nogil=True, cache=True)
def widen(
    values: NDArray[np.float32],
    starts: NDArray[np.intp],
    low: NDArray[np.float32],
    high: NDArray[np.float32],
) -> None:
    """Stretch column `c` of `low` and `high` over samples `starts[c]` to `starts[c + 1]`."""
    for column in range(len(low)):
        least, most = low[column], high[column]
        for t in range(starts[column], starts[column + 1]):
            sample = values[t]
            for row in range(len(sample)):
                least[row] = np.fmin(least[row], sample[row])
                most[row] = np.fmax(most[row], sample[row])
