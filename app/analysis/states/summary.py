"""Everything that is shown of the states: timeline, scores, matrices, charts and findings."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import groupby

import numpy as np

from ...compute.states import NO_STATE
from ...model.arrays import Floats
from ...model.events import Span
from ..episodes import Episode
from ..evidence import Evidence
from ..peri_ictal import over_episodes
from ..reductions import nan_max, nan_mean
from ..remarks import Remarks, on_mirrored_contacts
from ..summary import Matrix, Measure, Score, Summary
from ..timelines import Curve, Curves, Ink, Interval, NodeMap, Ribbon, Timeline
from ..windows import unbroken
from .clustering import GridEdges, grid_edges
from .cohort import for_cohort
from .events import ClusteredEpoch, Event, measure_event
from .findings import findings
from .measures import MEAN_WEIGHT, NODE_WEIGHT, STRONGEST_CONNECTION, WEIGHT, WEIGHT_CHANGE
from .patient_charts import patient_charts
from .seizure_charts import seizure_charts
from .tables import tables


def summarise(evidence: Evidence) -> Summary:
    remarks = Remarks()
    grid = grid_edges(evidence.network)
    events = [measure_event(evidence, episode, grid, remarks) for episode in evidence.episodes]
    timeline = _timeline(evidence, events)
    during = [event.during.clusters.mean for event in events if event.during]
    mean = nan_mean(during, axis=0) if during else None
    charts = [c for event in events for c in seizure_charts(evidence, event, timeline, grid)]
    return Summary(
        findings=findings(evidence, events, mean),
        missing=[*remarks.sentences(), *_missing(evidence, grid)],
        scores=_scores(events, len(evidence.network)),
        timelines=[timeline],
        matrices=_matrices(events, mean),
        charts=[*patient_charts(events), *charts],
        tables=tables(events),
        for_cohort=dict(for_cohort(events)),
    )


def _missing(evidence: Evidence, grid: GridEdges) -> Iterator[str]:
    yield from on_mirrored_contacts(evidence.recipe.wiring)
    soz = evidence.network.soz
    if not soz.any():
        yield "Mark the SOZ to compare the connections inside it with the others."
    elif soz.sum() < 2:
        yield "The SOZ has one contact, and a connection within it needs two."
    elif soz.all():
        yield "Every contact is in the SOZ, so there are no other connections to compare with."
    if not len(grid.length):
        yield "There is no grid, so the length of connections is not compared with their weight."


def _timeline(evidence: Evidence, events: Sequence[Event]) -> Timeline:
    times, step = evidence.windows.times[evidence.all_rows], evidence.windows.step
    weights = evidence.read_all(NODE_WEIGHT.name)
    intervals = [i for event in events for epoch in event.epochs for i in _intervals(epoch, step)]
    density = Curve("All connections", times, nan_mean(weights, axis=1), Ink.TEXT)
    tracks = (
        Ribbon("State", tuple(intervals)),
        Curves("Density", step, (density,)),
        NodeMap(MEAN_WEIGHT.quantity, times, step, weights),
    )
    return Timeline("states", "Network states", tracks)


def _intervals(epoch: ClusteredEpoch, step: float) -> Iterator[Interval]:
    looks = {state.label: (state.name, state.ink) for state in epoch.states}
    for run in unbroken(epoch.times, step):
        windows = zip(epoch.clusters.labels[run].tolist(), epoch.times[run].tolist(), strict=True)
        for label, group in groupby(windows, key=lambda window: window[0]):
            times = [time for _, time in group]
            if label != NO_STATE:
                span = Span(times[0] - step / 2, times[-1] + step / 2)
                yield Interval(span, *looks.get(label, ("Other", Ink.MUTED)))


def _scores(events: Sequence[Event], nodes: int) -> list[Score]:
    def of_nodes(epoch: ClusteredEpoch, reduce: Callable[[Floats, int], Floats]) -> Floats:
        return reduce(np.where(np.eye(nodes, dtype=bool), np.nan, epoch.clusters.mean), 1)

    def score(measure: Measure, values: Mapping[Episode, Floats]) -> Score:
        return Score(measure, *over_episodes(values, nodes), measure is STRONGEST_CONNECTION)

    during = {event.episode: event.during for event in events if event.during}
    before = {event.episode: event.before for event in events if event.before}
    means = {episode: of_nodes(epoch, nan_mean) for episode, epoch in during.items()}
    changes = {e: means[e] - of_nodes(epoch, nan_mean) for e, epoch in before.items() if e in means}
    return [
        score(STRONGEST_CONNECTION, {e: of_nodes(epoch, nan_max) for e, epoch in during.items()}),
        score(MEAN_WEIGHT, means),
        score(WEIGHT_CHANGE, changes),
    ]


def _matrices(events: Sequence[Event], mean: Floats | None) -> list[Matrix]:
    several = sum(event.during is not None for event in events) > 1
    matrices = [Matrix("All seizures, mean", WEIGHT, mean)] if several and mean is not None else []
    for event in events:
        for epoch in event.epochs:
            part = "pre-seizure mean" if epoch is event.before else "mean"
            matrices.append(Matrix(f"{event.name}, {part}", WEIGHT, epoch.clusters.mean))
            matrices += [
                Matrix(f"{event.name}, state {state.name}", WEIGHT, state.matrix)
                for state in epoch.states
            ]
    return matrices
