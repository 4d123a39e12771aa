"""Reading bytes from the data records of a file that may change while it is in use."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from io import FileIO
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ..reading import cannot_read
from ..watching import WatchedFile, changed, spread
from .header import BLOCK_BYTES, Header, read_header

SEEK_BYTES = 16384
"""Reading through fewer bytes than this is quicker than skipping them."""
_BATCH_BYTES = 4 * 2**20
_TELLING_SAMPLES = 32


class EdfFile:
    """A file as it was when first read. It may grow, but other samples in it are an error.

    It is opened anew for each read. So it can be pickled and shared by threads, a stay of
    hundreds of files holds no handles, and the recording system is never locked out.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        try:
            with path.open("rb") as file:
                self.header = read_header(file, os.fstat(file.fileno()).st_size, path.name)
        except OSError as error:
            raise cannot_read(path, error) from error
        self.watched = WatchedFile(path, _telling_bytes(self.header))

    @contextmanager
    def open(self) -> Iterator["Records"]:
        try:
            with FileIO(self.path) as file:
                yield Records(file, self.header, self.path.name)
        except OSError as error:
            raise cannot_read(self.path, error) from error
        # Checked afterwards, to catch a change made during the read as well.
        self.watched.check()


@dataclass(frozen=True)
class Records:
    file: FileIO
    header: Header
    name: str

    def batches(self, records: range, width: int, most: int = 2**20) -> Iterator[range]:
        """Records in runs that `read` can take in a few megabytes, given `width` bytes of each."""
        stride = self.header.record_bytes
        size = _BATCH_BYTES // (width if self._skips(width) else stride)
        size = max(1, min(size, most))
        return (records[at : at + size] for at in range(0, len(records), size))

    def read(self, records: range, offset: int, width: int) -> NDArray[np.uint8]:
        """The same `width` bytes of consecutive records, one record in each row."""
        stride = self.header.record_bytes
        start = self.header.data_start + records.start * stride + offset
        if self._skips(width) or len(records) == 1:
            rows = np.empty((len(records), width), np.uint8)
            for index, row in enumerate(rows):
                self._fill(row, start + index * stride)
            return rows
        rows = np.empty((len(records), stride), np.uint8)
        self._fill(rows.reshape(-1)[: rows.size - stride + width], start)
        return rows[:, :width]

    def _skips(self, width: int) -> bool:
        return self.header.record_bytes - width > SEEK_BYTES

    def _fill(self, target: NDArray[np.uint8], position: int) -> None:
        self.file.seek(position)
        view = target.data
        while view:
            if not (count := self.file.readinto(view)):
                raise changed(self.name)
            view = view[count:]


def _telling_bytes(header: Header) -> list[range]:
    """The signals' headers and some of the records. The patient's name is not among them."""
    pieces = spread(header.data_start, header.data_stop)
    if len(pieces) > 1:
        # A record may be so long that the pieces all miss a channel.
        middle = header.data_start + header.records // 2 * header.record_bytes
        for signal in header.waveforms:
            first = middle + signal.offset
            size = min(signal.samples, _TELLING_SAMPLES) * header.sample_bytes
            pieces.append(range(first, first + size))
    return [range(BLOCK_BYTES, header.data_start), *pieces]
