"""The window's views, drawn afresh from the data for print."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial

from matplotlib.colorizer import Colorizer

from ..analysis.charts import ElectrodePanel, MatrixPanel
from ..analysis.comparison import compare
from ..analysis.frames import Frames
from ..analysis.network import Network
from ..analysis.spectrogram import spectrogram
from ..analysis.summary import Matrix
from ..analysis.timelines import Curves, Ink, NodeMap, Ribbon, Timeline
from ..model.errors import IctonetError
from ..model.events import Span
from .blocks import Block, Box, Sheet, draw, paragraph, share, stack
from .charts import Part, figure_block, marks_key
from .electrodes import electrode_block, link_key, link_range
from .findings import agreement_table, finding_blocks
from .keys import colour_bar, colour_scale, number_axis
from .matrices import matrix_block
from .name_axis import node_names
from .page import Page
from .palette import colour_limits
from .scene import Scene, View
from .style import HEADING
from .tabular import table_block
from .time_axis import TimeAxis
from .timelines import timeline_block
from .traces import MARGINS, describe, trace_block

_WIDE_ENOUGH_FOR_TWO = 5.0


def draw_view(view: View, scene: Scene, page: Page) -> Sheet:
    """Raises IctonetError, with what to do, for a view that has nothing to show."""
    return draw(partial(view_block, view, scene), page)


def view_block(view: View, scene: Scene, width: float) -> Block:
    if view is View.LAYOUT:
        title, rows = (
            f"Signal and network at {scene.format_time(scene.cursor)}",
            _layout(scene, width),
        )
    else:
        part = view_part(view, scene, width)
        title, rows = part.title, [([part], [width])]
    return figure_block(title, scene.patient.label, rows, captions(view, scene), width)


def view_part(view: View, scene: Scene, width: float) -> Part:
    return _PARTS[view](scene, width)


def captions(view: View, scene: Scene) -> list[str]:
    if view is View.FINDINGS:
        return [analysed.caption for analysed in scene.everything]
    if view is View.SPECTROGRAM:
        unfiltered = replace(scene.display, high_pass=None, low_pass=None, notch=False)
        return [f"Power density in overlapping Hann windows. {describe(unfiltered)}"]
    texts = [describe(scene.display)] if view in (View.TRACES, View.LAYOUT) else []
    plain = view is View.TRACES or (view is View.ELECTRODES and scene.node_values is None)
    return texts if plain or scene.analysed is None else [*texts, scene.analysed.caption]


def time_axis(scene: Scene, span: Span) -> TimeAxis:
    return TimeAxis(scene.patient, span, scene.display.clock_time, scene.cursor, scene.annotations)


def shown_matrix(scene: Scene) -> tuple[Matrix, Network]:
    matrix, network = scene.matrix, scene.network
    if matrix is None or network is None:
        raise IctonetError("there is no matrix here: move the cursor to where there are results")
    return matrix, network


def shown_timeline(scene: Scene) -> tuple[Timeline, Network, Span]:
    timeline, network = scene.timeline, scene.network
    if timeline is None or network is None:
        raise IctonetError("there is no timeline yet: run an analysis first")
    return timeline, network, scene.timeline_span or _extent(timeline, scene)


def node_scale(scene: Scene) -> tuple[Colorizer | None, str]:
    """The colours of the electrodes, which are those of the timeline's map, and their quantity."""
    node_map = scene.timeline.node_map if scene.timeline else None
    if node_map is None:
        return None, ""
    limits = colour_limits(node_map.values, signed=node_map.signed)
    return colour_scale(limits, signed=node_map.signed), node_map.quantity


def window_title(scene: Scene, matrix: Matrix) -> str:
    """With the times of the window that it comes from."""
    windows = scene.links.windows if isinstance(scene.links, Frames) else None
    row = windows.at(scene.cursor) if windows is not None else None
    if windows is None or row is None:
        return matrix.title
    start, stop = (windows.times[row] + side * windows.duration / 2 for side in (-1, 1))
    return f"{matrix.title}, {scene.format_time(start)} to {scene.format_time(stop)}"


def _extent(timeline: Timeline, scene: Scene) -> Span:
    edges: list[float] = []
    for track in timeline.tracks:
        if isinstance(track, Ribbon):
            edges += [edge for interval in track.intervals for edge in interval.span]
            continue
        for times in (
            (c.times for c in track.curves) if isinstance(track, Curves) else [track.times]
        ):
            edges += [times[0] - track.step / 2, times[-1] + track.step / 2] if len(times) else []
    return Span(min(edges), max(edges)) if edges else scene.page


def _traces(scene: Scene, width: float, tallest: float = 7.6) -> Part:
    time = replace(time_axis(scene, scene.page), margins=MARGINS)
    body = trace_block(scene.trace_rows, scene.display, time, tallest)
    return Part("Traces", body, (), marks_key(scene.patient, with_bad=True) + time.entries)


def _electrodes(scene: Scene, width: float, links: Matrix | None = None) -> Part:
    values = scene.node_values
    scale, quantity = node_scale(scene) if values is not None else (None, "")
    panel = ElectrodePanel("", quantity, values, links, scene.link_count)
    body = electrode_block(panel, scene.patient, scene.network, width, scene.projection, scale)
    title = "Electrodes" if values is None else f"Electrodes at {scene.format_time(scene.cursor)}"
    return Part(title, body, (), marks_key(scene.patient, with_bad=True))


def _graph(scene: Scene, width: float) -> Part:
    matrix, _ = shown_matrix(scene)
    part = _electrodes(scene, width, matrix)
    entries, shared = link_range(matrix, scene.link_count), [*part.shared, link_key(matrix.measure)]
    return Part(window_title(scene, matrix), part.body, entries, shared)


def _matrix(scene: Scene, width: float) -> Part:
    matrix, network = shown_matrix(scene)
    panel = MatrixPanel(matrix, scene.by_region, scene.link_limits)
    body = matrix_block(panel, network, width, scene.selection.pair)
    return Part(window_title(scene, matrix), body, (), marks_key(scene.patient, with_bad=False))


def _timeline(scene: Scene, width: float) -> Part:
    timeline, network, span = shown_timeline(scene)
    time = time_axis(scene, span)
    mapped = any(isinstance(track, NodeMap) for track in timeline.tracks)
    marks = marks_key(scene.patient, with_bad=False) if mapped else []
    body = timeline_block(timeline, node_names(network), time, width)
    return Part(timeline.title, body, (), marks + time.entries)


def _findings(scene: Scene, width: float, *, brief: bool = False) -> Part:
    if not scene.everything:
        raise IctonetError("there are no findings yet: run an analysis first")
    comparison = compare(scene.patient, scene.everything)
    if brief:
        return Part("", stack(list(finding_blocks(comparison, (), width)), gap=0.03))
    words = stack(list(finding_blocks(comparison, scene.everything, width)), gap=0.03)
    table = agreement_table(comparison)
    title = paragraph(table.title, width, HEADING + 0.5, bold=True)
    return Part("Findings", stack([words, title, table_block(table, width)], gap=0.08))


def _overview(scene: Scene, width: float) -> Part:
    time = replace(time_axis(scene, Span(0, scene.patient.recording.duration)), margins=MARGINS)
    recording = scene.patient.recording
    segments = recording.segments
    bars = {"Signal": segments}
    if scene.analysed:
        bars["Analysed"] = scene.analysed.spans

    def paint(sheet: Sheet, box: Box) -> None:
        axes = time.axes(sheet, time.area(box), last=True)
        for row, (spans, ink) in enumerate(
            zip(bars.values(), (Ink.MUTED, Ink.SIXTH), strict=False)
        ):
            lengths = [(span.start, span.duration) for span in spans]
            axes.broken_barh(lengths, (row - 0.14, 0.28), color=sheet.palette[ink], linewidth=0.3)
        axes.set_yticks(range(len(bars)), list(bars))
        axes.set_ylim(len(bars) - 0.3, -0.7)

    body = stack([time.head, Block(0.2 + 0.15 * len(bars), paint), time.foot])
    return Part("The whole recording", body, (), time.entries)


def _spectrogram(scene: Scene, width: float) -> Part:
    power = spectrogram(scene.patient, scene.display, scene.selected_row, scene.page)
    time = time_axis(scene, scene.page)

    def paint(sheet: Sheet, box: Box) -> None:
        area = time.area(box)
        axes = time.axes(sheet, area, last=True, image=True)
        scale = colour_scale(colour_limits(power.decibels, signed=False), signed=False)
        top, half = power.frequencies[-1], 0.5 / power.window_s
        extent = (*power.span, -half, top + half)
        axes.imshow(power.decibels.T, colorizer=scale, origin="lower", extent=extent)
        axes.set(ylim=(0, top + half), ylabel="Frequency (Hz)")
        number_axis(axes, "y", area.height)
        colour_bar(sheet, area, scale, power.quantity)

    body = stack([time.head, Block(2.0, paint, give=1.0), time.foot])
    title = f"Spectrogram of {power.row.name}, in windows of {power.window_s:.2g} s"
    return Part(title, body, (), time.entries)


def _layout(scene: Scene, width: float) -> list[tuple[list[Part], list[float]]]:
    """Whatever has something to show. The graph holds the electrodes too."""
    network = [View.MATRIX, View.GRAPH] if scene.matrix else [View.ELECTRODES]
    rows = [([_traces(scene, width, tallest=3.6)], [width])]
    for views in [network] if width >= _WIDE_ENOUGH_FOR_TWO else [[view] for view in network]:
        widths = share(width, [1] * len(views))
        rows.append(
            ([view_part(v, scene, own) for v, own in zip(views, widths, strict=True)], widths)
        )
    for build in (_timeline, _overview, partial(_findings, brief=True)):
        with suppress(IctonetError):
            rows.append(([build(scene, width)], [width]))
    return rows


_PARTS: dict[View, Callable[[Scene, float], Part]] = {
    View.TRACES: _traces,
    View.ELECTRODES: _electrodes,
    View.MATRIX: _matrix,
    View.GRAPH: _graph,
    View.TIMELINE: _timeline,
    View.FINDINGS: _findings,
    View.OVERVIEW: _overview,
    View.SPECTROGRAM: _spectrogram,
}
