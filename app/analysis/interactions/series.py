"""Each pair's values over time, read quickly however long the stay.

The store holds whole matrices in order of time, compressed. Quartiles need all times of a few
pairs, and a click on the SOZ needs everything within a second. So each block of chunks gets a
digest: an uncompressed copy of its triangles in order of pair, which no mark affects.

A digest's file holds a 32-bit check for every pair and then the pairs' values. The checks depend
on the chunk files that it was made from, so one that is stale fails just as a damaged one does,
and is made again. Digests can be deleted at any time.
"""

import zlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import groupby
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ...io.atomic import replacing
from ...model.arrays import Floats, Ints
from ...model.errors import IctonetError
from ..result import DTYPE, Result
from ..summary import Measure
from .pairs import Pairs

FOLDER = ".digests"
BLOCK_VALUES = 2**19
"""About how many values of one measure a block holds. This bounds the memory."""

EVERY_PAIR = slice(None)
_WORD = "<u4"


class PairSeries:
    """The chunks that were computed when it was made. Later ones are not seen."""

    def __init__(self, result: Result) -> None:
        self.result = result
        self.pairs = Pairs(result.nodes)
        self.stamps = result.stamps()
        self.chunks = sorted(self.stamps)
        self._chunk_count = len(result.chunks(range(result.windows)))
        per_chunk = max(len(self.pairs), 1) * result.stage.chunk_windows
        self._per_block = max(BLOCK_VALUES // per_chunk, 1)
        self._blocks = {run[0] // self._per_block: run for run in self.by_block(self.chunks)}
        self._salts = {
            block: zlib.crc32(repr([(chunk, self.stamps[chunk]) for chunk in run]).encode())
            for block, run in self._blocks.items()
        }
        self._writable = True

    @property
    def complete(self) -> bool:
        return len(self.chunks) == self._chunk_count

    def by_block(self, chunks: Iterable[int]) -> Iterator[list[int]]:
        """Ascending chunks in the runs that `read` takes."""
        return (list(run) for _, run in groupby(chunks, lambda chunk: chunk // self._per_block))

    def rows(self, chunks: Sequence[int]) -> Ints:
        """The windows of some chunks."""
        size = self.result.stage.chunk_windows
        rows = (size * np.array(chunks, dtype=np.int64)[:, None] + np.arange(size)).ravel()
        return rows[rows < self.result.windows]

    def read(self, measure: Measure, chunks: Sequence[int], pairs: slice = EVERY_PAIR) -> Floats:
        """Pairs x windows, for chunks of one block. A block still being filled gets no digest."""
        block = chunks[0] // self._per_block
        held = self._blocks[block]
        if len(held) < min(self._per_block, self._chunk_count - block * self._per_block):
            return self._from_store(measure, chunks, pairs)
        values = self._from_block(measure, block, pairs)
        if len(chunks) == len(held):
            return values
        return values.compress(np.isin(self.rows(held), self.rows(chunks)), axis=1)

    def whole(self, measure: Measure, pairs: slice) -> Floats:
        """A few pairs x every computed window."""
        parts = [self._from_block(measure, block, pairs) for block in self._blocks]
        return np.concatenate(parts, axis=1)

    def _from_block(self, measure: Measure, block: int, pairs: slice) -> Floats:
        file = self.result.path / FOLDER / f"{measure.name}-{block}"
        values = self._from_digest(file, block, pairs)
        if values is not None:
            return values
        if not self._writable:
            return self._from_store(measure, self._blocks[block], pairs)
        values = self._from_store(measure, self._blocks[block], EVERY_PAIR)
        try:
            file.parent.mkdir(exist_ok=True)
            with replacing(file) as temporary, temporary.open("wb") as stream:
                stream.write(self._checks(values, block).data)
                stream.write(values.data)
        except (OSError, IctonetError):  # a full disk or a read-only folder only costs time
            self._writable = False
        return values if pairs == EVERY_PAIR else values[pairs].copy()

    def _from_digest(self, file: Path, block: int, pairs: slice) -> Floats | None:
        wanted = range(len(self.pairs))[pairs]
        checks = np.empty(len(wanted), _WORD)
        values = np.empty((len(wanted), len(self.rows(self._blocks[block]))), DTYPE)
        # Read, not mapped: mapped pages would count as the process's memory.
        with suppress(OSError), file.open("rb") as stream:
            stream.seek(4 * wanted.start)
            size = stream.readinto(checks.data)
            stream.seek(4 * (len(self.pairs) + wanted.start * values.shape[1]))
            size += stream.readinto(values.data)
            whole = size == checks.nbytes + values.nbytes
            if whole and np.array_equal(checks, self._checks(values, block)):
                return values
        return None

    def _checks(self, values: Floats, block: int) -> NDArray[np.uint32]:
        # A sum that wraps round runs at the speed of memory, which a CRC does not.
        sums = values.view(_WORD).sum(axis=1, dtype=np.uint32)
        return (sums + np.uint32(self._salts[block] | 1)).astype(_WORD, copy=False)

    def _from_store(self, measure: Measure, chunks: Sequence[int], pairs: slice) -> Floats:
        low, high = (end[pairs] for end in self.pairs.ends)
        values = np.empty((len(low), len(self.rows(chunks))), DTYPE)
        column = 0
        for chunk in chunks:
            matrices = self.result.read_chunk(measure.name, chunk)
            triangles = matrices.reshape(len(matrices), -1).take(low * self.pairs.nodes + high, 1)
            values[:, column : column + len(matrices)] = triangles.T
            column += len(matrices)
        return values
