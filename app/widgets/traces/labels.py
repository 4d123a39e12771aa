"""The channel labels beside the traces, with a symbol for each mark."""

import math
from collections.abc import Collection

from PyQt6.QtCore import QLineF, QPointF, QRectF, Qt
from PyQt6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen

from ...analysis.rows import TraceRow
from ...analysis.timelines import Ink
from ...figures.palette import Palette
from ...model.marks import Mark
from ...model.patient import Patient
from .frame import Frame
from .strokes import RIGHT, tint, write

_INKS = {
    Mark.SOZ: Ink.SOZ,
    Mark.NEIGHBOUR: Ink.NEIGHBOUR,
    Mark.RESECTED: Ink.RESECTED,
    Mark.BAD: Ink.BAD,
}
_SYMBOL_X = {Mark.SOZ: 8, Mark.NEIGHBOUR: 8, Mark.RESECTED: 18, Mark.BAD: 28}
_SYMBOLS_WIDTH = 34
_PADDING = 6
_WIDEST_NAME = 140
_SMALLEST_TEXT = 9


def trace_colour(patient: Patient, row: TraceRow, palette: Palette) -> str:
    for mark in (Mark.BAD, Mark.SOZ):
        if not patient.marks.contacts(mark).isdisjoint(row.channels):
            return palette[_INKS[mark]]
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
        for mark in marks:
            centre = QPointF(_SYMBOL_X[mark], y)
            _draw_symbol(painter, mark, centre, min(3.5, height / 2.5), palette[_INKS[mark]])
        crowded = index % every or any(abs(index - other) < every for other in selected)
        if index in selected or not crowded:
            font.setBold(index in selected or Mark.SOZ in marks)
            font.setStrikeOut(Mark.BAD in marks)
            font.setItalic(not row.electrode)
            painter.setFont(font)
            box = lane.adjusted(_SYMBOLS_WIDTH, 0, -_PADDING, 0)
            write(painter, box, row.name, trace_colour(patient, row, palette), RIGHT)
    painter.restore()


def _draw_symbol(painter: QPainter, mark: Mark, at: QPointF, size: float, colour: str) -> None:
    """A disc for the SOZ, a ring for a neighbour, a square if resected and a cross if bad."""
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(QPen(QColor(colour), 1.4))
    painter.setBrush(QColor(colour) if mark is Mark.SOZ else Qt.BrushStyle.NoBrush)
    box = QRectF(at.x() - size, at.y() - size, 2 * size, 2 * size)
    if mark is Mark.RESECTED:
        painter.drawRect(box)
    elif mark is Mark.BAD:
        painter.drawLine(QLineF(box.topLeft(), box.bottomRight()))
        painter.drawLine(QLineF(box.bottomLeft(), box.topRight()))
    else:
        painter.drawEllipse(box)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
