"""One track's plot: the time axis, seizures, gaps, nights, the page and the cursor."""

from typing import Any

import pyqtgraph as pg
from PyQt6.QtCore import QEvent, QPointF, QRectF, Qt
from PyQt6.QtGui import QBrush, QColor, QMouseEvent, QPainter, QPen, QWheelEvent
from PyQt6.QtWidgets import QFrame, QToolTip, QWidget

from ...analysis.timelines import Ink
from ...model.events import Span
from ...model.ticks import time_ticks
from ..parts import small, tip
from ..showing import Showing

_AXIS_WIDTH_PX = 62
_NIGHTS_FROM_S = 3600
_SHORTEST_SPAN_S = 2.0


class TrackPlot(pg.PlotWidget):
    """A subclass fills it with a track, and sets `key`, which stands to its right."""

    key: QWidget
    weight = 3
    """Its share of the height."""

    def __init__(self, showing: Showing) -> None:
        super().__init__(enableMenu=False)
        self.showing, self.session = showing, showing.session
        self.span = Span(0.0, 1.0)
        self.box = self.getPlotItem().getViewBox()
        self.box.disableAutoRange()
        self.getPlotItem().hideButtons()
        self.getPlotItem().setContentsMargins(0, 2, 4, 0)
        self.getAxis("left").setWidth(_AXIS_WIDTH_PX)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setFont(small(self.font(), 0.8))
        self._grabbed: float | None = None

    def show_track(self, track: Any) -> None:
        raise NotImplementedError

    def describe(self, time: float, y: float) -> str:
        return ""

    def picked(self, y: float) -> None:
        """A click, after the cursor has moved to it."""

    def present(self, track: Any, span: Span, *, with_axis: bool) -> None:
        palette = self.session.palette.value
        self.span = span
        self.setBackground(palette.paper)
        for side in ("left", "bottom"):
            axis = self.getAxis(side)
            axis.setPen(palette.rule)
            axis.setTextPen(palette[Ink.TEXT])
            axis.setStyle(tickFont=self.font(), tickLength=3)
        self.getPlotItem().showAxis("bottom", with_axis)
        ticks = time_ticks(span, self.session.clock, max(self.width() // 95, 2))
        self.getAxis("bottom").setTicks([ticks, []])
        self.box.setXRange(*span, padding=0)
        self.show_track(track)
        self.viewport().update()

    def pixel(self, time: float, y: float = 0.0) -> QPointF:
        return self.box.mapViewToScene(QPointF(time, y))

    def drawBackground(self, painter: QPainter, exposed: QRectF) -> None:
        super().drawBackground(painter, exposed)
        recording, palette = self.session.recording, self.session.palette.value
        if recording.clock and self.span.duration >= _NIGHTS_FROM_S:
            for night in recording.clock.nights(recording.duration):
                painter.fillRect(self.band(night), QColor(palette.night))
        for gap in recording.gaps:
            painter.fillRect(
                self.band(gap), QBrush(QColor(palette.rule), Qt.BrushStyle.BDiagPattern)
            )

    def drawForeground(self, painter: QPainter, exposed: QRectF) -> None:
        palette, navigation = self.session.palette.value, self.session.navigation
        painter.setClipRect(self.box.sceneBoundingRect())
        colour = QColor(palette[Ink.SEIZURE])
        for seizure in self.session.patient.seizures:
            self._draw_line(painter, seizure.onset, QPen(colour, 1.5))
            if seizure.end is not None:
                self._draw_line(painter, seizure.end, QPen(colour, 1.5, Qt.PenStyle.DashLine))
        page = self.band(navigation.page)
        page.setTop(page.bottom() - 3)
        painter.fillRect(page, QColor(palette.accent))
        self._draw_line(painter, navigation.cursor, QPen(QColor(palette.paper), 3))
        self._draw_line(painter, navigation.cursor, QPen(QColor(palette.accent), 1.5))

    def viewportEvent(self, event: QEvent) -> bool:
        if event.type() != QEvent.Type.ToolTip:
            return super().viewportEvent(event)
        point = self.box.mapSceneToView(QPointF(event.pos()))
        text = self.describe(point.x(), point.y())
        QToolTip.showText(event.globalPos(), tip(text), self)
        return True

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point = self.box.mapSceneToView(event.position())
        self._grabbed = point.x() if event.button() != Qt.MouseButton.LeftButton else None
        if self._grabbed is None and self.span.start <= point.x() <= self.span.stop:
            self.session.navigation.go_to(point.x())
            self.picked(point.y())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        time = self.box.mapSceneToView(event.position()).x()
        if event.buttons() & Qt.MouseButton.LeftButton:
            self.session.navigation.go_to(min(max(time, self.span.start), self.span.stop))
        elif event.buttons() and self._grabbed is not None:
            self._look_at(self.span.start + self._grabbed - time, self.span.duration)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._grabbed = None

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        anchor = self.box.mapSceneToView(event.position()).x()
        factor = max(0.8 ** (event.angleDelta().y() / 120), _SHORTEST_SPAN_S / self.span.duration)
        self._look_at(anchor - (anchor - self.span.start) * factor, self.span.duration * factor)

    def _look_at(self, start: float, length: float) -> None:
        duration = self.session.recording.duration
        start = max(min(start, duration - length), 0.0)
        self.showing.timeline_span.set(Span(start, min(start + length, duration)))

    def band(self, span: Span) -> QRectF:
        area = self.box.sceneBoundingRect()
        left = max(self.pixel(span.start).x(), area.left())
        right = min(self.pixel(span.stop).x(), area.right())
        return QRectF(left, area.top(), max(right - left, 0), area.height())

    def _draw_line(self, painter: QPainter, time: float, pen: QPen) -> None:
        if self.span.start <= time <= self.span.stop:
            area, x = self.box.sceneBoundingRect(), self.pixel(time).x()
            painter.setPen(pen)
            painter.drawLine(QPointF(x, area.top()), QPointF(x, area.bottom()))
