"""The plot with its markers, axis and scale: what stays put while the cursor moves."""

from collections.abc import Collection, Sequence

from PyQt6.QtCore import QPointF, QRectF, Qt
from PyQt6.QtGui import QColor, QImage, QPainter, QPen

from ...analysis.pages import Page
from ...analysis.timelines import Ink
from ...model.clock import Clock, format_duration
from ...model.events import Seizure, Span
from ...model.patient import Patient
from ...model.ticks import round_times, tick_step
from .frame import Frame
from .loader import Picture
from .markers import draw_markers, markers_on, shade_seizures
from .strokes import CENTRE, LEFT, draw_time_axis, hatch, text_width, tint, upright, write

AXIS_HEIGHT = 20
SCALE_WIDTH = 24
_BAR_MICROVOLTS = tuple(digit * 10.0**power for power in range(-1, 7) for digit in (1, 2, 5))
_SHORTEST_BAR_MM = 8
_CLOSEST_GRID = 14


def draw_sheet(
    painter: QPainter,
    picture: Picture,
    patient: Patient,
    seizures: Sequence[Seizure],
    selected: Collection[int],
) -> None:
    """On the panel's colour. `seizures` may differ from the patient's while one is dragged."""
    frame = picture.frame
    plot, palette = frame.plot, frame.palette
    clock = patient.as_read.clock if frame.display.clock_time else None
    painter.fillRect(plot, QColor(palette.paper))
    shade_seizures(painter, frame, seizures)
    _draw_grid(painter, frame, clock)
    for row in selected:
        top = frame.y_of(row) - frame.row_height / 2
        lane = QRectF(plot.left(), top, plot.width(), frame.row_height)
        painter.fillRect(lane, tint(palette.accent, 0.08))
    _draw_gaps(painter, frame)
    if picture.pixels is not None:
        height, width = picture.pixels.shape
        image = QImage(
            picture.pixels.data, width, height, QImage.Format.Format_ARGB32_Premultiplied
        )
        image.setDevicePixelRatio(frame.ratio)
        painter.drawImage(plot.topLeft(), image)
        _draw_scale_bar(painter, frame)
    painter.setPen(QColor(palette.rule))
    painter.drawRect(plot.adjusted(-1, -1, 0, 0))
    draw_markers(painter, frame, markers_on(frame.span, patient, seizures))
    if picture.page is not None:
        _draw_ranges(painter, frame, picture.page)
    strip = QRectF(plot.left(), plot.bottom(), plot.width(), AXIS_HEIGHT)
    draw_time_axis(painter, strip, frame.span, clock, palette)
    caption = QRectF(6, strip.top() + 4, plot.left() - 10, AXIS_HEIGHT - 4)
    write(painter, caption, "Clock" if clock else "Elapsed", palette[Ink.MUTED], LEFT)
    if picture.message:
        painter.setPen(QColor(palette[Ink.TEXT]))
        wrapped = CENTRE | Qt.TextFlag.TextWordWrap
        painter.drawText(plot.adjusted(24, 0, -24, 0), wrapped, picture.message)


def _draw_grid(painter: QPainter, frame: Frame, clock: Clock | None) -> None:
    """A line each second, or as often as there is room for, and fainter ones on a short page."""
    step = tick_step(frame.span, int(frame.plot.width() / _CLOSEST_GRID))
    faint = [(0.2 if step >= 0.05 else 0.1 if step > 0.01 else 0.02, 0.35)] if step <= 0.2 else []
    for interval, opacity in (*faint, (max(step, 1), 0.9)):
        pen = QPen(tint(frame.palette.rule, opacity))
        for time in round_times(frame.span, clock, interval):
            upright(painter, frame.x_of(time), frame.plot.top(), frame.plot.bottom(), pen)


def _draw_gaps(painter: QPainter, frame: Frame) -> None:
    recording, span = frame.patient.as_read, frame.span
    gaps = [gap for gap in recording.gaps if gap.start < span.stop and gap.stop > span.start]
    empty = [(gap, f"No signal for {format_duration(gap.duration)}") for gap in gaps]
    if span.stop > recording.duration:
        empty.append((Span(recording.duration, span.stop), "End of the recording"))
    for gap, text in empty:
        band = frame.band(gap)
        band.setWidth(max(band.width(), 1))
        hatch(painter, band, frame.palette)
        width = text_width(painter, text) + 12
        if band.width() >= 18:
            painter.save()
            painter.translate(band.center())
            painter.rotate(0 if band.width() > width else -90)
            _draw_tag(painter, QRectF(-width / 2, -9, width, 18), text, frame)
            painter.restore()


def _draw_ranges(painter: QPainter, frame: Frame, page: Page) -> None:
    """A row that the scale bar does not apply to says what it spans."""
    if all(row.is_to_scale for row in page.rows):
        return
    for index, (row, low, high) in enumerate(zip(page.rows, *page.extremes(), strict=True)):
        if not row.is_to_scale and low <= high:
            values = f"{low:.6g}" if low == high else f"{low:.4g} to {high:.4g}"
            text = f"own scale: {values} {row.unit}"
            width, height = text_width(painter, text) + 8, 14
            box = QRectF(frame.plot.right() - width, frame.y_of(index) - height / 2, width, height)
            _draw_tag(painter, box, text, frame)


def _draw_tag(painter: QPainter, box: QRectF, text: str, frame: Frame) -> None:
    painter.fillRect(box, tint(frame.palette.panel, 0.92))
    write(painter, box, text, frame.palette[Ink.TEXT], CENTRE)


def _draw_scale_bar(painter: QPainter, frame: Frame) -> None:
    """In the margin, where it hides no signal."""
    per_mm = frame.display.microvolts_per_mm
    tall_enough = (size for size in _BAR_MICROVOLTS if size / per_mm >= _SHORTEST_BAR_MM)
    microvolts = next(tall_enough, _BAR_MICROVOLTS[-1])
    height = microvolts / per_mm * frame.pixels_per_mm
    colour = frame.palette[Ink.TEXT]
    foot = QPointF(frame.plot.right() + 4, frame.plot.bottom() - 4)
    painter.fillRect(QRectF(foot.x(), foot.y() - height, 2, height), QColor(colour))
    painter.save()
    painter.translate(foot)
    painter.rotate(-90)
    polarity = "negative up" if frame.display.negative_up else "positive up"
    box = QRectF(0, 4, frame.plot.height() - 4, SCALE_WIDTH - 10)
    write(painter, box, f"{microvolts:.7g} µV, {polarity}", colour)
    painter.restore()
