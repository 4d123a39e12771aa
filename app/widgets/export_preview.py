"""What an export will look like: its picture, the start of its table, or why there is none."""

from collections.abc import Sequence

import numpy as np
from PyQt6.QtCore import Qt
from PyQt6.QtGui import QImage, QPixmap
from PyQt6.QtWidgets import (
    QAbstractItemView,
    QScrollArea,
    QStackedWidget,
    QTableWidget,
    QTableWidgetItem,
)

from ..analysis.summary import Cell, Table
from .parts import label

_ROWS, _COLUMNS = 100, 40
_SCROLL_BAR = 28


class Preview(QStackedWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setMinimumSize(560, 400)
        self.message, self.picture = label(role="muted", wrap=True), label()
        self.table = QTableWidget()
        self.table.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.table.setTabKeyNavigation(False)
        self._scroller = QScrollArea()
        self._scroller.setAccessibleName("Preview")
        self._scroller.setWidget(self.picture)
        for centred in (self.message, self._scroller):
            centred.setAlignment(Qt.AlignmentFlag.AlignCenter)
        for page in (self.message, self._scroller, self.table):
            self.addWidget(page)

    def dpi_for(self, inches: float) -> float:
        """At which a figure this wide fills the preview, without growing out of all proportion."""
        return min((self.width() - _SCROLL_BAR) / inches, 150) * self.devicePixelRatioF()

    def show_message(self, text: str) -> None:
        self.message.setText(text)
        self.setCurrentWidget(self.message)

    def show_picture(self, image: QImage) -> None:
        image.setDevicePixelRatio(self.devicePixelRatioF())
        self.picture.setPixmap(QPixmap.fromImage(image))
        self.picture.adjustSize()
        self.setCurrentWidget(self._scroller)

    def show_table(self, table: Table) -> None:
        rows: Sequence[Sequence[Cell]] = table.rows[:_ROWS]
        head = table.columns[:_COLUMNS]
        self.table.clear()
        self.table.setRowCount(len(rows))
        self.table.setColumnCount(len(head))
        self.table.setHorizontalHeaderLabels(head)
        for number, row in enumerate(rows):
            for place, cell in enumerate(row[:_COLUMNS]):
                self.table.setItem(number, place, QTableWidgetItem(_text(cell)))
        self.table.resizeColumnsToContents()
        self.setCurrentWidget(self.table)


def _text(cell: Cell) -> str:
    if isinstance(cell, float):
        return "" if np.isnan(cell) else f"{cell:.7g}"
    return "" if cell is None else str(cell)
