"""The log of unexpected errors, which holds no patient data."""

import platform
import traceback
from contextlib import suppress
from datetime import datetime
from importlib.metadata import version
from pathlib import Path, PurePath

from .folders import data_folder

_LARGEST_LOG_BYTES = 1_000_000


def log_path() -> Path:
    return data_folder() / "faults.log"


def log_fault(error: BaseException) -> Path:
    """Only types and lines of code. A message or a path could hold a patient's name."""
    lines = [
        f"{datetime.now():%Y-%m-%d %H:%M:%S} Ictonet {version('ictonet')} {platform.platform()}"
    ]
    chain: list[BaseException] = []
    link: BaseException | None = error
    while link is not None and link not in chain:
        chain.append(link)
        link = link.__cause__ or link.__context__
    for link in reversed(chain):
        for frame in traceback.extract_tb(link.__traceback__):
            place = "/".join(PurePath(frame.filename).parts[-2:])
            lines.append(f"  {place}:{frame.lineno} in {frame.name}")
        lines.append(type(link).__name__)
    with suppress(OSError):
        path = log_path()
        path.parent.mkdir(parents=True, exist_ok=True)
        full = path.exists() and path.stat().st_size > _LARGEST_LOG_BYTES
        with path.open("w" if full else "a", encoding="utf-8") as log:
            log.write("\n".join(lines) + "\n\n")
    return log_path()
