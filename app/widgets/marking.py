"""The one set of marks: every change is saved at once and can be undone."""

from collections.abc import Iterable

from PyQt6.QtCore import QObject, QTimer, pyqtSignal

from ..io.case import Case
from ..model.errors import IctonetError
from ..model.events import Seizure
from ..model.history import Edit, History
from ..model.marks import Mark, Marks, check_seizure
from ..model.patient import Patient
from ..model.recording import Recording

_REFRESH_MS = 1500


class Marking(QObject):
    changed = pyqtSignal()
    """`patient` is new: a mark changed, or a long file's annotations arrived."""
    told = pyqtSignal(str)
    """What an edit did, since it may lie out of sight."""
    refused = pyqtSignal(str)
    saving_changed = pyqtSignal()

    def __init__(self, recording: Recording, case: Case, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.case = case
        self.patient = Patient(recording, case.marks)
        self.history = History()
        self.unsaved = ""
        """Why the latest marks are not on disk, if they are not."""
        self._timer = QTimer(self)
        self._timer.timeout.connect(self.synchronise)
        self._timer.start(_REFRESH_MS)

    @property
    def marks(self) -> Marks:
        return self.patient.marks

    def edit(self, description: str, marks: Marks) -> None:
        """`description` completes "Undo ...", as in "mark BTM1 as SOZ"."""
        if marks != self.marks:
            edit = Edit(description, self.marks, marks)
            self.history.record(edit)
            self._apply(edit, "Done")

    def undo(self) -> None:
        self._apply(self.history.undo(), "Undone")

    def redo(self) -> None:
        self._apply(self.history.redo(), "Redone")

    def marked(self, mark: Mark) -> frozenset[str]:
        return self.patient.neighbours if mark is Mark.NEIGHBOUR else self.marks.contacts(mark)

    def set_marked(self, mark: Mark, contacts: Iterable[str], on: bool) -> None:
        names = list(contacts)
        now = self.marked(mark)
        which = names[0] if len(names) == 1 else f"{len(names)} contacts"
        self.edit(
            f"{'mark' if on else 'unmark'} {which} as {mark.caption}",
            self.marks.with_contacts(mark, now.union(names) if on else now.difference(names)),
        )

    def set_seizure(self, new: Seizure | None, *, instead_of: Seizure | None = None) -> None:
        """Add, change or delete a seizure. An impossible one is refused, with the reason."""
        try:
            if new:
                check_seizure(new, self.patient.recording.duration)
        except IctonetError as error:
            self.refused.emit(str(error))
            return
        verb = "add" if instead_of is None else "change" if new else "delete"
        self.edit(f"{verb} a seizure", self.marks.with_seizure(new, instead_of=instead_of))

    def add_onset(self, time: float, origin: str = "") -> None:
        if not any(abs(seizure.onset - time) < 1e-3 for seizure in self.marks.seizures):
            self.set_seizure(Seizure(time, origin=origin))

    def set_end(self, time: float, origin: str = "") -> None:
        """End the last seizure that began before this time."""
        earlier = [seizure for seizure in self.patient.seizures if seizure.onset < time]
        if not earlier:
            self.refused.emit("no seizure begins before this time: mark its onset first")
            return
        old = earlier[-1]
        origins = " … ".join(filter(None, (old.origin, origin)))
        self.set_seizure(Seizure(old.onset, time, origins), instead_of=old)

    def take_annotations(self, recording: Recording) -> None:
        """Go on with the same recording, now that it has been scanned."""
        self.patient = Patient(recording, self.case.adopt(recording))
        self.changed.emit()

    def synchronise(self) -> None:
        """Try again to save what could not be, and take in another window's marks."""
        try:
            self._show(self.case.retry() if self.unsaved else self.case.refresh())
        except IctonetError as error:
            self._set_unsaved(str(error) if self.unsaved else "")
        else:
            self._set_unsaved("")

    def close(self) -> None:
        self._timer.stop()

    def _apply(self, edit: Edit | None, verb: str) -> None:
        if edit is None:
            return
        marks = self.marks.applying(edit.before, edit.after)
        try:
            marks = self.case.save(self.marks, marks)
        except IctonetError as error:
            self._set_unsaved(str(error))
        else:
            self._set_unsaved("")
        self.told.emit(f"{verb}: {edit.description}.")
        self._show(marks)

    def _show(self, marks: Marks) -> None:
        if marks != self.marks:
            self.patient = Patient(self.patient.as_read, marks)
            self.changed.emit()

    def _set_unsaved(self, reason: str) -> None:
        if reason != self.unsaved:
            self.unsaved = reason
            self.saving_changed.emit()
