"""The connectivity matrix at the cursor."""

import math

import numpy as np
from PyQt6.QtCore import QEvent, QPointF, QRectF, Qt, pyqtSignal
from PyQt6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen
from PyQt6.QtWidgets import QWidget

from ..analysis.network import Network
from ..analysis.timelines import Ink
from .contact_symbols import mark_bars
from .link_panel import LinkPanel
from .node_axis import node_groups, node_labels, node_order
from .parts import chooser, offer, small
from .ranking import Ranking
from .showing import Showing

Align, Key = Qt.AlignmentFlag, Qt.Key
_ARROWS = {Key.Key_Left: (0, -1), Key.Key_Right: (0, 1), Key.Key_Up: (-1, 0), Key.Key_Down: (1, 0)}
_STRIP_PX = 10
"""Between the labels and the cells, for the marks."""


class MatrixCanvas(QWidget):
    pointed = pyqtSignal()

    def __init__(self, showing: Showing) -> None:
        super().__init__()
        self.showing = showing
        self.hovered: tuple[int, int] | None = None
        """The nodes under the pointer, source first."""
        self.cells = QRectF()
        self._order: list[int] = []
        self.setFont(small(self.font(), 0.8))
        self.setMouseTracking(True)
        self.setMinimumSize(120, 120)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setAccessibleName("Matrix: arrows choose a pair")

    def cell(self, source: int, target: int) -> QRectF:
        side = self.cells.width() / len(self._order)
        x, y = (self._order.index(node) * side for node in (target, source))
        return QRectF(self.cells.left() + x, self.cells.top() + y, side, side)

    def paintEvent(self, event: QPaintEvent) -> None:
        showing = self.showing
        network, matrix, scale = showing.network, showing.matrix, showing.link_scale
        palette = showing.session.palette.value
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(palette.paper))
            if not (network and matrix and scale):
                return
            self._order = node_order(network, by_region=showing.by_region.value)
            self._draw_axes(painter, network, directed=matrix.measure.directed)
            values = matrix.values[np.ix_(self._order, self._order)].astype(float)
            np.fill_diagonal(values, np.nan)
            painter.fillRect(self.cells, QColor(palette.rule))
            painter.drawImage(self.cells, scale.image(values))
            self._draw_divisions(painter, network)
            self._draw_marks(painter, network)
            self._draw_selection(painter, network)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.hovered = self._pair_at(event.position())
        self.pointed.emit()

    def leaveEvent(self, event: QEvent) -> None:
        self.hovered = None
        self.pointed.emit()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._select(self._pair_at(event.position()))

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and event.key() in _ARROWS:
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        order, pair = self._order, self.showing.pair
        if event.key() not in _ARROWS or len(order) < 2 or not self._is_drawn:
            super().keyPressEvent(event)
            return
        down, right = _ARROWS[event.key()] if pair else (0, 1)
        row, column = (order.index(node) for node in pair or order[:1] * 2)
        steps = 2 if (row + down - column - right) % len(order) == 0 else 1  # over the diagonal
        row, column = row + steps * down, column + steps * right
        self._select((order[row % len(order)], order[column % len(order)]))

    @property
    def _is_drawn(self) -> bool:
        return len(self._order) == len(self.showing.network or ())

    def _select(self, pair: tuple[int, int] | None) -> None:
        nodes = list(dict.fromkeys(pair or ()))
        self.showing.select(nodes, as_pair=len(nodes) == 2)

    def _pair_at(self, point: QPointF) -> tuple[int, int] | None:
        if not (self._order and self._is_drawn and self.cells.contains(point)):
            return None
        offset, last = point - self.cells.topLeft(), len(self._order) - 1
        row, column = (int(x * (last + 1) / self.cells.width()) for x in (offset.y(), offset.x()))
        return self._order[min(row, last)], self._order[min(column, last)]

    def _draw_axes(self, painter: QPainter, network: Network, *, directed: bool) -> None:
        """Lays the cells out too, in the room that the labels leave."""
        metrics, extent = self.fontMetrics(), min(self.width(), self.height())
        line = metrics.height()
        room = (extent - 60) / metrics.ascent()
        labels = node_labels(network, room, by_region=self.showing.by_region.value)
        widest = min(max(metrics.horizontalAdvance(text) for _, text in labels), extent // 4)
        margin = line + widest + _STRIP_PX + 4
        side = extent - margin - 4
        left, top = (self.width() - side + margin) // 2, (self.height() - side + margin) // 2
        self.cells = QRectF(left, top, side, side)

        painter.setPen(QColor(self.showing.session.palette.value[Ink.TEXT]))
        titles = ("From", "To") if directed else ("Contact", "Contact")
        painter.drawText(QRectF(left, top - margin, side, line), Align.AlignCenter, titles[1])
        places = [
            (
                place * side / len(network),
                metrics.elidedText(text, Qt.TextElideMode.ElideMiddle, widest + 1),
            )
            for place, text in labels
        ]
        for offset, text in places:
            box = QRectF(left - margin, top + offset - line, margin - _STRIP_PX - 2, 2 * line)
            painter.drawText(box, Align.AlignRight | Align.AlignVCenter, text)
        painter.save()
        painter.translate(left, top)
        painter.rotate(-90)
        painter.drawText(QRectF(-side, -margin, side, line), Align.AlignCenter, titles[0])
        for offset, text in places:
            box = QRectF(_STRIP_PX + 2, offset - line, margin, 2 * line)
            painter.drawText(box, Align.AlignVCenter, text)
        painter.restore()

    def _draw_divisions(self, painter: QPainter, network: Network) -> None:
        cells = self.cells
        painter.setPen(QPen(QColor(self.showing.session.palette.value.paper), 0))
        for group in node_groups(network, by_region=self.showing.by_region.value)[1:]:
            offset = group.first * cells.width() / len(network)
            x, y = cells.left() + offset, cells.top() + offset
            painter.drawLine(QPointF(x, cells.top()), QPointF(x, cells.bottom()))
            painter.drawLine(QPointF(cells.left(), y), QPointF(cells.right(), y))

    def _draw_marks(self, painter: QPainter, network: Network) -> None:
        palette = self.showing.session.palette.value
        for node, colour, distance, thickness in mark_bars(network, palette):
            cell = self.cell(node, node)
            left, top = self.cells.left() - distance, self.cells.top() - distance
            painter.fillRect(QRectF(left, cell.top(), thickness, cell.height()), colour)
            painter.fillRect(QRectF(cell.left(), top, cell.width(), thickness), colour)

    def _draw_selection(self, painter: QPainter, network: Network) -> None:
        showing, cells = self.showing, self.cells
        selected = np.flatnonzero(network.touching(showing.session.selection.value.channels))
        pairs = [showing.pair] if showing.pair else [(node, node) for node in selected.tolist()]
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for pair in pairs:
            cell = self.cell(*pair)
            bands = [
                QRectF(cells.left(), cell.top(), cells.width(), cell.height()),
                QRectF(cell.left(), cells.top(), cell.width(), cells.height()),
            ]
            if len(pairs) <= 2:
                painter.setPen(QPen(QColor(150, 150, 150, 200), 0))
                painter.drawRects(bands)
            for colour, width in (("white", 4), (showing.session.palette.value.accent, 2)):
                painter.setPen(QPen(QColor(colour), width))
                painter.drawRect(cell.adjusted(-2, -2, 2, 2))


class MatrixView(LinkPanel):
    def __init__(self, showing: Showing) -> None:
        canvas, order = MatrixCanvas(showing), chooser("Order of the contacts", 9)
        super().__init__(showing, canvas, order)
        self.order = order
        order.activated.connect(lambda: showing.by_region.set(order.currentData()))
        canvas.pointed.connect(self._read_out)
        self.ranking = Ranking(showing)
        self.content.addWidget(self.ranking)

    def refresh(self) -> None:
        super().refresh()
        orders = [("By electrode", False), ("By region", True)]
        offer(self.order, orders, self.showing.by_region.value)
        self._read_out()
        ranked = self.showing.links is None and self.ranking.score is not None
        for control in (self.choice, self.order, self.caption, self.bar):
            control.setVisible(not ranked)
        if ranked:
            self.content.setCurrentWidget(self.ranking)
            self.ranking.update()

    def _read_out(self) -> None:
        showing = self.showing
        network, matrix, pair = showing.network, showing.matrix, self.canvas.hovered or showing.pair
        if not (network and matrix):
            return
        text = ""
        if pair and max(pair) < len(network) and pair[0] != pair[1]:
            link = (" → " if matrix.measure.directed else " – ").join(
                network.names[n] for n in pair
            )
            value = float(matrix.values[pair])
            amount = "no signal" if math.isnan(value) else f"{value:.3g} {matrix.measure.unit}"
            text = f"{link}: {amount}"
        self.caption.setText(f"{text}\n{self.when()}")
