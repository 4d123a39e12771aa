"""The samples behind rows of traces: read, filtered and re-referenced."""

import math
from collections.abc import Sequence

import numpy as np

from ..model.arrays import Floats
from ..model.display import Display
from ..model.montage import Reference, Wiring
from ..model.patient import Patient
from .mains import mains_frequency
from .page_filter import PageFilter
from .rows import TraceRow

# Channels are filtered a few at a time, which bounds memory and keeps the work in the cache.
_BATCH_VALUES = 2**20


class RowSignals:
    """For rows that share a rate, and that are either all filtered or all not."""

    def __init__(
        self,
        patient: Patient,
        display: Display,
        rows: Sequence[TraceRow],
        *,
        compiled: bool = False,
    ) -> None:
        self._compiled = compiled
        self.rate = rows[0].rate
        self._recording = patient.recording
        self._wiring = Wiring(
            tuple(row.derivation for row in rows), display.montage.reference is Reference.MEDIAN
        )
        self._inputs = [self._recording.index[name] for name in self._wiring.inputs]
        self._edges: tuple[float | None, float | None, float | None] = (None, None, None)
        if rows[0].is_filtered:
            mains = mains_frequency(patient) if display.notch else None
            self._edges = (display.high_pass, display.low_pass, mains)

    @property
    def values_per_sample(self) -> int:
        """What `read` holds in memory for each sample that it returns."""
        return len(self._inputs)

    def read(self, segment: int, first: int, stop: int) -> Floats:
        """Samples x rows, in single precision. Sample `k` is `k / rate` into the segment."""
        values = np.empty((stop - first, len(self._inputs)), np.float32)
        place = {channel: index for index, channel in enumerate(self._inputs)}
        for rate, channels in self._recording.by_rate(self._inputs).items():
            design = PageFilter(rate, *self._edges, self._compiled)
            length = math.ceil((stop - first) * rate / self.rate) + 2 * design.margin
            size = max(_BATCH_VALUES // length // 16 * 16, 4)
            for batch in (channels[at : at + size] for at in range(0, len(channels), size)):
                read = self._filtered if rate == self.rate else self._interpolated
                places = _as_slice([place[channel] for channel in batch])
                values[:, places] = read(design, segment, batch, first, stop).T
        if any(derivation.against for derivation in self._wiring.derivations):
            return np.ascontiguousarray(self._wiring.apply(values.T).T)
        return values

    def _filtered(
        self, design: PageFilter, segment: int, channels: list[int], first: int, stop: int
    ) -> Floats:
        low = max(first - design.margin, 0)
        high = min(stop + design.margin, self._recording.length(segment, design.rate))
        x = self._recording.samples(segment, channels, low, high)
        return design.apply(x, first - low, stop - low)

    def _interpolated(
        self, design: PageFilter, segment: int, channels: list[int], first: int, stop: int
    ) -> Floats:
        """Channels of another rate, which a reference needs at these rows' times."""
        positions = np.arange(first, stop) * (design.rate / self.rate)
        high = min(int(positions[-1]) + 2, self._recording.length(segment, design.rate))
        if high == 0:
            return np.full((len(channels), stop - first), np.nan)
        low = min(int(positions[0]), high - 1)
        own = self._filtered(design, segment, channels, low, high)
        return np.array([np.interp(positions, np.arange(low, high), row) for row in own])


def _as_slice(places: list[int]) -> slice | list[int]:
    """Ascending places as a slice if they are consecutive, which numpy fills much sooner."""
    return slice(places[0], places[-1] + 1) if places[-1] - places[0] < len(places) else places
