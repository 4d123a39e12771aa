"""Turning what goes wrong in a file, or in the library that reads it, into our own error."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from types import ModuleType

from ...model.errors import IctonetError
from ..reading import cannot_read, sample_content

LIBRARY_LOCK = threading.RLock()
"""Held while in MNE or pymef, which keep state that all threads share."""


@contextmanager
def reading(path: Path | None) -> Iterator[None]:
    """Libraries raise every kind of exception for a damaged file."""
    try:
        yield
    except IctonetError:
        raise
    except Exception as error:
        if path and isinstance(error, OSError) and error.strerror:
            raise cannot_read(path, error) from error
        cause = " ".join(str(error).split())[:200]
        raise IctonetError(
            f"{path.name if path else 'the recording'} is damaged, or of a kind that cannot be "
            f"read ({type(error).__name__}: {cause})"
        ) from error


def extra(module: str, path: Path) -> ModuleType:
    """A library that is installed only by those who need its format."""
    try:
        return import_module(module)
    except ImportError as error:
        package = module.partition(".")[0]
        raise IctonetError(
            f"reading {path.name} needs {package}: install it with `pip install {package}`"
        ) from error


class WatchedFile:
    """A file of samples as it was when it was opened. It may grow, but not change."""

    def __init__(self, path: Path) -> None:
        self.path = path.absolute()
        self._seen = self._status()
        self.size, self._written, _ = self._seen
        self.content = sample_content(self.path, 0, self.size)

    def check(self) -> None:
        if (status := self._status()) == self._seen:
            return
        size, written, _ = status
        intact = size > self.size or (size, written) == (self.size, self._written)
        if not intact or sample_content(self.path, 0, self.size) != self.content:
            raise IctonetError(
                f"{self.path.name} was changed or replaced since it was opened: open it again"
            )
        self._seen = status

    def _status(self) -> tuple[int, int, int]:
        try:
            status = self.path.stat()
        except OSError as error:
            raise cannot_read(self.path, error) from error
        return status.st_size, status.st_mtime_ns, status.st_ino
