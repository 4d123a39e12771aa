"""The traces as they follow the session: which rows are on the screen, and their painting."""

from PyQt6.QtCore import QEvent, QRectF, QSize, Qt
from PyQt6.QtGui import QPainter, QPaintEvent, QPixmap, QResizeEvent, QShowEvent
from PyQt6.QtWidgets import QScrollBar, QWidget

from ...analysis.rows import TraceRow, trace_rows
from ...model.errors import IctonetError
from ...model.events import Seizure
from ..sensitivity import nearest_sensitivity
from ..session import Session
from .frame import INSET, Frame, pixels_per_mm, selected_rows
from .labels import draw_labels, gutter_width, trace_colour
from .loader import Loader, Picture
from .readout import READOUT_HEIGHT, draw_cursor, draw_readout, reading
from .sheet import AXIS_HEIGHT, SCALE_WIDTH, draw_sheet
from .strokes import blank_layer, small_font

_HEADER_HEIGHT = 20
_USUAL_ROW_HEIGHT = 18
_LOWEST_ROW_HEIGHT = 2
_ROW_COUNTS = (1, 2, 4, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256, 512)
_RESTYLED = (QEvent.Type.FontChange, QEvent.Type.DevicePixelRatioChange)


class TraceCanvas(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._rows: tuple[TraceRow, ...] = ()
        self._selected: list[int] = []
        self._no_rows = ""
        self._gutter = 0
        self._chosen_count: int | None = None
        self._hovered: int | None = None
        self._preview: tuple[Seizure, ...] | None = None
        self._sheet: QPixmap | None = None
        self._labels = QPixmap()
        self._labelled: tuple[object, ...] = ()
        self._fitting = False
        self._loader = Loader(session.background, self)
        self._bar = QScrollBar(Qt.Orientation.Vertical, self)
        self._bar.setAccessibleName("Channels")
        self._bar.setCursor(Qt.CursorShape.ArrowCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMinimumSize(260, 140)

        self._loader.changed.connect(self._redraw)
        self._loader.changed.connect(self._fit_if_asked)
        self._bar.valueChanged.connect(self._refresh)
        session.marking.changed.connect(self._list_rows)
        session.display.changed.connect(self._list_rows)
        session.selection.changed.connect(self._follow_selection)
        session.palette.changed.connect(self._refresh)
        session.navigation.page_changed.connect(self._refresh)
        session.navigation.cursor_moved.connect(self._follow_cursor)
        self._list_rows()

    @property
    def picture(self) -> Picture | None:
        """What is on the screen, which may lag the session by a moment."""
        return self._loader.picture

    @property
    def is_settled(self) -> bool:
        """Whether the page asked for has arrived, or the reason why it cannot."""
        return self._loader.is_settled

    @property
    def readout(self) -> str:
        """For the row under the pointer, or else the selected one."""
        if self.picture is None:
            return ""
        rows = (self._hovered, *self._selected_on(self.picture.frame))
        count = len(self.picture.frame.rows)
        row = next((row for row in rows if row is not None and row < count), None)
        return reading(self.picture, self._session.navigation.cursor, row)

    def scroll_rows(self, pages: float) -> None:
        """Downwards by so many screens, and by one row at least."""
        rows = round(pages * self._row_count()) or (pages > 0) - (pages < 0)
        self._bar.setValue(self._bar.value() + rows)

    def step_row_count(self, steps: int) -> None:
        """Show more rows at once or, with negative steps, fewer."""
        for _ in range(abs(steps)):
            now = self._row_count()
            more = min((count for count in _ROW_COUNTS if count > now), default=now)
            fewer = max((count for count in _ROW_COUNTS if count < now), default=1)
            self._chosen_count = more if steps > 0 else fewer
        self._lay_out()

    def fit_sensitivity(self) -> None:
        """Choose the µV/mm at which a typical contact keeps to its row, once there is a page."""
        self._fitting = True
        self._fit_if_asked()

    def sizeHint(self) -> QSize:
        return QSize(900, 520)

    def event(self, event: QEvent | None) -> bool:
        if event and event.type() in _RESTYLED and self.isVisible():
            self._list_rows()
        return super().event(event)

    def showEvent(self, event: QShowEvent | None) -> None:
        self._list_rows()

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        self._lay_out()

    def paintEvent(self, event: QPaintEvent | None) -> None:
        picture = self.picture or Picture(self._frame())
        frame = picture.frame
        if self._sheet is None:
            self._sheet = self._draw_sheet(picture)
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._sheet)
            painter.setFont(small_font(self))
            draw_cursor(painter, frame, self._session.navigation.cursor)
            box = QRectF(6, frame.plot.bottom() + AXIS_HEIGHT, self.width() - 12, READOUT_HEIGHT)
            draw_readout(painter, box, frame, self.readout)
        if picture.page:
            self._loader.warm_up()
        # Qt has no event for a move to a screen that differs only in its physical size.
        if self.is_settled and frame.pixels_per_mm != pixels_per_mm(self.screen()):
            self._refresh()

    def _draw_sheet(self, picture: Picture) -> QPixmap:
        frame, patient, font = picture.frame, self._session.patient, small_font(self)
        selected = self._selected_on(frame)
        # Text is slow to draw, and turning a page leaves the labels as they are.
        labelled = (patient, frame.rows, frame.plot, frame.ratio, frame.palette, selected, font)
        if labelled != self._labelled:
            self._labelled = labelled
            self._labels = blank_layer(self, frame.palette.panel, frame.plot.left())
            with QPainter(self._labels) as painter:
                painter.setFont(font)
                draw_labels(painter, frame, patient, selected)
        sheet = blank_layer(self, frame.palette.panel)
        with QPainter(sheet) as painter:
            painter.drawPixmap(0, 0, self._labels)
            painter.setFont(font)
            draw_sheet(painter, picture, patient, self._preview or patient.seizures, selected)
        return sheet

    def _fit_if_asked(self) -> None:
        picture = self.picture
        if not (self._fitting and self.is_settled and picture and picture.page):
            return
        self._fitting = False
        if swing := picture.page.typical_swing():
            frame = picture.frame
            room_mm = min(0.7 * frame.row_height, _USUAL_ROW_HEIGHT * 2) / frame.pixels_per_mm
            self._session.change_display(microvolts_per_mm=nearest_sensitivity(swing / room_mm))

    def _list_rows(self) -> None:
        """The top row stays at the top, as nearly as the new rows allow."""
        session = self._session
        below = self._rows[self._bar.value() :]
        try:
            self._rows = trace_rows(session.patient, session.display.value)
            self._no_rows = "Every channel is hidden. Choose some under Show in the toolbar."
        except IctonetError as error:
            self._rows, self._no_rows = (), f"This montage cannot be shown: {error}."
        place = {c: index for index, row in enumerate(self._rows) for c in row.channels}
        top = next((place[r.channels[0]] for r in below if r.channels[0] in place), 0)
        self._gutter = gutter_width(self._rows, small_font(self))
        self._selected = selected_rows(self._rows, session.selection.value)
        self._lay_out(top)

    def _follow_cursor(self) -> None:
        """On a page that is still being read, it appears with that page."""
        if self.picture and self.picture.frame.span == self._session.navigation.page:
            self.update()

    def _follow_selection(self) -> None:
        self._selected = selected_rows(self._rows, self._session.selection.value)
        top, count = self._bar.value(), self._row_count()
        if self._selected:
            first, last = min(self._selected), max(self._selected)
            if last - first >= count:
                on_screen = [row for row in self._selected if top <= row < top + count]
                first = last = (on_screen or self._selected)[0]
            if first < top - 1 or last > top + count:
                top = (first + last - count) // 2 + 1
            top = min(max(top, last - count + 1), first)
        self._lay_out(top)

    def _lay_out(self, top: int | None = None) -> None:
        count, width = self._row_count(), self._bar.sizeHint().width()
        self._bar.blockSignals(True)
        self._bar.setRange(0, len(self._rows) - count)
        self._bar.setPageStep(count)
        self._bar.setValue(self._bar.value() if top is None else top)
        self._bar.blockSignals(False)
        self._bar.setGeometry(self.width() - width, _HEADER_HEIGHT, width, self._plot_height())
        self._bar.setVisible(count < len(self._rows))
        self._refresh()

    def _refresh(self) -> None:
        self._session.trace_rows.set(self._on_screen())
        if not self.isVisible():
            return
        if self._rows:
            self._loader.load(self._frame())
        else:
            self._loader.say(self._frame(), self._no_rows)
        # Otherwise the picture that is on its way brings the repaint.
        if self.is_settled:
            self._redraw()

    def _redraw(self) -> None:
        self._sheet = None
        self.update()

    def _plot_height(self) -> int:
        return self.height() - _HEADER_HEIGHT - AXIS_HEIGHT - READOUT_HEIGHT

    def _row_count(self) -> int:
        room = self._plot_height() - 2 * INSET
        count = self._chosen_count or room // _USUAL_ROW_HEIGHT
        return min(count, room // _LOWEST_ROW_HEIGHT, len(self._rows))

    def _on_screen(self) -> slice:
        return slice(self._bar.value(), self._bar.value() + self._row_count())

    def _selected_on(self, frame: Frame) -> list[int]:
        place = {row.name: index for index, row in enumerate(frame.rows)}
        names = (self._rows[index].name for index in self._selected)
        return [place[name] for name in names if name in place]

    def _frame(self) -> Frame:
        session, ratio = self._session, self.devicePixelRatioF()
        patient, display, palette = session.patient, session.display.value, session.palette.value
        margin = SCALE_WIDTH + (0 if self._bar.isHidden() else self._bar.width())
        width = self.width() - self._gutter - margin
        box = (self._gutter, _HEADER_HEIGHT, width, self._plot_height())
        shown = self._on_screen()
        filters = (display.high_pass, display.low_pass, display.notch, patient.marks.mains_hz)
        return Frame(
            patient=patient,
            signal=(patient.recording.channels, patient.as_read, display.montage, *filters),
            display=display,
            span=session.navigation.page,
            rows=self._rows[shown],
            colours=tuple(
                palette.accent if index in self._selected else trace_colour(patient, row, palette)
                for index, row in enumerate(self._rows[shown], shown.start)
            ),
            palette=palette,
            plot=QRectF(*(round(length * ratio) / ratio for length in box)),
            ratio=ratio,
            pixels_per_mm=pixels_per_mm(self.screen()),
        )
