"""Choosing a subject and a run from a BIDS dataset."""

from collections.abc import Callable, Sequence
from pathlib import Path

from PyQt6.QtWidgets import QListWidget, QTreeWidget, QTreeWidgetItem, QWidget

from ..io.bids.dataset import Run
from .parts import Dialog, column, label, row


class RunPicker(Dialog):
    def __init__(
        self, runs: Sequence[Run], open_paths: Callable[[list[Path]], None], parent: QWidget
    ) -> None:
        super().__init__("Choose a subject and a run", parent, "Open")
        self._all, self._open = runs, open_paths
        self._listed: list[Run] = []
        self.subjects = QListWidget(maximumWidth=170)
        self.subjects.setAccessibleName("Subject")
        self.subjects.addItems(dict.fromkeys(run.subject for run in runs))
        self.subjects.currentTextChanged.connect(self._list_runs)
        self.runs = QTreeWidget(rootIsDecorated=False)
        self.runs.setAccessibleName("Run")
        self.runs.setHeaderLabels(["Session", "Task", "Run", "File"])
        self.runs.itemDoubleClicked.connect(self.accept)
        lists = row(column(label("Subject"), self.subjects), column(label("Run"), self.runs))
        self.setLayout(column(lists, self.buttons, margin=10))
        self.resize(820, 440)
        self.subjects.setCurrentRow(0)

    def accept(self) -> None:
        self._open([self._listed[self.runs.currentIndex().row()].path])
        super().accept()

    def _list_runs(self, subject: str) -> None:
        self._listed = [run for run in self._all if run.subject == subject]
        self.runs.clear()
        for run in self._listed:
            QTreeWidgetItem(self.runs, [run.session, run.task, run.run, run.path.name])
        for index in range(3):
            self.runs.resizeColumnToContents(index)
        self.runs.setCurrentItem(self.runs.topLevelItem(0))
