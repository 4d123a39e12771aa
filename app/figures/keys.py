"""Legends, colour bars and the labels of numeric axes."""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib import colormaps
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colorizer import Colorizer, ColorizingArtist
from matplotlib.colors import Normalize
from matplotlib.ticker import MaxNLocator

from ..model.arrays import Floats
from .blocks import Block, Box, Sheet, space
from .palette import DIVERGING, SEQUENTIAL, Palette
from .style import BODY, SMALL, line_height, shorten, text_width, wrap

TICK_ROOM = 0.38
"""For the numbers beside a vertical axis, in inches."""
BAR_ROOM = 0.74
"""For a colour bar with its numbers and two lines of label."""

_NARROW = 2.7
_HANDLE, _HANDLE_PAD, _SPACING = 2.2, 0.5, 1.3  # in units of the font's size


class Entry(NamedTuple):
    label: str
    handle: Callable[[Palette], Artist]


def legend(entries: Sequence[Entry], width: float) -> Block:
    """In as few lines as fit."""
    if not entries:
        return space(0)
    extra = (_HANDLE + _HANDLE_PAD + _SPACING) * SMALL / 72
    labels = [shorten(entry.label, width - extra, SMALL) for entry in entries]
    widths = np.array([text_width(label, SMALL) + extra for label in labels])
    columns = next(
        count
        for count in range(len(labels), 0, -1)
        if count == 1 or sum(part.max() for part in np.array_split(widths, count)) <= width
    )

    def paint(sheet: Sheet, box: Box) -> None:
        sheet.legend(
            [entry.handle(sheet.palette) for entry in entries],
            labels,
            loc="upper left",
            bbox_to_anchor=(box.left, box.top + 0.02),
            bbox_transform=sheet.inches,
            ncols=columns,
            fontsize=SMALL,
            frameon=False,
            borderpad=0,
            borderaxespad=0,
            labelspacing=0.35,
            handlelength=_HANDLE,
            handletextpad=_HANDLE_PAD,
            columnspacing=_SPACING,
        )

    return Block(-(-len(labels) // columns) * SMALL * 1.5 / 72 + 0.02, paint)


def colour_scale(limits: tuple[float, float], *, signed: bool) -> Colorizer:
    """What is undefined stays clear."""
    low, high = limits
    colours = colormaps[DIVERGING if signed else SEQUENTIAL]
    return Colorizer(colours, Normalize(low, high if high > low else low + 1))


def bar_room(width: float) -> tuple[float, float]:
    """What a panel gives up to its colour bar on the right, and below where it is narrow."""
    return (BAR_ROOM, 0.0) if width >= _NARROW else (0.08, 0.46)


def colour_bar(
    sheet: Sheet,
    plot: Box,
    scale: Colorizer,
    quantity: str,
    panel: Box | None = None,
    values: Floats | None = None,
) -> None:
    """In the room that `bar_room` leaves in the `panel`, or else to the right of the plot.

    It ends in a point where some of the `values` lie beyond it.
    """
    if panel and (below := bar_room(panel.width)[1]):
        length, room = min(plot.width, 1.4), panel.width - 0.2
        box = Box(plot.left + (plot.width - length) / 2, panel.bottom - below + 0.09, length, 0.06)
        look: dict[str, Any] = {"orientation": "horizontal", "ticks": _level_ticks(scale, length)}
    else:
        length = min(plot.height, max(1.5, text_width(quantity, SMALL) / 1.7))
        room = plot.height + 0.1
        box = Box(plot.right + 0.06, plot.top + (plot.height - length) / 2, 0.07, length)
        look = {"orientation": "vertical", "ticks": _locator(length, 0.3)}
    if values is not None:
        low, high = scale.get_clim()
        under, over = np.any(values < low), np.any(values > high)
        look["extend"] = ("neither", "min", "max", "both")[int(under) + 2 * int(over)]
    bar = sheet.colorbar(ColorizingArtist(scale), cax=sheet.axes_at(box), **look)
    bar.ax.spines[:].set_visible(False)
    size = SMALL if len(wrap(quantity, room, SMALL)) <= 2 else 5.2
    bar.set_label("\n".join(wrap(quantity, room, size)), size=size, labelpad=1.5)


def _level_ticks(scale: Colorizer, length: float) -> list[float]:
    """Round numbers, thinned about zero until their labels have room side by side."""
    low, high = scale.get_clim()
    ticks = np.asarray(_locator(length, 0.4).tick_values(low, high))
    step = ticks[1] - ticks[0]
    ticks = ticks[(ticks >= low - 1e-9 * step) & (ticks <= high + 1e-9 * step)]
    widest = max(text_width(f"{tick.round(12):g}", SMALL) for tick in ticks)
    every = math.ceil((widest + 0.06) / (length * step / (high - low)))
    return list(ticks[np.abs(ticks).argmin() % every :: every])


def label_room(label: str, length: float) -> float:
    """What an axis of this length needs for its label."""
    return len(wrap(label, length, BODY)) * line_height(BODY) + (0.03 if label else 0)


def label_axes(axes: Axes, plot: Box, x_label: str, y_label: str) -> None:
    axes.set_xlabel("\n".join(wrap(x_label, plot.width, BODY)))
    axes.set_ylabel("\n".join(wrap(y_label, plot.height, BODY)))


def number_axis(axes: Axes, side: str, length: float, *, whole: bool = False) -> None:
    """As many round numbers as there is room for. `side` is x or y."""
    axis, room = (axes.xaxis, 0.45) if side == "x" else (axes.yaxis, 0.25)
    axis.set_major_locator(_locator(length, room, whole=whole))


def _locator(length: float, room: float, *, whole: bool = False) -> MaxNLocator:
    return MaxNLocator(min(max(int(length / room), 2), 8), steps=[1, 2, 5, 10], integer=whole)
