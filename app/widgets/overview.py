"""The whole stay in one bar: what happened when, and where the page is."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np
from PyQt6.QtCore import QPointF, QRectF, Qt
from PyQt6.QtGui import (
    QColor,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
    QPixmap,
    QPolygonF,
    QResizeEvent,
    QWheelEvent,
)
from PyQt6.QtWidgets import QWidget

from ..analysis.timelines import Ink
from ..model.clock import format_duration
from ..model.events import Span
from .annotation_times import annotation_times
from .session import Session
from .traces.strokes import (
    blank_layer,
    draw_time_axis,
    hatch,
    small_font,
    text_width,
    tint,
    upright,
    write,
)

_MARGIN = 8
_LEGEND_HEIGHT = 17
_BAND_HEIGHT = 24
_AXIS_HEIGHT = 19
_MOMENTS = ("Annotation", "Note")

_Style = Callable[[QPainter, QRectF], None]


class OverviewBar(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._layer: QPixmap | None = None
        self.setAccessibleName("Overview of the recording")
        self.setFixedHeight(_LEGEND_HEIGHT + _BAND_HEIGHT + _AXIS_HEIGHT)
        self.setMinimumWidth(200)
        self.setMouseTracking(True)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        for source in (session.marking, session.display, session.palette, session.analysed_spans):
            source.changed.connect(self._redraw)
        session.navigation.page_changed.connect(self.update)
        session.navigation.cursor_moved.connect(self.update)

    @property
    def band(self) -> QRectF:
        return QRectF(_MARGIN, _LEGEND_HEIGHT, self.width() - 2 * _MARGIN, _BAND_HEIGHT)

    def x_of(self, time: float) -> float:
        share = min(max(time / self._session.recording.duration, 0), 1)
        return _MARGIN + share * self.band.width()

    def mousePressEvent(self, event: QMouseEvent | None) -> None:
        """A click on a seizure that is too narrow to aim within goes to its onset."""
        if event and event.button() == Qt.MouseButton.LeftButton:
            x = event.position().x()
            onsets = (seizure.onset for seizure in self._session.patient.seizures)
            near = [onset for onset in onsets if abs(self.x_of(onset) - x) <= 3]
            time = self._time_at(x)
            self._session.navigation.go_to(min(near, key=lambda t: abs(t - time), default=time))

    def mouseMoveEvent(self, event: QMouseEvent | None) -> None:
        if event is None:
            return
        time, clock = self._time_at(event.position().x()), self._session.clock
        if event.buttons() & Qt.MouseButton.LeftButton:
            self._session.navigation.go_to(time)
        day = f"{clock.day(time)} " if clock else ""
        self.setToolTip(f"Go to {day}{self._session.format_time(time)}")

    def wheelEvent(self, event: QWheelEvent | None) -> None:
        if event:
            turn = event.angleDelta()
            self._session.navigation.scroll_by(-(turn.y() or turn.x()) / 120)

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        self._redraw()

    def paintEvent(self, event: QPaintEvent | None) -> None:
        if self._layer is None or self._layer.devicePixelRatio() != self.devicePixelRatioF():
            self._layer = blank_layer(self, self._session.palette.value.panel)
            with QPainter(self._layer) as painter:
                painter.setFont(small_font(self))
                self._draw_stay(painter)
        navigation, accent = self._session.navigation, self._session.palette.value.accent
        left, right = map(self.x_of, navigation.page)
        spare = max(7 - (right - left), 0) / 2
        top, bottom = self.band.top() - 1, self.band.bottom() + 1
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._layer)
            painter.setPen(QColor(accent))
            painter.setBrush(tint(accent, 0.16))
            painter.drawRect(QRectF(QPointF(left - spare, top), QPointF(right + spare, bottom)))
            upright(painter, self.x_of(navigation.cursor), top, bottom, QPen(QColor(accent), 2))

    def _redraw(self) -> None:
        self._layer = None
        self.update()

    def _time_at(self, x: float) -> float:
        share = min(max((x - _MARGIN) / self.band.width(), 0), 1)
        return share * self._session.recording.duration

    def _draw_stay(self, painter: QPainter) -> None:
        session, band = self._session, self.band
        palette, duration = session.palette.value, session.recording.duration
        painter.fillRect(band, QColor(palette.paper))
        layers = [layer for layer in self._layers() if len(layer[1])]
        for _, spans, style in layers:
            for box in self._boxes(spans):
                style(painter, box)
        painter.setPen(QColor(palette.rule))
        painter.drawRect(band)
        axis = QRectF(band.left(), band.bottom(), band.width(), _AXIS_HEIGHT)
        draw_time_axis(painter, axis, Span(0, duration), session.clock, palette)

        right = band.right()
        for name, _, style in reversed(layers):
            width = text_width(painter, name)
            write(painter, QRectF(right - width, 0, width, band.top()), name, palette[Ink.MUTED])
            swatch = QRectF(right - width - 16, 3, 12, 10)
            style(painter, swatch.adjusted(5, 0, -5, 0) if name in _MOMENTS else swatch)
            right -= width + 28
        title = f"Whole recording, {format_duration(duration)}"
        if not session.recording.scanned:
            title += " (still reading its annotations)"
        box = QRectF(band.left(), 0, right - band.left(), band.top())
        write(painter, box, title, palette[Ink.MUTED])

    def _layers(self) -> list[tuple[str, Sequence[Span] | np.ndarray, _Style]]:
        """From back to front. Each differs from the others in shape or place as well as colour."""
        session = self._session
        recording, palette = session.patient.as_read, session.palette.value

        def fill(colour: str, top: float = 0, bottom: float = 1) -> _Style:
            def style(painter: QPainter, box: QRectF) -> None:
                part = box.adjusted(0, top * box.height(), 0, (bottom - 1) * box.height())
                painter.fillRect(part, QColor(colour))

            return style

        def seizure(painter: QPainter, box: QRectF) -> None:
            colour = palette[Ink.SEIZURE]
            painter.fillRect(box, tint(colour, 0.35))
            painter.fillRect(QRectF(box.left(), box.top(), 2, box.height()), QColor(colour))
            flag = [box.topLeft() + QPointF(*at) for at in ((0, 0), (9, 3.5), (0, 7))]
            painter.save()
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(colour))
            painter.drawPolygon(QPolygonF(flag))
            painter.restore()

        onsets, _ = annotation_times(recording)
        # There may be a million, of which the first in each pixel will do.
        firsts = np.searchsorted(onsets, np.linspace(0, recording.duration, self.width() * 2))
        onsets = onsets[firsts[firsts < len(onsets)]]
        nights = recording.clock.nights(recording.duration) if recording.clock else []
        notes = [Span(note.onset, note.onset) for note in session.patient.marks.notes]
        return [
            ("Night", nights, fill(palette.night)),
            ("Gap", recording.gaps, lambda painter, box: hatch(painter, box, palette)),
            ("Analysed", session.analysed_spans.value, fill(palette[Ink.SIXTH], top=0.8)),
            ("Annotation", np.column_stack([onsets] * 2), fill(palette[Ink.MUTED], 0.35, 0.75)),
            ("Note", notes, fill(palette[Ink.OTHER], bottom=0.75)),
            ("Seizure", [s.span for s in session.patient.seizures], seizure),
        ]

    def _boxes(self, spans: Sequence[Span] | np.ndarray) -> Iterator[QRectF]:
        """One for each pixel in which spans start, so that the briefest still shows."""
        band = self.band
        width = int(band.width())
        shares = np.asarray(spans, float) / self._session.recording.duration
        lefts, rights = (shares * width).clip(0, width - 1).astype(np.intp).T
        reach = np.full(width, -1)
        np.maximum.at(reach, lefts, rights)
        for left in np.flatnonzero(reach >= 0).tolist():
            yield QRectF(band.left() + left, band.top(), reach[left] - left + 1, band.height())
