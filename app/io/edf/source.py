"""Samples from an EDF or BDF file, reading little more than was asked for."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from ...model.arrays import Floats, Ints
from .records import SEEK_BYTES, EdfFile, Records


class EdfSource:
    def __init__(self, file: EdfFile, segments: Sequence[range]) -> None:
        """`segments` gives the records of each."""
        signals = file.header.waveforms
        self._file = file
        self._segments = tuple(segments)
        self._samples = [signal.samples for signal in signals]
        self._offsets = np.array([signal.offset for signal in signals])
        self._scales = np.array([signal.scale or (1.0, 0.0) for signal in signals])

    def read(self, segment: int, channels: Sequence[int], first: int, stop: int) -> Floats:
        rows = list(channels)
        values = np.empty((len(rows), stop - first))
        if not values.size:
            return values
        per_record, own = self._samples[rows[0]], self._segments[segment]
        if any(self._samples[row] != per_record for row in rows):
            raise ValueError("channels that are read together must share one rate")
        if not 0 <= first < stop <= len(own) * per_record:
            raise ValueError(f"samples {first} to {stop} lie outside the segment")
        offsets, done = self._offsets[rows], 0
        with self._file.open() as file:
            for records, skip, take in _pieces(own, first, stop, per_record):
                target = values[:, done : done + len(records) * take]
                starts = offsets + skip * file.header.sample_bytes
                _copy(file, records, starts, target.reshape(len(rows), len(records), take))
                done += len(records) * take
        values *= self._scales[rows, :1]
        values += self._scales[rows, 1:]
        return values


def _pieces(
    records: range, first: int, stop: int, per_record: int
) -> Iterator[tuple[range, int, int]]:
    """Part of a record, whole records, part of a record: with the samples to skip and to take."""
    while first < stop:
        index, skip = divmod(first, per_record)
        take = min(per_record - skip, stop - first)
        count = (stop - first) // per_record if take == per_record else 1
        yield records[index : index + count], skip, take
        first += count * take


def _copy(file: Records, records: range, starts: Ints, target: Floats) -> None:
    """Fill channels x records x samples, given each channel's first byte in a record."""
    size, take = file.header.sample_bytes, target.shape[2]
    order = np.argsort(starts)
    far_apart = np.diff(starts[order]) - take * size > SEEK_BYTES
    for rows in np.split(order, np.flatnonzero(far_apart) + 1):
        low = int(starts[rows[0]])
        width = int(starts[rows[-1]]) + take * size - low
        for batch in file.batches(records, width):
            digital = _integers(file.read(batch, low, width), size)
            wanted = sliding_window_view(digital, take, axis=1)[:, (starts[rows] - low) // size]
            at = batch.start - records.start
            target[rows, at : at + len(batch)] = wanted.swapaxes(0, 1)


def _integers(data: NDArray[np.uint8], size: int) -> Ints:
    """Little-endian two's complement, of two or three bytes."""
    if size == 2:
        return data.view("<i2")
    high = data[:, 2::3].view(np.int8).astype(np.int32)
    return (high << 16) | (data[:, 1::3].astype(np.int32) << 8) | data[:, 0::3]
