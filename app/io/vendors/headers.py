"""What the headers of several formats have in common: sections of text, and data files."""

import re
from pathlib import Path, PureWindowsPath

from ...model.errors import IctonetError
from ..reading import companion, find_file
from ..text_files import read_text


def read_sections(path: Path) -> dict[str, list[str]]:
    """The lines under each `[Section]`, by its lower-case name; under "" those before any."""
    sections: dict[str, list[str]] = {"": []}
    lines = sections[""]
    for line in map(str.strip, re.split(r"[\r\n]+", read_text(path).content)):
        if line.startswith("[") and line.endswith("]"):
            lines = sections.setdefault(line[1:-1].casefold(), [])
        elif line and not line.startswith(";"):
            lines.append(line)
    return sections


def settings(lines: list[str]) -> dict[str, str]:
    """The `Key=value` lines, by lower-case key."""
    pairs = (line.split("=", 1) for line in lines if "=" in line)
    return {key.strip().casefold(): value.strip() for key, value in pairs}


def decimal(text: str) -> float:
    return float(text.replace(",", "."))


def named_file(header: Path, name: str, suffix: str) -> Path | None:
    """The file that a header names or, where the set was renamed, the header's namesake."""
    named = PureWindowsPath(name)
    found = find_file(header.parent, named.name) if named.name else None
    return found or companion(header, named.suffix or suffix) or companion(header, suffix)


def data_file(header: Path, name: str, suffix: str) -> Path:
    if found := named_file(header, name, suffix):
        return found.absolute()
    expected = PureWindowsPath(name).name or header.stem + suffix
    raise IctonetError(f"{header.name} needs its samples, {expected}, in the same folder")
