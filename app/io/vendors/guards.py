"""Turning what goes wrong in a file, or in the library that reads it, into our own error."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from types import ModuleType

from ...model.errors import IctonetError
from ..reading import cannot_read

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
