"""The figures over all of a patient's seizures."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from ...model.arrays import Floats
from ..charts import Bars, Boxes, Chart, Guide, Panel, Points, Samples, Series, in_rows
from ..timelines import Ink
from .epochs import Phase
from .events import GEOGRAPHIES, Event, State
from .seizure_charts import GEOGRAPHY_INKS

_PHASE_INKS = {Phase.PRE: Ink.MUTED, Phase.SEIZURE: Ink.SEIZURE}
_LONGEST_SHOWN = 6


def patient_charts(events: Sequence[Event]) -> Iterator[Chart]:
    seizures = [event for event in events if event.episode.is_seizure and event.states]
    if seizures:
        yield Chart(
            "flexibility",
            "How quickly the network changes state",
            "Flexibility is the share of steps from one window to the next at which the state "
            "changes. In a short or steady epoch it can be near 0 or near 1 by chance. For their "
            "durations, each epoch's states are ordered by length, and their shares of the epoch "
            "are averaged over seizures.",
            ((_flexibility(seizures), _durations(seizures)),),
        )
    if len(seizures) > 1:
        yield Chart(
            "across_seizures",
            "States across seizures",
            "Each seizure gives one value for each state. States are named by their order in "
            "time, so S1 of one seizure need not have the pattern of S1 of another.",
            in_rows([*_across(seizures)]),
            in_report=True,
        )


def _flexibility(seizures: Sequence[Event]) -> Points:
    def of(phase: Phase) -> Floats:
        known = ({epoch.phase: epoch.flexibility for epoch in e.epochs} for e in seizures)
        return np.array([own.get(phase, np.nan) for own in known])

    # Not bars, since a flexibility of 0 would look like a missing one.
    return Points(
        title="Flexibility",
        x_label="Seizure",
        y_label="State changes per step",
        categories=tuple(str(event.number) for event in seizures),
        y_limits=(-0.05, 1.05),
        series=tuple(Series(p.caption.capitalize(), of(p), ink) for p, ink in _PHASE_INKS.items()),
    )


def _durations(seizures: Sequence[Event]) -> Bars:
    series = []
    for phase, ink in _PHASE_INKS.items():
        shares = [
            np.pad(epoch.shares, (0, _LONGEST_SHOWN))[:_LONGEST_SHOWN]
            for event in seizures
            for epoch in event.epochs
            if epoch.phase is phase and epoch.states
        ]
        if shares:
            series.append(Series(phase.caption.capitalize(), 100 * np.mean(shares, axis=0), ink))
    return Bars(
        title="Duration of states",
        x_label="State, longest first",
        y_label="Share of the epoch (%)",
        categories=tuple(str(place + 1) for place in range(_LONGEST_SHOWN)),
        series=tuple(series),
    )


def _across(seizures: Sequence[Event]) -> Iterator[Panel]:
    states = [state for event in seizures for state in event.states]
    names = tuple(sorted({state.name for state in states}))
    ictal = range(sum(name.startswith(Phase.PRE.prefix) for name in names), len(names))

    def samples(values: Sequence[float], label: str = "", ink: Ink = Ink.MUTED) -> Samples:
        known = [(s.name, v) for s, v in zip(states, values, strict=True) if not np.isnan(v)]
        return Samples(label, [np.array([v for own, v in known if own == n]) for n in names], ink)

    def each(value: Callable[[State], float]) -> Samples:
        return samples([value(state) for state in states])

    def boxes(title: str, y_label: str, *groups: Samples) -> Boxes:
        return Boxes(title=title, y_label=y_label, categories=names, shaded=ictal, groups=groups)

    weights = np.array([state.geography for state in states]).T
    types = boxes("Weak or strong", "Type index", each(lambda state: state.type_index))
    areas = boxes("Finding SOZ-SOZ connections", "AUC", each(lambda state: state.detection.value))
    panels = (
        boxes("Density", "Mean weight", each(lambda state: state.density)),
        replace(types, y_limits=(-1.05, 1.05), guides=(Guide("", 0, 0),)),
        boxes("Geography", "Mean weight", *map(samples, weights, GEOGRAPHIES, GEOGRAPHY_INKS)),
        replace(areas, y_limits=(0, 1.05), guides=(Guide("Chance", 0.5, 0.5),)),
        boxes("Length against weight", "Spearman's ρ", each(lambda s: s.length_correlation)),
    )
    return (p for p in panels if any(len(v) for group in p.groups for v in group.values))
