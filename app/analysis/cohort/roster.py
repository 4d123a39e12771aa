"""Who is in a cohort, from a table or a BIDS dataset."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path, PureWindowsPath
from typing import NamedTuple

from ...io.bids.dataset import is_bids_root, list_runs, participant_levels, read_participants
from ...io.tables import Row, Table, read_table
from ...model.errors import IctonetError
from .members import Candidate, Source
from .outcomes import is_outcome_column, read_outcome

_REQUIRED = {
    "patient": ("patient_id", "participant_id", "participant", "subject", "subject_id", "id"),
    "recording": ("recordings", "path", "file", "recording_path", "file_name", "filename"),
}
_OPTIONAL = {
    "soz": ("soz_contacts", "seizure_onset_zone", "onset_zone"),
    "resected": ("resection", "resected_contacts", "rz"),
}


class Roster(NamedTuple):
    candidates: list[Candidate]
    warnings: list[str]


def read_roster(path: Path) -> Roster:
    path = path.expanduser().absolute()
    if is_bids_root(path):
        return _from_dataset(path)
    if path.is_dir():
        raise IctonetError(
            f"{path.name} is not a BIDS dataset, as it has no dataset_description.json: "
            "give a dataset's top folder, or a table of patients"
        )
    return _from_table(path)


def _from_table(path: Path) -> Roster:
    table = read_table(path, _REQUIRED, _OPTIONAL)
    patients: dict[str, list[Row]] = {}
    for row in table:
        if not row.text("patient"):
            raise row.error("the patient is not named")
        patients.setdefault(" ".join(row.text("patient").casefold().split()), []).append(row)
    if not patients:
        raise IctonetError(f"{path.name} lists no patient")
    candidates = [
        _candidate(rows[0].text("patient"), rows, [_source(row) for row in rows], {})
        for rows in patients.values()
    ]
    known = {*_REQUIRED, *_OPTIONAL, ""}
    unused = [c for c in table.columns if c not in known and not is_outcome_column(c)]
    warnings = _warnings(table)
    # A heading that was not recognised would otherwise let the case's marks stand in unnoticed.
    if unused and (absent := [name for name in _OPTIONAL if name not in table.columns]):
        warnings.append(
            f"{path.name} has no column headed {' or '.join(absent)}, so each case's own marks "
            f"are used. Columns that are not read: {', '.join(unused)}."
        )
    return Roster(candidates, warnings)


def _source(row: Row) -> Source:
    def contacts(column: str) -> str | None:
        text = row.text(column)
        return None if text in ("", "-") else "" if text.casefold() == "none" else text

    text = row.text("recording").strip('"')
    path = _located(text, row.table.path.parent) if text else None
    return Source(path, contacts("soz"), contacts("resected"))


def _located(text: str, folder: Path) -> Path:
    """A table written on Windows works elsewhere too."""
    forms = (text, PureWindowsPath(text).as_posix())
    paths = [folder / os.path.expanduser(form) for form in forms]  # noqa: PTH111 - never raises
    return next((path for path in paths if os.path.lexists(path)), paths[0])


def _from_dataset(root: Path) -> Roster:
    sources: dict[str, list[Source]] = {}
    for run in list_runs(root):
        sources.setdefault(run.subject, []).append(Source(run.path))
    if not sources:
        raise IctonetError(f"the dataset {root.name} holds no iEEG signal file")
    table, levels = read_participants(root), participant_levels(root)
    rows: dict[str, list[Row]] = {}
    for row in table or ():
        rows.setdefault(row.text("participant_id").casefold().removeprefix("sub-"), []).append(row)
    candidates = [
        _candidate(f"sub-{subject}", rows.pop(subject.casefold(), []), own, levels)
        for subject, own in sources.items()
    ]
    warnings = _warnings(table) if table else ["There is no participants.tsv, so no outcome."]
    if absent := [own[0].text("participant_id") for own in rows.values()]:
        warnings.append(f"Left out, having no iEEG signal file: {', '.join(absent)}.")
    return Roster(candidates, warnings)


def _candidate(
    label: str,
    rows: Sequence[Row],
    sources: Sequence[Source],
    levels: Mapping[str, Mapping[str, str]],
) -> Candidate:
    cells = [cell for row in rows for cell in row.cells.items() if is_outcome_column(cell[0])]
    outcome, note = read_outcome(cells, levels)
    return Candidate(label, outcome, tuple(sources), (note,) if note else ())


def _warnings(table: Table) -> list[str]:
    if any(map(is_outcome_column, table.columns)):
        return [*table.warnings]
    return [*table.warnings, f"{table.path.name} has no column headed outcome, Engel or ILAE."]
