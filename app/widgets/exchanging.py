"""Importing tables into the marks, and exporting marks and results, from the File menu."""

from collections.abc import Callable
from pathlib import Path

from PyQt6.QtWidgets import QFileDialog, QMessageBox, QWidget

from ..io import exchange
from ..model.errors import IctonetError
from ..model.marks import Marks
from ..model.patient import Patient
from .parts import tell
from .session import Session

_TABLES = "Tables (*.tsv *.csv *.txt);;All files (*)"
_IMPORTS: dict[str, Callable[[Path, Patient], tuple[Marks, list[str]]]] = {
    "coordinates": exchange.import_positions,
    "events": exchange.import_events,
    "contact lists": exchange.import_contact_lists,
}


def import_table(what: str, session: Session, parent: QWidget) -> None:
    chosen, _ = QFileDialog.getOpenFileName(parent, f"Import {what}", "", _TABLES)
    if not chosen:
        return
    try:
        marks, said = _IMPORTS[what](Path(chosen), session.patient)
    except IctonetError as error:
        session.problem.emit(error)
        return
    session.marking.edit(f"import {what}", marks)
    tell(parent, f"Imported {what}", "\n\n".join(said), QMessageBox.Icon.Information)


def export_marks(session: Session, parent: QWidget) -> None:
    chosen = QFileDialog.getExistingDirectory(parent, "Folder for events.tsv and channels.tsv")
    if not chosen:
        return
    patient = session.patient

    def write(include_text: bool) -> None:
        session.background.request(
            "export marks",
            lambda: exchange.export_bids_marks(patient, Path(chosen), include_text=include_text),
            lambda paths: session.notice.emit(f"Wrote {' and '.join(map(str, paths))}"),
        )

    if not (patient.marks.notes or patient.recording.annotations):
        write(include_text=False)
        return
    text = "Annotations and notes can hold names. Should their text be exported too?"
    box = tell(parent, "Export marks", text, QMessageBox.Icon.Question)
    box.setStandardButtons(QMessageBox.StandardButton.Cancel)
    for caption, include in (("Leave it out", False), ("Include it", True)):
        choice = box.addButton(caption, QMessageBox.ButtonRole.AcceptRole)
        choice.clicked.connect(lambda _=False, include=include: write(include))
        if not include:
            box.setDefaultButton(choice)
