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
from .comparing import Comparing
from .panel import OrMessage, Panel
from .parts import column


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
        super().__init__(comparing.changed, showing.changed, showing.session.palette.changed)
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
        self.content.say("" if lines else self._showing.why_empty())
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
            item.setForeground(QColor(palette[Ink.MUTED if line.style == "note" else Ink.TEXT]))
        self.list.setCurrentRow(current, self.list.selectionModel().SelectionFlag.NoUpdate)
        self.list.doItemsLayout()
        self.list.verticalScrollBar().setValue(scrolled)

    def _gather(self) -> list[Line]:
        showing, lines = self._showing, []
        if analysed := showing.analysed:
            summary = analysed.summary
            lines.append(Line(analysed.method.title, "heading"))
            if not analysed.complete:
                lines.append(Line(f"Unfinished, so this may change. {showing.why_empty()}", "note"))
            titles = {episode.number: episode.title for episode in analysed.evidence.episodes}
            heading = None
            for finding in sorted(summary.findings, key=lambda finding: finding.seizure or 0):
                if finding.seizure and finding.seizure != heading:
                    heading = finding.seizure
                    lines.append(Line(titles[heading], "heading"))
                contacts = analysed.network.contacts_of(finding.nodes)
                lines.append(Line(finding.text, time=finding.time, contacts=contacts))
            lines += [Line(text, "note") for text in summary.missing]
        comparison = self._comparing.comparison
        if lines and comparison and comparison.columns:
            lines.append(Line("Methods side by side", "heading"))
            lines += [Line(found.text, contacts=found.contacts) for found in comparison.findings]
            lines += [Line(text, "note") for text in comparison.missing]
        return lines

    def _go(self, item: QListWidgetItem) -> None:
        line, session = self.lines[self.list.row(item)], self._showing.session
        if line.time is not None:
            session.navigation.go_to(line.time)
        if line.contacts:
            session.selection.set(Selection(line.contacts))
