"""Samples from the files of a stay, as if from one."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..model.arrays import Floats
from ..model.events import Span
from ..model.recording import Source


class Wire(NamedTuple):
    """Where one of the stay's channels is in a file."""

    row: int
    rate: float
    gain: float
    """From the file's unit to the stay's."""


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

    def read(self, rows: list[int], own_rate: float, rate: float, first: int, stop: int) -> Floats:
        """The stay's samples `first` to `stop`, from rows that the file has at `own_rate`."""
        length = round(self.whole.duration * own_rate)
        shift = round(self.whole.start * rate)
        if own_rate == rate and first >= shift and stop - shift <= length:
            return self.source.read(self.segment, rows, first - shift, stop - shift)
        if length == 0:
            return np.full((len(rows), stop - first), np.nan)
        # The file's samples fall between the stay's: take the nearest.
        wanted = np.rint(np.arange(first - shift, stop - shift) * (own_rate / rate))
        nearest = wanted.astype(np.intp).clip(0, length - 1)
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


def _fill(target: Floats, piece: Piece, channels: Sequence[int], rate: float, first: int) -> None:
    groups: dict[float, dict[int, Wire]] = {}
    for output, channel in enumerate(channels):
        if wire := piece.wires.get(channel):
            groups.setdefault(wire.rate, {})[output] = wire
    for own_rate, wires in groups.items():
        rows = [wire.row for wire in wires.values()]
        values = piece.read(rows, own_rate, rate, first, first + target.shape[1])
        if any(wire.gain != 1 for wire in wires.values()):
            values *= np.array([[wire.gain] for wire in wires.values()])
        target[list(wires)] = values
