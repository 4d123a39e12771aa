"""Timelines: maps of contacts against time, curves and ribbons, stacked on one time axis."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from ..analysis.timelines import Curve, Curves, Ink, Marker, NodeMap, Ribbon, Timeline, Track
from ..analysis.windows import unbroken
from ..model.arrays import Floats
from ..model.events import Span
from .blocks import Block, Box, Sheet, space, stack
from .keys import Entry, colour_bar, colour_scale, label_axes, legend, number_axis
from .name_axis import Name, NameAxis
from .palette import Palette, colour_limits
from .plots import say_empty
from .style import BODY, SMALL, cues, text_width, wrap
from .time_axis import LEFT_ROOM, TimeAxis

_GAP = 0.07
_MANY_POINTS = 2000
_HUB_SYMBOLS = {Ink.OUT: "^", Ink.IN: "v", Ink.TOTAL: "o"}
"""A vermilion disc would be taken for the SOZ's mark, which stands in the same figure."""


def timeline_block(
    timeline: Timeline, names: Sequence[Name], time: TimeAxis, width: float
) -> Block:
    blocks = []
    for number, track in enumerate(timeline.tracks):
        last = number == len(timeline.tracks) - 1
        key = indented(legend(_entries(track, names, time.span), width - LEFT_ROOM))
        head = time.head if number == 0 else space(0)
        blocks.append(stack([key, head, _track_block(track, names, time, last=last)], gap=0.02))
    return stack([stack(blocks, _GAP), time.foot])


def indented(block: Block) -> Block:
    return Block(block.height, lambda sheet, box: block.paint(sheet, box.inset(left=LEFT_ROOM)))


def columns_of(node_map: NodeMap, span: Span, count: int) -> Floats:
    """Equal columns x nodes: the mean of the windows in each, or else of the one that covers it."""
    times = node_map.times
    edges = np.linspace(span.start, span.stop, count + 1)
    first, stop = np.searchsorted(times, edges[:-1]), np.searchsorted(times, edges[1:])
    centres, empty = (edges[:-1] + edges[1:])[first == stop] / 2, first == stop
    first[empty] = np.searchsorted(times, centres - node_map.step / 2)
    stop[empty] = np.searchsorted(times, centres + node_map.step / 2)
    known = np.isfinite(node_map.values)
    sums, counts = (
        np.cumsum(np.pad(part, ((1, 0), (0, 0))), axis=0, dtype=float)
        for part in (np.where(known, node_map.values, 0), known)
    )
    with np.errstate(invalid="ignore"):
        return (sums[stop] - sums[first]) / (counts[stop] - counts[first])


def _track_block(track: Track, names: Sequence[Name], time: TimeAxis, *, last: bool) -> Block:
    def paint(sheet: Sheet, box: Box) -> None:
        area = time.area(box)
        axes = time.axes(sheet, area, last=last, image=isinstance(track, NodeMap))
        if isinstance(track, NodeMap):
            _draw_map(sheet, axes, area, track, names, time.span)
        elif isinstance(track, Curves):
            _draw_curves(axes, area, track, time.span, sheet.palette)
        else:
            _draw_ribbon(axes, area, track, time.span, sheet.palette)

    if isinstance(track, NodeMap):
        height = min(max(0.075 * len(names), 1.1), 2.3 + 0.003 * len(names))
        return Block(height, paint, give=height - 0.85)
    return Block(1.0, paint, give=0.3) if isinstance(track, Curves) else Block(0.24, paint)


def _within(times: Floats, span: Span, reach: float) -> slice:
    return slice(*np.searchsorted(times, (span.start - reach, span.stop + reach)))


def _draw_map(
    sheet: Sheet, axes: Axes, area: Box, track: NodeMap, names: Sequence[Name], span: Span
) -> None:
    shown = track.values[_within(track.times, span, track.step / 2)]
    scale = colour_scale(colour_limits(shown, signed=track.signed), signed=track.signed)
    image = columns_of(track, span, max(round(area.width * sheet.dpi), 1)).T
    extent = (*span, -0.5, len(names) - 0.5)
    axes.imshow(image, colorizer=scale, origin="lower", extent=extent)
    if track.signed:
        axes.set_facecolor(sheet.palette.rule)  # or no result would look like zero
    if not np.isfinite(shown).any():
        say_empty(axes, sheet.palette, "No results here")
    groups = _markers(track, span).values()
    for index, markers in enumerate(groups):
        times, nodes = [m.time for m in markers], [m.node for m in markers]
        look = _marker(index, markers, sheet.palette)
        axes.plot(times, nodes, zorder=4, clip_on=False, gid="markers", **look)
    marked = (marker.node for group in groups for marker in group)
    NameAxis(names, "y", area.height, LEFT_ROOM - 0.2).draw(sheet, axes, marked)
    colour_bar(sheet, area, scale, track.quantity, values=shown)


def _markers(track: NodeMap, span: Span) -> dict[str, list[Marker]]:
    groups: dict[str, list[Marker]] = {}
    for marker in track.markers:
        if span.start <= marker.time <= span.stop:
            groups.setdefault(marker.label, []).append(marker)
    return groups


def _marker(index: int, markers: Sequence[Marker], palette: Palette) -> dict[str, Any]:
    """A later hub is smaller, so that those that coincide can all be seen. Others keep to a row."""
    few_hubs = markers[0].ink in _HUB_SYMBOLS and len(markers) <= 12
    return {
        "linestyle": "none",
        "marker": _HUB_SYMBOLS.get(markers[0].ink, "o"),
        "markersize": max(8.5 - 2 * index, 4) if few_hubs else 3,
        "markerfacecolor": palette[markers[0].ink],
        "markeredgecolor": palette.paper,
        "markeredgewidth": 0.6,
    }


def _draw_curves(axes: Axes, area: Box, track: Curves, span: Span, palette: Palette) -> None:
    if track.baseline is not None:
        axes.axhline(track.baseline, color=palette[Ink.MUTED], linewidth=0.5)
    anything = False
    for curve in track.curves:
        shown = _within(curve.times, span, track.step)
        times, values = curve.times[shown], curve.values[shown].astype(float)
        breaks = [run.start for run in unbroken(times, track.step)[1:]]
        times, values = np.insert(times, breaks, np.nan), np.insert(values, breaks, np.nan)
        known = np.pad(np.isfinite(values), 1)
        alone = known[1:-1] & ~known[:-2] & ~known[2:]
        # A value without a neighbour makes no line.
        dots = {"marker": cues(curve.ink).symbol, "ms": 2.5, "markevery": alone, "zorder": 4}
        dots = dots if alone.any() else {}
        axes.plot(times, values, label=curve.label, **_stroke(track, curve, palette), **dots)
        anything |= bool(known.any())
    if not anything:
        say_empty(axes, palette, "No results here")
    number_axis(axes, "y", area.height)
    label_axes(axes, area._replace(height=area.height + _GAP), axes.get_xlabel(), track.quantity)
    if axes.get_ylabel().count("\n") > 1:
        lines = wrap(track.quantity, area.height + _GAP, 5.4)
        axes.set_ylabel("\n".join(lines), size=5.4)


def _stroke(track: Curves, curve: Curve, palette: Palette) -> dict[str, Any]:
    dashes = cues(curve.ink, alone=len(track.curves) == 1).dashes
    thickness = 0.9 if len(curve.times) < _MANY_POINTS else 0.55
    return {"color": palette[curve.ink], "linestyle": dashes, "linewidth": thickness}


def _kinds(track: Ribbon, span: Span) -> dict[str, Ink]:
    shown = (i for i in track.intervals if i.span.stop > span.start and i.span.start < span.stop)
    return dict(sorted((interval.label, interval.ink) for interval in shown))


def _fill(ink: Ink, palette: Palette) -> dict[str, Any]:
    hatch = cues(ink).hatch
    return {"facecolor": palette[ink], "edgecolor": palette.paper, "hatch": hatch, "linewidth": 0}


def _draw_ribbon(axes: Axes, area: Box, track: Ribbon, span: Span, palette: Palette) -> None:
    for label, ink in _kinds(track, span).items():
        spans = [(i.span.start, i.span.duration) for i in track.intervals if i.label == label]
        axes.broken_barh(spans, (0, 1), label=label, **_fill(ink, palette))
    axes.set(ylim=(0, 1), yticks=[])
    axes.spines.left.set_visible(False)
    size = BODY if text_width(track.quantity, BODY) < 2 * LEFT_ROOM - 0.4 else SMALL - 1
    lines = wrap(track.quantity, LEFT_ROOM - 0.06, size)
    axes.set_ylabel("\n".join(lines), size=size, rotation=0, ha="right", va="center")


def _entries(track: Track, names: Sequence[Name], span: Span) -> list[Entry]:
    def line(look: Any, palette: Palette) -> Line2D:
        return Line2D([], [], **look(palette))

    def patch(ink: Ink, palette: Palette) -> Patch:
        return Patch(**_fill(ink, palette))

    if isinstance(track, Ribbon):
        return [Entry(label, partial(patch, ink)) for label, ink in _kinds(track, span).items()]
    if isinstance(track, Curves):
        return [
            Entry(curve.label, partial(line, partial(_stroke, track, curve)))
            for curve in track.curves
            if curve.label and (len(track.curves) > 1 or curve.label not in track.quantity)
        ]
    entries = []
    for index, (label, markers) in enumerate(_markers(track, span).items()):
        name = names[markers[0].node].text
        text = f"{label}: {name}" if len(markers) == 1 and name not in label else label
        entries.append(Entry(text, partial(line, partial(_marker, index, markers))))
    return entries
