"""A surface on which electrodes are laid out, for the electrode view and the graph."""

import math
from itertools import pairwise

from PyQt6.QtCore import QEvent, QPointF, QRectF, QSize, Qt
from PyQt6.QtGui import QColor, QPainter, QPainterPath, QPaintEvent, QPen, QWheelEvent
from PyQt6.QtWidgets import QComboBox, QToolTip, QWidget

from ..analysis.timelines import Ink
from ..model.electrodes import Electrode, Implantation
from ..model.layout import Layout, Projection, lay_out
from .parts import offer, small, tip
from .session import Session

Align = Qt.AlignmentFlag
_LARGEST_UNIT_PX = 46
_DEEPEST_ZOOM = 12
_MARGIN_PX = 6


class LayoutCanvas(QWidget):
    """Draws the electrodes' bodies and names. A subclass draws what stands on them."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.implantation = Implantation(())
        self.room: QSize | None = None
        """The size to pack the layout for, if that is not its own."""
        self._laid_out: tuple[tuple[object, ...], Layout] | None = None
        self._zoom, self._shift = 1.0, QPointF()
        self.setMinimumSize(60, 60)

    def draw_contacts(self, painter: QPainter) -> None:
        raise NotImplementedError

    def describe(self, name: str) -> str:
        raise NotImplementedError

    @property
    def plan(self) -> Layout:
        room = self.room or self.size()
        aspect = round(room.width() / max(room.height(), 1), 1) or 0.1
        key = (self.implantation, self.session.projection.value, aspect)
        if self._laid_out is None or self._laid_out[0] != key:
            if self._laid_out and self._laid_out[0][1] != key[1]:
                self._zoom, self._shift = 1.0, QPointF()
            self._laid_out = key, lay_out(*key)
        return self._laid_out[1]

    @property
    def unit(self) -> float:
        """Pixels for one contact. It grows less than the zoom, so that crowded ones come apart."""
        return min(self._fitting_unit * self._zoom**0.6, _LARGEST_UNIT_PX)

    @property
    def _fitting_unit(self) -> float:
        wide, high = self.plan.size
        width, height = self.width() - 2 * _MARGIN_PX, self.height() - 2 * _MARGIN_PX
        return min(width / wide, height / high, _LARGEST_UNIT_PX)

    def size_for(self, unit: float) -> QSize:
        return QSize(*(math.ceil(length * unit) + 2 * _MARGIN_PX for length in self.plan.size))

    def centres(self) -> dict[str, QPointF]:
        return self._in_pixels(self.plan.points)

    def name_at(self, point: QPointF) -> str | None:
        distances = {
            name: math.hypot(centre.x() - point.x(), centre.y() - point.y())
            for name, centre in self.centres().items()
        }
        name = min(distances, key=distances.__getitem__, default=None)
        return name if name and distances[name] <= max(0.55 * self.unit, 6) else None

    def draw_halo(self, painter: QPainter, centre: QPointF, radius: float) -> None:
        """The selection."""
        painter.setPen(QPen(QColor(self.session.palette.value.accent), max(self.unit * 0.09, 2)))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawEllipse(centre, radius + 1.5, radius + 1.5)

    def event(self, event: QEvent) -> bool:
        if event.type() != QEvent.Type.ToolTip:
            return super().event(event)
        name = self.name_at(QPointF(event.pos()))
        QToolTip.showText(event.globalPos(), tip(self.describe(name)) if name else "", self)
        return True

    def paintEvent(self, event: QPaintEvent) -> None:
        palette = self.session.palette.value
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.fillRect(self.rect(), QColor(palette.paper))
            centres = self.centres()
            for electrode in self.implantation.electrodes:
                self._draw_body(painter, electrode, centres)
            self.draw_contacts(painter)
            self._draw_words(painter)

    def wheelEvent(self, event: QWheelEvent) -> None:
        """Zooms about the pointer, in the anatomical layouts."""
        if self.plan.sides is None:
            event.ignore()
            return
        zoom = min(max(self._zoom * 1.25 ** (event.angleDelta().y() / 120), 1), _DEEPEST_ZOOM)
        pointer = event.position() - QRectF(self.rect()).center()
        shift = pointer + (self._shift - pointer) * (zoom / self._zoom)
        self._zoom, self._shift = zoom, shift if zoom > 1 else QPointF()
        self.update()

    def _in_pixels(self, points: dict[str, tuple[float, float]]) -> dict[str, QPointF]:
        unit, (wide, high) = self._fitting_unit * self._zoom, self.plan.size
        left = (self.width() - wide * unit) / 2 + self._shift.x()
        top = (self.height() - high * unit) / 2 + self._shift.y()
        return {name: QPointF(left + x * unit, top + y * unit) for name, (x, y) in points.items()}

    def _draw_body(
        self, painter: QPainter, electrode: Electrode, centres: dict[str, QPointF]
    ) -> None:
        """A sheet under a grid or strip, and a thin shaft through a depth electrode."""
        palette = self.session.palette.value
        points = [centres[contact] for contact in electrode.cells if contact in centres]
        if not points:
            return
        if self.plan.sides is None and electrode.geometry.shape != "depth":
            xs, ys, half = [p.x() for p in points], [p.y() for p in points], self.unit / 2
            sheet = QRectF(QPointF(min(xs), min(ys)), QPointF(max(xs), max(ys)))
            painter.setPen(QColor(palette.rule))
            painter.setBrush(QColor(palette.panel))
            painter.drawRoundedRect(sheet.adjusted(-half, -half, half, half), half / 2, half / 2)
            return
        painter.setPen(QPen(QColor(palette.rule), max(self.unit * 0.2, 1.5)))
        for a, b in pairwise(contact for contact in electrode.cells if contact in centres):
            if electrode.cells[a][0] == electrode.cells[b][0]:
                painter.drawLine(centres[a], centres[b])

    def _draw_words(self, painter: QPainter) -> None:
        font = self.font()
        font.setBold(True)
        font.setPixelSize(round(min(max(self.unit * 0.55, 8), self.fontInfo().pixelSize())))
        palette, words = self.session.palette.value, QPainterPath()
        for name, point in self._in_pixels(self.plan.titles).items():
            words.addText(point + QPointF(0, 0.36 * font.pixelSize()), font, name)
        painter.strokePath(words, QPen(QColor(palette.paper), 2.5))  # legible over links
        painter.fillPath(words, QColor(palette[Ink.TEXT]))
        if self.plan.sides is None:
            return
        painter.setFont(small(self.font()))
        painter.setPen(QColor(palette[Ink.MUTED]))
        left, right, top, bottom = self.plan.sides
        box = QRectF(self.rect()).adjusted(2, 1, -2, -1)
        painter.drawText(box, Align.AlignHCenter | Align.AlignTop, top)
        painter.drawText(box, Align.AlignHCenter | Align.AlignBottom, bottom)
        painter.save()
        painter.rotate(-90)
        upright = QRectF(-box.bottom(), box.left(), box.height(), box.width())
        painter.drawText(upright, Align.AlignHCenter | Align.AlignTop, left)
        painter.drawText(upright, Align.AlignHCenter | Align.AlignBottom, right)
        painter.restore()


def offer_projections(box: QComboBox, session: Session) -> None:
    """Anatomical views are offered only where there are coordinates."""
    known = bool(session.patient.implantation.positions)
    choices = list(Projection) if known else [Projection.DIAGRAM]
    current = session.projection.value if known else Projection.DIAGRAM
    offer(box, [(projection.value, projection.value) for projection in choices], current)
    box.setEnabled(known)
    box.setToolTip(
        "Layout. The wheel zooms the anatomical ones."
        if known
        else "Import coordinates (File menu) for anatomical layouts"
    )
