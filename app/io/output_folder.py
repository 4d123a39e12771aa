"""A folder of outputs that is replaced as a whole, sparing whatever else the user keeps in it."""

import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ..model.errors import IctonetError
from .atomic import cannot_write, replacing

_LIST = ".ictonet-outputs"
"""Names the files that the last run wrote, which are the only ones that the next may delete."""


def make_folder(folder: Path) -> None:
    """Fail now if it will not take files, not after hours of analysis."""
    try:
        if folder.exists() and not folder.is_dir():
            raise IctonetError(f"cannot write to {folder}: it is a file, not a folder")
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        raise cannot_write(folder, error) from error


@contextmanager
def publishing(folder: Path, *, last: str) -> Iterator[Path]:
    """An empty folder to fill, whose files then replace those of the run before.

    The file named `last` goes first and comes last, so while it is there the set is whole.
    """
    make_folder(folder)
    try:
        with tempfile.TemporaryDirectory(prefix=".partial-", dir=folder) as name:
            staged = Path(name)
            yield staged
            new = [path.relative_to(staged) for path in staged.rglob("*") if path.is_file()]
            old = _listed(folder)
            _list(folder, {*old, *new})
            for file in (Path(last), *old):
                (folder / file).unlink(missing_ok=True)
            for file in sorted(new, key=lambda file: file == Path(last)):
                (folder / file).parent.mkdir(parents=True, exist_ok=True)
                (staged / file).replace(folder / file)
            _list(folder, new)
    except OSError as error:
        raise cannot_write(folder, error) from error


def _listed(folder: Path) -> list[Path]:
    lines: list[str] = []
    with suppress(FileNotFoundError):
        lines = (folder / _LIST).read_text(encoding="utf-8", errors="replace").splitlines()
    files = (Path(line) for line in lines if line.isprintable() and (folder / line).is_file())
    return [file for file in files if not file.anchor and ".." not in file.parts]


def _list(folder: Path, files: Iterable[Path]) -> None:
    with replacing(folder / _LIST) as temporary:
        temporary.write_text("".join(f"{f.as_posix()}\n" for f in sorted(files)), encoding="utf-8")
