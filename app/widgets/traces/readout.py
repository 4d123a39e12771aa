"""The cursor, and the line under the traces that says what it points at."""

import math

from PyQt6.QtCore import QPointF, QRectF
from PyQt6.QtGui import QColor, QPainter, QPen, QPolygonF

from ...analysis.timelines import Ink
from ...model.clock import format_elapsed
from ...model.display import Display
from .frame import Frame
from .loader import Picture
from .strokes import RIGHT, text_width, upright, write

READOUT_HEIGHT = 18


def reading(picture: Picture, time: float, row: int | None) -> str:
    """The cursor's time and the row's value there, as filtered and re-referenced."""
    frame = picture.frame
    clock = frame.patient.as_read.clock if frame.display.clock_time else None
    when = f"{clock.day(time)} {clock.time_of_day(time, 3)}" if clock else format_elapsed(time, 3)
    if row is None or picture.page is None or not frame.span.start <= time <= frame.span.stop:
        return f"Cursor {when}"
    low, high = picture.page.values_at(row, time)
    value = " to ".join(dict.fromkeys(map(_number, (low, high)))) + f" {frame.rows[row].unit}"
    return f"Cursor {when} · {frame.rows[row].name}: {'no signal' if math.isnan(low) else value}"


def draw_cursor(painter: QPainter, frame: Frame, time: float) -> None:
    if not frame.span.start <= time <= frame.span.stop:
        return
    x, plot, colour = frame.x_of(time), frame.plot, QColor(frame.palette.accent)
    upright(painter, x, plot.top(), plot.bottom(), QPen(colour, 1))
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setBrush(colour)
    tip = math.floor(x * frame.ratio) / frame.ratio + 0.5
    corners = ((tip - 4, plot.top()), (tip + 4, plot.top()), (tip, plot.top() + 5))
    painter.drawPolygon(QPolygonF([QPointF(*corner) for corner in corners]))
    painter.restore()


def draw_readout(painter: QPainter, box: QRectF, frame: Frame, text: str) -> None:
    write(painter, box, text, frame.palette[Ink.TEXT])
    rest = box.adjusted(text_width(painter, text) + 16, 0, 0, 0)
    settings = _settings(frame.display)
    if rest.width() >= text_width(painter, settings):
        write(painter, rest, settings, frame.palette[Ink.MUTED], RIGHT)


def _settings(display: Display) -> str:
    parts = (
        display.montage.reference.caption,
        display.high_pass and f"high-pass {display.high_pass:g} Hz",
        display.low_pass and f"low-pass {display.low_pass:g} Hz",
        display.notch and "notch",
        f"{display.microvolts_per_mm:g} µV/mm",
    )
    return " · ".join(part for part in parts if isinstance(part, str))


def _number(value: float) -> str:
    return (f"{value:.1f}" if abs(value) >= 1 else f"{value:.2g}").replace("-", "−")
