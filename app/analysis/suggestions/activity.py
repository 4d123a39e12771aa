"""How many contacts stand above their baseline in each window, worked out piece by piece."""

from functools import partial

import numpy as np

from ...compute.slopes import PIECE_S, baseline_sd, moving_average
from ...model.arrays import Bools, Floats
from ...model.events import Span
from ..evidence import Evidence
from ..summary import Measure
from ..windows import unbroken

SLOPE = Measure("absolute_slope", "Mean absolute slope", "µV/s")
SLOPE_SD = Measure("absolute_slope_sd", "SD of the absolute slope", "µV/s")

_ROWS_AT_ONCE = 4096
# Few enough that a result remembers them all, however long the recording is.
_MOST_SECTIONS = 100


def active_counts(evidence: Evidence) -> Floats:
    """One for each window of the recording. NaN where no contact has a baseline and a slope."""
    result, total = evidence.results[SLOPE.name], len(evidence.windows)
    settings = tuple(evidence.settings[name] for name in ("threshold", "smoothing", "baseline"))
    counts = []
    for section in _split(range(total), max(_ROWS_AT_ONCE, -(-total // _MOST_SECTIONS))):
        done = result.computed.intersection(result.chunks(_context(evidence, section)))
        counts.append(result.memo((section, done, settings), partial(_count, evidence, section)))
    return np.concatenate(counts)


def settled(evidence: Evidence) -> Bools:
    """For each window of the recording, whether all that its count depends on is computed."""
    times = evidence.windows.times
    pending = times[~evidence.done(SLOPE.name, range(len(times)))]
    back, ahead = _reach(evidence)
    return np.searchsorted(pending, times - back) == np.searchsorted(pending, times + ahead)


def activity(evidence: Evidence, rows: range) -> Floats:
    """Windows x nodes: the smoothed slope, in SDs of the baseline."""
    context, step = _context(evidence, rows), evidence.windows.step
    times = evidence.times(context)
    means, sds = (evidence.read(measure.name, context) for measure in (SLOPE, SLOPE_SD))
    scaled = means / baseline_sd(means, sds, times, evidence.settings["baseline"])
    half_width = int(evidence.settings["smoothing"] / step / 2)
    smooth = [moving_average(scaled[run], half_width) for run in unbroken(times, step)]
    return np.concatenate(smooth)[rows.start - context.start :][: len(rows)]


def _count(evidence: Evidence, section: range) -> Floats:
    counts = np.full(len(section), np.nan, dtype=np.float32)
    for rows in _bounded(evidence, section):
        if evidence.done(SLOPE.name, rows).any():
            levels = activity(evidence, rows)
            active = (levels > evidence.settings["threshold"]).sum(axis=1)
            own = slice(rows.start - section.start, rows.stop - section.start)
            counts[own] = np.where(np.isnan(levels).all(axis=1), np.nan, active)
    return counts


def _bounded(evidence: Evidence, section: range) -> list[range]:
    """Parts with few rows and no long gap, since the baseline's work grows with elapsed time."""
    jumps = np.diff(evidence.times(section)) > evidence.settings["baseline"]
    starts = [section.start, *(section.start + 1 + np.flatnonzero(jumps)).tolist()]
    parts = map(range, starts, [*starts[1:], section.stop])
    return [rows for part in parts for rows in _split(part, _ROWS_AT_ONCE)]


def _split(rows: range, size: int) -> list[range]:
    return [rows[start : start + size] for start in range(0, len(rows), size)]


def _context(evidence: Evidence, rows: range) -> range:
    """These rows, with those that their baseline and smoothing need."""
    back, ahead = _reach(evidence)
    times = evidence.times(rows)
    return evidence.windows.within(Span(times[0] - back, times[-1] + ahead))


def _reach(evidence: Evidence) -> tuple[float, float]:
    """How many seconds before and after a window bear on it."""
    ahead = (evidence.settings["smoothing"] + evidence.windows.step) / 2
    return evidence.settings["baseline"] + 2 * PIECE_S + ahead, ahead
