"""`cohort.json`: all that the statistics are made from, and where the recordings are."""

import json
import os
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import Any

from ... import __version__
from ...io.bids.files import read_json
from ...model.errors import IctonetError
from .members import Cohort, Contribution, Member
from .outcomes import Outcome

FORMAT_VERSION = 1
FILE_NAME = "cohort.json"


def encode(cohort: Cohort, folder: Path) -> str:
    """For a file in this folder."""
    document = {
        "format_version": FORMAT_VERSION,
        "ictonet_version": __version__,
        "parameters": cohort.settings,
        "patients": [
            {
                "patient": member.label,
                "outcome": member.outcome,
                "notes": member.notes,
                "recordings": [
                    asdict(own) | {"path": _forms(own.path, folder)} for own in member.recordings
                ],
            }
            for member in cohort.members
        ],
    }
    return json.dumps(document, allow_nan=False) + "\n"


def _forms(path: Path | None, folder: Path) -> list[str]:
    """Relative, for a study that is moved whole; then absolute, for a result moved on its own."""
    if path is None:
        return []
    forms = [os.path.abspath(path)]  # noqa: PTH100 - links are kept, as on opening
    with suppress(ValueError):  # on another drive
        forms.insert(0, os.path.relpath(path, folder.absolute()))
    return [Path(form).as_posix() for form in forms]


def read_cohort(path: Path) -> Cohort:
    document = read_json(path)
    version = document.get("format_version")
    if not isinstance(version, int) or "patients" not in document:
        raise IctonetError(f"{path.name} is not a cohort's result: open a {FILE_NAME}")
    if version > FORMAT_VERSION:
        raise IctonetError(f"{path.name} was written by a newer Ictonet: update to open it")
    try:
        members = tuple(_member(patient, path.parent) for patient in document["patients"])
        return Cohort(members, dict(document["parameters"]))
    except (KeyError, TypeError, ValueError) as error:
        raise damaged(path) from error


def damaged(path: Path) -> IctonetError:
    return IctonetError(f"{path.name} is damaged: run ictonet cohort again to make it anew")


def _member(patient: dict[str, Any], folder: Path) -> Member:
    recordings = tuple(_contribution(own, folder) for own in patient["recordings"])
    if not recordings:
        raise ValueError("a patient has no recording")
    label, notes = str(patient["patient"]), tuple(patient["notes"])
    return Member(label, Outcome(patient["outcome"]), recordings, notes)


def _contribution(own: dict[str, Any], folder: Path) -> Contribution:
    paths = [Path(os.path.abspath(folder / form)) for form in own["path"]]  # noqa: PTH100
    path = next((path for path in paths if os.path.lexists(path)), paths[0] if paths else None)
    lists = {name: tuple(own[name]) for name in ("problems", "soz", "resected")}
    return Contribution(**{**own, **lists, "path": path})
