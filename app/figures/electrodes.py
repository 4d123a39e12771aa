"""The electrode map: contacts with their marks, coloured by a value and joined by links."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colorizer import Colorizer
from matplotlib.colors import to_rgba, to_rgba_array
from matplotlib.lines import Line2D
from matplotlib.text import Text

from ..analysis.charts import ElectrodePanel
from ..analysis.links import strongest_links
from ..analysis.network import Network
from ..analysis.summary import Matrix, Measure
from ..analysis.timelines import Ink
from ..model.arrays import Floats
from ..model.layout import Layout, Projection, lay_out
from ..model.marks import Mark
from ..model.names import split_name
from ..model.patient import Patient
from .blocks import Block, Box, Sheet
from .keys import Entry, bar_room, colour_bar, colour_scale
from .marks import glyph
from .palette import colour_limits
from .style import SMALL, TINY

_LARGEST_UNIT = 0.3
"""Inches for each contact."""
_RADIUS = 0.3
"""Of a contact, in the layout's units."""
_OUTLINES = {Mark.RESECTED: 0.92, Mark.NEIGHBOUR: 0.93, Mark.SOZ: 0.76, Mark.BAD: 0.55}


def electrode_block(
    panel: ElectrodePanel,
    patient: Patient,
    network: Network | None,
    width: float,
    projection: Projection = Projection.DIAGRAM,
    scale: Colorizer | None = None,
) -> Block:
    """Values and links are those of the network's nodes."""
    # A scale made from these very values needs no pointed end.
    beyond = panel.values if scale or panel.limits else None
    if scale is None and panel.values is not None:
        signed = panel.limits[0] < 0 if panel.limits else bool(np.any(panel.values < 0))
        limits = panel.limits or colour_limits(panel.values, signed=signed)
        scale = colour_scale(limits, signed=signed)
    right, below = bar_room(width) if scale else (0, 0)
    room = width - right
    height = min(max(room / 1.9, 2.6), room)
    # Twice, since the diagram is packed again for the height that the first packing needs.
    for _ in range(2):
        across, down = lay_out(patient.implantation, projection, room / height).size
        height = max(min(down * min(room / across, _LARGEST_UNIT), 4.4), 1.0)

    def paint(sheet: Sheet, box: Box) -> None:
        drawn = ElectrodeMap(
            sheet, box, patient, network, projection, scale, panel.quantity, beyond
        )
        drawn.show(panel.values, panel.links, panel.link_count, panel.link_limits)

    return Block(height + below, paint, give=0.4 * height)


def link_range(links: Matrix | None, count: int) -> list[Entry]:
    """A panel's own legend: what its thinnest and thickest lines stand for."""
    weights = [link.weight for link in strongest_links(links, count)] if links else []
    if not weights:
        return []
    text = f"{len(weights)} strongest: {weights[-1]:.2g} to {weights[0]:.2g}"
    return [Entry(text, lambda palette: Line2D([], [], color=palette.trace))]


def link_key(measure: Measure) -> Entry:
    """For a figure's key: what the links are."""
    look: dict[str, Any] = {"marker": ">" if measure.directed else "", "markersize": 3.5}
    return Entry(measure.quantity, lambda palette: Line2D([], [], color=palette.trace, **look))


class ElectrodeMap:
    """Draws what stays, once. `show` then sets what changes, as often as a movie needs."""

    def __init__(
        self,
        sheet: Sheet,
        box: Box,
        patient: Patient,
        network: Network | None,
        projection: Projection,
        scale: Colorizer | None,
        quantity: str,
        values: Floats | None = None,
    ) -> None:
        right, below = bar_room(box.width) if scale else (0, 0)
        free = box.inset(right=right, bottom=below)
        layout = lay_out(patient.implantation, projection, free.width / free.height)
        across, down = layout.size
        unit = min(free.width / across, free.height / down, 1.3 * _LARGEST_UNIT)
        area = Box(
            free.left + (free.width - across * unit) / 2, box.top, across * unit, down * unit
        )
        self._palette, self._network, self._scale = sheet.palette, network, scale
        self._points = layout.points
        self._unit = unit * 72
        self._marks = [patient.marks_on(contact) for contact in layout.points]
        self._xy = np.array(list(layout.points.values())).reshape(-1, 2)
        self._axes = axes = sheet.axes_at(area)
        axes.set(xlim=(0, across), ylim=(down, 0), autoscale_on=False)
        axes.set_axis_off()
        self._draw_electrodes(patient, layout)
        titles = self._draw_titles(layout)
        self._discs = axes.scatter(*self._xy.T, linewidths=0.4, zorder=3, gid="contacts")
        self._discs.set_edgecolor(self._palette[Ink.MUTED])
        self._shafts = LineCollection([], zorder=5, clip_on=False, gid="links")
        self._heads = PolyCollection([], linewidths=0, zorder=5, clip_on=False, gid="arrows")
        axes.add_collection(self._shafts, autolim=False)
        axes.add_collection(self._heads, autolim=False)
        self._numbers = self._draw_numbers()
        self.changing: list[Artist] = [self._discs, *self._draw_marks(), *self._numbers]
        """What lies in or over the parts that `show` changes, from back to front."""
        self.changing += [self._shafts, self._heads, *titles]
        if scale:
            beside = area._replace(height=max(area.height, min(free.height, 1.0)))
            colour_bar(
                sheet, beside, scale, quantity, box._replace(height=area.height + below), values
            )

    def show(
        self,
        values: Floats | None,
        links: Matrix | None,
        count: int,
        link_limits: tuple[float, float] | None = None,
    ) -> None:
        """In a graph, a node's size follows its value too."""
        palette = self._palette
        plain = values is None
        fills = to_rgba_array(
            [
                palette[Ink.SOZ] if plain and Mark.SOZ in own else palette.paper
                for own in self._marks
            ]
        )
        radii = np.full(len(fills), _RADIUS)
        if values is not None and self._network and self._scale:
            of_contact = self._network.per_contact(values)
            own = np.array([of_contact.get(contact, np.nan) for contact in self._points])
            known = np.isfinite(own)
            fills[known] = self._scale.to_rgba(own[known])
            if links:
                radii[known] *= 0.88 + 0.3 * np.clip(self._scale.norm(own[known]), 0, 1)
        self._discs.set_facecolor(fills.tolist())
        self._discs.set_sizes((2 * radii * self._unit) ** 2)
        for number, fill in zip(self._numbers, fills, strict=False):
            number.set_color("black" if np.dot(fill[:3], (0.3, 0.59, 0.11)) > 0.52 else "white")
        self._show_links(links, count, link_limits)

    def _draw_electrodes(self, patient: Patient, layout: Layout) -> None:
        axes, palette = self._axes, self._palette
        wires = []
        for electrode in patient.implantation.electrodes:
            at = {
                cell: layout.points[c] for c, cell in electrode.cells.items() if c in self._points
            }
            for (row, column), point in at.items():
                nearby = ((row, column + 1), (row + 1, column))
                wires += [(point, at[cell]) for cell in nearby if cell in at]
        axes.add_collection(LineCollection(wires, colors=palette.rule, linewidths=0.8, zorder=1))
        places = ((0, 0.5, "left", 90), (1, 0.5, "right", 270), (0.5, 1, "top", 0))
        for side, (x, y, edge, turn) in zip(
            layout.sides or (), (*places, (0.5, 0, "bottom", 0)), strict=False
        ):
            align = {"ha": edge, "va": "center"} if turn else {"ha": "center", "va": edge}
            look = {"size": SMALL, "color": palette[Ink.MUTED], "rotation": turn}
            axes.text(x, y, side, align | look, transform=axes.transAxes)

    def _draw_titles(self, layout: Layout) -> list[Text]:
        """On a patch of paper, so that links pass behind them."""
        look: dict[str, Any] = {
            "size": min(max(0.5 * self._unit, TINY), 7.5),
            "weight": "bold",
            "va": "center_baseline",
            "zorder": 6,
            "bbox": {"facecolor": self._palette.paper, "linewidth": 0, "pad": 0.5},
        }
        return [self._axes.text(*point, name, **look) for name, point in layout.titles.items()]

    def _draw_marks(self) -> list[Line2D]:
        lines = []
        for mark, size in _OUTLINES.items():
            look: dict[str, Any] = glyph(mark, size * self._unit, self._palette) | {
                "markerfacecolor": "none"
            }
            if mark is Mark.SOZ:
                look["markeredgewidth"] = 0.12 * self._unit
            marked = self._xy[[mark in own for own in self._marks]]
            lines += self._axes.plot(*marked.T, zorder=4, clip_on=False, gid=mark.value, **look)
        return lines

    def _draw_numbers(self) -> list[Text]:
        size = min(0.36 * self._unit, SMALL)
        if size < 4:
            return []
        # In a projection, a contact may lie under one that is drawn after it.
        near = np.linalg.norm(self._xy[:, None] - self._xy, axis=2) < 1.6 * _RADIUS
        covered = zip(self._points, np.triu(near, 1).any(axis=1), strict=True)
        numbers = (None if hidden else split_name(contact)[1] for contact, hidden in covered)
        look: dict[str, Any] = {
            "size": size,
            "ha": "center",
            "va": "center_baseline",
            "zorder": 4.5,
        }
        return [
            self._axes.text(x, y, "" if number is None else str(number), look)
            for (x, y), number in zip(self._xy, numbers, strict=True)
        ]

    def _show_links(
        self, links: Matrix | None, count: int, limits: tuple[float, float] | None
    ) -> None:
        shafts, heads, widths, colours = [], [], [], []
        strongest = strongest_links(links, count) if links else []
        for link in reversed(strongest):
            start, end = self._place(link.source), self._place(link.target)
            if start is None or end is None or np.allclose(start, end):
                continue
            low, high = limits or (strongest[-1].weight, strongest[0].weight)
            level = min(max((link.weight - low) / (high - low), 0), 1) if high > low else 1.0
            shaft = _arc(start, end)
            if links and links.measure.directed:
                shaft, head = _with_head(shaft, (3.2 + 2 * level) / max(self._unit, 11))
                heads.append(head)
            shafts.append(shaft)
            widths.append(0.35 + 1.05 * level)
            colours.append(to_rgba(self._palette.trace, 0.4 + 0.5 * level))
        self._shafts.set(segments=shafts, linewidth=widths or 0, color=colours)
        self._heads.set(verts=heads, facecolor=colours)

    def _place(self, node: int) -> Floats | None:
        """Midway for a bipolar pair; None for a node without coordinates."""
        contacts: Sequence[str] = self._network.contacts[node] if self._network else ()
        if not contacts or not all(contact in self._points for contact in contacts):
            return None
        return np.mean([self._points[contact] for contact in contacts], axis=0)


def _arc(start: Floats, end: Floats) -> Floats:
    """Bowed, so that links along a row, and the two directions of a pair, lie apart."""
    step = end - start
    length = float(np.hypot(*step))
    bend = (start + end) / 2 + np.array([step[1], -step[0]]) * min(0.42, 1.3 / length)
    clear = min(_RADIUS / length, 0.3)
    t = np.linspace(clear, 1 - clear, 24)[:, None]
    return (1 - t) ** 2 * start + 2 * t * (1 - t) * bend + t**2 * end


def _with_head(shaft: Floats, size: float) -> tuple[Floats, Floats]:
    """The shaft cut short, and the triangle that ends it."""
    tip = shaft[-1]
    along = (tip - shaft[-3]) / np.hypot(*(tip - shaft[-3]))
    base, wing = tip - size * along, 0.38 * size * np.array([along[1], -along[0]])
    kept = shaft[np.hypot(*(shaft - tip).T) > size]
    return np.vstack([kept, base]), np.array([tip, base + wing, base - wing])
