"""Curves over time, and ribbons of labelled intervals."""

import numpy as np
import pyqtgraph as pg
from PyQt6.QtCore import QPointF, QRectF, Qt
from PyQt6.QtGui import QColor, QPainter, QPaintEvent, QPen
from PyQt6.QtWidgets import QWidget

from ...analysis.timelines import Curve, Curves, Ink, Ribbon
from ...analysis.windows import nearest
from ...figures.palette import DASHES
from ..colour_scale import small
from ..parts import tip
from ..showing import Showing
from .plot import TrackPlot

Align = Qt.AlignmentFlag


class Legend(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.title = ""
        self.entries: list[tuple[str, QPen]] = []
        self.setFont(small(self.font(), 0.82))

    def set_entries(self, title: str, entries: list[tuple[str, QPen]]) -> None:
        self.title, self.entries = title, entries
        self.setToolTip(tip("\n".join([title, *(text for text, _ in entries)])))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        metrics, elide = self.fontMetrics(), Qt.TextElideMode.ElideRight
        line = metrics.ascent() + 2
        columns = 1 if (len(self.entries) + 1) * line <= self.height() else 2
        width = self.width() // columns
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            ink = painter.pen()
            painter.drawText(3, line, metrics.elidedText(self.title, elide, self.width() - 4))
            for index, (text, pen) in enumerate(self.entries):
                x, y = index % columns * width + 3, (index // columns + 2) * line
                painter.setPen(pen)
                painter.drawLine(QPointF(x, y - line / 3), QPointF(x + 17, y - line / 3))
                painter.setPen(ink)
                painter.drawText(x + 21, y, metrics.elidedText(text, elide, width - 24))


class CurvesPlot(TrackPlot):
    def __init__(self, showing: Showing) -> None:
        super().__init__(showing)
        self.track: Curves | None = None
        self.key = Legend()
        self.lines: list[pg.PlotCurveItem] = []

    def show_track(self, track: Curves) -> None:
        self.track = track
        while len(self.lines) < len(track.curves):
            self.lines.append(pg.PlotCurveItem())
            self.addItem(self.lines[-1])
        for line in self.lines[len(track.curves) :]:
            line.clear()
        pens = [self._pen(curve, index) for index, curve in enumerate(track.curves)]
        seen = [np.array([] if track.baseline is None else [track.baseline])]
        for line, curve, pen in zip(self.lines, track.curves, pens, strict=False):
            times, values = self._visible(curve, track.step)
            line.setData(times, values, connect="finite", pen=pen, antialias=len(times) < 1500)
            seen.append(values[np.isfinite(values)])
        if len(values := np.concatenate(seen)):
            self.box.setYRange(float(values.min()), float(values.max()), padding=0.18)
        self.key.set_entries(
            track.quantity, [(c.label, pen) for c, pen in zip(track.curves, pens, strict=True)]
        )

    def describe(self, time: float, y: float) -> str:
        if self.track is None:
            return ""
        lines = [f"{self.track.quantity} at {self.session.format_time(time, 1)}"]
        for curve in self.track.curves:
            row = nearest(curve.times, time, self.track.step / 2)
            if row is not None and np.isfinite(curve.values[row]):
                lines.append(f"{curve.label}: {curve.values[row]:.3g}")
        return "\n".join(lines)

    def drawBackground(self, painter: QPainter, exposed: QRectF) -> None:
        super().drawBackground(painter, exposed)
        if self.track and self.track.baseline is not None:
            painter.setPen(QColor(self.session.palette.value.rule))
            painter.drawLine(*(self.pixel(time, self.track.baseline) for time in self.span))

    def _pen(self, curve: Curve, index: int) -> QPen:
        pen = pg.mkPen(self.session.palette.value[curve.ink], width=1.5)
        if dashes := DASHES[index % len(DASHES)]:
            pen.setDashPattern(dashes)
        return pen

    def _visible(self, curve: Curve, step: float) -> tuple[np.ndarray, np.ndarray]:
        """The points in sight, broken at jumps, and thinned to two extremes for each pixel."""
        first, stop = np.searchsorted(curve.times, (self.span.start - step, self.span.stop + step))
        times, values = curve.times[first:stop], curve.values[first:stop].astype(float)
        jumps = np.flatnonzero(np.diff(times) > 1.5 * step) + 1
        if len(times) > 2 * self.width():
            columns = ((times - self.span.start) / self.span.duration * self.width()).astype(int)
            starts = np.union1d(np.unique(columns, return_index=True)[1], jumps)
            extremes = [np.fmin.reduceat(values, starts), np.fmax.reduceat(values, starts)]
            times, values = np.repeat(times[starts], 2), np.column_stack(extremes).ravel()
            jumps = 2 * np.searchsorted(starts, jumps)
        return np.insert(times, jumps, times[jumps]), np.insert(values, jumps, np.nan)


class RibbonPlot(TrackPlot):
    weight = 0

    def __init__(self, showing: Showing) -> None:
        super().__init__(showing)
        self.track = Ribbon("", ())
        self.key = Legend()
        self.getAxis("left").setTicks([[], []])

    def show_track(self, track: Ribbon) -> None:
        self.track = track
        self.key.set_entries(track.quantity, [])
        axis = self.fontMetrics().height() + 8 if self.getAxis("bottom").isVisible() else 0
        self.setFixedHeight(self.fontMetrics().height() + 8 + axis)

    def describe(self, time: float, y: float) -> str:
        return "\n".join(
            i.label for i in self.track.intervals if i.span.start <= time < i.span.stop
        )

    def drawBackground(self, painter: QPainter, exposed: QRectF) -> None:
        super().drawBackground(painter, exposed)
        palette = self.session.palette.value
        painter.setFont(self.font())
        for interval in self.track.intervals:
            band, colour = self.band(interval.span), QColor(palette[interval.ink])
            colour.setAlphaF(0.6)
            painter.fillRect(band, colour)
            if band.width() > self.fontMetrics().horizontalAdvance(interval.label) + 2:
                painter.setPen(QColor(palette[Ink.TEXT]))
                painter.drawText(band, Align.AlignCenter, interval.label)
