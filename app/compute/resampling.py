"""Band-limited resampling at any real ratio, exact in time.

Every output is computed from its own position, so no error builds up over a recording, and a
chunk that is read with `resampling_margin` samples to spare equals the same part of the whole.
"""

import math
from functools import lru_cache

import numpy as np
from numba import njit
from numpy.typing import ArrayLike, NDArray

from .checks import as_window, whole_number

# Kaiser's design for over 80 dB across a transition a tenth of the lower rate wide.
KAISER_BETA = 9.0
HALF_WIDTH = 30
# Tabulated offsets per sample of the lower rate; a straight line between two errs below -100 dB.
OFFSETS = 512
# Weights that are kept at a time and applied to every contact, sized for the fastest cache.
WEIGHTS_AT_ONCE = 4096


def resampling_margin(step: float) -> int:
    """Input samples that `resample` reads on either side of a position."""
    if not (math.isfinite(step) and step > 0):
        raise ValueError(f"step must be a positive number of samples, not {step!r}.")
    # Rounded up so that the taps fill whole vector registers.
    return 8 * math.ceil(HALF_WIDTH * max(step, 1.0) / 8)


def resample(x: ArrayLike, positions_start: float, step: float, count: int) -> NDArray[np.float64]:
    """`x` (contacts x samples) at the sample positions `positions_start + k * step`, k < `count`.

    `step` is the old rate over the new. The kernel is a Kaiser-windowed sinc. Going down, it is
    flat to 0.4 of the new rate and at least 80 dB down from 0.5 of it. Otherwise it passes
    through the samples, is flat to 0.45 of the old rate and holds that band's images 80 dB down.
    Beyond its ends `x` is continued by odd reflection; positions may lie a margin outside it.
    """
    signals = as_window(x, min_samples=1)
    margin = resampling_margin(step)
    count = whole_number("count", count, 0)
    contacts, n = signals.shape
    if count == 0:
        return np.empty((contacts, 0))
    start, step = float(positions_start), float(step)
    end = start + (count - 1) * step
    if not (start >= -margin and end <= n - 1 + margin):
        raise ValueError(f"Positions {start:g} to {end:g} lie outside a signal of {n} samples.")

    if step == 1 and start.is_integer():
        extended, origin = _extend(signals, int(start), int(end))
        return extended[:, origin + int(start) : origin + int(end) + 1].copy()
    extended, origin = _extend(signals, math.floor(start) - margin + 1, math.floor(end) + margin)
    return _interpolate(extended, origin, start + step * np.arange(count), _kernel_table(step))


def _extend(signals: NDArray[np.float64], first: int, last: int) -> tuple[NDArray[np.float64], int]:
    """The signals, reflected to reach samples `first` and `last`, and the index of sample 0."""
    before, after = max(-first, 0), max(last + 1 - signals.shape[1], 0)
    if before == after == 0:
        return signals, 0
    with np.errstate(invalid="ignore"):
        return np.pad(signals, ((0, 0), (before, after)), "reflect", reflect_type="odd"), before


@lru_cache(maxsize=8)
def _kernel_table(step: float) -> NDArray[np.float64]:
    """`[offset, tap]`: the weights for positions from 0 to 1 sample past the middle tap."""
    margin = resampling_margin(step)
    cycles_per_sample = 0.45 / step if step > 1 else 0.5
    offsets = np.linspace(0, 1, math.ceil(OFFSETS / max(step, 1.0)) + 1)
    distance = np.arange(1 - margin, margin + 1) - offsets[:, np.newaxis]
    # Lowered to end at zero, so that nothing jumps when a sample enters or leaves the kernel.
    taper = np.i0(KAISER_BETA * np.sqrt(1 - (distance / margin) ** 2)) - 1
    weights = np.sinc(2 * cycles_per_sample * distance) * taper
    return weights / weights.sum(axis=1, keepdims=True)


@njit(nogil=True, cache=True, fastmath={"reassoc", "contract"})
def _interpolate(
    signals: NDArray[np.float64],
    origin: int,
    positions: NDArray[np.float64],
    table: NDArray[np.float64],
) -> NDArray[np.float64]:
    taps = table.shape[1]
    block = max(WEIGHTS_AT_ONCE // taps, 1)
    values = np.empty((len(signals), len(positions)))
    weights = np.empty((block, taps))
    firsts = np.empty(block, np.uint64)
    for done in range(0, len(positions), block):
        length = min(block, len(positions) - done)
        for k in range(length):
            whole = math.floor(positions[done + k])
            firsts[k] = origin + whole - taps // 2 + 1
            offset = (positions[done + k] - whole) * (len(table) - 1)
            row = min(int(offset), len(table) - 2)
            for tap in range(taps):
                rise = table[row + 1, tap] - table[row, tap]
                weights[k, tap] = table[row, tap] + (offset - row) * rise
        for contact in range(len(signals)):
            for k in range(length):
                total = 0.0
                for tap in range(taps):
                    # An unsigned index spares numba's test for negative ones.
                    total += weights[k, tap] * signals[contact, firsts[k] + np.uint64(tap)]
                values[contact, done + k] = total
    return values
