"""A recording: its channels, when there is signal, and lazy access to the samples."""

import math
from bisect import bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Protocol

import numpy as np

from .arrays import Floats
from .channels import MICROVOLTS_PER_UNIT, Channel
from .clock import Clock
from .electrodes import Geometry, Position
from .errors import IctonetError
from .events import Annotation, Seizure, Span

_LARGEST_READ_BYTES = 16 * 2**30


class Source(Protocol):
    """Where samples come from. Safe to call from any thread, and picklable."""

    def read(self, segment: int, channels: Sequence[int], first: int, stop: int) -> Floats:
        """Samples `first` to `stop` of a segment, for channels that share one rate.

        Returns a new float64 array, channels x samples, in each channel's unit. Sample `k`
        lies at `segment.start + k / rate`. A value that was not recorded is NaN.
        """
        ...


@dataclass(frozen=True)
class Sidecar:
    """What files beside the signal say. Contacts go by channel name."""

    soz: frozenset[str] = frozenset()
    resected: frozenset[str] = frozenset()
    bad: frozenset[str] = frozenset()
    positions: Mapping[str, Position] = field(default_factory=dict)
    geometries: Mapping[str, Geometry] = field(default_factory=dict)
    mains_hz: float | None = None


@dataclass(frozen=True, eq=False, repr=False)
class Recording:
    """Times are seconds from the first sample, gaps counted."""

    source: Source
    channels: tuple[Channel, ...]
    segments: tuple[Span, ...]
    """The stretches with signal: in order, apart, the first starting at 0."""
    format: str
    paths: tuple[Path, ...] = ()
    """The signal files. Empty for a recording held in memory."""
    location: Path | None = None
    """The file or folder that the case folder is named after."""
    fingerprint: str = ""
    """Changes with the signal or its timing, but not with the file's name, place or date."""
    clock: Clock | None = None
    annotations: tuple[Annotation, ...] = ()
    """In order of onset."""
    seizures: tuple[Seizure, ...] = ()
    """As found in the annotations. The user's list is in the marks."""
    possible_seizures: tuple[Seizure, ...] = ()
    """Push buttons and the like, for the user to accept or reject."""
    scanned: bool = True
    """False while annotations, and so seizures, are still to be read from a long file."""
    sidecar: Sidecar = Sidecar()
    identity: str = ""
    """A hash of who the header says the patient is, only for telling files apart. May be empty."""
    simulated: bool = False
    warnings: tuple[str, ...] = ()

    def __repr__(self) -> str:
        return f"<Recording: {len(self.channels)} channels, {self.duration:g} s>"

    @property
    def duration(self) -> float:
        return self.segments[-1].stop

    @property
    def rate(self) -> float:
        """The highest rate of any channel, at which `read` gives them all."""
        return max(channel.rate for channel in self.channels)

    @cached_property
    def index(self) -> dict[str, int]:
        """Each channel's row, by name."""
        return {channel.name: row for row, channel in enumerate(self.channels)}

    @cached_property
    def gaps(self) -> tuple[Span, ...]:
        pairs = zip(self.segments, self.segments[1:], strict=False)
        return tuple(Span(a.stop, b.start) for a, b in pairs if b.start > a.stop)

    def segments_in(self, start: float, stop: float) -> range:
        """The indices of the segments that have signal between two times."""
        first = bisect_right(self.segments, start, key=lambda segment: segment.stop)
        last = first
        while last < len(self.segments) and self.segments[last].start < stop:
            last += 1
        return range(first, last)

    def length(self, segment: int, rate: float) -> int:
        """How many samples a channel of this rate has in a segment."""
        return round(self.segments[segment].duration * rate)

    def by_rate(self, channels: Sequence[int]) -> dict[float, list[int]]:
        """Channels in the groups that `samples` can read together."""
        groups: dict[float, list[int]] = {}
        for channel in channels:
            groups.setdefault(self.channels[channel].rate, []).append(channel)
        return groups

    def samples(self, segment: int, channels: Sequence[int], first: int, stop: int) -> Floats:
        """As `Source.read`, but with voltages in µV."""
        values = self.source.read(segment, channels, first, stop)
        gains = [MICROVOLTS_PER_UNIT.get(self.channels[row].unit, 1.0) for row in channels]
        if any(gain != 1 for gain in gains):
            values *= np.array(gains)[:, None]
        return values

    def read(self, start: float = 0.0, stop: float | None = None) -> Floats:
        """Channels x samples at the highest rate, voltages in µV, NaN where there is no signal.

        Column `k` lies at `start + k / rate`, to the nearest sample. Slower channels are
        interpolated linearly.
        """
        stop = self.duration if stop is None else stop
        rate = self.rate
        if not (math.isfinite(start * rate) and math.isfinite(stop * rate) and start <= stop):
            raise IctonetError(f"cannot read from {start:g} s to {stop:g} s")
        origin = round(start * rate)
        count = round(stop * rate) - origin
        if count * len(self.channels) * 8 > _LARGEST_READ_BYTES:
            raise IctonetError(f"{stop - start:g} s of this recording is too much to read at once")
        values = np.full((len(self.channels), count), np.nan)
        for segment in self.segments_in(start - 1 / rate, stop + 1 / rate):
            shift = round(self.segments[segment].start * rate) - origin
            first, last = max(-shift, 0), min(count - shift, self.length(segment, rate))
            if first >= last:
                continue
            for rows in self.by_rate(range(len(self.channels))).values():
                values[rows, first + shift : last + shift] = self._at_highest_rate(
                    segment, rows, first, last
                )
        return values

    def _at_highest_rate(self, segment: int, rows: list[int], first: int, stop: int) -> Floats:
        rate = self.channels[rows[0]].rate
        if rate == self.rate:
            return self.samples(segment, rows, first, stop)
        positions = np.arange(first, stop) * (rate / self.rate)
        high = min(int(positions[-1]) + 2, self.length(segment, rate))
        if high == 0:
            return np.full((len(rows), stop - first), np.nan)
        low = min(int(positions[0]), high - 1)
        known = np.arange(low, high)
        slow = self.samples(segment, rows, low, high)
        return np.array([np.interp(positions, known, row) for row in slow])
