"""Drawing the charts that methods describe."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..analysis.analysis import Analysed
from ..analysis.charts import (
    Chart,
    ElectrodePanel,
    Heatmap,
    MatrixPanel,
    Panel,
    TimelinePanel,
    TracePanel,
)
from ..analysis.summary import Table
from ..analysis.timelines import Ink
from ..model.display import Display
from ..model.marks import Mark
from ..model.patient import Patient
from .blocks import Block, Sheet, beside, draw, paragraph, share, stack
from .electrodes import electrode_block, link_key, link_range
from .keys import Entry, legend
from .marks import mark_entries
from .matrices import heatmap_block, matrix_block
from .name_axis import node_names
from .page import Page
from .plots import AnyPlot, plot_block, plot_entries, shading_entries
from .style import HEADING, SMALL, TITLE
from .tabular import table_block
from .time_axis import TimeAxis
from .timelines import timeline_block
from .traces import MARGINS, contact_rows, describe, fitted_display, trace_block

_ROW_GAP = 0.14
_NARROWEST = {TimelinePanel: 3.0, Table: 3.0}
_NARROWEST_OTHER = 2.0


class Part(NamedTuple):
    """A panel, ready to be set beside others."""

    title: str
    body: Block
    entries: Sequence[Entry] = ()
    """Its own legend."""
    shared: Sequence[Entry] = ()
    """For the key at the figure's foot."""


def draw_chart(chart: Chart, analysed: Analysed, page: Page) -> Sheet:
    label = analysed.evidence.patient.label
    return draw(lambda width: chart_block(chart, analysed, width, label), page)


def draw_cohort_chart(chart: Chart, page: Page, label: str = "") -> Sheet:
    """For a chart about no one patient: of plots, heat maps and tables only."""
    return draw(lambda width: chart_block(chart, None, width, label), page)


def chart_block(
    chart: Chart, analysed: Analysed | None, width: float, label: str = "", *, brief: bool = False
) -> Block:
    """A `brief` caption names the method, for a document that gives its parameters elsewhere."""
    spans = [panel.span for row in chart.rows for panel in row if isinstance(panel, TracePanel)]
    display = fitted_display(analysed.evidence.patient, spans) if analysed else Display()
    lines = [line for row in chart.rows for line in _reflow(row, width)]
    rows = []
    for panels in lines:
        widths = share(width, [1] * _columns(panels, lines))[: len(panels)]
        pairs = zip(panels, widths, strict=True)
        rows.append(([_part(panel, analysed, display, own) for panel, own in pairs], widths))
    caption = [chart.caption, describe(display) if spans else ""]
    if analysed and brief and analysed.complete:
        caption[0] += f" {analysed.method.title}, after {analysed.method.citation}."
    elif analysed:
        caption.append(analysed.caption)
    return figure_block(chart.title, label, rows, caption, width)


def figure_block(
    title: str,
    label: str,
    rows: Sequence[tuple[Sequence[Part], Sequence[float]]],
    caption: Iterable[str],
    width: float,
) -> Block:
    """A title, rows of parts with their widths, one key and a caption."""
    head = [paragraph(title, width, TITLE, bold=True), paragraph(label, width, ink=Ink.MUTED)]
    every = [part for parts, _ in rows for part in parts]
    shared = [entry for part in every for entry in part.shared]
    if len(rows) > 1 and _agree(every):
        shared[:0] = every[0].entries
        rows = [([part._replace(entries=()) for part in parts], own) for parts, own in rows]
    body = [_row(parts, widths, width, title) for parts, widths in rows]
    key = {entry.label: entry for entry in shared}
    notes = [paragraph(text, width, SMALL, ink=Ink.MUTED) for text in caption]
    foot = stack([legend(list(key.values()), width), *notes], gap=0.04)
    return stack([stack(head), stack(body, _ROW_GAP), foot], gap=0.09)


def marks_key(patient: Patient, *, with_bad: bool) -> list[Entry]:
    shown = {mark for name in patient.recording.index for mark in patient.marks_on(name)}
    return mark_entries(shown if with_bad else shown - {Mark.BAD})


def _reflow(row: Sequence[Panel], width: float) -> list[Sequence[Panel]]:
    """A row in as few lines as leave each panel readable."""
    lines: list[list[Panel]] = []
    for panel in row:
        joined = [*lines[-1], panel] if lines else []
        needed = max((_NARROWEST.get(type(p), _NARROWEST_OTHER) for p in joined), default=0)
        if joined and share(width, [1] * len(joined))[0] >= needed:
            lines[-1] = joined
        else:
            lines.append([panel])
    return list(lines)


def _columns(line: Sequence[Panel], lines: Sequence[Sequence[Panel]]) -> int:
    """Matrices and maps are there to be compared, so a short line of them is not blown up."""
    kinds = {type(panel) for panel in line}
    if kinds not in ({MatrixPanel}, {ElectrodePanel}):
        return len(line)
    return max(len(other) for other in lines if {type(panel) for panel in other} == kinds)


def _agree(parts: Sequence[Part]) -> bool:
    """Whether one legend serves them all."""
    return len({tuple(entry.label for entry in part.entries) for part in parts}) == 1


def _row(parts: Sequence[Part], widths: Sequence[float], width: float, title: str) -> Block:
    """Titles, bodies and legends each start level. Legends that agree are given once."""
    pairs = list(zip(parts, widths, strict=True))
    titles = [
        paragraph("" if part.title == title else part.title, own, HEADING, bold=True)
        for part, own in pairs
    ]
    if _agree(parts):
        legends = legend(parts[0].entries, width)
    else:
        legends = beside([legend(part.entries, own) for part, own in pairs], widths)
    bodies = beside([part.body for part in parts], widths)
    return stack([beside(titles, widths), bodies, legends], gap=0.02)


def _part(panel: Panel, analysed: Analysed | None, display: Display, width: float) -> Part:
    names = node_names(analysed.network) if analysed else []
    marks = marks_key(analysed.evidence.patient, with_bad=False) if analysed else []

    def if_nodes(*axes: object) -> list[Entry]:
        known = {name.text for name in names}
        return marks if any(isinstance(a, tuple) and a and set(a) <= known for a in axes) else []

    if isinstance(panel, AnyPlot):
        body = plot_block(panel, names, width)
        shared = if_nodes(panel.categories) + shading_entries(panel)
        return Part(panel.title, body, plot_entries(panel), shared)
    if isinstance(panel, Heatmap):
        return Part(panel.title, heatmap_block(panel, names, width), (), if_nodes(panel.x, panel.y))
    if isinstance(panel, Table):
        return Part(panel.title, table_block(panel, width))
    if analysed is None:
        raise TypeError(f"a {type(panel).__name__} cannot be drawn without a patient")
    patient, network = analysed.evidence.patient, analysed.network
    if isinstance(panel, MatrixPanel):
        return Part(panel.matrix.title, matrix_block(panel, network, width), (), marks)
    if isinstance(panel, TimelinePanel):
        time = TimeAxis(patient, panel.span)
        body = timeline_block(panel.timeline, names, time, width)
        shared = (marks if panel.timeline.node_map else []) + time.entries
        return Part(panel.timeline.title, body, (), shared)
    marks = marks_key(patient, with_bad=True)
    if isinstance(panel, ElectrodePanel):
        body = electrode_block(panel, patient, network, width)
        shared = marks + ([link_key(panel.links.measure)] if panel.links else [])
        return Part(panel.title, body, link_range(panel.links, panel.link_count), shared)
    time = TimeAxis(patient, panel.span, margins=MARGINS)
    body = trace_block(contact_rows(patient), display, time, tallest=max(0.65 * width, 3.0))
    return Part(panel.title, body, (), marks + time.entries)
