"""Connectivity matrices and other heat maps."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colorizer import Colorizer
from matplotlib.image import AxesImage
from matplotlib.patches import Rectangle

from ..analysis.charts import Heatmap, MatrixPanel
from ..analysis.network import Network
from ..analysis.timelines import Ink
from ..model.arrays import Floats, Ints
from ..model.events import Span
from .blocks import Block, Box, Sheet
from .keys import TICK_ROOM, bar_room, colour_bar, colour_scale, label_axes, label_room, number_axis
from .name_axis import Name, NameAxis, node_names, recognise
from .palette import colour_limits
from .plots import say_empty
from .style import SMALL, text_width

_LARGEST_SIDE = 5.6
_LONGEST_NAME = 0.6
_MOST_WRITTEN_CELLS = 100


def node_order(network: Network, *, by_region: bool) -> Ints:
    return network.by_region if by_region else np.arange(len(network))


def cells(values: Floats, order: Ints) -> Floats:
    """As drawn: reordered, and blank on the diagonal, where nothing is measured."""
    ordered = np.array(values, dtype=float)[np.ix_(order, order)]
    np.fill_diagonal(ordered, np.nan)
    return ordered


def matrix_block(
    panel: MatrixPanel, network: Network, width: float, pair: tuple[str, str] | None = None
) -> Block:
    """`pair` is a link to outline."""
    margin = _margin(node_names(network))
    right, below = bar_room(width)
    side = min(width - margin - right, _LARGEST_SIDE, 1.6 + 0.075 * len(network))

    def paint(sheet: Sheet, box: Box) -> None:
        axes = paint_matrix(sheet, box, panel, network).axes
        names = [network.names[node] for node in node_order(network, by_region=panel.by_region)]
        if pair and set(pair) <= set(names):
            corner = names.index(pair[1]) - 0.5, names.index(pair[0]) - 0.5
            axes.add_patch(Rectangle(corner, 1, 1, fill=False, ec=sheet.palette.accent, lw=1.2))

    return Block(side + margin + below + 0.04, paint, give=max(side - 1.0, 0))


def paint_matrix(sheet: Sheet, box: Box, panel: MatrixPanel, network: Network) -> AxesImage:
    measure = panel.matrix.measure
    order = node_order(network, by_region=panel.by_region)
    known = node_names(network)
    names = [known[node] for node in order]
    if panel.by_region:
        names = [replace(known[node], group=network.regions[node]) for node in order]
    margin = _margin(names)
    right, below = bar_room(box.width)
    free = box.inset(margin, 0.04, right, margin + below)
    side = min(free.width, free.height)
    area = Box(free.left + (free.width - side) / 2, free.top, side, side)
    values = cells(panel.matrix.values, order)
    limits = panel.limits or colour_limits(values, signed=measure.signed)
    scale = colour_scale(limits, signed=measure.signed)
    axes = sheet.axes_at(area)
    image = _show(sheet, axes, values, scale)
    # A signed scale is itself nearly white about zero.
    parting = sheet.palette[Ink.MUTED] if measure.signed else sheet.palette.paper
    for direction, rule in (("x", axes.axvline), ("y", axes.axhline)):
        axis = NameAxis(names, direction, side, _LONGEST_NAME)
        axis.draw(sheet, axes)
        for border in axis.borders if len(axis.borders) < 8 * side else ():
            rule(border, color=parting, linewidth=0.7 if panel.by_region else 0.4)
    label_axes(axes, area, *(("To", "From") if measure.directed else ("Contact", "Contact")))
    used = box._replace(height=side + margin + below + 0.04)
    colour_bar(sheet, area, scale, measure.quantity, used, values)
    return image


def heatmap_block(heatmap: Heatmap, known: Sequence[Name], width: float) -> Block:
    columns, rows = (
        [] if isinstance(along, Span) else recognise(along, known)
        for along in (heatmap.x, heatmap.y)
    )
    across = NameAxis(rows, "y", 1, min(1.4, width / 4))
    left = (across.depth if rows else TICK_ROOM) + label_room(heatmap.y_label, 1.2)
    right, below = bar_room(width)
    length = width - left - right
    bottom = NameAxis(columns, "x", length).depth if columns else 0.16
    bottom += below + label_room(heatmap.x_label, length)
    height = min(max(0.085 * len(rows), 1.3), 3.2) if rows else min(max(length, 1.2), 2.4)

    def paint(sheet: Sheet, box: Box) -> None:
        area = box.inset(left, 0.04, right, bottom)
        axes = sheet.axes_at(area)
        values = np.asarray(heatmap.values, dtype=float)
        limits = heatmap.limits or colour_limits(values, signed=heatmap.signed)
        scale = colour_scale(limits, signed=heatmap.signed)
        x = heatmap.x if isinstance(heatmap.x, Span) else (-0.5, len(columns) - 0.5)
        y = heatmap.y if isinstance(heatmap.y, Span) else (-0.5, len(rows) - 0.5)
        _show(sheet, axes, values, scale, (*x, *y))
        if columns:
            NameAxis(columns, "x", area.width).draw(sheet, axes)
        else:
            number_axis(axes, "x", area.width)
        if rows:
            replace(across, length=area.height).draw(sheet, axes)
        else:
            number_axis(axes, "y", area.height)
        if rows and columns and values.size <= _MOST_WRITTEN_CELLS:
            _write_values(axes, area, values, scale)
        label_axes(axes, area, heatmap.x_label, heatmap.y_label)
        colour_bar(sheet, area, scale, heatmap.quantity, box, values)

    return Block(height + bottom + 0.04, paint, give=height - 1.0)


def _margin(names: Sequence[Name]) -> float:
    return NameAxis(names, "y", 1, _LONGEST_NAME).depth + label_room("Contact", 1)


def _show(
    sheet: Sheet,
    axes: Axes,
    values: Floats,
    scale: Colorizer,
    extent: tuple[float, float, float, float] | None = None,
) -> AxesImage:
    """Row 0 lies at the low end of y; an axis of names then turns that to the top."""
    # Darker than the white that stands for zero on a signed scale.
    scale.cmap = scale.cmap.with_extremes(bad=sheet.palette.rule)
    axes.spines[:].set_visible(False)
    if not np.isfinite(values).any():
        say_empty(axes, sheet.palette)
    if not values.size:
        values, extent = np.full((1, 1), np.nan), None
    return axes.imshow(values, colorizer=scale, origin="lower", extent=extent)


def _write_values(axes: Axes, area: Box, values: Floats, scale: Colorizer) -> None:
    texts = {
        cell: f"{value:.0f}" if abs(value) >= 10 else f"{value:.2g}".replace("-", "−")
        for cell, value in np.ndenumerate(values)
        if np.isfinite(value)
    }
    widest = max((text_width(text, SMALL) for text in texts.values()), default=0)
    if widest + 0.02 > area.width / values.shape[1] or area.height / len(values) < 0.11:
        return
    colours = scale.to_rgba(values)
    for (row, column), text in texts.items():
        light = np.dot(colours[row, column, :3], (0.3, 0.59, 0.11)) > 0.5
        colour = "black" if light else "white"
        axes.text(column, row, text, size=SMALL, color=colour, ha="center", va="center_baseline")
