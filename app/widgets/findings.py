"""The findings: short sentences on the method shown, and on how the methods compare."""

from typing import NamedTuple

from PyQt6.QtCore import QModelIndex, QSize, Qt
from PyQt6.QtGui import QColor, QFontMetrics
from PyQt6.QtWidgets import (
    QFrame,
    QListWidget,
    QListWidgetItem,
    QStyledItemDelegate,
    QStyleOptionViewItem,
)

from ..analysis.timelines import Ink
from ..model.selection import Selection
from .advice import UPDATING, why_empty
from .comparing import Comparing
from .panel import OrMessage, Panel
from .parts import column

_FADED = ("note", "stale")


class Line(NamedTuple):
    text: str
    style: str = "finding"
    time: float | None = None
    contacts: tuple[str, ...] = ()


class _Wrapped(QStyledItemDelegate):
    """Qt's own measures a wrapped item too generously, and then cuts off its last words."""

    def sizeHint(self, option: QStyleOptionViewItem, index: QModelIndex) -> QSize:
        width = self.parent().viewport().width() - 2 * self.parent().spacing()
        metrics = QFontMetrics(index.data(Qt.ItemDataRole.FontRole) or option.font)
        box = metrics.boundingRect(0, 0, width - 12, 0, Qt.TextFlag.TextWordWrap, index.data())
        return QSize(width, box.height() + 2)


class FindingsView(Panel):
    def __init__(self, comparing: Comparing) -> None:
        showing = self._showing = comparing.showing
        super().__init__(
            comparing.changed,
            showing.changed,
            showing.state_changed,
            showing.session.palette.changed,
        )
        self._comparing = comparing
        self.lines: list[Line] = []
        self._themed: object = None
        self.list = QListWidget(wordWrap=True, spacing=2, frameShape=QFrame.Shape.NoFrame)
        self.list.setAccessibleName("Findings")
        self.list.setItemDelegate(_Wrapped(self.list))
        self.list.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.list.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.list.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.list.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.itemClicked.connect(self._go)
        self.list.itemActivated.connect(self._go)
        self.content = OrMessage(self.list)
        self.setLayout(column(self.content))

    def refresh(self) -> None:
        lines, palette = self._gather(), self._showing.session.palette.value
        self.content.say("" if lines else why_empty(self._showing))
        if (lines, palette) == (self.lines, self._themed):
            return
        self.lines, self._themed = lines, palette
        scrolled, current = self.list.verticalScrollBar().value(), self.list.currentRow()
        self.list.clear()
        for line in lines:
            item = QListWidgetItem(line.text, self.list)
            font = self.font()
            font.setBold(line.style == "heading")
            font.setItalic(line.style == "note")
            item.setFont(font)
            item.setForeground(QColor(palette[Ink.MUTED if line.style in _FADED else Ink.TEXT]))
        self.list.setCurrentRow(current, self.list.selectionModel().SelectionFlag.NoUpdate)
        self.list.doItemsLayout()
        self.list.verticalScrollBar().setValue(scrolled)

    def _gather(self) -> list[Line]:
        run, comparison = self._showing.run, self._comparing.comparison
        if not (run and (lines := self._of_method())):
            return []
        lines = lines if run.is_current else _stale(lines)
        if comparison and comparison.columns:
            compared = [Line("Methods side by side", "heading")]
            compared += [Line(found.text, contacts=found.contacts) for found in comparison.findings]
            compared += [Line(text, "note") for text in comparison.missing]
            lines += compared if self._comparing.is_current else _stale(compared)
        return lines

    def _of_method(self) -> list[Line]:
        if (analysed := self._showing.analysed) is None:
            return []
        lines = [Line(analysed.method.title, "heading")]
        if not analysed.complete:
            text = f"Unfinished, so this may change. {why_empty(self._showing)}"
            lines.append(Line(text, "note"))
        titles = {episode.number: episode.title for episode in analysed.evidence.episodes}
        heading = None
        for finding in sorted(analysed.summary.findings, key=lambda finding: finding.seizure or 0):
            if finding.seizure and finding.seizure != heading:
                heading = finding.seizure
                lines.append(Line(titles[heading], "heading"))
            contacts = analysed.network.contacts_of(finding.nodes)
            lines.append(Line(finding.text, time=finding.time, contacts=contacts))
        return lines + [Line(text, "note") for text in analysed.summary.missing]

    def _go(self, item: QListWidgetItem) -> None:
        line, session = self.lines[self.list.row(item)], self._showing.session
        if line.time is not None:
            session.navigation.go_to(line.time)
        if line.contacts:
            session.selection.set(Selection(line.contacts))


def _stale(lines: list[Line]) -> list[Line]:
    """Faded but in their places, so that the list does not jump at each click."""
    faded = (
        line._replace(style="stale") if line.style == "finding" else line for line in lines[1:]
    )
    return [Line(UPDATING, "heading"), *faded]
