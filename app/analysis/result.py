"""Reading and writing the chunks of one stored result."""

import os
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numcodecs import Zstd

from ..io.atomic import replacing
from ..model.arrays import Bools, Floats
from ..model.errors import IctonetError
from .method import Stage

DTYPE = "<f4"
CODEC = Zstd(level=1, checksum=True)

_MEMO_ENTRIES = 256
T = TypeVar("T")


class DamagedChunk(IctonetError):
    """A chunk was lost or unreadable. It now counts as not computed, so a rerun mends it."""


class Stamp(NamedTuple):
    """Of a chunk's files. It changes whenever one of them is written again."""

    bytes: int
    written_ns: int


class Result:
    """Safe to use from any thread, and from several processes at once.

    A chunk is computed exactly when every output has a file for it, and files appear whole. So
    there is no record of progress that a kill could leave untrue. The files go through the codec
    here, not through zarr's arrays, which would pass a missing chunk off as NaN.
    """

    def __init__(self, path: Path, stage: Stage, nodes: int, windows: int) -> None:
        self.path = path
        self.stage = stage
        self.nodes = nodes
        self.windows = windows
        self.shapes: dict[str, tuple[int, ...]] = {m.name: (nodes, nodes) for m in stage.matrices}
        self.shapes |= {measure.name: (nodes,) for measure in stage.vectors}
        self._lock = threading.Lock()
        self._memo: OrderedDict[Hashable, Any] = OrderedDict()
        self._computed: frozenset[int] | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        return Result, (self.path, self.stage, self.nodes, self.windows)

    @property
    def computed(self) -> frozenset[int]:
        """The finished chunks."""
        with self._lock:
            if self._computed is None:
                self._computed = frozenset.intersection(*map(self._listed, self.shapes))
            return self._computed

    def rescan(self) -> None:
        """Notice what other processes wrote or deleted."""
        with self._lock:
            self._computed = None

    def chunks(self, rows: range) -> range:
        size = self.stage.chunk_windows
        return range(rows.start // size, -(-rows.stop // size)) if rows else range(0)

    def rows(self, chunk: int) -> range:
        size = self.stage.chunk_windows
        return range(chunk * size, min((chunk + 1) * size, self.windows))

    def done(self, rows: range) -> Bools:
        """Which of these windows are computed."""
        chunks = np.arange(rows.start, rows.stop) // self.stage.chunk_windows
        return np.isin(chunks, list(self.computed))

    def read(self, output: str, rows: range) -> Floats:
        """Windows x nodes (x nodes) as float32, NaN where not computed."""
        values = np.full((len(rows), *self.shapes[output]), np.nan, dtype=np.float32)
        for chunk in self.computed.intersection(self.chunks(rows)):
            held = self.rows(chunk)
            first, stop = max(held.start, rows.start), min(held.stop, rows.stop)
            part = self._decode(output, chunk)[first - held.start : stop - held.start]
            values[first - rows.start : stop - rows.start] = part
        return values

    def read_chunk(self, output: str, chunk: int) -> Floats:
        """The windows of one computed chunk, read-only."""
        return self._decode(output, chunk)[: len(self.rows(chunk))]

    def stamps(self) -> dict[int, Stamp]:
        """Of every computed chunk, in order: for keeping things that are derived from them."""
        # Plain strings, since a stay has thousands of files and a click waits for this.
        names = [(f"{self.path / o}{os.sep}", ".0" * len(s)) for o, s in self.shapes.items()]
        stamps = {}
        try:
            for chunk in sorted(self.computed):
                files = [os.stat(f"{lead}{chunk}{tail}") for lead, tail in names]  # noqa: PTH116
                stamps[chunk] = Stamp(
                    sum(file.st_size for file in files), max(file.st_mtime_ns for file in files)
                )
        except OSError as error:
            self.rescan()
            raise DamagedChunk(f"part of the stored result {self.path} was lost") from error
        return stamps

    def write(self, chunk: int, values: Mapping[str, Floats]) -> None:
        for output, shape in self.shapes.items():
            padded = np.full((self.stage.chunk_windows, *shape), np.nan, dtype=DTYPE)
            padded[: len(self.rows(chunk))] = values[output]
            with replacing(self._file(output, chunk)) as temporary:
                temporary.write_bytes(CODEC.encode(padded))
        with self._lock:
            if self._computed is not None:
                self._computed |= {chunk}

    def memo(self, key: Hashable, work: Callable[[], T]) -> T:
        """Keep what a summary worked out, so that a click on a mark need not repeat it.

        The key must hold all else that the work depends on, including which windows were done.
        """
        with self._lock:
            if key in self._memo:
                self._memo.move_to_end(key)
                return self._memo[key]
        value = work()
        with self._lock:
            self._memo[key] = value
            if len(self._memo) > _MEMO_ENTRIES:
                self._memo.popitem(last=False)
        return value

    def _file(self, output: str, chunk: int) -> Path:
        return self.path / output / (str(chunk) + ".0" * len(self.shapes[output]))

    def _listed(self, output: str) -> frozenset[int]:
        try:
            names = os.listdir(self.path / output)  # noqa: PTH208 - far quicker for thousands
        except OSError:
            return frozenset()
        leads = (name.partition(".")[0] for name in names if name.endswith(".0"))
        return frozenset(int(lead) for lead in leads if lead.isdecimal())

    def _decode(self, output: str, chunk: int) -> Floats:
        file = self._file(output, chunk)
        try:
            values = np.frombuffer(CODEC.decode(file.read_bytes()), dtype=DTYPE)
            return values.reshape(self.stage.chunk_windows, *self.shapes[output])
        except (OSError, RuntimeError, ValueError, MemoryError) as error:
            with suppress(OSError):
                file.unlink()
            self.rescan()
            raise DamagedChunk(f"part of the stored result {self.path} was damaged") from error
