"""A cohort's result in a window of its own, from which each patient can be opened."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import (
    QDialog,
    QFileDialog,
    QPlainTextEdit,
    QPushButton,
    QSplitter,
    QTabWidget,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from ..analysis.cohort.members import Cohort, Contribution, Member
from ..analysis.cohort.saved import FILE_NAME, damaged, read_cohort
from ..io.case import Case
from ..model.contact_lists import format_contacts
from ..model.recording import Recording
from .background import Background
from .cohort_results import CohortFigures, FindingList, TrialList
from .panel import OrMessage
from .parts import column, label, row, tell

if TYPE_CHECKING:
    from ..analysis.cohort.chapter import Chapter
    from .main_window import MainWindow


def choose_cohort(window: "MainWindow") -> None:
    kinds = f"A cohort's result ({FILE_NAME} *.json)"
    name, _ = QFileDialog.getOpenFileName(window, "Open a cohort's result", "", kinds)
    if name:
        CohortViewer(Path(name), window).show()


class CohortViewer(QDialog):
    def __init__(self, path: Path, window: "MainWindow") -> None:
        super().__init__(window, windowTitle=f"Cohort in {path.parent.name} – Ictonet")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        self._window = window
        self.addActions(window.menus.actions[name] for name in ("dark", "help", "keys", "quit"))
        self._rows: list[tuple[Member, Contribution]] = []
        self._opening: tuple[Member, Contribution] | None = None
        self.background = Background(self)

        self.patients = QTreeWidget(uniformRowHeights=True, accessibleName="Patients")
        self.patients.setHeaderLabels(["Patient", "Outcome", "State", "Seizures"])
        self.patients.currentItemChanged.connect(self._describe)
        self.patients.itemActivated.connect(self._open)
        self.details = QPlainTextEdit(readOnly=True, maximumHeight=130, accessibleName="Details")
        self.open_button = QPushButton("Open the recording", autoDefault=False, enabled=False)
        self.open_button.clicked.connect(self._open)
        left = QWidget()
        left.setLayout(
            column(self.patients, self.details, row(None, self.open_button), grow=self.patients)
        )

        self.findings, self.trials = FindingList(), TrialList()
        self.figures = CohortFigures(self.background, window.theme)
        self.tabs = QTabWidget()
        self.tabs.addTab(self.findings, "Findings")
        self.tabs.addTab(self.figures, "Figures")
        self.tabs.addTab(self.trials, "Tests")
        halves = QSplitter(childrenCollapsible=False)
        halves.addWidget(left)
        halves.addWidget(self.tabs)
        halves.setSizes([420, 780])
        halves.setStretchFactor(1, 1)
        self.content = OrMessage(halves)
        self.content.say("Reading the cohort…")
        self.heading = label(role="heading")
        notice = label("For research; not a medical device.", "muted")
        top = row(self.heading, None, notice)
        self.setLayout(column(top, self.content, margin=8, grow=self.content))
        self.resize(1200, 680)

        self.background.failed.connect(window.faults.reported)
        window.opener.opened.connect(self._compare_marks)
        self.background.request("cohort", lambda: _read(path), self._show, self._fail)

    def done(self, result: int) -> None:
        self._window.winding_down += self.background.close()
        super().done(result)

    def _fail(self, error: Exception) -> None:
        self._window.faults.reported.emit(error)
        self.reject()

    def _show(self, read: tuple[Cohort, Sequence["Chapter"]]) -> None:
        cohort, chapters = read
        self.heading.setText(cohort.label)
        for member in cohort.members:
            seizures = str(member.seizures) if member.analysed else ""
            texts = [member.label, member.outcome.value, member.state, seizures]
            first = next((own for own in member.recordings if own.entries), member.recordings[0])
            parent = self._add(self.patients, texts, member, first)
            for number, own in enumerate(member.recordings if member.recordings[1:] else (), 1):
                state = Member(member.label, member.outcome, (own,)).state
                texts = [f"Recording {number}", "", state, str(own.seizures) if own.entries else ""]
                self._add(parent, texts, member, own)
        self.patients.expandAll()
        for index in range(self.patients.columnCount()):
            self.patients.resizeColumnToContents(index)
        self.patients.setCurrentItem(self.patients.topLevelItem(0))
        for view in (self.findings, self.figures, self.trials):
            view.show_chapters(chapters)
        self.content.say("")

    def _add(
        self, parent: object, texts: list[str], member: Member, recording: Contribution
    ) -> QTreeWidgetItem:
        item = QTreeWidgetItem(parent, texts)
        item.setData(0, Qt.ItemDataRole.UserRole, len(self._rows))
        self._rows.append((member, recording))
        return item

    def _chosen(self) -> tuple[Member, Contribution]:
        return self._rows[self.patients.currentItem().data(0, Qt.ItemDataRole.UserRole)]

    def _describe(self) -> None:
        member, recording = self._chosen()
        lines = [str(recording.path or ""), *member.problems, *member.notes]
        self.details.setPlainText("\n".join(filter(None, lines)))
        self.open_button.setEnabled(recording.path is not None)

    def _open(self) -> None:
        self._opening = self._chosen()
        if path := self._opening[1].path:
            self._window.opener.open([path])

    def _compare_marks(self, recording: Recording, case: Case) -> None:
        opening, self._opening = self._opening, None
        if not opening or not opening[1].entries:
            return
        member, analysed = opening
        places = (recording.location, *recording.paths)
        if not any(place and analysed.path in (place, *place.parents) for place in places):
            return

        def listed(contacts: frozenset[str] | Sequence[str]) -> str:
            absent = sorted(set(contacts) - recording.index.keys())
            present = format_contacts(set(contacts) - set(absent), recording.channels)
            return "; ".join(filter(None, [present, *absent])) or "none"

        differences = [
            f"{what}: {listed(used)} in the cohort, {listed(own)} in the case."
            for what, used, own in (
                ("SOZ", analysed.soz, case.marks.soz),
                ("Resected", analysed.resected, case.marks.resected),
            )
            if frozenset(used) != own
        ]
        if differences:
            lead = f"The cohort analysed {member.label} with other marks than the case has."
            end = "The window shows the case's own marks, which are unchanged."
            tell(self, "The marks differ", "\n\n".join([lead, "\n".join(differences), end]))


def _read(path: Path) -> tuple[Cohort, list["Chapter"]]:
    from ..analysis.cohort.study import chapters

    cohort = read_cohort(path)
    try:
        return cohort, chapters(cohort)
    except (AttributeError, LookupError, TypeError, ValueError) as error:
        raise damaged(path) from error
