"""The list of seizures, and of suggestions waiting to be accepted or rejected."""

from dataclasses import replace

from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import QFormLayout, QFrame, QLineEdit, QTreeWidget, QTreeWidgetItem, QWidget

from ..model.clock import format_duration, format_elapsed, parse_time
from ..model.errors import IctonetError
from ..model.events import Seizure
from ..model.marks import check_seizure
from .analyses import Analyses
from .panel import OrMessage, Panel
from .parts import Dialog, button, column, label, row, tip
from .session import Session

_SAME_EVENT_S = 1.0


class SeizureForm(Dialog):
    def __init__(self, session: Session, seizure: Seizure, parent: QWidget) -> None:
        super().__init__("Edit seizure", parent)
        self._session, self._seizure = session, seizure
        self._texts = [
            "" if t is None else format_elapsed(t, 3) for t in (seizure.onset, seizure.end)
        ]
        self.onset, self.end = QLineEdit(self._texts[0]), QLineEdit(self._texts[1])
        self.end.setPlaceholderText("not marked")
        self.problem = label(role="error", wrap=True)
        form = QFormLayout()
        form.addRow("&Onset", self.onset)
        form.addRow("&End", self.end)
        hint = label("Time from the recording's start: h:mm:ss or seconds.", "muted")
        self.setLayout(column(hint, form, self.problem, self.buttons, margin=10))

    def accept(self) -> None:
        old = self._seizure
        try:
            # A time that was left alone keeps the digits that the field does not show.
            onset = (
                old.onset if self.onset.text() == self._texts[0] else parse_time(self.onset.text())
            )
            end = old.end
            if self.end.text() != self._texts[1]:
                end = parse_time(self.end.text()) if self.end.text().strip() else None
            new = replace(old, onset=onset, end=end)
            check_seizure(new, self._session.recording.duration)
        except IctonetError as error:
            self.problem.setText(str(error))
            return
        self._session.marking.set_seizure(new, instead_of=old)
        super().accept()


class SeizureList(Panel):
    def __init__(self, session: Session, analyses: Analyses) -> None:
        super().__init__(session.marking.changed, session.display.changed, analyses.changed)
        self._session, self._analyses = session, analyses
        self.listed: list[Seizure] = []
        self._rows: list[list[str]] = []
        self.tree = QTreeWidget(rootIsDecorated=False, frameShape=QFrame.Shape.NoFrame)
        self.tree.setAccessibleName("Seizures")
        self.tree.setHeaderLabels(["No.", "Onset", "Length", "From"])
        self.tree.header().setMinimumSectionSize(20)
        self.tree.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.tree.itemClicked.connect(self._go)
        self.tree.itemActivated.connect(self._go)
        self.tree.currentItemChanged.connect(self._offer_actions)
        self.content = OrMessage(self.tree)
        marking, navigation = session.marking, session.navigation
        self.add = button(
            "Onset", "Mark an onset at the cursor (O)", lambda: marking.add_onset(navigation.cursor)
        )
        self.end = button(
            "End", "End the seizure at the cursor (E)", lambda: marking.set_end(navigation.cursor)
        )
        self.edit = button("Edit", "Type this seizure's times", self._edit)
        self.delete = button("Delete", "Delete this seizure", self._delete)
        self.suggest = button("Find", "Search the whole recording for likely seizures", self._find)
        self.take = button("Accept", "Make this suggestion a seizure", self._accept)
        self.drop = button("Reject", "Turn this suggestion down", self._reject)
        buttons = (self.add, self.end, self.edit, self.delete, self.take, self.drop)
        actions = row(*buttons, None, self.suggest, margin=3)
        actions.setSpacing(2)
        self._searching = False
        self.search = label(role="muted", wrap=True)
        self.search.setContentsMargins(4, 2, 4, 0)
        self.search.hide()
        analyses.ticked.connect(self._follow_search)
        marking.changed.connect(self.search.hide)
        self.setLayout(column(self.content, self.search, actions, grow=self.content))
        self.layout().setSpacing(0)
        self._offer_actions()

    @property
    def current(self) -> Seizure | None:
        item = self.tree.currentItem()
        return self.listed[self.tree.indexOfTopLevelItem(item)] if item else None

    def refresh(self) -> None:
        seizures, current = self._session.patient.seizures, self.current
        listed = sorted([*seizures, *self._suggestions()], key=lambda seizure: seizure.onset)
        rows = [self._cells(seizure) for seizure in listed]
        if (listed, rows) != (self.listed, self._rows):
            self.tree.clear()
            self.listed, self._rows = listed, rows
            for seizure, cells in zip(listed, rows, strict=True):
                item = QTreeWidgetItem(self.tree, cells)
                for index in range(len(cells)):
                    item.setToolTip(index, tip(f"From: {cells[-1]}"))
                if current and seizure.onset == current.onset:
                    self.tree.setCurrentItem(item)
            for index in range(3):
                self.tree.resizeColumnToContents(index)
        self.content.say("" if listed else self._why_empty())
        self._offer_actions()

    def _cells(self, seizure: Seizure) -> list[str]:
        seizures, when = self._session.patient.seizures, self._session.when(seizure.onset)
        length = "no end" if seizure.end is None else format_duration(seizure.span.duration)
        if seizure in seizures:
            return [str(seizures.index(seizure) + 1), when, length, seizure.origin or "marked here"]
        return ["?", when, length, f"suggested: {seizure.origin}".removesuffix(": ")]

    def _suggestions(self) -> list[Seizure]:
        marks, found = self._session.patient.marks, list(self._session.recording.possible_seizures)
        for run in self._analyses.runs.values():
            found += run.analysed.summary.suggestions if run.analysed else []
        settled = [*marks.rejected, *(seizure.onset for seizure in marks.seizures)]
        return [s for s in found if all(abs(s.onset - onset) > _SAME_EVENT_S for onset in settled)]

    def _why_empty(self) -> str:
        if not self._session.recording.scanned:
            return "Reading the file's markers…"
        return "No seizure is marked. Put the cursor on an onset and press Onset, or try Find."

    def _offer_actions(self, *_: object) -> None:
        current = self.current
        suggested = current is not None and current not in self._session.patient.seizures
        for widget in (self.edit, self.delete):
            widget.setVisible(not suggested)
            widget.setEnabled(current is not None)
        for widget in (self.take, self.drop):
            widget.setVisible(suggested)

    def _go(self) -> None:
        if self.current:
            self._session.navigation.go_to(self.current.onset)

    def _edit(self) -> None:
        if self.current:
            SeizureForm(self._session, self.current, self).open()

    def _delete(self) -> None:
        self._session.marking.set_seizure(None, instead_of=self.current)

    def _find(self) -> None:
        if run := self._analyses.runs.get("suggestions"):
            self._searching = True
            self._say_of_search("Searching the whole recording…")
            run.run()

    def _follow_search(self) -> None:
        run = self._analyses.runs.get("suggestions")
        if not (self._searching and run) or run.is_busy:
            return
        self._searching = False
        if not (run.analysed and run.analysed.complete):
            self._say_of_search(run.error or "The search was stopped. Find goes on from there.")
            return
        if new := len(run.analysed.summary.suggestions):
            self._say_of_search(f"Found {new} to review, shown with a “?”.")
        else:
            self._say_of_search("Found nothing new. The search can miss seizures.")

    def _say_of_search(self, text: str) -> None:
        self.search.setText(text)
        self.search.show()

    def _accept(self) -> None:
        self._session.marking.set_seizure(self.current)

    def _reject(self) -> None:
        marking = self._session.marking
        if self.current:
            rejected = marking.marks.rejected | {self.current.onset}
            marking.edit("reject a suggestion", replace(marking.marks, rejected=rejected))
