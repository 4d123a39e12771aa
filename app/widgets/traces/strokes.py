"""Small pieces of drawing that the traces, the overview and the spectrogram share."""

import math

from PyQt6.QtCore import QPointF, QRectF, Qt
from PyQt6.QtGui import QBrush, QColor, QFont, QFontMetricsF, QPainter, QPen, QPixmap
from PyQt6.QtWidgets import QWidget

from ...analysis.timelines import Ink
from ...figures.palette import Palette
from ...model.clock import Clock
from ...model.events import Span
from ...model.ticks import time_ticks

LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
CENTRE = Qt.AlignmentFlag.AlignCenter
_TICK = 4


def tint(colour: str, opacity: float) -> QColor:
    tinted = QColor(colour)
    tinted.setAlphaF(opacity)
    return tinted


def small_font(widget: QWidget) -> QFont:
    font = widget.font()
    font.setPixelSize(max(round(widget.fontInfo().pixelSize() * 0.9), 11))
    return font


def blank_layer(widget: QWidget, colour: str, width: float | None = None) -> QPixmap:
    """For what stays put while the cursor moves, at the screen's own resolution."""
    ratio = widget.devicePixelRatioF()
    layer = QPixmap(
        math.ceil((width or widget.width()) * ratio), math.ceil(widget.height() * ratio)
    )
    layer.setDevicePixelRatio(ratio)
    layer.fill(QColor(colour))
    return layer


def write(
    painter: QPainter, box: QRectF, text: str, colour: str, align: Qt.AlignmentFlag = LEFT
) -> None:
    """One line, shortened with an ellipsis if it does not fit."""
    metrics = QFontMetricsF(painter.font())
    text = metrics.elidedText(" ".join(text.split()), Qt.TextElideMode.ElideRight, box.width())
    painter.setPen(QColor(colour))
    painter.drawText(box, align | Qt.TextFlag.TextDontClip, text)


def text_width(painter: QPainter, text: str) -> float:
    return QFontMetricsF(painter.font()).horizontalAdvance(text) + 1


def upright(painter: QPainter, x: float, top: float, bottom: float, pen: QPen) -> None:
    pen.setCapStyle(Qt.PenCapStyle.FlatCap)
    painter.setPen(pen)
    painter.drawLine(QPointF(x, top), QPointF(x, bottom))


def hatch(painter: QPainter, box: QRectF, palette: Palette) -> None:
    """The look of a gap."""
    painter.fillRect(box, QColor(palette.panel))
    painter.fillRect(box, QBrush(tint(palette[Ink.MUTED], 0.55), Qt.BrushStyle.BDiagPattern))


def draw_time_axis(
    painter: QPainter, strip: QRectF, span: Span, clock: Clock | None, palette: Palette
) -> None:
    """Ticks hang from the top of `strip`. Labels stay within it and never touch."""
    most = max(int(strip.width() / (text_width(painter, "00:00:00.0") + 12)), 2)
    free_from = -math.inf
    for time, label in time_ticks(span, clock, most):
        x = strip.left() + (time - span.start) / span.duration * strip.width()
        upright(painter, x, strip.top(), strip.top() + _TICK, QPen(QColor(palette[Ink.MUTED])))
        width = text_width(painter, label)
        left = min(max(x - width / 2, strip.left()), strip.right() - width)
        if left >= free_from:
            box = QRectF(left, strip.top() + _TICK, width, strip.height() - _TICK)
            write(painter, box, label, palette[Ink.MUTED], CENTRE)
            free_from = box.right() + 8
