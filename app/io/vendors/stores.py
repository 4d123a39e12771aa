"""Samples as they are stored, one after another, and the source that serves them by segment."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, Protocol

import numpy as np

from ...model.arrays import Floats
from ..watching import WatchedFile
from .guards import reading
from .timeline import Timeline

_VALUES_AT_ONCE = 2**21


class Store(Protocol):
    def read(self, channels: Sequence[int], first: int, stop: int) -> Floats:
        """Channels x stored samples, as a new array."""
        ...


class Block(NamedTuple):
    """A run of frames, each holding one sample of every channel."""

    address: int
    frames: int


@dataclass(frozen=True, eq=False)
class Interleaved:
    """A binary file of frames. A value is `stored * gain + offset`."""

    path: Path
    dtype: str
    width: int
    """Values in a frame."""
    blocks: Sequence[Block]
    gains: Floats
    offsets: Floats

    def read(self, channels: Sequence[int], first: int, stop: int) -> Floats:
        rows = list(channels)
        values = np.empty((len(rows), stop - first))
        frame_bytes = self.width * np.dtype(self.dtype).itemsize
        step = max(_VALUES_AT_ONCE // self.width, 1)
        origin = 0
        with self.path.open("rb") as file:
            for address, frames in self.blocks:
                end = min(stop, origin + frames)
                for low in range(max(first, origin), end, step):
                    high = min(low + step, end)
                    file.seek(address + (low - origin) * frame_bytes)
                    stored = np.frombuffer(file.read((high - low) * frame_bytes), self.dtype)
                    part = stored.reshape(high - low, self.width)[:, rows]
                    values[:, low - first : high - first] = part.T
                origin += frames
        values *= self.gains[rows, None]
        values += self.offsets[rows, None]
        return values


@dataclass(frozen=True, eq=False)
class StoredSource:
    store: Store
    timeline: Timeline
    files: Sequence[WatchedFile]

    def read(self, segment: int, channels: Sequence[int], first: int, stop: int) -> Floats:
        piece = self.timeline.pieces[segment]
        low, high = max(first, 0), min(stop, piece.stop - piece.first)
        if low >= high or not len(channels):
            return np.full((len(channels), max(stop - first, 0)), np.nan)
        for file in self.files:
            file.check()
        with reading(self.files[0].path if self.files else None):
            values = self.store.read(channels, piece.first + low, piece.first + high)
        if (low, high) == (first, stop):
            return values
        return np.pad(values, ((0, 0), (low - first, stop - high)), constant_values=np.nan)


def whole_frames(size: int, frame_bytes: int, declared: int | None = None) -> tuple[int, list[str]]:
    """How many frames fit in so many bytes, and a warning if the file was cut short."""
    present, rest = divmod(max(size, 0), frame_bytes)
    if declared is not None and declared <= present:
        return declared, []
    if declared is not None:
        return present, [f"The file is cut short: {present:,} of {declared:,} samples are there."]
    return present, ["The file is cut short, in the middle of a sample."] if rest else []
