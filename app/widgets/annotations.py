"""The list of annotations and notes: find one, go to it, or make it a seizure's onset or end."""

from dataclasses import replace
from functools import partial

from PyQt6.QtCore import QEvent, QObject, QPoint, Qt, pyqtSignal
from PyQt6.QtWidgets import QHeaderView, QLineEdit, QTableView, QWidget

from ..model.events import Annotation
from .annotation_table import AnnotationTable, Found, search
from .panel import OrMessage, Panel
from .parts import Dialog, button, column, label, row
from .session import Session
from .traces.menu import CommandMenu


class NoteDialog(Dialog):
    written = pyqtSignal(object, object)
    """The note, and the one that it replaces, if any."""

    def __init__(self, note: Annotation, when: str, parent: QWidget) -> None:
        """A note without text is a new one."""
        super().__init__("Edit the note" if note.text else "Add a note", parent, "Save")
        self._note = note
        self.text = QLineEdit(note.text)
        self.text.setAccessibleName("Note")
        self.text.setMinimumWidth(360)
        self.setLayout(column(label(f"Note at {when}"), self.text, self.buttons, margin=12))
        self.text.textChanged.connect(self._allow)
        self.accepted.connect(self._announce)
        self._allow()

    def _allow(self) -> None:
        self.ok.setEnabled(bool(self.text.text().strip()))

    def _announce(self) -> None:
        old = self._note
        self.written.emit(old._replace(text=self.text.text().strip()), old if old.text else None)


class AnnotationList(Panel):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._model = AnnotationTable(session, self)
        self._listed: tuple[object, ...] = ()
        self._to_select: Annotation | None = None
        self.search = QLineEdit(placeholderText="Search", clearButtonEnabled=True)
        self.search.setAccessibleName("Search the annotations")
        self.table = _table(self._model)
        self.status = label(role="muted", wrap=True)
        self._body = OrMessage(self.table)
        self.add = button("Add note", "Write a note at the cursor", self.add_note)
        self.onset = button("Onset", "Make this a seizure's onset", self._make_onset)
        self.end = button("End", "Make this the end of the seizure before it", self._make_end)
        self.edit = button("Edit", "Change this note's text", self._edit_note)
        self.delete = button("Delete", "Delete this note", self._delete_note)
        top = row(self.search, self.add, grow=self.search)
        actions = row(self.onset, self.end, None, self.edit, self.delete)
        self.setLayout(column(top, self._body, self.status, actions, margin=4, grow=self._body))

        self.search.textChanged.connect(self.invalidate)
        self.search.returnPressed.connect(self._enter_table)
        self.table.clicked.connect(self._go)
        self.table.activated.connect(self._go)
        self.table.doubleClicked.connect(self._edit_note)
        self.table.customContextMenuRequested.connect(self._open_menu)
        self.table.selectionModel().selectionChanged.connect(self._enable)
        self.table.installEventFilter(self)
        self.search.installEventFilter(self)
        session.marking.changed.connect(self.invalidate)
        session.display.changed.connect(self._restyle)
        session.palette.changed.connect(self._restyle)
        self._restyle()
        self._enable()

    def add_note(self) -> None:
        """Ask for a note at the cursor. The list need not be on the screen."""
        self._ask(Annotation(self._session.navigation.cursor, 0.0, ""))

    def refresh(self) -> None:
        patient, query = self._session.patient, self.search.text()
        listed = (patient.as_read, patient.marks.notes, query)
        if listed != self._listed:
            self._listed = listed
            work = partial(search, patient, query)
            self._session.background.request("annotations", work, self._show)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """The keys of a list are the list's here, although the window uses them for the traces."""
        if event.type() not in (QEvent.Type.ShortcutOverride, QEvent.Type.KeyPress):
            return False
        key = Qt.Key
        own = {key.Key_Down: self._enter_table}
        if watched is self.table:
            own = {key.Key_Delete: self._delete_note, key.Key_F2: self._edit_note}
        moves = (key.Key_Up, key.Key_Down, key.Key_PageUp, key.Key_PageDown)
        if event.type() == QEvent.Type.ShortcutOverride:
            if event.key() in (*own, *moves):
                event.accept()
        elif event.key() in own:
            own[event.key()]()
            return True
        return False

    def _show(self, found: Found) -> None:
        keep, self._to_select = self._to_select or self._current(), None
        self._model.show(found)
        if keep and (at := found.row_of(keep)) is not None:
            self.table.selectRow(at)
        total, scanned = len(found.annotations) + len(found.notes), self._session.recording.scanned
        count = f"{len(found):,} of {total:,}" if len(found) < total else ""
        waiting = "" if scanned else "The file's annotations are still being read."
        self.status.setText(" · ".join(filter(None, (count, waiting))))
        self.status.setVisible(bool(self.status.text()))
        if len(found) or not scanned:
            self._body.say("")
        elif total:
            self._body.say("Nothing matches. Try fewer words.")
        else:
            self._body.say("This recording has no annotations. Add note writes one at the cursor.")
        self._enable()

    def _restyle(self) -> None:
        longest = self._session.when(self._session.recording.duration)
        self.table.setColumnWidth(0, self.table.fontMetrics().horizontalAdvance(longest) + 16)
        self.table.viewport().update()

    def _current(self, *, only_note: bool = False) -> Annotation | None:
        found, at = self._model.found, self.table.currentIndex().row()
        chosen = at >= 0 and self.table.selectionModel().hasSelection()
        return found[at] if chosen and (found.is_note(at) or not only_note) else None

    def _enable(self) -> None:
        for control in (self.onset, self.end):
            control.setEnabled(self._current() is not None)
        for control in (self.edit, self.delete):
            control.setEnabled(self._current(only_note=True) is not None)

    def _enter_table(self) -> None:
        if len(self._model.found):
            self.table.setFocus()
            self.table.selectRow(max(self.table.currentIndex().row(), 0))
            self._go()

    def _go(self) -> None:
        if entry := self._current():
            self._session.navigation.go_to(entry.onset)

    def _make_onset(self) -> None:
        if entry := self._current():
            self._session.marking.add_onset(entry.onset, entry.text)

    def _make_end(self) -> None:
        if entry := self._current():
            self._session.marking.set_end(entry.onset, entry.text)

    def _edit_note(self) -> None:
        if note := self._current(only_note=True):
            self._ask(note)

    def _delete_note(self) -> None:
        if note := self._current(only_note=True):
            self._save(None, note)

    def _ask(self, note: Annotation) -> None:
        dialog = NoteDialog(note, self._session.when(note.onset), self)
        dialog.written.connect(self._save)
        dialog.open()

    def _save(self, new: Annotation | None, old: Annotation | None) -> None:
        marking, self._to_select = self._session.marking, new
        notes = frozenset(note for note in (*marking.marks.notes - {old}, new) if note)
        verb = "add" if old is None else "edit" if new else "delete"
        marking.edit(f"{verb} a note", replace(marking.marks, notes=notes))

    def _open_menu(self, at: QPoint) -> None:
        menu = CommandMenu(self)
        if self._current():
            menu.offer("Make it a seizure's onset", self._make_onset)
            menu.offer("Make it a seizure's end", self._make_end)
        if self._current(only_note=True):
            menu.offer("Edit the note…", self._edit_note)
            menu.offer("Delete the note", self._delete_note)
        menu.offer("Add a note at the cursor…", self.add_note)
        menu.popup(self.table.viewport().mapToGlobal(at))


def _table(model: AnnotationTable) -> QTableView:
    table = QTableView()
    table.setModel(model)
    table.setAccessibleName("Annotations and notes")
    table.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
    table.setSelectionMode(QTableView.SelectionMode.SingleSelection)
    table.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
    table.setShowGrid(False)
    table.setWordWrap(False)
    table.setTabKeyNavigation(False)
    rows, columns = table.verticalHeader(), table.horizontalHeader()
    # With rows of one height, Qt never has to look at those that are out of sight.
    rows.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
    rows.setDefaultSectionSize(table.fontMetrics().height() + 6)
    rows.hide()
    columns.setStretchLastSection(True)
    columns.hide()
    return table
