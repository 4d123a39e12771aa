"""Telling whether a file of samples is still the same, in a time that its length does not set."""

from collections.abc import Sequence
from pathlib import Path

from ..model.errors import IctonetError
from .reading import cannot_read, digest

_WHOLE_BYTES = 2**20
_PIECES = 17
_PIECE_BYTES = 8192


def changed(name: str) -> IctonetError:
    return IctonetError(f"{name} was changed or replaced since it was opened: open it again")


def spread(start: int, stop: int) -> list[range]:
    """The bytes that stand for a stretch: all of a short one, else evenly spaced pieces."""
    if stop - start <= _WHOLE_BYTES:
        return [range(start, stop)]
    room = stop - start - _PIECE_BYTES
    firsts = (start + room * piece // (_PIECES - 1) for piece in range(_PIECES))
    return [range(first, first + _PIECE_BYTES) for first in firsts]


class WatchedFile:
    """A file as it was when it was opened. It may grow, or get a new date, but not change."""

    def __init__(self, path: Path, pieces: Sequence[range] = ()) -> None:
        """`pieces` are the bytes to watch, by default spread over the whole file."""
        self.path = path.absolute()
        self._seen = self._status()
        self.size = self._seen[0]
        self._pieces = tuple(pieces or spread(0, self.size))
        self.content = self._content()

    def check(self) -> None:
        # Backups and virus scanners alter a file's dates, so those are only a reason to look.
        if (status := self._status()) != self._seen:
            if self._content() != self.content:
                raise changed(self.path.name)
            self._seen = status

    def _status(self) -> tuple[int, ...]:
        try:
            status = self.path.stat()
        except OSError as error:
            raise cannot_read(self.path, error) from error
        return status.st_size, status.st_ino, status.st_mtime_ns, status.st_ctime_ns

    def _content(self) -> str:
        found = []
        try:
            with self.path.open("rb") as file:
                for piece in self._pieces:
                    file.seek(piece.start)
                    found.append(file.read(len(piece)))
        except OSError as error:
            raise cannot_read(self.path, error) from error
        return digest(max(piece.stop for piece in self._pieces), b"".join(found))
