"""The absolute slope of the EEG against its recent baseline, which rises in a seizure.

After Schindler, Leung, Elger and Lehnertz, Brain 130, 65 (2007).
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike, NDArray

from ..model.arrays import Bools, Floats
from .checks import as_window

PIECE_S = 5.0
"""The baseline is judged, and renewed, in pieces of this length from the recording's start."""

CALM = (2 / (np.pi - 2)) ** 0.5
"""The mean absolute slope of Gaussian noise, in its own SDs: 1.32."""


def absolute_slope(x: ArrayLike, rate: float) -> tuple[Floats, Floats]:
    """The mean and the SD of |x[t] - x[t-1]| x rate, for each contact."""
    slopes = np.abs(np.diff(as_window(x), axis=1)) * rate
    return slopes.mean(axis=1), slopes.std(axis=1)


def baseline_sd(means: Floats, sds: Floats, times: Floats, baseline: float) -> Floats:
    """For each window and contact, the slope's usual SD in the `baseline` seconds before.

    `means` and `sds` are those of `absolute_slope`, as windows x contacts. The SD is taken over
    each piece, and the baseline is the median over the pieces before the window's own, so that
    an earlier seizure or artefact hardly moves it. NaN where no such piece has signal.
    """
    piece = np.floor(times / PIECE_S).astype(np.intp)
    piece -= piece[0]
    starts = np.flatnonzero(np.diff(piece, prepend=-1))
    mean, square = (_means_from(starts, values) for values in (means, means**2 + sds**2))
    reach = round(baseline / PIECE_S)
    history = np.full((means.shape[1], reach + piece[-1] + 1), np.nan, dtype=np.float32)
    history[:, reach + piece[starts]] = np.sqrt(np.maximum(square - mean**2, 0)).T
    medians = np.array([_medians(sliding_window_view(row[:-1], reach)) for row in history])
    return np.where(medians > 0, medians, np.nan).T[piece]


def moving_average(values: Floats, half_width: int) -> Floats:
    """Down the first axis, over the known values within `half_width` rows. NaN stays NaN."""
    known = ~np.isnan(values)
    padding = ((half_width, half_width), (0, 0))
    total, count = (
        sliding_window_view(np.pad(part, padding), 2 * half_width + 1, axis=0).sum(axis=2)
        for part in (np.where(known, values, 0), known)
    )
    return total / np.where(known, count, np.nan)


def lead(raised: Bools) -> int:
    """How many of the last rows of windows x contacts follow the first contacts' change.

    A contact's change is the row from which raised windows outnumber the others by most, so
    neither a brief dip nor an earlier spike moves it. One contact alone may be noisy, so the
    second earliest change counts.
    """
    balance = np.cumsum(np.where(raised, 1, -1)[::-1], axis=0)
    leads = np.pad(balance, ((1, 0), (0, 0))).argmax(axis=0)
    return int(np.sort(leads)[-2:][0])


def _means_from(starts: NDArray[np.intp], values: Floats) -> Floats:
    known = ~np.isnan(values)
    count = np.add.reduceat(known, starts, dtype=np.intp)
    total = np.add.reduceat(np.where(known, values, 0), starts, dtype=np.float64)
    return total / np.where(count > 0, count, np.nan)


def _medians(rows: Floats) -> Floats:
    """Of each row's known values. Sorting puts NaN last, and is far quicker than `nanmedian`."""
    ordered = np.sort(rows, axis=1)
    count, each = np.count_nonzero(~np.isnan(ordered), axis=1), np.arange(len(rows))
    return (ordered[each, (count - 1) // 2] + ordered[each, count // 2]) / 2
