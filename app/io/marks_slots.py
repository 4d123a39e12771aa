"""The places for marks in one case folder: `marks.json`, then `marks-2.json` and so on.

Each has a spare copy. A place is passed over, and its files are left as they are, when it holds
something damaged, something newer, or the marks of another recording.
"""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from ..model.clock import format_elapsed
from ..model.errors import IctonetError
from .atomic import replacing
from .identity import Identity, Match
from .marks_file import Document, UnusableError, decode, encode

Matcher = Callable[[Identity], Match | None]

_NAME = re.compile(r"marks(?:-([2-9]|[1-9][0-9]+))?(?:\.backup)?\.json")


@dataclass(frozen=True)
class Slot:
    path: Path
    document: Document | None = None
    """What it holds for this recording, in this recording's time."""
    free: bool = True
    """Whether it may be written."""
    warnings: tuple[str, ...] = ()

    def write(self, document: Document) -> None:
        data = encode(document)
        with replacing(self.path) as temporary:
            temporary.write_bytes(data)
        # The marks are safe by now, even if the disk has no room for their copy.
        with suppress(IctonetError), replacing(_backup(self.path)) as temporary:
            temporary.write_bytes(data)

    def remove(self) -> None:
        _backup(self.path).unlink(missing_ok=True)
        self.path.unlink(missing_ok=True)


def marks_files(folder: Path) -> dict[Path, int]:
    """Each file of marks, spare copies included, with the number of its place."""
    try:
        names = [_NAME.fullmatch(path.name) for path in folder.iterdir()]
    except OSError:
        return {}
    return {folder / name[0]: int(name[1] or 1) for name in names if name}


def read_slots(folder: Path, own: Identity, matcher: Matcher) -> list[Slot]:
    """In order, with at least one that is free."""
    used = set(marks_files(folder).values())
    # Listing a folder may miss a file that is just being replaced, so the first is always tried.
    numbers = sorted(used | {1})
    slots = [_read_slot(_path(folder, number), own, matcher) for number in numbers]
    if not any(slot.free for slot in slots):
        slots.append(Slot(_path(folder, numbers[-1] + 1)))
    return slots


def _path(folder: Path, number: int) -> Path:
    return folder / ("marks.json" if number == 1 else f"marks-{number}.json")


def _backup(path: Path) -> Path:
    return path.with_suffix(".backup.json")


def _read(path: Path) -> Document | str | None:
    """The document, or what is wrong with it, or None where there is no file."""
    try:
        return decode(path.read_bytes())
    except (FileNotFoundError, NotADirectoryError):
        return None
    except OSError as error:
        return f"{path.name} cannot be read ({error.strerror})"
    except UnusableError as error:
        return f"{path.name} {error}"


def _read_slot(path: Path, own: Identity, matcher: Matcher) -> Slot:
    first = _read(path)
    stored = first if isinstance(first, Document) else _read(_backup(path))
    if not isinstance(stored, Document):
        if problem := first or stored:
            warning = f"{problem}. It is left as it is, and its marks are not shown."
            return Slot(path, free=False, warnings=(warning,))
        return Slot(path)
    found = matcher(stored.recording)
    if found is None:
        warning = (
            f"The recording was replaced: {path.name} holds the marks of a different one. "
            "They are kept, but not shown."
        )
        return Slot(path, free=False, warnings=(warning,))
    warnings = _changes(found)
    if first is None:
        warnings.append(f"{path.name} was missing. Its marks were recovered from the spare copy.")
    elif isinstance(first, str):
        warnings.append(f"{first}. It is left as it is, and its last good copy is used.")
    document = Document(
        own.remembering(stored.recording, found.shift),
        stored.marks.shifted(found.shift),
        stored.base.shifted(found.shift) if stored.base else None,
    )
    return Slot(path, document, free=not isinstance(first, str), warnings=tuple(warnings))


def _changes(found: Match) -> list[str]:
    warnings = []
    if found.shift:
        warnings.append(
            f"The recording starts {format_elapsed(abs(found.shift), 3)} "
            f"{'earlier' if found.shift > 0 else 'later'} than when it was marked. "
            "Seizures and notes have kept their places in the signal."
        )
    if found.altered:
        warnings.append("Part of the signal has changed since it was marked. Check the marks.")
    return warnings
