"""The traces under the user's hand: selecting, scrolling, the cursor and seizure marks."""

from dataclasses import dataclass

from PyQt6.QtCore import QEvent, QPointF, Qt
from PyQt6.QtGui import QContextMenuEvent, QHelpEvent, QKeyEvent, QMouseEvent, QWheelEvent
from PyQt6.QtWidgets import QToolTip

from ...analysis.rows import TraceRow
from ...model.events import Span
from ...model.selection import Selection
from ..parts import tip
from ..session import Session
from .canvas import TraceCanvas
from .frame import Frame
from .labels import describe
from .markers import Edge, edges, markers_on
from .menu import CommandMenu, offer_channel_marks, offer_seizure_marks

_REACH = 4
"""Pixels within which the pointer is on a line, and a press has not yet become a drag."""
_WHEEL_NOTCH = 120
_ROWS_PER_NOTCH = 3
_PAGES_PER_NOTCH = 0.1


@dataclass
class _Drag:
    start_x: float
    edge: Edge | None
    """None if it is the cursor that is dragged."""


class TraceView(TraceCanvas):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._drag: _Drag | None = None
        self._wheel_rest = 0.0
        self.setAccessibleName("Traces")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMouseTracking(True)

    def step_selection(self, steps: int) -> None:
        """Select the channel so many rows further down or, if none is selected, the top one."""
        if self._rows:
            row = self._selected[0] + steps if self._selected else self._bar.value()
            self._select(self._rows[min(max(row, 0), len(self._rows) - 1)])

    def mousePressEvent(self, event: QMouseEvent | None) -> None:
        if not (event and self.picture and event.button() == Qt.MouseButton.LeftButton):
            return
        frame, at = self.picture.frame, event.position()
        if at.x() < frame.plot.left():
            if (row := frame.row_at(at.y())) is not None:
                adding = bool(event.modifiers() & Qt.KeyboardModifier.ControlModifier)
                self._select(frame.rows[row], adding=adding)
            return
        self._drag = _Drag(at.x(), self._edge_at(frame, at))
        if self._drag.edge is None:
            self._session.navigation.move_cursor(frame.time_at(at.x()))

    def mouseMoveEvent(self, event: QMouseEvent | None) -> None:
        if not (event and self.picture):
            return
        frame, at, drag = self.picture.frame, event.position(), self._drag
        if drag is None:
            self._hover(frame.row_at(at.y()))
            on_edge = self._edge_at(frame, at)
            self.setCursor(Qt.CursorShape.SplitHCursor if on_edge else Qt.CursorShape.ArrowCursor)
        elif drag.edge is None:
            self._session.navigation.move_cursor(frame.time_at(at.x()))
        elif self._preview or abs(at.x() - drag.start_x) >= _REACH:
            old, new = drag.edge.seizure, drag.edge.moved_to(frame.time_at(at.x()))
            self._preview = tuple(new if s == old else s for s in self._session.patient.seizures)
            self._redraw()

    def mouseReleaseEvent(self, event: QMouseEvent | None) -> None:
        if not (event and self.picture and event.button() == Qt.MouseButton.LeftButton):
            return
        edge, moved = self._drag.edge if self._drag else None, self._preview is not None
        self._end_drag()
        if edge is None or edge.seizure not in self._session.patient.seizures:
            return
        if moved:
            time = self.picture.frame.time_at(event.position().x())
            self._session.marking.set_seizure(edge.moved_to(time), instead_of=edge.seizure)
        else:
            self._session.navigation.move_cursor(edge.time)

    def keyPressEvent(self, event: QKeyEvent | None) -> None:
        if event and event.key() == Qt.Key.Key_Escape and self._drag:
            self._end_drag()
        else:
            super().keyPressEvent(event)

    def leaveEvent(self, event: QEvent | None) -> None:
        self._hover(None)

    def wheelEvent(self, event: QWheelEvent | None) -> None:
        """Through the rows; through time if sideways, with Shift or if all fit; Ctrl zooms."""
        if not (event and self.picture):
            return
        turn, keys, navigation = event.angleDelta(), event.modifiers(), self._session.navigation
        sideways = abs(turn.x()) > abs(turn.y())
        notches = -(turn.x() if sideways else turn.y()) / _WHEEL_NOTCH
        if keys & Qt.KeyboardModifier.ControlModifier:
            if steps := self._whole_steps(notches):
                navigation.step_length(steps, self.picture.frame.time_at(event.position().x()))
        elif sideways or keys & Qt.KeyboardModifier.ShiftModifier or self._bar.isHidden():
            navigation.scroll_by(notches * _PAGES_PER_NOTCH)
        else:
            self._bar.setValue(self._bar.value() + self._whole_steps(notches * _ROWS_PER_NOTCH))

    def contextMenuEvent(self, event: QContextMenuEvent | None) -> None:
        """From the keyboard, it is for the cursor and the selected channel."""
        if not (event and self.picture):
            return
        self._end_drag()
        frame, session, at = self.picture.frame, self._session, event.pos()
        time: float | None
        if event.reason() == QContextMenuEvent.Reason.Keyboard:
            time = session.navigation.cursor
            row = self._rows[self._selected[0]] if self._selected else None
        else:
            time = frame.time_at(at.x()) if at.x() >= frame.plot.left() else None
            row = None if (index := frame.row_at(at.y())) is None else frame.rows[index]
        menu = CommandMenu(self)
        if time is not None:
            offer_seizure_marks(menu, session, time, _slack(frame))
        if row is not None:
            offer_channel_marks(menu, session, row)
        if menu.isEmpty():
            menu.deleteLater()
        else:
            menu.popup(event.globalPos())

    def event(self, event: QEvent | None) -> bool:
        if event and event.type() == QEvent.Type.ShortcutOverride and self._drag:
            event.accept()  # Esc ends the drag, and no other key may move the page under it
            return True
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip and self.picture:
            text = self._help_at(self.picture.frame, QPointF(event.pos()))
            QToolTip.showText(event.globalPos(), tip(text), self)
            return True
        return super().event(event)

    def _help_at(self, frame: Frame, at: QPointF) -> str:
        session = self._session
        if at.x() < frame.plot.left():
            row = frame.row_at(at.y())
            return "" if row is None else describe(session.patient, frame.rows[row])
        time, slack = frame.time_at(at.x()), _slack(frame)
        near = Span(time - slack, time + slack)
        markers = markers_on(near, session.patient, session.patient.seizures)
        if at.y() > frame.plot.top():
            markers = [marker for marker in markers if marker.span.start >= near.start]
        return "\n".join(f"{session.format_time(m.span.start, 3)}  {m.text}" for m in markers[:10])

    def _select(self, row: TraceRow, *, adding: bool = False) -> None:
        now = self._session.selection.value.channels if adding else ()
        others = tuple(channel for channel in now if channel not in row.channels)
        was_selected = set(row.channels) <= set(now)
        self._session.selection.set(Selection(others if was_selected else row.channels + others))

    def _edge_at(self, frame: Frame, at: QPointF) -> Edge | None:
        def distance(edge: Edge) -> float:
            return abs(frame.x_of(edge.time) - at.x())

        every = (edge for seizure in self._session.patient.seizures for edge in edges(seizure))
        nearest = min(every, key=distance, default=None)
        within = nearest and distance(nearest) <= _REACH and at.y() <= frame.plot.bottom()
        return nearest if within else None

    def _end_drag(self) -> None:
        self._drag = None
        if self._preview:
            self._preview = None
            self._redraw()

    def _hover(self, row: int | None) -> None:
        if row != self._hovered:
            self._hovered = row
            self.update()

    def _whole_steps(self, steps: float) -> int:
        """A touchpad sends fractions, which add up."""
        whole = int(self._wheel_rest + steps)
        self._wheel_rest += steps - whole
        return whole


def _slack(frame: Frame) -> float:
    """The pointer's reach in seconds."""
    return _REACH * frame.span.duration / frame.plot.width()
