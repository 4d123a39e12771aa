"""The spectrogram of the selected contact over the page."""

from dataclasses import replace
from functools import partial

from PyQt6.QtCore import QRectF, Qt, pyqtSignal
from PyQt6.QtGui import QColor, QImage, QMouseEvent, QPainter, QPaintEvent, QPen
from PyQt6.QtWidgets import QWidget

from ..analysis.rows import trace_rows
from ..analysis.spectrogram import Spectrogram, spectrogram
from ..analysis.timelines import Ink
from ..figures.palette import colour_limits
from ..model.errors import IctonetError
from .colour_scale import ColourBar, ColourScale
from .panel import OrMessage, Panel
from .parts import chooser, column, label, offer, row
from .session import Session
from .traces.frame import selected_rows
from .traces.strokes import CENTRE, RIGHT, draw_time_axis, hatch, small_font, upright, write

_REQUEST = "spectrogram"
_CEILINGS_HZ = (30, 70, 150, 250, 500)
_FREQUENCY_STEPS_HZ = (0.1, 0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500)
_RANGE_DB = 70


class SpectrogramPlot(QWidget):
    """Drawn under its own time axis, which trails the page's while the next is computed."""

    picked = pyqtSignal(float)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.shown: Spectrogram | None = None
        self._image = QImage()
        self.setMinimumSize(200, 80)
        self.setAccessibleName("Spectrogram")
        for source in (session.palette, session.display, session.marking):
            source.changed.connect(self.update)
        session.navigation.cursor_moved.connect(self.update)

    @property
    def area(self) -> QRectF:
        return QRectF(self.rect()).adjusted(52, 8, -8, -20)

    def present(self, shown: Spectrogram, image: QImage) -> None:
        self.shown, self._image = shown, image
        self.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.shown and event.buttons() & Qt.MouseButton.LeftButton:
            share = min(max((event.position().x() - self.area.left()) / self.area.width(), 0), 1)
            self.picked.emit(self.shown.span.start + share * self.shown.span.duration)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.shown is None:
            return
        session, area, span = self._session, self.area, self.shown.span
        palette = session.palette.value
        edges = (time for s in session.patient.seizures for time in s.span)
        lines = [(time, palette[Ink.SEIZURE]) for time in edges]
        with QPainter(self) as painter:
            painter.setFont(small_font(self))
            hatch(painter, area, palette)
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
            # Each frequency lies in the middle of its line of pixels.
            inside = QRectF(self._image.rect()).adjusted(0, 0.5, 0, -0.5)
            painter.drawImage(area, self._image, inside)
            for time, colour in (*lines, (session.navigation.cursor, palette.accent)):
                if span.start <= time <= span.stop:
                    x = area.left() + (time - span.start) / span.duration * area.width()
                    for pen in (QPen(QColor(palette.paper), 4), QPen(QColor(colour), 2)):
                        upright(painter, x, area.top(), area.bottom(), pen)
            strip = QRectF(area.left(), area.bottom(), area.width(), 20)
            draw_time_axis(painter, strip, span, session.clock, palette)
            self._draw_frequencies(painter, self.shown.frequencies[-1], palette[Ink.MUTED])

    def _draw_frequencies(self, painter: QPainter, top: float, colour: str) -> None:
        area = self.area
        step = next((s for s in _FREQUENCY_STEPS_HZ if s / top * area.height() >= 22), top)
        for count in range(int(top / step + 1e-6) + 1):
            y = area.bottom() - count * step / top * area.height()
            painter.fillRect(QRectF(area.left() - 4, y - 0.5, 4, 1), QColor(colour))
            write(
                painter, QRectF(0, y - 8, area.left() - 6, 16), f"{count * step:g}", colour, RIGHT
            )
        painter.rotate(-90)
        title = "Frequency (Hz)" if area.height() >= 90 else "Hz"
        write(painter, QRectF(-area.bottom(), 2, area.height(), 16), title, colour, CENTRE)


class SpectrogramView(Panel):
    def __init__(self, session: Session) -> None:
        super().__init__(
            session.selection.changed,
            session.display.changed,
            session.marking.changed,
            session.navigation.page_changed,
        )
        self._session = session
        self._asked: tuple[object, ...] = ()
        self._computed: Spectrogram | None = None
        self.plot = SpectrogramPlot(session)
        self.title = label(wrap=True)
        self.ceiling = chooser("Highest frequency", 10)
        offer(self.ceiling, ((f"Up to {hertz} Hz", hertz) for hertz in _CEILINGS_HZ), 150)
        self.colour_bar = ColourBar()
        self.colour_bar.setMinimumWidth(190)
        content = QWidget()
        top = row(self.title, self.colour_bar, self.ceiling, grow=self.title)
        content.setLayout(column(top, self.plot, margin=4, grow=self.plot))
        self.body = OrMessage(content)
        self.setLayout(column(self.body))
        self.ceiling.activated.connect(self._draw)
        self.plot.picked.connect(session.navigation.move_cursor)

    def refresh(self) -> None:
        session = self._session
        patient, span = session.patient, session.navigation.page
        display = replace(session.display.value, hidden=frozenset())
        try:
            rows = trace_rows(patient, display)
        except IctonetError as error:
            self._fail(error)
            return
        selected = selected_rows(rows, session.selection.value)
        if not selected:
            self._say("Click a channel's label, or press Shift+Down, to see its spectrogram.")
            return
        chosen = rows[selected[0]]
        asked = (span, chosen, display.montage, patient.recording.channels)
        if asked[1:] != self._asked[1:]:
            self._say(f"Computing the spectrogram of {chosen.name}…")
        if asked != self._asked:
            self._asked = asked
            work = partial(spectrogram, patient, display, chosen, span)
            session.background.request(_REQUEST, work, self._arrived, self._fail)

    def _say(self, text: str) -> None:
        self._session.background.drop(_REQUEST)
        self._asked, self._computed = (), None
        self.body.say(text)

    def _fail(self, error: Exception) -> None:
        self._say(f"There is no spectrogram: {error}")

    def _arrived(self, computed: Spectrogram) -> None:
        self._computed = computed
        self._draw()

    def _draw(self) -> None:
        """Limits are in steps of 10 dB, so that they seldom change from one page to the next."""
        if (whole := self._computed) is None:
            return
        count = max(int((whole.frequencies <= self.ceiling.currentData() + 0.5).sum()), 2)
        shown = replace(
            whole, frequencies=whole.frequencies[:count], decibels=whole.decibels[:, :count]
        )
        low, high = (
            10 * round(limit / 10) for limit in colour_limits(shown.decibels, signed=False)
        )
        limits = (min(max(low, high - _RANGE_DB), high - 10), high)
        scale = ColourScale(shown.quantity, limits, signed=False)
        self.colour_bar.set_scale(scale)
        self.plot.present(shown, scale.image(shown.decibels.T[::-1]))
        reference = self._session.display.value.montage.reference.caption.lower()
        montage = reference if shown.row.derivation.against else "as recorded"
        self.title.setText(
            f"{shown.row.name}, {montage}, unfiltered, {shown.window_s:.2g} s windows"
        )
        self.body.say("")
