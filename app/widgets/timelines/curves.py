"""Curves over time, and ribbons of labelled intervals."""

import textwrap

import numpy as np
import pyqtgraph as pg
from PyQt6.QtCore import QPointF, QRectF, Qt
from PyQt6.QtGui import QColor, QPainter, QPaintEvent, QPen
from PyQt6.QtWidgets import QWidget

from ...analysis.timelines import Curve, Curves, Ink, Ribbon
from ...analysis.windows import nearest
from ...figures.palette import DASH_OF
from ..parts import small, tip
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
        metrics, elide = self.fontMetrics(), Qt.TextElideMode.ElideMiddle  # the unit comes last
        line = metrics.ascent() + 2
        title = self._title_lines(self.height() // line - len(self.entries))
        columns = 1 if (len(self.entries) + len(title)) * line <= self.height() else 2
        width = self.width() // columns
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            ink = painter.pen()
            for index, text in enumerate(title, start=1):
                painter.drawText(3, index * line, metrics.elidedText(text, elide, self.width() - 4))
            for index, (text, pen) in enumerate(self.entries):
                x, y = index % columns * width + 3, (index // columns + len(title) + 1) * line
                painter.setPen(pen)
                painter.drawLine(QPointF(x, y - line / 3), QPointF(x + 17, y - line / 3))
                painter.setPen(ink)
                painter.drawText(x + 21, y, metrics.elidedText(text, elide, width - 24))

    def _title_lines(self, room: int) -> list[str]:
        """Two if it needs them and there is room for so many."""
        if room < 2 or self.fontMetrics().horizontalAdvance(self.title) <= self.width() - 4:
            return [self.title]
        return textwrap.wrap(self.title, len(self.title) * 2 // 3)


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
        pens = [self._pen(curve) for curve in track.curves]
        seen = [np.array([] if track.baseline is None else [track.baseline])]
        for line, curve, pen in zip(self.lines, track.curves, pens, strict=False):
            times, values = self._visible(curve, track.step)
            line.setData(times, values, connect="finite", pen=pen, antialias=len(times) < 1500)
            seen.append(values[np.isfinite(values)])
        if len(values := np.concatenate(seen)):
            self.box.setYRange(float(values.min()), float(values.max()), padding=0.18)
            self._label_axis()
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

    def _label_axis(self) -> None:
        """pyqtgraph's own labels run into each other on a low plot."""
        from matplotlib.ticker import MaxNLocator  # loaded by the time that there are results

        (low, high), height = self.box.viewRange()[1], max(self.box.height(), 1)
        line = self.fontMetrics().height()
        steps = MaxNLocator(max(int(height / line / 1.3), 2), steps=[1, 2, 5, 10], min_n_ticks=2)
        edge = (high - low) * min(0.3 * line / height, 0.1)
        ticks = [t for t in steps.tick_values(low, high) if low + edge <= t <= high - edge]
        while len(ticks) > 1 and (ticks[1] - ticks[0]) / (high - low) * height < 0.8 * line:
            ticks = ticks[::2]
        self.getAxis("left").setTicks([[(t, f"{round(t, 12) + 0:g}") for t in ticks], []])

    def _pen(self, curve: Curve) -> QPen:
        pen = pg.mkPen(self.session.palette.value[curve.ink], width=1.5)
        if dashes := DASH_OF[curve.ink]:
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
