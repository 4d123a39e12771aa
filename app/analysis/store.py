"""Stored results: one Zarr group for each stage, recording and set of parameters."""

import hashlib
import json
import shutil
import threading
import time
import uuid
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from weakref import WeakValueDictionary

import numpy as np
import zarr

from ..io.atomic import cannot_write
from ..model.errors import IctonetError
from .method import Stage
from .result import CODEC, DTYPE, Result
from .windows import Windows

FORMAT_VERSION = 1
# No write takes this long, so an older temporary file was left by a process that was killed.
_ABANDONED_S = 3600


@dataclass(frozen=True)
class Entry:
    """A stored result as the user sees it in a list."""

    path: Path
    attributes: Mapping[str, Any]
    """Empty where they are damaged."""
    bytes: int
    chunks: int


class Store:
    """The results in one case folder."""

    def __init__(self, case_folder: Path) -> None:
        self.folder = case_folder / "results"
        self._open: WeakValueDictionary[Path, Result] = WeakValueDictionary()
        self._lock = threading.Lock()

    def result(
        self, stage: Stage, nodes: tuple[str, ...], windows: Windows, key: Mapping[str, Any]
    ) -> Result:
        """The result for a key, which must hold all that the numbers depend on.

        A change of anything gives another name, so a stale result is never found.
        """
        digest = hashlib.sha256(json.dumps(key, sort_keys=True).encode()).hexdigest()[:16]
        path = self.folder / f"{key['method']}-{stage.name}-{digest}.zarr"
        while _attributes(path).get("format_version", 0) > FORMAT_VERSION:
            path = path.with_stem(f"{path.stem}-v{FORMAT_VERSION}")
        with self._lock:
            if not _is_whole(path, stage, windows):
                self._open.pop(path, None)
                _create(path, stage, nodes, windows, key)
            result = self._open.get(path)
            if result is None:
                _sweep(path)
                result = self._open[path] = Result(path, stage, len(nodes), len(windows))
            else:
                result.rescan()
            return result

    def holds(self, method: str) -> bool:
        """Whether anything of a method is stored, for whatever contacts and parameters."""
        return any(self.folder.glob(f"{method}-*.zarr/*/[0-9]*.0"))

    def entries(self) -> Iterator[Entry]:
        for path in sorted(self.folder.glob("[!.]*.zarr")):
            sizes = {}
            for file in path.rglob("*"):
                with suppress(OSError):  # a running analysis renames files as we list them
                    sizes[file] = file.stat().st_size if file.is_file() else 0
            attributes = _attributes(path)
            first = path / str(next(iter(attributes.get("outputs", [])), ""))
            chunks = sum(file.parent == first and file.name[0].isdigit() for file in sizes)
            yield Entry(path, attributes, sum(sizes.values()), chunks)

    def delete(self, path: Path) -> None:
        with self._lock:
            # Renamed first, so that a half-deleted result is never taken for a whole one.
            doomed = _scratch_beside(path)
            try:
                path.rename(doomed)
                shutil.rmtree(doomed)
            except OSError as error:
                raise IctonetError(f"cannot delete {path}: {error.strerror}") from error
            if (result := self._open.pop(path, None)) is not None:
                result.rescan()


def _attributes(path: Path) -> dict[str, Any]:
    with suppress(OSError, ValueError):
        attributes = json.loads((path / ".zattrs").read_bytes())
        if isinstance(attributes, dict) and isinstance(attributes.get("format_version"), int):
            return attributes
    return {}


def _is_whole(path: Path, stage: Stage, windows: Windows) -> bool:
    """Whether all that a Zarr reader needs beside the values is there and can be parsed."""
    coordinates = ["time"] if len(windows) else []
    coordinates += ["source", "target"] if stage.matrices else []
    coordinates += ["contact"] if stage.vectors else []
    arrays = [*coordinates, *(measure.name for measure in (*stage.matrices, *stage.vectors))]
    described = [f"{name}/{file}" for name in arrays for file in (".zarray", ".zattrs")]
    try:
        for name in (".zgroup", ".zmetadata", *described):
            json.loads((path / name).read_bytes())
        for name in coordinates:
            CODEC.decode((path / name / "0").read_bytes())
    except (OSError, ValueError, RuntimeError, MemoryError):
        return False
    return bool(_attributes(path))


def _sweep(path: Path) -> None:
    """Remove what killed processes left in and beside a result."""
    for left in (*path.parent.glob(".partial-*"), *path.glob("*/.partial-*")):
        with suppress(OSError):
            if time.time() - left.stat().st_mtime > _ABANDONED_S:
                shutil.rmtree(left) if left.is_dir() else left.unlink()


def _scratch_beside(path: Path) -> Path:
    return path.with_name(f".partial-{uuid.uuid4().hex[:12]}")


def _create(
    path: Path, stage: Stage, nodes: tuple[str, ...], windows: Windows, key: Mapping[str, Any]
) -> None:
    """Lay out an empty result aside and move it in, or mend a damaged one with its files."""
    scratch = _scratch_beside(path)
    try:
        _lay_out(scratch, stage, nodes, windows, key)
        try:
            scratch.rename(path)
        except OSError:  # it is there already: damaged, or just made by another process
            for file in [file for file in scratch.rglob("*") if file.is_file()]:
                target = path / file.relative_to(scratch)
                target.parent.mkdir(exist_ok=True)
                file.replace(target)
    except OSError as error:
        raise cannot_write(path, error) from error
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


def _lay_out(
    path: Path, stage: Stage, nodes: tuple[str, ...], windows: Windows, key: Mapping[str, Any]
) -> None:
    outputs = [(measure, ["source", "target"]) for measure in stage.matrices]
    outputs += [(measure, ["contact"]) for measure in stage.vectors]
    attributes = {"format_version": FORMAT_VERSION, "outputs": [m.name for m, _ in outputs]}
    group = zarr.create_group(str(path), zarr_format=2, attributes={**key, **attributes})

    def coordinate(name: str, values: np.ndarray, **more: Any) -> None:
        labels = {"_ARRAY_DIMENSIONS": [name], **more}
        group.create_array(
            name,
            data=values,
            chunks=(max(len(values), 1),),
            compressors=CODEC,
            attributes=labels,
            fill_value=None,
        )

    coordinate("time", windows.times, units="s", long_name="window centre from the start")
    for dimension in {dimension for _, dimensions in outputs for dimension in dimensions}:
        coordinate(dimension, np.array(nodes))
    for measure, dimensions in outputs:
        shape = (len(nodes),) * len(dimensions)
        group.create_array(
            measure.name,
            shape=(len(windows), *shape),
            chunks=(stage.chunk_windows, *shape),
            dtype=DTYPE,
            fill_value=np.nan,
            # As `Result` writes its chunks, whatever the user's Zarr configuration prefers.
            order="C",
            filters=None,
            compressors=CODEC,
            chunk_key_encoding={"name": "v2", "separator": "."},
            attributes={"_ARRAY_DIMENSIONS": ["time", *dimensions], "long_name": measure.quantity},
        )
    zarr.consolidate_metadata(str(path), zarr_format=2)
