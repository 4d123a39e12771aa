"""The results stored with a case, to see and to delete."""

from typing import TYPE_CHECKING

from PyQt6.QtWidgets import QDialogButtonBox, QTreeWidget, QTreeWidgetItem, QWidget

from ..analysis.forecast import format_bytes
from ..analysis.store import Entry, Store
from .panel import OrMessage
from .parts import Dialog, ask, column, label, tip
from .session import Session

if TYPE_CHECKING:
    from .analyses import Analyses
    from .method_run import MethodRun


class StoredResults(Dialog):
    def __init__(
        self, session: Session, analyses: "Analyses", store: Store, parent: QWidget
    ) -> None:
        super().__init__("Stored results", parent, accept=None)
        self._session, self._analyses, self._store = session, analyses, store
        self.entries: list[Entry] = []
        self.tree = QTreeWidget(rootIsDecorated=False)
        self.tree.setAccessibleName("Stored results")
        self.tree.setHeaderLabels(["Analysis", "Part", "Contacts", "Size", "State", "Parameters"])
        self.tree.setSelectionMode(QTreeWidget.SelectionMode.ExtendedSelection)
        self.content = OrMessage(self.tree)
        self.delete = self.buttons.addButton("Delete…", QDialogButtonBox.ButtonRole.ActionRole)
        self.delete.setEnabled(False)
        self.delete.clicked.connect(self._confirm)
        self.tree.itemSelectionChanged.connect(self._enable)
        where = label(f"In {store.folder}", "muted", wrap=True)
        self.setLayout(column(where, self.content, self.buttons, margin=10, grow=self.content))
        self.resize(860, 380)
        self.finished.connect(self._let_go)
        self._list([])

    def _list(self, doomed: list[Entry]) -> None:
        store = self._store

        def work() -> list[Entry]:
            for entry in doomed:
                store.delete(entry.path)
            return list(store.entries())

        self.content.say("Reading…")
        self._session.background.request("stored results", work, self._show)

    def _let_go(self) -> None:
        self._session.background.drop("stored results")

    def _show(self, entries: list[Entry]) -> None:
        self.entries = entries
        self.tree.clear()
        for entry in entries:
            cells = self._cells(entry)
            QTreeWidgetItem(self.tree, cells).setToolTip(5, tip(cells[5]))
        for index in range(5):
            self.tree.resizeColumnToContents(index)
        self.content.say(
            "" if entries else "Nothing is stored. Results appear when an analysis runs."
        )

    def _cells(self, entry: Entry) -> list[str]:
        about, runs = entry.attributes, self._analyses.runs
        name = str(about.get("method", entry.path.name))
        if not about:
            state = "damaged"
        elif about.get("recording") != self._session.recording.fingerprint:
            state = "stale: the recording changed"
        else:
            state = "in use" if self._users(entry) else "other contacts or parameters"
        parameters = about.get("parameters")
        values = parameters.items() if isinstance(parameters, dict) else ()
        return [
            runs[name].method.title if name in runs else name,
            str(about.get("stage", "")),
            str(len(about.get("nodes") or ())),
            format_bytes(entry.bytes) if entry.chunks else "empty",
            state,
            ", ".join(f"{key} {value}" for key, value in values if value is not None),
        ]

    def _users(self, entry: Entry) -> list["MethodRun"]:
        return [
            run
            for run in self._analyses.runs.values()
            if run.analysis and any(job.result.path == entry.path for job in run.analysis.jobs)
        ]

    def _enable(self) -> None:
        self.delete.setEnabled(bool(self.tree.selectedItems()))

    def _confirm(self) -> None:
        chosen = [self.entries[self.tree.indexOfTopLevelItem(i)] for i in self.tree.selectedItems()]
        size = format_bytes(sum(entry.bytes for entry in chosen))
        text = f"Delete {size} of results? They can be computed again. Marks are not touched."
        ask(self, "Delete results", text, "Delete", lambda: self._delete(chosen))

    def _delete(self, chosen: list[Entry]) -> None:
        for entry in chosen:
            for run in self._users(entry):
                run.forget()
        self._list(chosen)
