"""The highest contacts as bars, which stand in for the matrix of a method that has none."""

import numpy as np
from PyQt6.QtCore import QPointF, QRectF
from PyQt6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent
from PyQt6.QtWidgets import QWidget

from ..analysis.summary import Score
from ..analysis.timelines import Ink
from .contact_symbols import draw_contact
from .showing import Showing
from .traces.strokes import RIGHT, small_font, text_width, tint, write

_LINE_PX = 19
_HEADING_LINES = 2


class Ranking(QWidget):
    def __init__(self, showing: Showing) -> None:
        super().__init__(accessibleName="The highest contacts")
        self._showing = showing

    @property
    def score(self) -> Score | None:
        analysed = self._showing.analysed
        scores = analysed.summary.scores if analysed else []
        return next((score for score in scores if np.isfinite(score.values).any()), None)

    @property
    def nodes(self) -> list[int]:
        """As many as there is room for, the highest first."""
        if (score := self.score) is None:
            return []
        order = np.argsort(-score.values, kind="stable")
        room = max(self.height() // _LINE_PX - _HEADING_LINES, 0)
        return order[np.isfinite(score.values[order])][:room].tolist()

    def line(self, place: int) -> QRectF:
        return QRectF(6, (place + _HEADING_LINES) * _LINE_PX, self.width() - 12, _LINE_PX)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        for place, node in enumerate(self.nodes):
            if self.line(place).contains(event.position()):
                self._showing.select([node])

    def paintEvent(self, event: QPaintEvent) -> None:
        score, palette = self.score, self._showing.session.palette.value
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(palette.paper))
            if score is None:
                return
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setFont(small_font(self))
            write(painter, self.line(-2), score.measure.quantity, palette[Ink.TEXT])
            write(
                painter,
                self.line(-1),
                "Highest overall, not at the cursor",
                palette[Ink.MUTED],
            )
            self._draw_bars(painter, score)

    def _draw_bars(self, painter: QPainter, score: Score) -> None:
        network, session, nodes = self._showing.network, self._showing.session, self.nodes
        if network is None or not nodes:
            return
        palette, selected = (
            session.palette.value,
            network.touching(session.selection.value.channels),
        )
        left = 30 + max(text_width(painter, network.names[node]) for node in nodes)
        room = self.width() - left - text_width(painter, "0.00000") - 12
        highest = float(score.values[nodes[0]])
        for place, node in enumerate(nodes):
            line, value = self.line(place), float(score.values[node])
            if selected[node]:
                painter.fillRect(line, tint(palette.accent, 0.2))
            marks = network.patient.marks_on(*network.contacts[node])
            draw_contact(painter, palette, QPointF(14, line.center().y()), 6.5, marks)
            write(painter, line.adjusted(20, 0, 0, 0), network.names[node], palette[Ink.TEXT])
            length = room * value / highest if value > 0 else 0
            bar = QRectF(left, line.top() + 4, length, _LINE_PX - 8)
            painter.fillRect(bar, QColor(palette[Ink.MUTED]))
            write(painter, line, f"{value:.3g}", palette[Ink.TEXT], RIGHT)
