"""BIDS file names, and which sidecars apply to a signal by the inheritance principle."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from ...model.errors import IctonetError
from ..text_files import read_text


def base_name(signal: Path) -> str:
    """`sub-01_task-rest` for `sub-01_task-rest_ieeg.edf`."""
    return re.sub(r"_i?eeg$", "", signal.stem, flags=re.IGNORECASE)


def entities(name: str) -> dict[str, str]:
    """`{"sub": "01", "task": "rest"}` for `sub-01_task-rest`."""
    pairs = (part.split("-", 1) for part in name.split("_") if "-" in part)
    return {key.casefold(): value for key, value in pairs}


def read_json(path: Path) -> dict[str, Any]:
    try:
        content = json.loads(read_text(path).content)
    except (ValueError, RecursionError) as error:
        raise IctonetError(f"{path.name} is not valid JSON ({error})") from error
    if not isinstance(content, dict):
        raise IctonetError(f"{path.name} does not hold a JSON object")
    return content


class SidecarFiles:
    """The tables and JSON files that a signal can inherit from."""

    def __init__(self, signal: Path) -> None:
        self._base = base_name(signal).casefold()
        self._files: list[tuple[int, Path]] = []
        for height, folder in enumerate(_folders(signal.absolute())):
            with suppress(OSError):
                self._files += [
                    (height, path)
                    for path in folder.iterdir()
                    if path.name.lower().endswith((".tsv", ".json"))
                ]

    def matching(self, ending: str) -> list[Path]:
        """Those with an ending such as `events.tsv` that apply, nearest and most exact first."""
        found = []
        for height, path in self._files:
            *parts, last = path.name.casefold().split("_")
            parts = [part for part in parts if not part.startswith("space-")]
            if last == ending and self._applies(parts):
                found.append((height, -len(parts), path))
        return [path for _, _, path in sorted(found)]

    def nearest(self, ending: str) -> Path | None:
        return next(iter(self.matching(ending)), None)

    def _applies(self, parts: list[str]) -> bool:
        if self._base.startswith("sub-"):
            return set(parts) <= set(self._base.split("_"))
        # Outside BIDS, a part of the name could well be another patient's.
        return "_".join(parts) == self._base


def _folders(signal: Path) -> Iterator[Path]:
    """The signal's own and, within a dataset, those above it up to the root."""
    yield signal.parent
    for height, folder in enumerate(signal.parents[1:3], 1):
        if folder.name.casefold().startswith("sub-"):
            yield from signal.parents[1 : height + 2]
            return
