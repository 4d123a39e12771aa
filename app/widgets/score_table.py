"""The sortable table of contacts against every method's score."""

import math
import textwrap
from typing import Any

import numpy as np
from PyQt6.QtCore import QAbstractTableModel, QModelIndex, Qt
from PyQt6.QtGui import QColor, QFont
from PyQt6.QtWidgets import QCheckBox, QFrame, QHeaderView, QTableView

from ..analysis.comparison import Column, Comparison
from ..model.selection import Selection
from .advice import UPDATING, why_empty
from .comparing import Comparing
from .panel import OrMessage, Panel
from .parts import column, label, row, small, tip
from .session import Session

Role = Qt.ItemDataRole
_ABOUT_COLUMNS = (
    ("SOZ agreement", "auc", "AUC: the chance that a SOZ contact outscores another contact."),
    ("Chance level", "chance", "The AUC that an unrelated score exceeds one time in twenty."),
    ("Consistency", "consistency", "Rank correlation between seizures: 1 is the same order."),
)
_HINT = "Click a heading to sort. The highest contacts show their rank."
_FIRST_SCORE = 1
_LEADING_RANKS = 5


class ScoreModel(QAbstractTableModel):
    """The rows about whole columns stay on top, however the contacts are sorted."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._comparison: Comparison | None = None
        self.columns: list[Column] = []
        self._order: list[int] = []
        self._sorted_by, self._descending = "", True

    def show(self, comparison: Comparison, columns: list[Column]) -> None:
        self.beginResetModel()
        self._comparison, self.columns = comparison, columns
        self._arrange()
        self.endResetModel()

    def contact(self, row: int) -> str | None:
        place = row - len(_ABOUT_COLUMNS)
        return (
            self._comparison.contacts[self._order[place]]
            if self._comparison and place >= 0
            else None
        )

    def rowCount(self, parent: QModelIndex | None = None) -> int:
        return len(_ABOUT_COLUMNS) + len(self._order)

    def columnCount(self, parent: QModelIndex | None = None) -> int:
        return _FIRST_SCORE + len(self.columns)

    def sort(self, index: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        keys = ["marks", *(column.key for column in self.columns)]
        self.beginResetModel()
        self._sorted_by = keys[index] if 0 <= index < len(keys) else ""
        # The first click gives ascending order: by rank, that is the highest score first.
        self._descending = order == Qt.SortOrder.AscendingOrder
        self._arrange()
        self.endResetModel()

    def headerData(self, index: int, side: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if side == Qt.Orientation.Vertical:
            contact = self.contact(index)
            about = (contact, "", "") if contact else _ABOUT_COLUMNS[index]
            return {Role.DisplayRole: about[0], Role.ToolTipRole: tip(about[2])}.get(role)
        if index < _FIRST_SCORE:
            return "Marks" if role == Role.DisplayRole else None
        shown = self.columns[index - _FIRST_SCORE]
        if role == Role.ToolTipRole:
            return tip(f"{shown.method.title}: {shown.measure.quantity}")
        return (
            textwrap.fill(shown.title, 12, break_long_words=False)
            if role == Role.DisplayRole
            else None
        )

    def data(self, index: QModelIndex, role: int = Role.DisplayRole) -> Any:
        contact = self.contact(index.row())
        if index.column() < _FIRST_SCORE:
            marks = self._session.patient.marks_on(contact) if contact else ()
            text = ", ".join(mark.caption for mark in marks)
            return text if role == Role.DisplayRole else None
        shown = self.columns[index.column() - _FIRST_SCORE]
        if contact:
            at = self._order[index.row() - len(_ABOUT_COLUMNS)]
            value, rank = shown.values[at], shown.ranks[at]
            leads = rank <= min(_LEADING_RANKS, len(self._order) / 4)
            text = f"{value:.3g}" + (f"  #{1 + np.sum(shown.values > value)}" if leads else "")
        else:
            field = _ABOUT_COLUMNS[index.row()][1]
            value, leads = getattr(shown, field), field == "auc" and shown.agrees
            text = f"{value:.2f}"
        return self._styled("–" if math.isnan(value) else text, bool(leads), contact is None, role)

    def _styled(self, text: str, leads: bool, about_column: bool, role: int) -> Any:
        palette = self._session.palette.value
        if role == Role.FontRole and leads:
            font = QFont()
            font.setBold(True)
            return font
        if role == Role.BackgroundRole and (leads or about_column):
            tint = QColor(palette.panel if about_column else palette.accent)
            tint.setAlphaF(1 if about_column else 0.18)
            return tint
        if role == Role.TextAlignmentRole:
            return Qt.AlignmentFlag.AlignCenter
        return text if role == Role.DisplayRole else None

    def _arrange(self) -> None:
        contacts = self._comparison.contacts if self._comparison else ()
        values = next((c.values for c in self.columns if c.key == self._sorted_by), None)
        if self._sorted_by == "marks":
            regions = [self._session.patient.region(contact) for contact in contacts]
            values = -np.array(["fno".index(region) for region in regions], dtype=float)
        if values is None:
            self._order = list(range(len(contacts)))
        else:  # NaN goes last either way
            self._order = np.argsort(
                -values if self._descending else values, kind="stable"
            ).tolist()


class ScoreTable(Panel):
    def __init__(self, comparing: Comparing) -> None:
        showing = comparing.showing
        session = self._session = showing.session
        super().__init__(
            comparing.changed, showing.changed, showing.state_changed, session.palette.changed
        )
        self._comparing = comparing
        self.model = ScoreModel(session)
        self.table = QTableView(frameShape=QFrame.Shape.NoFrame, tabKeyNavigation=False)
        self.table.setAccessibleName("Scores of contacts")
        self.table.setModel(self.model)
        self.table.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.table.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 4)
        header = self.table.horizontalHeader()
        header.setFont(small(self.font()))
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setResizeContentsPrecision(20)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        self.table.setSortingEnabled(True)
        self.table.selectionModel().currentRowChanged.connect(self._select)
        self.every_score = QCheckBox("Every score")
        self.every_score.toggled.connect(self.invalidate)
        self.content = OrMessage(self.table)
        hint = self.hint = label(role="muted")
        hint.setMinimumWidth(1)
        top = row(hint, self.every_score, margin=3, grow=hint)
        self.setLayout(column(top, self.content, grow=self.content))
        self.layout().setSpacing(0)
        session.selection.changed.connect(self._follow_selection)

    def refresh(self) -> None:
        comparison, every = self._comparing.comparison, self.every_score.isChecked()
        columns = [c for c in comparison.columns if c.headline or every] if comparison else []
        self.content.say("" if columns else why_empty(self._comparing.showing))
        self.hint.setText(_HINT if self._comparing.is_current else UPDATING)
        if comparison:
            self.model.show(comparison, columns)
            self._follow_selection(scroll=False)

    def _select(self, index: QModelIndex) -> None:
        contact = self.model.contact(index.row())
        if contact and contact not in self._session.selection.value.channels[:1]:
            self._session.selection.set(Selection((contact,)))

    def _follow_selection(self, *, scroll: bool = True) -> None:
        wanted = self._session.selection.value.channels[:1]
        rows = [row for row in range(self.model.rowCount()) if self.model.contact(row) in wanted]
        self.table.clearSelection()
        self.table.setAutoScroll(scroll)
        for found in rows:
            self.table.selectRow(found)
        self.table.setAutoScroll(True)
