"""The numbers behind any chart or view, as tidy tables. Times are seconds from the start."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ..analysis.analysis import Analysed
from ..analysis.charts import (
    Boxes,
    Chart,
    ElectrodePanel,
    Heatmap,
    MatrixPanel,
    Panel,
    TimelinePanel,
)
from ..analysis.comparison import compare
from ..analysis.links import strongest_links
from ..analysis.network import Network
from ..analysis.row_signals import RowSignals
from ..analysis.rows import TraceRow
from ..analysis.spectrogram import spectrogram
from ..analysis.summary import Cell, Matrix, Table
from ..analysis.timelines import Curves, NodeMap, Timeline
from ..model.arrays import Floats
from ..model.display import Display
from ..model.errors import IctonetError
from ..model.events import Span
from ..model.patient import Patient
from .plots import AnyPlot
from .scene import Scene, View
from .traces import IN_PRINT, contact_rows
from .views import node_scale, shown_matrix, shown_timeline, window_title

_MOST_SAMPLES = 10_000_000


def chart_tables(chart: Chart, analysed: Analysed | None = None) -> list[Table]:
    """One or more for each panel, numbered in reading order. A cohort's chart needs no patient."""
    network = analysed.network if analysed else None
    tables = (t for row in chart.rows for panel in row for t in _panel_tables(panel, network))
    return [replace(table, name=f"{chart.name}_{n}") for n, table in enumerate(tables, start=1)]


def view_tables(view: View, scene: Scene) -> list[Table]:
    """Raises IctonetError for a view that has nothing to show."""
    patient = scene.patient
    match view:
        case View.TRACES:
            return list(_samples(patient, scene.display, scene.trace_rows, scene.page))
        case View.ELECTRODES:
            return [contact_table(patient, scene.network, node_scale(scene)[1], scene.node_values)]
        case View.MATRIX | View.GRAPH:
            matrix, network = shown_matrix(scene)
            matrix = replace(matrix, title=window_title(scene, matrix))
            if view is View.MATRIX:
                return [_matrix(matrix, network)]
            return [_links(matrix, scene.link_count, network), *view_tables(View.ELECTRODES, scene)]
        case View.TIMELINE:
            return list(_tracks(*shown_timeline(scene)))
        case View.FINDINGS:
            return [*compare(patient, scene.everything).tables(), findings_table(scene.everything)]
        case View.OVERVIEW:
            return [event_table(patient, annotations=scene.annotations)]
        case View.SPECTROGRAM:
            power = spectrogram(patient, scene.display, scene.selected_row, scene.page)
            head = ("time_s", *(f"{hertz:g} Hz" for hertz in power.frequencies))
            rows = _beside(_centres(power.span, len(power.decibels)), power.decibels)
            return [Table("spectrogram", f"{power.row.name}: {power.quantity}", head, rows)]
    tables: dict[str, Table] = {}
    for part in View:
        with suppress(IctonetError):
            if part not in (View.LAYOUT, View.SPECTROGRAM):
                tables |= {table.name: table for table in view_tables(part, scene)}
    return list(tables.values())


def contact_table(
    patient: Patient, network: Network | None, quantity: str = "", values: Floats | None = None
) -> Table:
    marks = patient.marks
    own = network.per_contact(values) if network and values is not None else None
    head = ("contact", "electrode", "region", "resected", "bad", *([quantity] if own else []))
    rows = [
        (
            *(contact, electrode.name, patient.region(contact).caption if marks.soz else None),
            *(contact in marks.resected, contact in marks.bad),
            *([own.get(contact)] if own else []),
        )
        for contact, electrode in patient.implantation.electrode_of.items()
    ]
    return Table("electrodes", "Contacts and their marks", head, rows)


def event_table(patient: Patient, *, annotations: bool = False) -> Table:
    recording = patient.recording
    rows: list[tuple[Cell, ...]] = [("signal", *span, None) for span in recording.segments]
    rows += [("seizure", s.onset, s.end, str(n)) for n, s in enumerate(patient.seizures, start=1)]
    if annotations:
        for kind, own in (("annotation", recording.annotations), ("note", patient.marks.notes)):
            rows += [(kind, at, at + length, text) for at, length, text in sorted(own)]
    return Table("events", "Signal and seizures", ("kind", "start_s", "stop_s", "label"), rows)


def findings_table(everything: Sequence[Analysed]) -> Table:
    rows = [
        (one.method.name, finding.seizure, finding.time, finding.text, not one.complete)
        for one in everything
        for finding in one.summary.findings
    ]
    return Table(
        "findings", "Findings", ("method", "seizure", "time_s", "text", "unfinished"), rows
    )


def _panel_tables(panel: Panel, network: Network | None) -> Iterator[Table]:
    if isinstance(panel, Table):
        yield panel
    elif isinstance(panel, AnyPlot):
        yield _plot(panel)
    elif isinstance(panel, Heatmap):
        yield _heatmap(panel)
    elif network is None:
        raise TypeError(f"a {type(panel).__name__} has no numbers without a patient")
    elif isinstance(panel, MatrixPanel):
        yield _matrix(panel.matrix, network)
    elif isinstance(panel, ElectrodePanel):
        table = contact_table(network.patient, network, panel.quantity, panel.values)
        yield replace(table, title=f"{panel.title}: contacts")
        if panel.links:
            yield _links(replace(panel.links, title=panel.title), panel.link_count, network)
    elif isinstance(panel, TimelinePanel):
        yield from _tracks(panel.timeline, network, panel.span)
    else:
        for table in _samples(network.patient, IN_PRINT, contact_rows(network.patient), panel.span):
            yield replace(table, title=f"{panel.title}: {table.title}")


def _plot(plot: AnyPlot) -> Table:
    head = ("series", plot.x_label or "category", plot.y_label)
    rows: list[tuple[Cell, ...]] = []
    if isinstance(plot, Boxes):
        for group in plot.groups:
            for category, sample in zip(plot.categories, group.values, strict=True):
                rows += [(group.label, category, float(value)) for value in sample]
        return Table("plot", plot.title, head, rows)
    for series in plot.series:
        x: Sequence[Cell] = plot.categories or range(len(series.y))
        if series.x is not None:
            x = series.x.tolist()
        spread = series.spread or np.full((2, len(series.y)), np.nan)
        values = np.column_stack([series.y, *spread]).tolist()
        rows += [(series.label, at, *own) for at, own in zip(x, values, strict=True)]
    rows += [(guide.label, None, None, guide.low, guide.high) for guide in plot.guides]
    return Table("plot", plot.title, (*head, "lower", "upper"), rows)


def _heatmap(heatmap: Heatmap) -> Table:
    y, x = (
        _centres(along, count).tolist() if isinstance(along, Span) else along
        for along, count in zip((heatmap.y, heatmap.x), heatmap.values.shape, strict=True)
    )
    rows = [(y[row], x[column], float(v)) for (row, column), v in np.ndenumerate(heatmap.values)]
    names = heatmap.y_label or "row", heatmap.x_label or "column"
    head = names if names[0] != names[1] else (f"{names[0]}, row", f"{names[1]}, column")
    return Table("heatmap", heatmap.title, (*head, heatmap.quantity), rows)


def _matrix(matrix: Matrix, network: Network) -> Table:
    corner = "from row to column" if matrix.measure.directed else "contact"
    rows = [(name, *own) for name, own in zip(network.names, matrix.values.tolist(), strict=True)]
    return Table("matrix", matrix.title, (corner, *network.names), rows)


def _links(matrix: Matrix, count: int, network: Network) -> Table:
    names = network.names
    ends = ("from", "to") if matrix.measure.directed else ("contact", "other contact")
    rows = [(names[a], names[b], weight) for a, b, weight in strongest_links(matrix, count)]
    return Table(
        "links", f"{matrix.title}: strongest links", (*ends, matrix.measure.quantity), rows
    )


def _tracks(timeline: Timeline, network: Network, span: Span) -> Iterator[Table]:
    def shown(times: Floats, values: Floats) -> list[list[float]]:
        within = (times >= span.start) & (times <= span.stop)
        return _beside(times[within], values[within])

    for number, track in enumerate(timeline.tracks, start=1):
        rows: Sequence[Sequence[Cell]]
        if isinstance(track, NodeMap):
            head, rows = ("time_s", *network.names), shown(track.times, track.values)
        elif isinstance(track, Curves):
            head = ("curve", "time_s", track.quantity)
            rows = [(c.label, *row) for c in track.curves for row in shown(c.times, c.values)]
        else:
            head = (track.quantity, "start_s", "stop_s")
            own = (i for i in track.intervals if i.span.stop > span.start)
            rows = [(i.label, *i.span) for i in own if i.span.start < span.stop]
        yield Table(f"{timeline.name}_{number}", track.quantity, head, rows)


def _samples(
    patient: Patient, display: Display, rows: Sequence[TraceRow], span: Span
) -> Iterator[Table]:
    """As shown, under the montage and the filters: a table for each rate."""
    if sum(row.rate for row in rows) * span.duration > _MOST_SAMPLES:
        raise IctonetError("this page has too many samples for a table: show a shorter one")
    groups: dict[tuple[float, bool], list[TraceRow]] = {}
    for row in rows:
        groups.setdefault((row.rate, row.is_filtered), []).append(row)
    recording = patient.recording
    for number, ((rate, filtered), own) in enumerate(groups.items(), start=1):
        signals, lines = RowSignals(patient, display, own), []
        for segment in recording.segments_in(*span):
            start = recording.segments[segment].start
            first, stop = (max(math.ceil((edge - start) * rate - 1e-6), 0) for edge in span)
            stop = min(stop, recording.length(segment, rate))
            if first < stop:
                values = signals.read(segment, first, stop).astype(float).round(4)
                lines += _beside((start + np.arange(first, stop) / rate).round(7), values)
        head = ("time_s", *(f"{row.name} ({row.unit})" if row.unit else row.name for row in own))
        title = f"{'Traces' if filtered else 'Other channels'} at {rate:g} Hz"
        yield Table("traces" if number == 1 else f"traces_{number}", title, head, lines)


def _centres(span: Span, count: int) -> Floats:
    return span.start + (np.arange(count) + 0.5) * span.duration / count


def _beside(times: Floats, values: Floats) -> list[list[float]]:
    return np.column_stack([times, values]).tolist()
