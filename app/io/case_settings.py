"""The parameters last chosen for a case in the window, so that a long run can be resumed."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from .atomic import cannot_write, replacing

FORMAT_VERSION = 1
_NAME = "parameters.json"


def read_case_settings(folder: Path) -> dict[str, dict[str, Any]]:
    """By method, the values that differ from the defaults. Nothing if the file is unusable."""
    document = _document(folder)
    methods = document.get("methods")
    if document.get("format_version") != FORMAT_VERSION or not isinstance(methods, dict):
        return {}
    return {name: values for name, values in methods.items() if isinstance(values, dict)}


def write_case_settings(folder: Path, method: str, changes: Mapping[str, Any]) -> None:
    """A newer version's file is left as it is."""
    version = _document(folder).get("format_version")
    if isinstance(version, int) and version > FORMAT_VERSION:
        return
    methods = read_case_settings(folder) | {method: dict(changes)}
    text = json.dumps({"format_version": FORMAT_VERSION, "methods": methods}, indent=1)
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise cannot_write(folder, error) from error
    with replacing(folder / _NAME) as temporary:
        temporary.write_text(text + "\n", encoding="utf-8")


def _document(folder: Path) -> dict[str, Any]:
    try:
        document = json.loads((folder / _NAME).read_bytes())
    except (OSError, ValueError):
        return {}
    return document if isinstance(document, dict) else {}
