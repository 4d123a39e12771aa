"""The figures of one seizure and the epoch before it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ...compute.statistics import edge_scores, roc_curve
from ...model.arrays import Bools, Floats
from ...model.events import Span
from ..charts import (
    Bars,
    Chart,
    ElectrodePanel,
    Guide,
    Heatmap,
    Lines,
    MatrixPanel,
    Panel,
    Rows,
    Series,
    TimelinePanel,
    in_rows,
)
from ..evidence import Evidence
from ..links import link_limits
from ..reductions import ratio
from ..summary import Matrix
from ..timelines import Ink, NodeMap, Timeline
from ..windows import unbroken
from .clustering import WEIGHT_BINS, GridEdges
from .events import GEOGRAPHIES, ClusteredEpoch, Event, State
from .measures import WEIGHT

GEOGRAPHY_INKS = (Ink.SOZ, Ink.NEIGHBOUR, Ink.OTHER)
_LINKS = 30


def seizure_charts(
    evidence: Evidence, event: Event, timeline: Timeline, grid: GridEdges
) -> Iterator[Chart]:
    if not event.states:
        return

    def chart(name: str, title: str, caption: str, rows: Rows) -> Chart:
        stem = event.name.lower().replace(" ", "_")
        title = f"{event.episode.title}: {title}"
        return Chart(
            f"{stem}_{name}", title, caption, rows, event.number, in_report=name == "sequence"
        )

    yield chart(
        "sequence",
        "sequence of states",
        "A state is a set of windows with a like pattern of connections. The longest are named: "
        "PS before an onset, S after it, and N where no seizure is marked. Below, each window's "
        "pattern is compared with every other's, so a lasting state shows as a square.",
        _sequence(evidence, event, timeline),
    )
    yield chart(
        "matrices",
        "connections in each state",
        "Each state's mean cross-correlation between all contacts, on one colour scale.",
        _matrices(event),
    )
    yield chart(
        "links",
        "where the strongest connections lie",
        f"The {_LINKS} strongest connections of each state's mean matrix, on one scale.",
        _links(event),
    )
    yield chart(
        "measures",
        "measures of each state",
        "Density is the mean weight. The type index runs from -1, where a state's extreme "
        "connections are all weak, to +1, where they are all strong. The ROC curve shows how well "
        "weight alone picks out the connections within the marked SOZ (SOZ-SOZ); p is one-sided, "
        "from random SOZs of the same size.",
        in_rows([*_measures(event.states, evidence.network.soz, grid)]),
    )


def _sequence(evidence: Evidence, event: Event, timeline: Timeline) -> Rows:
    step = evidence.windows.step
    span = Span(event.epochs[0].times[0] - step / 2, event.epochs[-1].times[-1] + step / 2)
    tracks = tuple(track for track in timeline.tracks if not isinstance(track, NodeMap))
    origin = event.episode.onset if event.number else 0
    return (
        (TimelinePanel(replace(timeline, tracks=tracks), span),),
        tuple(_similarity(epoch, step, origin, event) for epoch in event.epochs if epoch.states),
    )


def _similarity(epoch: ClusteredEpoch, step: float, origin: float, event: Event) -> Heatmap:
    times = epoch.times - origin
    axis = Span(times[0] - step / 2, times[-1] + step / 2)
    label = "Time from onset (s)" if event.number else "Time (s)"
    if len(unbroken(times, step)) > 1:
        axis, label = Span(0.5, len(times) + 0.5), "Window (gaps left out)"
    return Heatmap(
        title=f"{epoch.phase.caption.capitalize()} windows",
        quantity="Similarity (Pearson's r)",
        values=np.where(np.eye(len(times), dtype=bool), np.nan, epoch.clusters.similarity),
        x=axis,
        y=axis,
        x_label=label,
        y_label=label,
        limits=(0, 1),
    )


def _matrices(event: Event) -> Rows:
    return tuple(
        row
        for epoch in event.epochs
        for row in in_rows(
            [MatrixPanel(Matrix(_title(s), WEIGHT, s.matrix), limits=(0, 1)) for s in epoch.states],
            3,
        )
    )


def _links(event: Event) -> Rows:
    links = {state.name: Matrix(state.name, WEIGHT, state.matrix) for state in event.states}
    limits = link_limits(links.values(), _LINKS)

    def panel(s: State) -> ElectrodePanel:
        return ElectrodePanel(_title(s), links=links[s.name], link_count=_LINKS, link_limits=limits)

    return tuple(row for epoch in event.epochs for row in in_rows([*map(panel, epoch.states)], 3))


def _title(state: State) -> str:
    return f"{state.name} ({state.duration:g} s)"


def _measures(states: Sequence[State], soz: Bools, grid: GridEdges) -> Iterator[Panel]:
    names = tuple(state.name for state in states)
    first = sum(name.startswith("PS") for name in names)
    ictal = range(first, first + sum(name.startswith("S") for name in names))

    def bars(title: str, y_label: str, *series: Series) -> Bars:
        return Bars(title=title, y_label=y_label, categories=names, shaded=ictal, series=series)

    def one(values: Sequence[float]) -> Series:
        return Series("", np.array(values), Ink.MUTED)

    yield bars("Density", "Mean weight", one([state.density for state in states]))
    if states[0].histogram.size:
        types = bars("Weak or strong", "Type index", one([state.type_index for state in states]))
        yield replace(types, y_limits=(-1.05, 1.05), guides=(Guide("", 0, 0),))
        centres = (WEIGHT_BINS[1:] + WEIGHT_BINS[:-1]) / 2
        yield Lines(
            title="Distribution of weights",
            x_label=WEIGHT.quantity,
            y_label="Connections (%)",
            series=tuple(Series(s.name, 100 * s.histogram, s.ink, centres) for s in states),
        )
    if soz.any():
        weights = np.array([state.geography for state in states]).T
        yield bars("Geography", "Mean weight", *map(Series, GEOGRAPHIES, weights, GEOGRAPHY_INKS))
    if curves := [_roc(state, soz) for state in states if not np.isnan(state.detection.value)]:
        diagonal = np.array([0.0, 1.0])
        yield Lines(
            title="Finding SOZ-SOZ connections by weight",
            x_label="False positive rate",
            y_label="True positive rate",
            series=(*curves, Series("Chance", diagonal, Ink.MUTED, diagonal)),
        )
    if any(not np.isnan(state.length_correlation) for state in states):
        yield Lines(
            title="Length against weight, on grids",
            x_label="Length (contact spacings)",
            y_label="Mean weight",
            series=tuple(_by_length(state, grid) for state in states),
        )


def _roc(state: State, soz: Bools) -> Series:
    false, true = roc_curve(*edge_scores(state.matrix, soz))
    area, p = state.detection
    return Series(f"{state.name}: AUC {area:.2f}, p = {p:.2g}", true, state.ink, false)


def _by_length(state: State, grid: GridEdges) -> Series:
    weights: Floats = state.matrix[grid.first, grid.second]
    known = ~np.isnan(weights)
    lengths, bins = np.unique(grid.length[known].round(), return_inverse=True)
    means = ratio(np.bincount(bins, weights[known]), np.bincount(bins))
    return Series(f"{state.name}: ρ = {state.length_correlation:.2f}", means, state.ink, lengths)
