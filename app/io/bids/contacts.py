"""Tables with a row for each contact: matching their names, and the marks that they carry."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ...model.channels import Channel, Kind
from ...model.contact_lists import parse_contacts
from ...model.errors import IctonetError
from ...model.marks import Mark
from ...model.names import NameIndex
from ..labels import listing
from ..tables import Columns, Row, Table, read_table

NAME_COLUMN = {"name": ("label", "channel", "contact", "contacts", "channel name", "electrode")}
MARK_COLUMNS = {
    Mark.SOZ.value: ("seizure onset zone", "onset zone"),
    Mark.RESECTED.value: ("rz", "resect", "resection"),
    Mark.BAD.value: ("bad channel", "bad channels"),
}
STATUS_COLUMNS = {"status": (), "status_description": ("mark", "marks")}
CONFIRMED_KIND = "confirmed_kind"
"""Our own column. Unlike `type`, which is often a default, it overrules the label."""


@dataclass(frozen=True)
class ContactTable:
    table: Table
    rows: Sequence[tuple[str, Row]]
    """Each with the name of the channel that it is about."""
    remarks: Sequence[str]

    def marks(self) -> dict[Mark, dict[str, bool]]:
        """Yes or no for each contact, where the table says either."""
        found: dict[Mark, dict[str, bool]] = {Mark(column): {} for column in MARK_COLUMNS}
        for name, row in self.rows:
            for mark, answers in found.items():
                if (answer := _says(row, mark)) is not None:
                    answers[name] = answer or answers.get(name, False)
        return found

    def confirmed_kinds(self) -> dict[str, Kind]:
        kinds = {}
        for name, row in self.rows:
            if text := row.text(CONFIRMED_KIND).casefold():
                if text not in list(Kind):
                    raise row.error(f"'{text}' is not one of {', '.join(Kind)}")
                kinds[name] = Kind(text)
        return kinds


def read_contacts(
    path: Path,
    channels: Sequence[Channel],
    required: Columns | None = None,
    *,
    lists: bool = False,
) -> ContactTable:
    """With `lists`, a row may name several contacts, such as `LA1-4`."""
    table = read_table(path, {**NAME_COLUMN, **(required or {})}, MARK_COLUMNS | STATUS_COLUMNS)
    index = NameIndex(channels)
    rows, unknown = [], []
    for row in table:
        # Not `row.text`, since there are channels labelled N/A.
        label = row.cells.get("name", "")
        if name := index.find(label):
            rows.append((name, row))
        elif lists and (names := _listed(label, channels)):
            rows += [(name, row) for name in sorted(names)]
        elif label:
            unknown.append(label)
    remarks = list(table.warnings)
    if unknown:
        remarks.append(f"In {path.name}, no channel of the recording matches {listing(unknown)}.")
    return ContactTable(table, rows, remarks)


def _listed(text: str, channels: Sequence[Channel]) -> frozenset[str]:
    try:
        return parse_contacts(text, channels)
    except IctonetError:
        return frozenset()


def _says(row: Row, mark: Mark) -> bool | None:
    described = re.split(r"[,;/+|]", row.text("status_description").casefold())
    if {word.strip() for word in described} & {mark.value, *MARK_COLUMNS[mark.value]}:
        return True
    if (answer := row.flag(mark.value)) is not None or mark is not Mark.BAD:
        return answer
    status = row.text("status").casefold().removesuffix(".")
    if status not in ("", "good", "bad"):
        raise row.error(f"status must be good or bad, not '{row.text('status')}'")
    return status == "bad" if status else None
