"""Finding the recordings in a folder or a selection, among their companions and other files."""

from dataclasses import dataclass, field
from pathlib import Path

from ..model.channels import natural_key
from ..model.errors import IctonetError
from .case_folders import SUFFIX
from .formats import Format, NotARecording, identify, locate
from .reading import Request, cannot_read

# A file named like this was meant to be a recording, so the user hears if it is not one.
_RECORDING_SUFFIXES = {
    *(".edf", ".bdf", ".vhdr", ".eeg", ".lay", ".set", ".fif", ".trc", ".nwb", ".e", ".erd")
}
_NOT_SEARCHED = {"derivatives", "sourcedata", "code"}
_DEEPEST = 4
_MOST_ENTRIES = 50_000


@dataclass
class Gathered:
    files: list[tuple[Path, Format]] = field(default_factory=list)
    failures: list[IctonetError] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def gather_selection(paths: list[Path], request: Request) -> Gathered:
    found = Gathered()
    for path in paths:
        request.check()
        try:
            if identify(path) is None and path.is_dir():
                inner = gather_folder(path, request)
                found.files += inner.files
                found.failures += inner.failures
                found.warnings += inner.warnings
            else:
                found.files.append(locate(path))
        except IctonetError as error:
            request.check()
            if not path.exists():
                raise
            found.failures.append(error)
    found.files = list(dict.fromkeys(found.files))
    return found


def gather_folder(folder: Path, request: Request) -> Gathered:
    """The folder's own recordings or, if it has none, those of its subfolders."""
    found, level, seen = Gathered(), [folder], 0
    for depth in range(_DEEPEST + 1):
        entries = [entry for parent in level for entry in _entries(parent, found)]
        seen += len(entries)
        if seen > _MOST_ENTRIES:
            raise IctonetError(f"{folder} holds too many files: choose the folder of one stay")
        level = _sort_out(entries, found, request)
        if found.files and depth == 0:
            return found
    if found.files:
        if len({path.parent for path, _ in found.files}) > 1:
            found.warnings.append("The files come from several subfolders.")
        return found
    if found.failures:
        raise found.failures[0]
    raise NotARecording(f"the folder {folder} holds no EEG recording that Ictonet reads")


def _entries(folder: Path, found: Gathered) -> list[Path]:
    try:
        entries = sorted(folder.iterdir(), key=lambda path: natural_key(path.name))
    except OSError as error:
        found.failures.append(cannot_read(folder, error))
        return []
    return [p for p in entries if not p.name.startswith(".") and p.suffix.lower() != SUFFIX]


def _sort_out(entries: list[Path], found: Gathered, request: Request) -> list[Path]:
    """Add the recordings among the entries to `found`, and return the plain folders."""
    folders, doubtful = [], []
    for path in entries:
        request.check()
        try:
            format = identify(path)
        except IctonetError as error:
            found.failures.append(error)
            continue
        if format:
            found.files.append((path, format))
        elif path.is_dir():
            folders.append(path)
        elif path.suffix.lower() in _RECORDING_SUFFIXES:
            doubtful.append(path)
    companions = {
        (path.parent, (path.stem + suffix).casefold())
        for path, format in found.files
        for suffix in format.companions
    }
    for path in doubtful:
        if (path.parent, path.name.casefold()) not in companions:
            try:
                locate(path)
            except IctonetError as error:
                found.failures.append(error)
    return [path for path in folders if path.name.casefold() not in _NOT_SEARCHED]
