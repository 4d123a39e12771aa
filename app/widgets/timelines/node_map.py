"""A value per contact and window, as a picture."""

import math

import numpy as np
import pyqtgraph as pg
from PyQt6.QtCore import QPointF, QRectF, Qt
from PyQt6.QtGui import QColor, QPainter, QPen
from PyQt6.QtWidgets import QWidget

from ...analysis.resolution import map_columns
from ...analysis.timelines import Ink, Marker, NodeMap
from ...analysis.windows import nearest
from ..colour_scale import ColourBar
from ..contact_symbols import mark_bars
from ..node_axis import node_labels
from ..parts import column
from ..showing import Showing
from .plot import TrackPlot

_MOST_LABELS = 6


class MapPlot(TrackPlot):
    weight = 5

    def __init__(self, showing: Showing) -> None:
        super().__init__(showing)
        self.track: NodeMap | None = None
        self._image = pg.ImageItem()
        self.addItem(self._image)
        self.box.invertY()
        self._bar = ColourBar(lines=3)
        self.key = QWidget()
        self.key.setLayout(column(self._bar, None))

    def show_track(self, track: NodeMap) -> None:
        network = self.showing.network
        assert network is not None
        self.track, scale = track, self.showing.scale_of(track)
        self._bar.set_scale(scale if np.isfinite(track.values).any() else None)
        columns = map_columns(track, self.span, max(self.width(), 200))
        self._image.setImage(scale.rgba(columns), autoLevels=False, levels=None)
        self._image.setRect(QRectF(self.span.start, 0, self.span.duration, len(network)))
        self.box.setYRange(0, len(network), padding=0)
        room = self.box.height() / self.fontMetrics().ascent()
        axis = self.getAxis("left")
        axis.setTicks([node_labels(network, room, by_region=False), []])
        axis.setStyle(tickLength=0, tickTextOffset=12, hideOverlappingLabels=False)

    def describe(self, time: float, y: float) -> str:
        track, network = self.track, self.showing.network
        row = nearest(track.times, time, track.step / 2) if track else None
        if not (track and network and row is not None and 0 <= y < len(network)):
            return ""
        value = float(track.values[row, int(y)])
        when = self.session.format_time(float(track.times[row]), 2)
        amount = "not computed" if math.isnan(value) else f"{value:.3g}"
        return f"{network.names[int(y)]} at {when}\n{track.quantity}: {amount}"

    def picked(self, y: float) -> None:
        if 0 <= y < len(self.showing.network or ()):
            self.showing.select([int(y)])

    def drawForeground(self, painter: QPainter, exposed: QRectF) -> None:
        network, palette = self.showing.network, self.session.palette.value
        if network is None or self.track is None or len(network) != self.track.values.shape[1]:
            return
        area = self.box.sceneBoundingRect()
        height = area.height() / len(network)
        for node, colour, distance, thickness in mark_bars(network, palette):
            bar = QRectF(area.left() - distance, area.top() + node * height, thickness, height)
            painter.fillRect(bar, colour)
        super().drawForeground(painter, exposed)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(QColor(palette.paper), 1))
        painter.setBrush(QColor(palette.accent))
        selected = network.touching(self.session.selection.value.channels)
        for node in np.flatnonzero(selected).tolist():
            y = area.top() + (node + 0.5) * height
            for x, inwards in ((area.left(), 8), (area.right(), -8)):
                painter.drawPolygon(QPointF(x, y - 5), QPointF(x + inwards, y), QPointF(x, y + 5))
        markers = [m for m in self.track.markers if self.span.start <= m.time <= self.span.stop]
        centres = (self.pixel(marker.time, marker.node + 0.5) for marker in markers[:_MOST_LABELS])
        taken = [QRectF(centre.x() - 5, centre.y() - 5, 10, 10) for centre in centres]
        for marker in markers:
            self._draw_marker(painter, marker, taken if len(markers) <= _MOST_LABELS else None)

    def _draw_marker(self, painter: QPainter, marker: Marker, taken: list[QRectF] | None) -> None:
        """With its label where no earlier one is, unless there are too many to label."""
        palette, area = self.session.palette.value, self.box.sceneBoundingRect()
        centre, radius = self.pixel(marker.time, marker.node + 0.5), 4.5 if taken is not None else 2
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for colour, width in ((palette.paper, 3.5), (palette[marker.ink], 1.8)):
            painter.setPen(QPen(QColor(colour), width * radius / 4.5))
            painter.drawEllipse(centre, radius, radius)
        if taken is None or not marker.label:
            return
        metrics = self.fontMetrics()
        width, line = metrics.horizontalAdvance(marker.label) + 8, metrics.height()
        boxes = [
            QRectF(centre.x() + dx, centre.y() + line * (lines - 0.5), width, line)
            for lines in (0, -1.1, 1.1, -2.2, 2.2)
            for dx in (9, -9 - width)
        ]
        free = (b for b in boxes if area.contains(b) and not any(map(b.intersects, taken)))
        taken.append(next(free, boxes[0]))
        painter.setPen(QPen(QColor(palette[marker.ink]), 1))
        painter.setBrush(QColor(palette.paper))
        painter.drawRoundedRect(taken[-1], 3, 3)
        painter.setPen(QColor(palette[Ink.TEXT]))
        painter.setFont(self.font())
        painter.drawText(taken[-1], Qt.AlignmentFlag.AlignCenter, marker.label)
