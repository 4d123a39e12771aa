"""The electrode view, where contacts are marked."""

import math

from PyQt6.QtCore import QEvent, QPointF, QSize, Qt
from PyQt6.QtGui import QKeyEvent, QMouseEvent, QPainter, QResizeEvent
from PyQt6.QtWidgets import QButtonGroup, QCheckBox, QFrame, QGridLayout, QScrollArea, QToolButton

from ..model.layout import Projection
from ..model.marks import Mark
from ..model.selection import Selection
from .colour_scale import ColourBar
from .contact_symbols import draw_contact, mark_icon
from .layout_canvas import LayoutCanvas, offer_projections
from .panel import OrMessage, Panel
from .parts import chooser, column, label, row, small
from .showing import Showing

Key = Qt.Key
_ARROWS = {Key.Key_Left: (-1, 0), Key.Key_Right: (1, 0), Key.Key_Up: (0, -1), Key.Key_Down: (0, 1)}
_TOGGLES = (Key.Key_Space, Key.Key_Return, Key.Key_Enter)
_SMALLEST_UNIT_PX = 17
_UNITS_PER_CONTACT = 2.6
"""The area that a contact takes in a diagram, with its share of titles and gaps."""


class ElectrodeCanvas(LayoutCanvas):
    def __init__(self, showing: Showing) -> None:
        super().__init__(showing.session)
        self.showing = showing
        self.scores: dict[str, float] = {}
        self._stroke: list[str] = []
        """The contacts under a drag, which become one edit when it ends."""
        self._pointer = QPointF()
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setAccessibleName("Electrodes: arrows choose a contact, Space marks it")

    def describe(self, name: str) -> str:
        patient, scale = self.session.patient, self.showing.node_scale
        geometry = patient.implantation.electrode_of[name].geometry
        lines = [f"{name} ({geometry.shape})"]
        lines += [mark.caption for mark in patient.marks_on(name)]
        if scale and math.isfinite(self.scores.get(name, math.nan)):
            lines.append(f"{scale.quantity}: {self.scores[name]:.3g}")
        return "\n".join(lines)

    def draw_contacts(self, painter: QPainter) -> None:
        session, scale, unit = self.session, self.showing.node_scale, self.unit
        recording, palette = session.recording, session.palette.value
        font = self.font()
        font.setPixelSize(max(round(unit * 0.37), 7))
        painter.setFont(font)
        centres, mode = self.centres(), session.mark_mode.value
        scored = {name: score for name, score in self.scores.items() if math.isfinite(score)}
        fills = dict(zip(scored, scale.colours(scored.values()), strict=True)) if scale else {}
        for name, centre in centres.items():
            marks = set(session.patient.marks_on(name))
            if name in self._stroke:
                marks = marks | {mode} if self._stroke_marks else marks - {mode}
            number = recording.channels[recording.index[name]].number
            draw_contact(
                painter,
                palette,
                centre,
                unit * 0.45,
                marks,
                fill=fills.get(name),
                text="" if number is None or unit < 15 else str(number),
            )
        for name in centres.keys() & set(session.selection.value.channels):
            self.draw_halo(painter, centres[name], unit * 0.47)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pointer = event.position()
        name = self.name_at(self._pointer)
        if event.button() == Qt.MouseButton.LeftButton:
            self._stroke = [name] if name else []
            self.update()
        elif name:
            self.session.selection.set(Selection((name,)))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if not event.buttons() & Qt.MouseButton.LeftButton:
            return
        # A quick hand passes several contacts between two events.
        start, travel = self._pointer, event.position() - self._pointer
        steps = max(math.ceil(3 * travel.manhattanLength() / self.unit), 1)
        passed = (self.name_at(start + travel * (step / steps)) for step in range(1, steps + 1))
        self._stroke = list(dict.fromkeys([*self._stroke, *filter(None, passed)]))
        self._pointer = event.position()
        self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and self._stroke:
            self._commit()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and event.key() in (*_ARROWS, *_TOGGLES):
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        points = self.plan.points
        here = next((name for name in self.session.selection.value.channels if name in points), "")
        if event.key() in _TOGGLES and here:
            self._stroke = [here]
            self._commit()
        elif event.key() in _ARROWS and points:
            there = self._beside(here, _ARROWS[event.key()]) if here else next(iter(points))
            self.session.selection.set(Selection((there,)))
        else:
            super().keyPressEvent(event)

    @property
    def _stroke_marks(self) -> bool:
        """A drag marks, unless it began on a contact that was marked already."""
        return self._stroke[0] not in self.session.marking.marked(self.session.mark_mode.value)

    def _commit(self) -> None:
        on, names, self._stroke = self._stroke_marks, self._stroke, []
        self.session.marking.set_marked(self.session.mark_mode.value, names, on)
        self.session.selection.set(Selection(tuple(names)))
        self.update()

    def _beside(self, name: str, direction: tuple[int, int]) -> str:
        (x, y), (dx, dy) = self.plan.points[name], direction
        costs = {
            other: ahead + 3 * abs((u - x) * dy - (v - y) * dx)
            for other, (u, v) in self.plan.points.items()
            if (ahead := (u - x) * dx + (v - y) * dy) > 1e-6
        }
        return min(costs, key=costs.__getitem__, default=name)


class _Scroller(QScrollArea):
    """Scrolls rather than let contacts grow too small to hit."""

    def __init__(self, canvas: LayoutCanvas) -> None:
        super().__init__(widgetResizable=True, frameShape=QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.canvas = canvas
        self.setWidget(canvas)

    def fit(self) -> None:
        # Many contacts are packed for a page taller than the panel, which then scrolls.
        area = len(self.canvas.implantation.contacts) * _UNITS_PER_CONTACT * _SMALLEST_UNIT_PX**2
        self.canvas.room = self.size().expandedTo(QSize(0, round(area / max(self.width(), 60))))
        widest = (self.width() - 28) / self.canvas.plan.size[0]
        self.canvas.setMinimumHeight(self.canvas.size_for(min(_SMALLEST_UNIT_PX, widest)).height())

    def reveal(self) -> None:
        """The selected contact."""
        centres = self.canvas.centres()
        for name in centres.keys() & self.canvas.session.selection.value.channels[:1]:
            self.ensureVisible(round(centres[name].x()), round(centres[name].y()), 0, 10)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.fit()
        super().resizeEvent(event)


class ElectrodeView(Panel):
    def __init__(self, showing: Showing) -> None:
        session = self.session = showing.session
        super().__init__(
            showing.frame_changed,
            session.marking.changed,
            session.selection.changed,
            session.projection.changed,
            session.mark_mode.changed,
            session.palette.changed,
        )
        self.showing = showing
        self.canvas = ElectrodeCanvas(showing)
        self._scroller = _Scroller(self.canvas)
        self._content = OrMessage(self._scroller)
        self._themed: object = None
        session.selection.changed.connect(self._scroller.reveal)
        self.modes = {mark: self._mode_button(mark) for mark in Mark}
        group, modes = QButtonGroup(self), QGridLayout()
        modes.setSpacing(1)
        for index, mode in enumerate(self.modes.values()):
            group.addButton(mode)
            modes.addWidget(mode, *divmod(index, 2))
        self.projection = chooser("Layout", 6)
        self.projection.textActivated.connect(lambda text: session.projection.set(Projection(text)))
        self.by_score = QCheckBox("Colour by score", checked=True)
        self.by_score.setToolTip("Colour contacts by the timeline's value at the cursor")
        self.by_score.toggled.connect(self.invalidate)
        self._bar = ColourBar()
        self._note = label(role="muted", wrap=True)
        self._note.setFont(small(self.font()))
        top = row(label("A click\nmarks:", "muted"), modes, None, margin=3)
        bottom = row(self.projection, None, self.by_score, margin=3)
        self.setLayout(
            column(top, self._content, self._note, self._bar, bottom, grow=self._content)
        )
        self.layout().setSpacing(0)

    def refresh(self) -> None:
        session, showing = self.session, self.showing
        implantation = self.canvas.implantation = session.patient.implantation
        values = showing.node_values if self.by_score.isChecked() else None
        network = showing.network
        self.canvas.scores = network.per_contact(values) if network and values is not None else {}
        self._bar.set_scale(showing.node_scale if self.canvas.scores else None)
        self.by_score.setEnabled(showing.timeline is None or showing.node_scale is not None)
        self._bar.setVisible(self.by_score.isChecked() and self.by_score.isEnabled())
        self.modes[session.mark_mode.value].setChecked(True)
        for mark, mode in self.modes.items():
            count = len(session.marking.marked(mark))
            mode.setText(mode.accessibleName() + (f" {count}" if count else ""))
            if self._themed is not session.palette.value:
                mode.setIcon(mark_icon(mark, session.palette.value))
        self._themed = session.palette.value
        offer_projections(self.projection, session)
        self._scroller.fit()
        absent = len(implantation.contacts) - len(self.canvas.plan.points)
        self._note.setText(f" {absent} contacts have no coordinates, and show only in the diagram.")
        self._note.setVisible(absent > 0)
        self._content.say(
            ""
            if implantation.electrodes
            else "No channel was recognised as intracranial. Correct their kinds under Recording."
        )
        self.canvas.update()

    def _mode_button(self, mark: Mark) -> QToolButton:
        mode = QToolButton(checkable=True, autoRaise=True)
        mode.setAccessibleName(mark.caption[0].upper() + mark.caption[1:])
        mode.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        mode.setIconSize(QSize(15, 15))
        mode.setToolTip(f"Click or drag over contacts to mark or unmark them as {mark.caption}")
        mode.clicked.connect(lambda: self.session.mark_mode.set(mark))
        return mode
