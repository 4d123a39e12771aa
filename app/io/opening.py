"""Opening whatever the user points at: a file, a selection, a folder or an MNE object."""

import os
from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..model.errors import IctonetError
from ..model.recording import Recording
from .bids import Run, list_runs, with_sidecars
from .bids.opening import join_runs
from .formats import Format, identify, locate
from .gathering import Gathered, gather_folder, gather_selection
from .labels import listing
from .markers import find_seizures
from .reading import Cancelled, Request, digest
from .stay import join
from .vendors.mne_raw import from_raw


def open_recording(
    source: str | os.PathLike[str] | Iterable[str | os.PathLike[str]] | Any,
    *,
    scan: bool = True,
    join_different_patients: bool = False,
    cancelled: Callable[[], bool] | None = None,
) -> Recording:
    """A file, a list of files, a folder or an `mne.io.Raw`, with samples read only on demand.

    Several files become one timeline by their clocks. If their patient identifiers differ,
    `DifferentPatients` is raised unless `join_different_patients` is true. With `scan` false,
    the annotations of a long file are left unread, as `Recording.scanned` then says. Opening
    stops with `Cancelled` soon after `cancelled()` becomes true.
    """
    if _is_raw(source):
        return from_raw(source)
    recording = _open_paths(_paths(source), Request(scan, cancelled), join_different_patients)
    return replace(recording, warnings=(*recording.warnings, *_unlisted_seizures(recording)))


def _unlisted_seizures(recording: Recording) -> list[str]:
    """A clip may be cut from a longer recording and keep all of its markers."""
    outside = (a for a in recording.annotations if not 0 <= a.onset < recording.duration)
    onsets = [f"{seizure.onset:g} s" for seizure in find_seizures(outside)[0]]
    if not onsets:
        return []
    return [f"Seizures marked as beginning outside the signal are not listed: {listing(onsets)}."]


def _open_paths(paths: list[Path], request: Request, join_different_patients: bool) -> Recording:
    if len(paths) > 1:
        found = gather_selection(paths, request)
        location = _selection_location([path for path, _ in found.files])
    elif identify(paths[0]) is None and paths[0].is_dir():
        if runs := list_runs(paths[0]):
            return _open_runs(paths[0], runs, request, join_different_patients)
        found, location = gather_folder(paths[0], request), paths[0]
    else:
        return _open_file(*locate(paths[0]), request)
    stay = _open_stay(found, request, join_different_patients)
    return replace(stay, location=location)


def _is_raw(source: object) -> bool:
    # By name, since MNE is too slow to import for this question.
    return any(base.__name__ == "BaseRaw" for base in type(source).__mro__)


def _paths(source: Any) -> list[Path]:
    several = isinstance(source, Iterable) and not isinstance(source, str | bytes)
    given = list(source) if several else [source]
    if not all(isinstance(path, str | os.PathLike) for path in given):
        raise IctonetError("a recording is given as a path, a list of paths or an MNE Raw object")
    if not given or not all(os.fspath(path) and "\0" not in os.fspath(path) for path in given):
        raise IctonetError("no recording was named")
    # Absolute, since samples are read later; links are kept, since companions lie beside them.
    absolute = (os.path.abspath(os.path.expanduser(path)) for path in given)  # noqa: PTH100, PTH111
    return list(dict.fromkeys(map(Path, absolute)))


def _open_file(path: Path, format: Format, request: Request) -> Recording:
    request.check()
    return with_sidecars(format.read(path, request))


def _open_runs(folder: Path, runs: list[Run], request: Request, different: bool) -> Recording:
    def open_run(path: Path) -> Recording:
        return _open_file(*locate(path), request)

    if len(runs) == 1:
        return open_run(runs[0].path)
    stay = join_runs(folder, runs, open_run, different_patients=different)
    # The same place whether the dataset, the subject or the session was opened.
    return replace(stay, location=runs[0].path.parent)


def _open_stay(found: Gathered, request: Request, join_different_patients: bool) -> Recording:
    parts, failures = [], list(found.failures)
    for path, format in found.files:
        try:
            parts.append(_open_file(path, format, request))
        except Cancelled:
            raise
        except IctonetError as error:
            failures.append(error)
    if not parts:
        raise failures[0]
    stay = join(parts, different_patients=join_different_patients)
    left_out = (f"Left out: {error}." for error in failures)
    return replace(stay, warnings=(*left_out, *found.warnings, *stay.warnings))


def _selection_location(files: list[Path]) -> Path | None:
    """A name that only this choice of files has, in whatever order they were chosen."""
    if len(files) < 2:
        return next(iter(files), None)
    first = min(files, key=Path.as_posix)
    names = sorted(path.name for path in files)
    return first.with_name(f"{first.stem[:40]} and {len(files) - 1} more {digest(names)[:8]}")
