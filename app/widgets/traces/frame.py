"""What one picture of the traces shows, and where each time and row lies in it."""

from dataclasses import dataclass, field

from PyQt6.QtCore import QRectF
from PyQt6.QtGui import QScreen

from ...analysis.rows import TraceRow, row_of
from ...figures.palette import Palette
from ...model.display import Display
from ...model.events import Span
from ...model.patient import Patient
from ...model.selection import Selection

_MM_PER_INCH = 25.4
_USUAL_DPI = 96.0
_CREDIBLE_DPI = (50.0, 600.0)
INSET = 8
"""Room above the first row and below the last, for their peaks."""


@dataclass(frozen=True)
class Frame:
    """Axis, labels and signal are drawn from one frame, so they cannot disagree."""

    patient: Patient = field(compare=False)
    signal: tuple[object, ...]
    """Whatever the samples depend on, besides the rows and the span."""
    display: Display
    span: Span
    rows: tuple[TraceRow, ...]
    """Those on the screen."""
    colours: tuple[str, ...]
    palette: Palette
    plot: QRectF
    """In the widget's pixels, with its edges on those of the device's."""
    ratio: float
    """Device pixels for each of the widget's."""
    pixels_per_mm: float

    @property
    def columns(self) -> int:
        return round(self.plot.width() * self.ratio)

    @property
    def row_height(self) -> float:
        return (self.plot.height() - 2 * INSET) / max(len(self.rows), 1)

    def has_samples_of(self, other: "Frame") -> bool:
        mine, theirs = ((f.span, f.columns, f.signal, f.rows) for f in (self, other))
        return mine == theirs

    def x_of(self, time: float) -> float:
        return self.plot.left() + (time - self.span.start) / self.span.duration * self.plot.width()

    def time_at(self, x: float) -> float:
        """Kept within the page and the recording."""
        share = min(max((x - self.plot.left()) / self.plot.width(), 0), 1)
        return min(self.span.start + share * self.span.duration, self.patient.as_read.duration)

    def band(self, span: Span) -> QRectF:
        """The part of the plot between two times."""
        left, right = (self.x_of(min(max(t, self.span.start), self.span.stop)) for t in span)
        return QRectF(left, self.plot.top(), right - left, self.plot.height())

    def y_of(self, row: int) -> float:
        """The row's middle."""
        return self.plot.top() + INSET + (row + 0.5) * self.row_height

    def row_at(self, y: float) -> int | None:
        row = int((y - self.plot.top() - INSET) // self.row_height)
        return row if 0 <= row < len(self.rows) else None


def pixels_per_mm(screen: QScreen | None) -> float:
    """In the widget's pixels. Projectors and remote desktops report sizes that no screen has."""
    low, high = _CREDIBLE_DPI
    if screen and low <= screen.physicalDotsPerInchY() * screen.devicePixelRatio() <= high:
        return screen.physicalDotsPerInchY() / _MM_PER_INCH
    return _USUAL_DPI / _MM_PER_INCH


def selected_rows(rows: tuple[TraceRow, ...], selection: Selection) -> list[int]:
    """The most relevant first. Choosing a bipolar pair does not choose the pairs beside it."""
    chosen = set(selection.channels)
    whole = tuple(row for row in rows if chosen.issuperset(row.channels))
    place = {row.name: index for index, row in enumerate(rows)}
    found = [place[row.name] for row in whole]
    covered = {channel for row in whole for channel in row.channels}
    others = (row_of(rows, channel) for channel in selection.channels if channel not in covered)
    found += [index for index in others if index is not None]
    rank = {channel: index for index, channel in enumerate(selection.channels)}
    return sorted(set(found), key=lambda index: rank.get(rows[index].channels[0], len(rank)))
