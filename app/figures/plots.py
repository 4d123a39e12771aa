"""Lines, points, bars and boxes."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from ..analysis.charts import Bars, Boxes, Guide, Lines, Points, Samples, Series
from ..analysis.timelines import Ink
from ..model.arrays import Floats
from .blocks import Block, Box, Sheet
from .keys import TICK_ROOM, Entry, label_axes, label_room, number_axis
from .name_axis import Name, NameAxis, recognise
from .palette import Palette
from .style import BODY, Cues, cues, dashes

AnyPlot = Lines | Points | Bars | Boxes

_FEW = 30
_MOST_VECTOR_POINTS = 2000


def plot_block(plot: AnyPlot, known: Sequence[Name], width: float) -> Block:
    """`known` are the nodes, whose marks are shown if they are the categories."""
    names = recognise(plot.categories, known)
    height = min(max(0.5 * width, 1.25), 1.55)

    def margins(tall: float) -> tuple[float, float]:
        left = TICK_ROOM + label_room(plot.y_label, tall)
        length = width - left - 0.08
        ticks = NameAxis(names, "x", length).depth if names else 0.16
        return left, ticks + label_room(plot.x_label, length)

    def paint(sheet: Sheet, box: Box) -> None:
        left, bottom = margins(box.height - margins(height)[1] - 0.1)
        area = box.inset(left, 0.08, 0.08, bottom)
        axes = sheet.axes_at(area)
        _draw(axes, plot, sheet.palette)
        label_axes(axes, area, plot.x_label, plot.y_label)
        number_axis(axes, "y", area.height, whole=isinstance(plot, Bars) and _are_counts(plot))
        if names:
            NameAxis(names, "x", area.width).draw(sheet, axes)
        else:
            number_axis(axes, "x", area.width)

    return Block(height + margins(height)[1] + 0.08, paint, give=height - 0.9)


def plot_entries(plot: AnyPlot) -> list[Entry]:
    members = _members(plot)
    entries = [
        Entry(member.label, partial(_handle, plot, index))
        for index, member in enumerate(members)
        if member.label and (len(members) > 1 or member.label not in (plot.title, plot.y_label))
    ]
    entries += [
        Entry(guide.label, partial(_guide_handle, guide, index))
        for index, guide in enumerate(plot.guides)
        if guide.label
    ]
    return entries


def shading_entries(plot: AnyPlot) -> list[Entry]:
    entry = Entry("During the seizure", lambda palette: Patch(**ictal(palette)))
    return [entry] if plot.shaded else []


def ictal(palette: Palette) -> dict[str, Any]:
    """The shading of a seizure."""
    return {"facecolor": to_rgba(palette[Ink.SEIZURE], 0.13), "linewidth": 0}


def say_empty(axes: Axes, palette: Palette, text: str = "No values") -> None:
    where = {"ha": "center", "va": "center", "transform": axes.transAxes}
    axes.text(0.5, 0.5, text, where, size=BODY, color=palette[Ink.MUTED])


def _members(plot: AnyPlot) -> Sequence[Series | Samples]:
    return plot.groups if isinstance(plot, Boxes) else plot.series


def _cues(plot: AnyPlot, index: int) -> Cues:
    members = _members(plot)
    return cues(members[index].ink, alone=len(members) == 1)


def _are_counts(plot: Bars) -> bool:
    return all(np.all(np.nan_to_num(series.y) % 1 == 0) for series in plot.series)


def _draw(axes: Axes, plot: AnyPlot, palette: Palette) -> None:
    if plot.shaded:
        axes.axvspan(plot.shaded[0] - 0.5, plot.shaded[-1] + 0.5, zorder=0, **ictal(palette))
    for index, guide in enumerate(plot.guides):
        if guide.high > guide.low:
            axes.axhspan(guide.low, guide.high, zorder=0.5, **_band(palette))
        else:
            axes.axhline(guide.low, zorder=1.5, **_guide_line(index, palette))
    for index in range(len(_members(plot))):
        if isinstance(plot, Boxes):
            _draw_boxes(axes, plot, index, palette)
        elif isinstance(plot, Bars):
            _draw_bars(axes, plot, index, palette)
        else:
            _draw_series(axes, plot, index, palette)
    if plot.y_limits and plot.y_limits[1] > plot.y_limits[0]:
        # A little air, so that a value on the limit is not cut in half.
        low, high = plot.y_limits
        air = 0.025 * (high - low)
        axes.set_ylim(low if isinstance(plot, Bars) else low - air, high + air)
    if isinstance(plot, Boxes):
        samples = [sample for group in plot.groups for sample in group.values]
    else:
        samples = [series.y for series in plot.series]
    if not any(np.isfinite(sample).any() for sample in samples):
        say_empty(axes, palette)


def _x(series: Series) -> Floats:
    return np.arange(len(series.y), dtype=float) if series.x is None else np.asarray(series.x)


def _slot(index: int, count: int, room: float = 0.8) -> tuple[float, float]:
    """The offset and width of one of several things that share a category."""
    return (index - (count - 1) / 2) * room / count, room / count


def _draw_series(axes: Axes, plot: Lines | Points, index: int, palette: Palette) -> None:
    series = plot.series[index]
    x, colour = _x(series), palette[series.ink]
    if isinstance(plot, Points) and series.x is None:
        x = x + _slot(index, len(plot.series), 0.5)[0]
    if series.spread and isinstance(plot, Lines):
        axes.fill_between(x, *series.spread, color=colour, alpha=0.16, linewidth=0)
    elif series.spread:
        axes.vlines(x, *series.spread, color=colour, linewidth=0.7)
    many = len(x) > _MOST_VECTOR_POINTS and isinstance(plot, Points)
    axes.plot(x, series.y, label=series.label, rasterized=many, **_stroke(plot, index, palette))


def _stroke(plot: Lines | Points, index: int, palette: Palette) -> dict[str, Any]:
    series, own = plot.series[index], _cues(plot, index)
    look = {"color": palette[series.ink], "marker": own.symbol, "mew": 0}
    count = len(series.y)
    if isinstance(plot, Points):
        size, alpha = (3.8, 0.9) if count <= 100 else (2.2, 0.5)
        return look | {"linestyle": "none", "markersize": size, "alpha": alpha}
    return look | {"linestyle": own.dashes, "markersize": 3 if count <= _FEW else 0}


def _fill(plot: Bars | Boxes, index: int, palette: Palette) -> dict[str, Any]:
    colour = palette[_members(plot)[index].ink]
    hatch = _cues(plot, index).hatch
    if isinstance(plot, Boxes):
        return {"facecolor": to_rgba(colour, 0.3), "edgecolor": colour, "hatch": hatch, "lw": 0.7}
    return {"facecolor": colour, "edgecolor": palette.paper, "hatch": hatch, "lw": 0}


def _draw_bars(axes: Axes, plot: Bars, index: int, palette: Palette) -> None:
    series = plot.series[index]
    x = _x(series)
    steps = np.diff(np.unique(x))
    offset, width = _slot(index, len(plot.series), 0.8 * (steps.min() if len(steps) else 1))
    if not _overlap(plot):
        offset, width = 0.0, width * len(plot.series)
    known = np.isfinite(series.y)
    axes.bar(x[known] + offset, np.asarray(series.y)[known], width, **_fill(plot, index, palette))
    if series.spread:
        axes.vlines(x + offset, *series.spread, color=palette[Ink.TEXT], linewidth=0.7)
    if np.any(np.less(series.y, 0)):
        axes.axhline(0, color=palette[Ink.MUTED], linewidth=0.5)


def _overlap(plot: Bars) -> bool:
    """False where the series only colour the bars, each category having one."""
    taken = np.concatenate([_x(series)[np.isfinite(series.y)] for series in plot.series])
    return len(np.unique(taken)) < len(taken)


def _draw_boxes(axes: Axes, plot: Boxes, index: int, palette: Palette) -> None:
    """Median, quartiles and Tukey's whiskers. A small sample shows each of its values."""
    group = plot.groups[index]
    offset, width = _slot(index, len(plot.groups))
    colour = palette[group.ink]
    line = {"color": colour, "linewidth": 0.7}
    dots: dict[str, Any] = {"marker": "o", "mfc": colour, "mew": 0, "linestyle": "none"}
    for place, values in enumerate(group.values):
        sample = np.asarray(values, dtype=float)
        sample = sample[np.isfinite(sample)]
        if not len(sample):
            continue
        axes.boxplot(
            sample,
            positions=[place + offset],
            widths=min(0.8 * width, 0.5),
            patch_artist=True,
            manage_ticks=False,
            showcaps=False,
            showfliers=len(sample) > _FEW,
            boxprops=_fill(plot, index, palette),
            whiskerprops=line,
            medianprops={"color": palette[Ink.TEXT], "linewidth": 1.1, "solid_capstyle": "butt"},
            flierprops=dots | {"ms": 1.3, "rasterized": len(sample) > _MOST_VECTOR_POINTS},
        )
        if len(sample) <= _FEW:
            scatter = (np.arange(len(sample)) * 0.618 + 0.5) % 1 - 0.5
            axes.plot(place + offset + scatter * 0.4 * width, sample, ms=2.4, zorder=3, **dots)


def _handle(plot: AnyPlot, index: int, palette: Palette) -> Artist:
    if isinstance(plot, Bars | Boxes):
        return Patch(**_fill(plot, index, palette))
    look = _stroke(plot, index, palette)
    if isinstance(plot, Points):
        look["markersize"] = 4
    return Line2D([], [], **look)


def _band(palette: Palette) -> dict[str, Any]:
    return {"facecolor": to_rgba(palette[Ink.MUTED], 0.22), "linewidth": 0}


def _guide_line(index: int, palette: Palette) -> dict[str, Any]:
    return {"color": palette[Ink.MUTED], "linewidth": 0.7, "linestyle": dashes(index + 1)}


def _guide_handle(guide: Guide, index: int, palette: Palette) -> Artist:
    if guide.high > guide.low:
        return Patch(**_band(palette))
    return Line2D([], [], **_guide_line(index, palette))
