"""Where a recording's case folder is, and where else it may be."""

import hashlib
import os
from pathlib import Path

from ..model.recording import Recording
from .folders import data_folder

SUFFIX = ".ictonet"
_RESULTS = "results"


def folder_beside(recording: Recording) -> Path | None:
    if recording.location is None:
        return None
    # Unlike `Path.absolute`, this gives `.` and `..` their names; unlike `resolve`, it keeps links.
    location = Path(os.path.abspath(recording.location))  # noqa: PTH100
    return location.parent / (location.name + SUFFIX)


def fallback_folder(recording: Recording) -> Path:
    """In the user's data folder. Its name does not tell the recording's.

    It is found by the recording's place, which outlasts growth. On read-only media it is also
    found by the fingerprint, which outlasts a change of drive letter.
    """
    cases = data_folder().absolute() / "cases"
    signal = _digest(recording.fingerprint)
    beside = folder_beside(recording)
    if beside is None:
        return cases / f"{signal}{SUFFIX}"
    place = _digest(os.path.normcase(os.path.realpath(beside)))
    known = sorted(cases.glob(f"{place}-*{SUFFIX}"))
    if not known and not is_writable(beside):
        known = sorted(cases.glob(f"*-{signal}{SUFFIX}"))
    return known[0] if known else cases / f"{place}-{signal}{SUFFIX}"


def holds_results(folder: Path) -> bool:
    try:
        return any((folder / _RESULTS).iterdir())
    except OSError:
        return False


def is_writable(folder: Path) -> bool:
    """Whether the folder takes files, or can be made. Permission bits bind an administrator too."""
    try:
        place = folder if folder.exists() else folder.parent
        return place.is_dir() and bool(place.stat().st_mode & 0o222) and os.access(place, os.W_OK)
    except OSError:
        return False


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode("utf-8", errors="backslashreplace")).hexdigest()[:16]
