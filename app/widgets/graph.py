"""The strongest links at the cursor, drawn on the electrodes."""

import math

import numpy as np
from PyQt6.QtCore import QLineF, QPointF, Qt
from PyQt6.QtGui import QColor, QMouseEvent, QPainter, QPainterPath, QPen, QPolygonF
from PyQt6.QtWidgets import QSlider, QWidget

from ..analysis.links import Link, strongest_links
from ..model.layout import Projection
from .contact_symbols import draw_contact
from .layout_canvas import LayoutCanvas, offer_projections
from .link_panel import LinkPanel
from .parts import chooser, label, row, small
from .showing import Showing

_MOST_LINKS = 200


class GraphCanvas(LayoutCanvas):
    def __init__(self, showing: Showing) -> None:
        super().__init__(showing.session)
        self.showing = showing

    @property
    def links(self) -> list[Link]:
        matrix = self.showing.matrix
        return strongest_links(matrix, self.showing.link_count.value) if matrix else []

    def describe(self, name: str) -> str:
        network, values, scale = (
            self.showing.network,
            self.showing.node_values,
            self.showing.node_scale,
        )
        if network and scale and values is not None and name in network.names:
            return f"{name}\n{scale.quantity}: {values[network.names.index(name)]:.3g}"
        return name

    def draw_contacts(self, painter: QPainter) -> None:
        showing = self.showing
        network, matrix, scale = showing.network, showing.matrix, showing.link_scale
        if not (network and matrix and scale):
            return
        centres, radii = self.centres(), self._radii(len(network))
        nodes = {node: centres[name] for node, name in enumerate(network.names) if name in centres}
        palette = self.session.palette.value
        for node, centre in nodes.items():
            marks = network.patient.marks_on(*network.contacts[node])
            draw_contact(painter, palette, centre, radii[node], marks)
        links = self.links[::-1]
        lines = list(zip(links, scale.colours(link.weight for link in links), strict=True))
        if showing.pair:
            lines.append((Link(*showing.pair, math.inf), QColor(palette.accent)))
        for (source, target, weight), colour in lines:
            if source in nodes and target in nodes:
                width = 0.8 + float(scale.shares(np.array(weight))) * max(self.unit * 0.03, 0.6)
                line = QLineF(nodes[source], nodes[target])
                self._draw_link(painter, line, colour, width, arrow=matrix.measure.directed)
        selected = network.touching(self.session.selection.value.channels)
        for node in nodes.keys() & set(np.flatnonzero(selected).tolist()):
            self.draw_halo(painter, nodes[node], radii[node])

    def mousePressEvent(self, event: QMouseEvent) -> None:
        name, network = self.name_at(event.position()), self.showing.network
        if network:
            self.showing.select([network.names.index(name)] if name in network.names else [])

    def _radii(self, count: int) -> list[float]:
        """The area follows the score."""
        values, scale = self.showing.node_values, self.showing.node_scale
        shares = np.full(count, 0.2)
        if scale and values is not None:
            shares = np.nan_to_num(scale.shares(values))
        return (self.unit * np.sqrt(0.035 + 0.2 * shares)).tolist()

    def _draw_link(
        self, painter: QPainter, line: QLineF, colour: QColor, width: float, *, arrow: bool
    ) -> None:
        # Bowed to one side, so that links along a row, or both ways, do not hide each other.
        bend = line.center() + QPointF(line.dy(), -line.dx()) * 0.14
        path = QPainterPath(line.p1())
        path.quadTo(bend, line.p2())
        # The colour scale has ends that vanish on light and on dark paper, hence the outline.
        edge = QColor(90, 90, 90, 150)
        painter.strokePath(path, QPen(edge, width + 1.2, cap=Qt.PenCapStyle.RoundCap))
        painter.strokePath(path, QPen(colour, width, cap=Qt.PenCapStyle.RoundCap))
        if arrow and line.length() > 0:
            heading = QLineF(bend, line.p2()).unitVector()
            along, size = heading.p2() - heading.p1(), 2.5 * width + 4
            base, across = line.p2() - along * size, QPointF(along.y(), -along.x()) * size * 0.42
            painter.setPen(QPen(edge, 0.8))
            painter.setBrush(colour)
            painter.drawPolygon(QPolygonF([line.p2(), base + across, base - across]))


class GraphView(LinkPanel):
    def __init__(self, showing: Showing) -> None:
        session, projection, controls = showing.session, chooser("Layout", 6), QWidget()
        super().__init__(showing, GraphCanvas(showing), projection, controls)
        self.projection = projection
        projection.textActivated.connect(lambda text: session.projection.set(Projection(text)))
        self.threshold = QSlider(Qt.Orientation.Horizontal, minimum=1, maximum=_MOST_LINKS)
        self.threshold.setAccessibleName("Number of links")
        self.threshold.setToolTip("How many of the strongest links are drawn")
        self.threshold.setValue(showing.link_count.value)
        self.threshold.valueChanged.connect(showing.link_count.set)
        self._cut = label()
        self._cut.setFont(small(self.font()))
        self._cut.setMinimumWidth(self._cut.fontMetrics().horizontalAdvance("200 links ≥ 0.00000"))
        controls.setLayout(row(self.threshold, self._cut, margin=3))
        for signal in (showing.link_count.changed, session.projection.changed):
            signal.connect(self.invalidate)

    def refresh(self) -> None:
        showing = self.showing
        if showing.network:
            self.canvas.implantation = showing.network.implantation
        super().refresh()
        offer_projections(self.projection, showing.session)
        links, scale = self.canvas.links, showing.node_scale
        self._cut.setText(f"{len(links)} links ≥ {links[-1].weight:.2g}" if links else "No links")
        if showing.matrix:
            sized = f"Size: {scale.quantity}" if scale and showing.node_values is not None else ""
            self.caption.setText(f"{sized}\n{self.when()}")
