"""Choosing the contacts whose mean is the reference."""

from collections.abc import Collection

from PyQt6.QtCore import Qt, pyqtSignal
from PyQt6.QtWidgets import QListWidget, QListWidgetItem, QWidget

from ..model.patient import Patient
from .parts import Dialog, column, label

_HINT = (
    "Each contact is shown against the mean of those ticked. Choose quiet ones, far from the "
    "seizure onset zone. Contacts marked bad are not listed."
)


class ReferencePicker(Dialog):
    chosen = pyqtSignal(tuple)

    def __init__(self, patient: Patient, ticked: Collection[str], parent: QWidget) -> None:
        super().__init__("Reference contacts", parent, "Use as reference")
        self.contacts = QListWidget()
        self.contacts.setAccessibleName("Contacts")
        self.contacts.setWrapping(True)
        self.contacts.setResizeMode(QListWidget.ResizeMode.Adjust)
        self._items = [QListWidgetItem(name, self.contacts) for name in patient.good_contacts]
        for item in self._items:
            on = item.text() in ticked
            item.setCheckState(Qt.CheckState.Checked if on else Qt.CheckState.Unchecked)
        self.setLayout(column(label(_HINT, wrap=True), self.contacts, self.buttons, margin=12))
        self.resize(520, 420)
        self.accepted.connect(self._announce)
        self.contacts.itemChanged.connect(self._allow)
        self._allow()

    def _ticked(self) -> tuple[str, ...]:
        return tuple(i.text() for i in self._items if i.checkState() is Qt.CheckState.Checked)

    def _allow(self) -> None:
        self.ok.setEnabled(bool(self._ticked()))

    def _announce(self) -> None:
        self.chosen.emit(self._ticked())
