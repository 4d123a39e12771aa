"""Samples from the files of a stay, as if from one."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..model.arrays import Floats
from ..model.events import Span
from ..model.recording import Recording, Source
from .interpolation import REACH, interpolate

_SAME_RATE = 1e-3
"""Rates this close, as a ratio, differ only by a clock's error or a header's rounding."""


def is_slower(rate: float, than: float) -> bool:
    return rate < than * (1 - _SAME_RATE)


class Wire(NamedTuple):
    """Where one of the stay's channels is in a file."""

    row: int
    rate: float
    gain: float
    """From the file's unit to the stay's."""
    smooth: bool
    """False for triggers and the like, whose steps would ring if they were interpolated."""


@dataclass(frozen=True)
class Piece:
    """One segment of one file, or what an overlap left of it."""

    source: Source
    wires: dict[int, Wire]
    """By the stay's channel. One that the file lacks has none."""
    segment: int
    whole: Span
    """The file's segment, in seconds from the start of the stay's segment."""
    start: float
    """Of the part that is used, likewise."""

    def read(self, rows: list[int], like: Wire, rate: float, first: int, stop: int) -> Floats:
        """The stay's samples `first` to `stop`, from rows that the file has as it has `like`."""
        length = round(self.whole.duration * like.rate)
        shift = round(self.whole.start * rate)
        if like.rate == rate and first >= shift and stop - shift <= length:
            return self.source.read(self.segment, rows, first - shift, stop - shift)
        if length == 0:
            return np.full((len(rows), stop - first), np.nan)
        positions = (np.arange(first - shift, stop - shift) * (like.rate / rate)).clip(
            0, length - 1
        )
        if like.smooth and is_slower(like.rate, rate):
            low = max(int(positions[0]) - REACH, 0)
            high = min(int(positions[-1]) + REACH + 1, length)
            return interpolate(self.source.read(self.segment, rows, low, high), positions - low)
        nearest = np.rint(positions).astype(np.intp)
        low, high = int(nearest[0]), int(nearest[-1]) + 1
        return self.source.read(self.segment, rows, low, high)[:, nearest - low]


@dataclass(frozen=True)
class StaySource:
    rates: tuple[float, ...]
    pieces: tuple[tuple[Piece, ...], ...]
    """Of each segment, in order. Each lasts until the next starts."""

    def read(self, segment: int, channels: Sequence[int], first: int, stop: int) -> Floats:
        values = np.full((len(channels), stop - first), np.nan)
        if not values.size:
            return values
        rate, pieces = self.rates[channels[0]], self.pieces[segment]
        index = bisect_right(pieces, first, key=lambda piece: round(piece.start * rate)) - 1
        low = first
        while low < stop:
            piece, index = pieces[index], index + 1
            high = min(round(pieces[index].start * rate), stop) if index < len(pieces) else stop
            if high > low:
                _fill(values[:, low - first : high - first], piece, channels, rate, low)
            low = high
        return values


def as_sampled(recording: Recording, segment: int, row: int, time: float) -> Recording:
    """With one channel at the rate of the file that holds it at this time, if that is lower."""
    if not isinstance(source := recording.source, StaySource):
        return recording
    pieces, within = source.pieces[segment], time - recording.segments[segment].start
    piece = pieces[max(bisect_right(pieces, within, key=lambda piece: piece.start) - 1, 0)]
    wire, channels = piece.wires.get(row), list(recording.channels)
    if wire is None or not is_slower(wire.rate, channels[row].rate):
        return recording
    channels[row] = replace(channels[row], rate=wire.rate)
    rates = tuple(channel.rate for channel in channels)
    return replace(recording, source=replace(source, rates=rates), channels=tuple(channels))


def _fill(target: Floats, piece: Piece, channels: Sequence[int], rate: float, first: int) -> None:
    groups: dict[tuple[float, bool], dict[int, Wire]] = {}
    for output, channel in enumerate(channels):
        if wire := piece.wires.get(channel):
            groups.setdefault((wire.rate, wire.smooth), {})[output] = wire
    for wires in groups.values():
        rows = [wire.row for wire in wires.values()]
        like = next(iter(wires.values()))
        values = piece.read(rows, like, rate, first, first + target.shape[1])
        if any(wire.gain != 1 for wire in wires.values()):
            values *= np.array([[wire.gain] for wire in wires.values()])
        target[list(wires)] = values
