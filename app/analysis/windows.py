"""The fixed grid of analysis windows over a recording."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from ..model.arrays import Floats, Ints
from ..model.events import Span


@dataclass(frozen=True)
class Windows:
    """They start at multiples of the step from their segment's start, and never span a gap.

    A window's row is its place among all the recording's windows, whichever are analysed.
    """

    segments: tuple[Span, ...]
    rate: float
    length: int
    """In samples, as is `stride`."""
    stride: int

    @property
    def duration(self) -> float:
        return self.length / self.rate

    @property
    def step(self) -> float:
        return self.stride / self.rate

    @cached_property
    def first_rows(self) -> Ints:
        """Each segment's first row, and then the number of windows."""
        samples = np.array([int(span.duration * self.rate + 1e-6) for span in self.segments])
        counts = np.maximum((samples - self.length) // self.stride + 1, 0)
        return np.concatenate([[0], np.cumsum(counts)])

    def __len__(self) -> int:
        return int(self.first_rows[-1])

    @cached_property
    def times(self) -> Floats:
        """Each window's centre."""
        return np.concatenate(
            [
                span.start + (np.arange(count) * self.stride + self.length / 2) / self.rate
                for span, count in zip(self.segments, np.diff(self.first_rows), strict=True)
            ]
        )

    def within(self, span: Span) -> range:
        """The rows whose centres lie in a span, its stop excluded."""
        first, stop = np.searchsorted(self.times, span)
        return range(int(first), int(max(first, stop)))

    def at(self, time: float) -> int | None:
        """The row with the nearest centre, provided that its window holds this time."""
        return nearest(self.times, time, self.duration / 2)

    def by_segment(self, rows: range) -> Iterator[tuple[int, range]]:
        """Rows as (segment, places within that segment)."""
        row = rows.start
        while row < rows.stop:
            segment = int(np.searchsorted(self.first_rows, row, side="right")) - 1
            first, stop = (int(edge) for edge in self.first_rows[segment : segment + 2])
            yield segment, range(row - first, min(stop, rows.stop) - first)
            row = stop

    def __getstate__(self) -> dict[str, object]:
        # Megabytes of cached times need not travel to a cluster's workers.
        return {name: value for name, value in vars(self).items() if name != "times"}


def nearest(times: Floats, time: float, reach: float) -> int | None:
    """The index of the nearest of ascending times, or None if none is within reach."""
    after = int(np.searchsorted(times, time))
    near = [index for index in (after, after - 1) if 0 <= index < len(times)]
    best = min(near, key=lambda index: abs(times[index] - time), default=None)
    return best if best is not None and abs(times[best] - time) <= reach + 1e-9 else None


def unbroken(times: Floats, step: float) -> list[slice]:
    """Split ascending window times wherever they do not follow at one step."""
    breaks = np.flatnonzero(np.abs(np.diff(times) - step) > 1e-3 * step) + 1
    edges = [0, *breaks.tolist(), len(times)]
    return [slice(a, b) for a, b in pairwise(edges) if b > a]
