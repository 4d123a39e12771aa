"""A dataset's runs and participants."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ...model.channels import natural_key
from ...model.errors import IctonetError
from ..reading import find_file
from ..tables import Columns, Table, column_key, read_table
from .files import base_name, entities, read_json

# One for each format. The first is preferred where a run is there in several.
_MAIN_SUFFIXES = (".edf", ".bdf", ".vhdr", ".set", ".mefd", ".nwb", ".fif", ".trc", ".lay")
_PLACES = ("", "ieeg/", "ses-*/ieeg/", "sub-*/ieeg/", "sub-*/ses-*/ieeg/")


@dataclass(frozen=True)
class Run:
    """Labels are without their prefix, and empty where the file's name has none."""

    subject: str
    session: str
    task: str
    run: str
    path: Path


class ChooseRun(IctonetError):
    """Several runs that are not one recording, so that the user has to pick."""

    def __init__(self, message: str, runs: Sequence[Run] = ()) -> None:
        super().__init__(message)
        self.runs = tuple(runs)


def is_bids_root(path: Path) -> bool:
    return path.is_dir() and find_file(path, "dataset_description.json") is not None


def list_runs(root: Path) -> list[Run]:
    """The iEEG runs of a dataset, or of a subject's or session's folder, in natural order."""
    signals = [
        path
        for place in _PLACES
        for path in root.glob(f"{place}sub-*")
        if path.stem.casefold().endswith("_ieeg") and path.suffix.lower() in _MAIN_SUFFIXES
    ]
    runs: dict[Path, Run] = {}
    for path in sorted(signals, key=lambda path: _MAIN_SUFFIXES.index(path.suffix.lower())):
        named = entities(base_name(path))
        subject, session, task, run = (named.get(key, "") for key in ("sub", "ses", "task", "run"))
        runs.setdefault(path.with_suffix(""), Run(subject, session, task, run, path))
    return sorted(
        runs.values(), key=lambda run: (natural_key(run.subject), natural_key(run.path.name))
    )


def read_participants(root: Path, columns: Columns | None = None) -> Table | None:
    """`participants.tsv`, if there is one. Its `participant_id` is `sub-` and a run's subject."""
    path = find_file(root, "participants.tsv")
    return read_table(path, {"participant_id": ()}, columns) if path else None


def participant_levels(root: Path) -> dict[str, dict[str, str]]:
    """What `participants.json` says each code means, by column as `tables.column_key` names it."""
    path = find_file(root, "participants.json")
    return {
        column_key(column): {
            code: str(meaning.get("Description", "") if isinstance(meaning, dict) else meaning)
            for code, meaning in about["Levels"].items()
        }
        for column, about in (read_json(path) if path else {}).items()
        if isinstance(about, dict) and isinstance(about.get("Levels"), dict)
    }
