"""Marks from the user's tables, and marks as BIDS tables.

An import changes nothing itself: it returns the new marks, and sentences that say what was taken
and what did not match.
"""

from dataclasses import replace
from pathlib import Path

from ..model.contact_lists import parse_contacts
from ..model.errors import IctonetError
from ..model.marks import Mark, Marks
from ..model.patient import Patient
from .bids.contacts import MARK_COLUMNS, NAME_COLUMN, read_contacts
from .bids.events import (
    SAME_TIME_S,
    read_events,
    repeated,
)
from .bids.export import export_bids_marks
from .bids.geometries import stated_geometries
from .bids.positions import AXIS_COLUMNS, read_positions
from .labels import listing
from .tables import Table, read_table

__all__ = ["export_bids_marks", "import_contact_lists", "import_events", "import_positions"]

Imported = tuple[Marks, list[str]]

_CAPTIONS = {Mark.SOZ: "SOZ", Mark.RESECTED: "resected", Mark.BAD: "bad"}


def import_positions(path: Path, patient: Patient) -> Imported:
    """Coordinates from the columns `name`, `x`, `y` and `z`, and any shapes that are stated."""
    channels, marks = patient.recording.channels, patient.marks
    table = read_contacts(path, channels, AXIS_COLUMNS)
    positions, remarks = read_positions(table)
    if not positions:
        cause = f"{path.name} has no coordinates for any channel of this recording."
        raise IctonetError(" ".join([cause, *table.remarks, *remarks]))
    said = [f"Took the coordinates of {_count(len(positions), 'contact')}."]
    placed = patient.implantation.positions
    others = [name for name in patient.implantation.contacts if name not in positions]
    if kept := [name for name in others if name in placed]:
        said.append(f"Earlier coordinates, perhaps in another space, remain for {listing(kept)}.")
    if unplaced := [name for name in others if name not in placed]:
        said.append(f"There are none for {listing(unplaced)}.")
    geometries = {**stated_geometries(channels, table.rows, positions), **marks.geometries}
    marks = replace(marks, positions={**marks.positions, **positions}, geometries=geometries)
    return marks, [*said, *table.remarks, *remarks]


def import_events(path: Path, patient: Patient) -> Imported:
    """Seizures, and the other rows as notes. A seizure at a marked onset updates that one."""
    recording, marks = patient.recording, patient.marks
    table = read_events(path, recording)
    for seizure in table.seizures:
        same = (s for s in marks.seizures if abs(s.onset - seizure.onset) < SAME_TIME_S)
        old = next(same, None)
        if old is None or seizure.end not in (None, old.end):
            marks = marks.with_seizure(seizure, instead_of=old)
    known = repeated(table.annotations, [*recording.annotations, *marks.notes])
    notes = {
        event._replace(text=event.text or "Event")
        for event in table.annotations
        if event not in known and 0 <= event.onset <= recording.duration
    }
    said = [f"Took {_count(len(table.seizures), 'seizure')} and {_count(len(notes), 'new note')}."]
    return replace(marks, notes=marks.notes | notes), [*said, *table.remarks]


def import_contact_lists(path: Path, patient: Patient) -> Imported:
    """SOZ, resected and bad contacts, from a row for each contact or a column for each list.

    A mark is taken off only where the table says no.
    """
    marks, channels = patient.marks, patient.recording.channels
    lists = read_table(path, {}, {**NAME_COLUMN, **MARK_COLUMNS})
    if "name" in lists.columns:
        table = read_contacts(path, channels, lists=True)
        answers, remarks, kinds = table.marks(), table.remarks, table.confirmed_kinds()
    else:
        answers, remarks, kinds = _listed_marks(lists, patient), lists.warnings, {}
    if not any(answers.values()):
        cause = f"{path.name} marks no channel of this recording in a column soz, resected or bad."
        raise IctonetError(" ".join([cause, *remarks]))
    said = []
    for mark, answer in answers.items():
        yes, before = {name for name in answer if answer[name]}, marks.contacts(mark)
        marks = marks.with_contacts(mark, (before - answer.keys()) | yes)
        if answer:
            said.append(f"Marked {_count(len(yes), 'contact')} as {_CAPTIONS[mark]}.")
        if cleared := before - marks.contacts(mark):
            said.append(f"No longer {_CAPTIONS[mark]}: {listing(sorted(cleared))}.")
    if changed := {c.name: kinds[c.name] for c in channels if kinds.get(c.name, c.kind) != c.kind}:
        marks = replace(marks, kinds={**marks.kinds, **changed})
        said.append(f"Changed the kind of {listing(changed)}.")
    return marks, [*said, *remarks]


def _listed_marks(table: Table, patient: Patient) -> dict[Mark, dict[str, bool]]:
    answers: dict[Mark, dict[str, bool]] = {mark: {} for mark in _CAPTIONS}
    for row in table:
        for mark, answer in answers.items():
            try:
                names = parse_contacts(row.text(mark), patient.recording.channels)
            except IctonetError as error:
                raise row.error(str(error)) from error
            answer.update(dict.fromkeys(names, True))
    return answers


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}" + "s" * (number != 1)
