"""How a contact and its marks are drawn. Each mark has a shape as well as a colour."""

from collections.abc import Collection, Iterator

from PyQt6.QtCore import QPointF, QRectF, QSize, Qt
from PyQt6.QtGui import QColor, QIcon, QPainter, QPen, QPixmap

from ..analysis.network import Network
from ..analysis.timelines import Ink
from ..figures.palette import Palette
from ..model.marks import Mark
from ..model.regions import Region


def draw_contact(
    painter: QPainter,
    palette: Palette,
    centre: QPointF,
    radius: float,
    marks: Collection[Mark],
    *,
    fill: QColor | None = None,
    text: str = "",
) -> None:
    """`radius` is that of the outermost ring."""
    line = max(radius * 0.2, 1.3)
    if Mark.RESECTED in marks:
        shade = QColor(palette[Ink.RESECTED])
        painter.setPen(QPen(shade, max(line * 0.35, 1)))
        shade.setAlphaF(0.14)
        painter.setBrush(shade)
        painter.drawRect(_square(centre, radius + line * 0.3))

    ring = QPen(QColor(palette[Ink.MUTED]), 1)
    if Mark.SOZ in marks:
        ring = QPen(QColor(palette[Ink.SOZ]), line)
    elif Mark.NEIGHBOUR in marks:
        ring = QPen(QColor(palette[Ink.NEIGHBOUR]), line * 0.85, cap=Qt.PenCapStyle.FlatCap)
        ring.setDashPattern([2, 1.2])
    ringed = Mark.SOZ in marks or Mark.NEIGHBOUR in marks
    if fill is None:
        fill = QColor(palette[Ink.SOZ] if Mark.SOZ in marks else palette.paper)
    # Paper between ring and fill keeps a mark legible on any colour of the scale.
    painter.setBrush(QColor(palette.paper) if ringed else fill)
    painter.setPen(ring)
    outer = radius - line / 2 if ringed else radius - line * 0.7
    painter.drawEllipse(centre, outer, outer)
    if ringed:
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(fill)
        painter.drawEllipse(centre, radius - line * 1.3, radius - line * 1.3)

    if Mark.BAD in marks:
        box = _square(centre, radius * 0.6)
        painter.setPen(QPen(QColor(palette[Ink.TEXT]), line * 0.8))
        painter.drawLine(box.topLeft(), box.bottomRight())
        painter.drawLine(box.topRight(), box.bottomLeft())
    elif text:
        brightness = 0.3 * fill.redF() + 0.59 * fill.greenF() + 0.11 * fill.blueF()
        painter.setPen(QColor("black" if brightness > 0.53 else "white"))
        painter.drawText(_square(centre, radius * 2), Qt.AlignmentFlag.AlignCenter, text)


def mark_bars(network: Network, palette: Palette) -> Iterator[tuple[int, QColor, int, int]]:
    """Beside a matrix or a map: each bar's node, colour, distance from the cells and thickness."""
    for marked, ink, distance, thickness in (
        (network.soz, Ink.SOZ, 6, 5),
        (network.region(Region.NEIGHBOUR), Ink.NEIGHBOUR, 3, 2),
        (network.resected, Ink.RESECTED, 9, 2),
    ):
        for node in marked.nonzero()[0].tolist():
            yield node, QColor(palette[ink]), distance, thickness


def mark_icon(mark: Mark, palette: Palette) -> QIcon:
    pixmap = QPixmap(QSize(48, 48))
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.scale(3, 3)
        draw_contact(painter, palette, QPointF(8, 8), 7, {mark})
    return QIcon(pixmap)


def _square(centre: QPointF, half: float) -> QRectF:
    return QRectF(centre.x() - half, centre.y() - half, 2 * half, 2 * half)
