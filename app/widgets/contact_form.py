"""Marking contacts by typing their lists."""

from dataclasses import replace

from PyQt6.QtWidgets import QFormLayout, QLineEdit, QWidget

from ..model.contact_lists import format_contacts, parse_contacts
from ..model.errors import IctonetError
from ..model.marks import Mark
from .parts import Dialog, column, label
from .session import Session


class ContactForm(Dialog):
    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__("Type contact lists", parent)
        self._session = session
        self.fields: dict[Mark, QLineEdit] = {}
        self._shown: dict[Mark, str] = {}
        form, recording = QFormLayout(), session.recording
        for mark in Mark:
            present = session.patient.marks.contacts(mark) & recording.index.keys()
            self._shown[mark] = format_contacts(present, recording.channels)
            self.fields[mark] = QLineEdit(self._shown[mark], minimumWidth=340)
            form.addRow(mark.caption[0].upper() + mark.caption[1:], self.fields[mark])
        self.fields[Mark.NEIGHBOUR].setPlaceholderText("automatic: two contacts from the SOZ")
        self.problem = label(role="error", wrap=True)
        hint = label("For example: LA1-4; G12,13", "muted")
        self.setLayout(column(hint, form, self.problem, self.buttons, margin=10))

    def accept(self) -> None:
        marks, recording = self._session.patient.marks, self._session.recording
        for mark, field in self.fields.items():
            if field.text() == self._shown[mark]:
                continue
            try:
                typed = parse_contacts(field.text(), recording.channels)
            except IctonetError as error:
                self.problem.setText(str(error))
                field.setFocus()
                return
            absent = marks.contacts(mark) - recording.index.keys()
            marks = marks.with_contacts(mark, typed | absent)
            if mark is Mark.NEIGHBOUR and not typed:
                marks = replace(marks, neighbours=None)
        self._session.marking.edit("type contact lists", marks)
        super().accept()
