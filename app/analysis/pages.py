"""A page of traces, reduced to what a screen or a figure can show without losing a peak."""

import math
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError
from dataclasses import dataclass

import numpy as np

from ..model.arrays import Floats, Ints
from ..model.display import Display
from ..model.events import Span
from ..model.patient import Patient
from ..model.recording import Recording
from .row_signals import RowSignals
from .rows import TraceRow, trace_rows

__all__ = ["Page", "TraceRow", "read_page", "trace_rows"]

_CHUNK_VALUES = 2**23
_FITTED_SHARE = 0.8


@dataclass(frozen=True, eq=False)
class _Stretch:
    """Consecutive samples of some of a page's rows."""

    rows: list[int]
    times: Floats
    values: Floats
    """Times x rows."""


@dataclass(frozen=True, eq=False)
class Page:
    span: Span
    rows: tuple[TraceRow, ...]
    low: Floats
    """Rows x equal columns: the least that the line through the samples reaches. NaN for none."""
    high: Floats
    stretches: tuple[_Stretch, ...]
    """The samples themselves, unless they are too many to keep."""

    def line(self, row: int) -> tuple[Floats, Floats]:
        """Times and values to draw, broken by NaN: the samples, or else each column's extremes.

        Samples reach just beyond the span, so that the line runs up to the page's edges.
        """
        columns = self.low.shape[1]
        own = [stretch for stretch in self.stretches if row in stretch.rows]
        if own and self.rows[row].rate * self.span.duration <= 2 * columns:
            times = [np.append(s.times, s.times[-1]) for s in own]
            values = [np.append(s.values[:, s.rows.index(row)], np.nan) for s in own]
            return np.concatenate(times)[:-1], np.concatenate(values)[:-1]
        centres = self.span.start + (np.arange(columns) + 0.5) * self.span.duration / columns
        extremes = np.column_stack([self.low[row], self.high[row]])
        falling = np.diff(extremes.sum(axis=1), prepend=np.nan) < 0
        extremes[falling] = extremes[falling, ::-1]
        return centres.repeat(2), extremes.ravel()

    def values_at(self, row: int, time: float) -> tuple[float, float]:
        """The nearest sample twice or, if samples were not kept, the column's extremes."""
        if not self.stretches:
            columns = self.low.shape[1]
            column = int((time - self.span.start) / self.span.duration * columns)
            column = min(max(column, 0), columns - 1)
            return float(self.low[row, column]), float(self.high[row, column])
        rate = self.rows[row].rate
        for stretch in self.stretches:
            position = (time - stretch.times[0]) * rate
            if row in stretch.rows and -1e-6 <= position < len(stretch.times):
                sample = min(round(position), len(stretch.times) - 1)
                value = float(stretch.values[sample, stretch.rows.index(row)])
                return value, value
        return math.nan, math.nan

    def extremes(self) -> tuple[Floats, Floats]:
        """Each row's least and greatest value on the page."""
        return np.fmin.reduce(self.low, axis=1), np.fmax.reduce(self.high, axis=1)

    def typical_swing(self) -> float | None:
        """The range in µV that most contacts keep within most of the time, if there are any."""
        lively = (self.high > self.low).any(axis=1)
        lively &= np.array([row.is_to_scale and bool(row.electrode) for row in self.rows], bool)
        swings = [
            np.nanpercentile(high, 95) - np.nanpercentile(low, 5)
            for low, high in zip(self.low[lively], self.high[lively], strict=True)
        ]
        return float(np.median(swings)) or None if swings else None

    def placement(self, display: Display, row_mm: float) -> tuple[Floats, Floats]:
        """Each row's `zero` and `gain`: a value lies `(value - zero) * gain` mm above its middle.

        Without a high-pass filter, a row is centred on its mean over the page. A row that is
        not to scale is fitted into `row_mm`, and polarity spares those that are not filtered.
        """
        low, high = self.extremes()
        to_scale = np.array([row.is_to_scale for row in self.rows], bool)
        mean = np.zeros(len(self.rows))
        if not display.high_pass:
            known = np.isfinite(self.low).sum(axis=1)
            mean = np.nansum(self.low + self.high, axis=1, dtype=float) / np.maximum(2 * known, 1)
        fitted = _FITTED_SHARE * row_mm / np.where(high > low, high - low, np.inf)
        gain = np.where(to_scale, 1 / display.microvolts_per_mm, fitted)
        signs = [-1 if display.negative_up and row.is_filtered else 1 for row in self.rows]
        return np.where(to_scale, mean, (low + high) / 2), gain * signs


def read_page(
    patient: Patient,
    display: Display,
    rows: Sequence[TraceRow],
    span: Span,
    columns: int,
    wanted: Callable[[], bool] = lambda: True,
    *,
    compiled: bool = False,
) -> Page:
    """A long page is read in chunks, and raises CancelledError once it is no longer `wanted`.

    `compiled` gives the same page sooner, once `compute.page_kernels` has been imported.
    """
    groups: dict[tuple[float, bool], list[int]] = {}
    for index, row in enumerate(rows):
        groups.setdefault((row.rate, row.is_filtered), []).append(index)
    readers = [
        (group, RowSignals(patient, display, [rows[i] for i in group], compiled=compiled))
        for group in groups.values()
    ]
    size = sum((span.duration * s.rate + 4) * s.values_per_sample for _, s in readers)
    low, high = np.full((2, columns, len(rows)), np.nan, np.float32)
    edges = np.linspace(span.start, span.stop, columns + 1)
    kept = []
    for group, signals in readers:
        for segment, first, stop in _chunks(patient.recording, signals, span):
            if size > _CHUNK_VALUES and not wanted():
                raise CancelledError
            start = patient.recording.segments[segment].start
            values = signals.read(segment, first, stop)
            borders = (edges - start) * signals.rate - first
            reached, least, most = _footprint(values, borders, compiled)
            own = (reached, group if len(readers) > 1 else slice(None))
            low[own], high[own] = np.fmin(low[own], least), np.fmax(high[own], most)
            if size <= _CHUNK_VALUES:
                kept.append(_Stretch(group, start + np.arange(first, stop) / signals.rate, values))
    return Page(span, tuple(rows), low.T.copy(), high.T.copy(), tuple(kept))


def _chunks(
    recording: Recording, signals: RowSignals, span: Span
) -> Iterator[tuple[int, int, int]]:
    """Segment, first and stop. Each chunk shares a sample with the next, so the line is whole."""
    step = max(_CHUNK_VALUES // signals.values_per_sample, 2)
    for segment in recording.segments_in(*span):
        start = recording.segments[segment].start
        first = max(math.floor((span.start - start) * signals.rate), 0)
        stop = math.ceil((span.stop - start) * signals.rate) + 1
        stop = min(stop, recording.length(segment, signals.rate))
        for at in range(first, max(stop - 1, min(first + 1, stop)), step):
            yield segment, at, min(at + step + 1, stop)


def _footprint(values: Floats, edges: Floats, compiled: bool) -> tuple[slice, Floats, Floats]:
    """The columns that a line crosses, and its extremes in each, as columns x rows.

    `values` is samples x rows, and `edges` are the columns' borders, counted in samples.
    """
    last = len(values) - 1
    # Rounding keeps a sample that lies on a border from falling now to one side, now to the other.
    edges = edges.round(5)
    left = max(int(np.searchsorted(edges, 0, "right")) - 1, 0)
    right = min(int(np.searchsorted(edges, last, "right")), len(edges) - 1)
    if left >= right:
        return slice(0, 0), values[:0], values[:0]
    borders = edges[left : right + 1].clip(0, last)
    before, after = np.floor(borders).astype(np.intp), np.ceil(borders).astype(np.intp)
    share = (borders - before).astype(np.float32)[:, None]
    crossings = values[before] + share * (values[after] - values[before])
    low, high = np.fmin(crossings[:-1], crossings[1:]), np.fmax(crossings[:-1], crossings[1:])
    if compiled:
        from ..compute.page_kernels import widen

        widen(values, after, low, high)
    else:
        _widen(values, after, low, high)
    return slice(left, right), low, high


def _widen(values: Floats, starts: Ints, low: Floats, high: Floats) -> None:
    """Stretch each column's extremes over the samples from its start to the next."""
    filled = np.flatnonzero(np.diff(starts))
    if filled.size:
        firsts, lasts = starts[filled, None], starts[filled + 1, None] - 1
        # A column with fewer samples than the fullest repeats its last, which changes no extreme.
        inside = values[np.minimum(firsts + np.arange((lasts - firsts).max() + 1), lasts)]
        low[filled] = np.fmin(low[filled], np.fmin.reduce(inside, axis=1))
        high[filled] = np.fmax(high[filled], np.fmax.reduce(inside, axis=1))
