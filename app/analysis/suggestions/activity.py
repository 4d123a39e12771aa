"""How many contacts stand above their baseline in each window, worked out piece by piece."""

from functools import partial
from typing import NamedTuple

import numpy as np

from ...compute.slopes import CALM, PIECE_S, baseline_sd, lead, moving_average
from ...model.arrays import Bools, Floats
from ...model.events import Span
from ..evidence import Evidence
from ..reductions import ranked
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
    settings = _settings(evidence)
    counts: list[Floats] = [np.empty(0)]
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
    scaled = _scaled(evidence, context)
    half_width = int(evidence.settings["smoothing"] / step / 2)
    runs = unbroken(evidence.times(context), step)
    smooth = np.concatenate([moving_average(scaled[run], half_width) for run in runs])
    return smooth[rows.start - context.start :][: len(rows)]


class Onset(NamedTuple):
    row: int
    nodes: tuple[int, ...]
    """Of those that become active, the ones that have changed by then, highest first."""


def trace_onset(evidence: Evidence, earliest: int, detected: int) -> Onset:
    """Follow the contacts that are active in one row back to where they left their baseline.

    Every row from `earliest` on must be `settled`.
    """

    def work() -> Onset:
        threshold, rows = evidence.settings["threshold"], range(earliest, detected + 1)
        context = _context(evidence, rows)
        levels = _scaled(evidence, context)[earliest - context.start :][: len(rows)]
        active = np.flatnonzero(activity(evidence, rows[-1:])[0] > threshold)
        raised = levels[:, active] > (CALM + threshold) / 2
        first = len(rows) - 1 - lead(raised[:-1])
        early = np.where(raised[first] | ~raised[first].any(), levels[first, active], np.nan)
        return Onset(rows[first], tuple(active[ranked(early)].tolist()))

    # One entry for them all, since a stay can have more suggestions than a result remembers.
    known: dict[tuple[int, int], Onset]
    known = evidence.results[SLOPE.name].memo(("onsets", _settings(evidence)), dict)
    if (earliest, detected) not in known:
        known[earliest, detected] = work()
    return known[earliest, detected]


def _settings(evidence: Evidence) -> tuple[float, ...]:
    return tuple(evidence.settings[name] for name in ("threshold", "smoothing", "baseline"))


def _scaled(evidence: Evidence, rows: range) -> Floats:
    means, sds = (evidence.read(measure.name, rows) for measure in (SLOPE, SLOPE_SD))
    return means / baseline_sd(means, sds, evidence.times(rows), evidence.settings["baseline"])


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
