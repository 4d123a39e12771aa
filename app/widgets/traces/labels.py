"""The channel labels beside the traces, with a symbol for each mark."""

import math
from collections.abc import Collection

from PyQt6.QtCore import QPointF, QRectF
from PyQt6.QtGui import QColor, QFont, QFontMetricsF, QPainter

from ...analysis.rows import TraceRow
from ...analysis.timelines import Ink
from ...figures.palette import Palette
from ...model.marks import Mark
from ...model.patient import Patient
from ..contact_symbols import draw_contact
from .frame import Frame
from .strokes import RIGHT, tint, write

_SYMBOLS_WIDTH = 19
_PADDING = 6
_WIDEST_NAME = 140
_SMALLEST_TEXT = 9


def trace_colour(patient: Patient, row: TraceRow, palette: Palette) -> str:
    for mark, ink in ((Mark.BAD, Ink.BAD), (Mark.SOZ, Ink.SOZ)):
        if not patient.marks.contacts(mark).isdisjoint(row.channels):
            return palette[ink]
    return palette.trace


def describe(patient: Patient, row: TraceRow) -> str:
    recording = patient.recording
    labels = ", ".join(recording.channels[recording.index[name]].label for name in row.channels)
    lines = [
        f"{row.name}: {row.kind.value}, {row.rate:g} Hz, {row.unit or 'unit unknown'}",
        f"In the file: {labels}",
    ]
    if marks := patient.marks_on(*row.channels):
        lines.append("Marked as " + ", ".join(mark.caption for mark in marks))
    return "\n".join(lines)


def gutter_width(rows: Collection[TraceRow], font: QFont) -> int:
    """For all rows, so that the plot holds still while they scroll."""
    bold = QFont(font)
    bold.setBold(True)
    widest = max(map(QFontMetricsF(bold).horizontalAdvance, (r.name for r in rows)), default=0)
    return math.ceil(min(max(widest, 30), _WIDEST_NAME)) + _SYMBOLS_WIDTH + _PADDING + 2


def draw_labels(
    painter: QPainter, frame: Frame, patient: Patient, selected: Collection[int]
) -> None:
    """Where rows are too close for every name, selected ones come first and the rest thin out."""
    palette, height = frame.palette, frame.row_height
    painter.save()
    font = painter.font()
    font.setPixelSize(max(min(font.pixelSize(), int(height)), _SMALLEST_TEXT))
    every = math.ceil(_SMALLEST_TEXT / height)
    for index, row in enumerate(frame.rows):
        y = frame.y_of(index)
        lane = QRectF(0, y - height / 2, frame.plot.left(), height)
        if index in selected:
            painter.fillRect(lane, tint(palette.accent, 0.2))
        if index and row.electrode != frame.rows[index - 1].electrode:
            width = lane.width() if every == 1 else _SYMBOLS_WIDTH
            painter.fillRect(QRectF(0, round(lane.top()), width, 1), QColor(palette.rule))
        marks = patient.marks_on(*row.channels)
        if marks:
            _draw_symbol(painter, frame, marks, y)
        crowded = index % every or any(abs(index - other) < every for other in selected)
        if index in selected or not crowded:
            font.setBold(index in selected or Mark.SOZ in marks)
            font.setStrikeOut(Mark.BAD in marks)
            font.setItalic(not row.electrode)
            painter.setFont(font)
            box = lane.adjusted(_SYMBOLS_WIDTH, 0, -_PADDING, 0)
            write(painter, box, row.name, trace_colour(patient, row, palette), RIGHT)
    painter.restore()


def _draw_symbol(painter: QPainter, frame: Frame, marks: Collection[Mark], y: float) -> None:
    """The same as on the electrodes."""
    radius = min(max(frame.row_height / 2 - 1.5, 2), 6.5)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    draw_contact(painter, frame.palette, QPointF(_SYMBOLS_WIDTH / 2, y), radius, marks)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
