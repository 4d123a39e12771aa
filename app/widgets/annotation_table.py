"""The file's annotations and the user's notes as one searchable table, in order of time."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from PyQt6.QtCore import QAbstractTableModel, QModelIndex, QObject, Qt
from PyQt6.QtGui import QColor

from ..analysis.timelines import Ink
from ..model.arrays import Floats, Ints
from ..model.clock import format_duration
from ..model.events import Annotation
from ..model.patient import Patient
from .annotation_times import annotation_times
from .parts import tip
from .session import Session

_LONGEST_TEXT = 500
_TOP = QModelIndex()
Role = Qt.ItemDataRole


@dataclass(frozen=True, eq=False)
class Found:
    """Holds no object per row, so that a million rows cost little."""

    annotations: tuple[Annotation, ...]
    notes: tuple[Annotation, ...]
    order: Ints
    """Each row's index among the annotations or, if negative, among the notes from their end."""
    onsets: Floats

    def __len__(self) -> int:
        return len(self.order)

    def __getitem__(self, row: int) -> Annotation:
        return (self.notes if self.is_note(row) else self.annotations)[self.order[row]]

    def is_note(self, row: int) -> bool:
        return bool(self.order[row] < 0)

    def row_of(self, entry: Annotation) -> int | None:
        first, stop = (np.searchsorted(self.onsets, entry.onset, s) for s in ("left", "right"))
        return next((row for row in range(first, stop) if self[row] == entry), None)


def search(patient: Patient, query: str) -> Found:
    """The entries that hold every word of the query, whatever the letter case."""
    annotations, notes = patient.as_read.annotations, tuple(sorted(patient.marks.notes))
    words = query.casefold().split()
    theirs, own = _matching(annotations, words), _matching(notes, words)
    onsets = annotation_times(patient.as_read)[0][theirs]
    note_onsets = [notes[index].onset for index in own]
    places = np.searchsorted(onsets, note_onsets)
    order = np.insert(theirs, places, own - len(notes))
    return Found(annotations, notes, order, np.insert(onsets, places, note_onsets))


def _matching(entries: tuple[Annotation, ...], words: list[str]) -> Ints:
    if not words:
        return np.arange(len(entries))
    kept: range | list[int] = range(len(entries))
    for word in words:
        kept = [index for index in kept if word in entries[index].text.casefold()]
    return np.array(kept, np.intp)


class AnnotationTable(QAbstractTableModel):
    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self._session = session
        self.found = Found((), (), np.empty(0, np.intp), np.empty(0))

    def show(self, found: Found) -> None:
        self.beginResetModel()
        self.found = found
        self.endResetModel()

    def rowCount(self, parent: QModelIndex = _TOP) -> int:
        return 0 if parent.isValid() else len(self.found)

    def columnCount(self, parent: QModelIndex = _TOP) -> int:
        """The time and the text."""
        return 2

    def data(self, index: QModelIndex, role: int = Role.DisplayRole) -> Any:
        entry, is_note = self.found[index.row()], self.found.is_note(index.row())
        text = "Note: " * is_note + entry.text[:_LONGEST_TEXT]
        if entry.duration:
            text += f" ({format_duration(entry.duration)})"
        if role == Role.DisplayRole:
            return " ".join(text.split()) if index.column() else self._session.when(entry.onset)
        if role == Role.ToolTipRole:
            return tip(text)
        if role == Role.ForegroundRole and is_note:
            return QColor(self._session.palette.value[Ink.OTHER])
        return None
