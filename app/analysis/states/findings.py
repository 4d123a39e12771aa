"""What the states show, in short sentences: first over all seizures, then for each."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from ...compute.statistics import SIGNIFICANT, Tested, edge_auc
from ...model.arrays import Floats
from ...model.clock import format_duration
from ..evidence import Evidence
from ..links import strongest_links
from ..reductions import nan_mean
from ..summary import Finding, Matrix
from .epochs import Phase
from .events import ClusteredEpoch, Event, State
from .measures import WEIGHT

# A weaker one is left to the table, since a sentence would make a trend of it.
_LEAST_CORRELATION = 0.1


def findings(evidence: Evidence, events: Sequence[Event], mean: Floats | None) -> list[Finding]:
    """`mean` is the mean matrix of all seizures, or of the stretch."""
    if mean is None:
        return []
    when = "during seizures" if evidence.seizures else "in this stretch"
    found = [*_soz(evidence, mean, when), *_strongest(evidence, mean, when), *_overall(events)]
    for event in events:
        found += _of_event(event)
    return found


def _soz(evidence: Evidence, mean: Floats, when: str) -> Iterator[Finding]:
    soz, settings = evidence.network.soz, evidence.settings
    detection = edge_auc(mean, soz, draws=settings["draws"], seed=settings["seed"])
    if math.isnan(detection.value):
        return
    clear = detection.p <= SIGNIFICANT
    text = (
        f"Connections within the marked SOZ are {'' if clear else 'not clearly '}stronger than the "
        f"others {when} ({_tested(detection)})."
    )
    caution = " Contacts that lie close together are often alike anyway." if clear else ""
    yield Finding(text + caution, nodes=tuple(np.flatnonzero(soz).tolist()))


def _strongest(evidence: Evidence, mean: Floats, when: str) -> Iterator[Finding]:
    network = evidence.network
    for a, b, weight in strongest_links(Matrix("", WEIGHT, mean), 1):
        inside = int(network.soz[[a, b]].sum())
        place = ("outside", "with one end in", "inside")[inside]
        yield Finding(
            f"Strongest connection {when}: {network.names[a]} with {network.names[b]} "
            f"({weight:.2f})" + (f", {place} the marked SOZ." if network.soz.any() else "."),
            nodes=(a, b),
        )


def _overall(events: Sequence[Event]) -> Iterator[Finding]:
    pairs = [(event.before, event.during) for event in events if event.before and event.during]
    densities = _known([(before.density, during.density) for before, during in pairs])
    if len(densities) > 1:
        before, during = densities.mean(axis=0)
        yield Finding(
            f"Overall synchrony rises in {np.sum(np.diff(densities) > 0)} of {len(densities)} "
            f"seizures (density {before:.2f} before, {during:.2f} during)."
        )
    flexibilities = _known([(before.flexibility, during.flexibility) for before, during in pairs])
    if len(flexibilities) > 1 and flexibilities.any():
        before, during = flexibilities.mean(axis=0)
        yield Finding(
            f"The state changes at {before:.0%} of steps before seizures and {during:.0%} during "
            "them (flexibility)."
        )
    lengths = [s.length_correlation for e in events if e.during for s in e.during.states]
    if abs(correlation := float(nan_mean(lengths))) >= _LEAST_CORRELATION:
        yield Finding(
            f"On grids, {'near' if correlation < 0 else 'distant'} contacts tend to be more "
            f"strongly connected (correlation with distance {correlation:.2f})."
        )


def _of_event(event: Event) -> Iterator[Finding]:
    before, during = event.before, event.during
    if during is None:
        return

    def finding(text: str, state: State | None = None) -> Finding:
        time = (state or during).times[0]
        return Finding(text, float(time), seizure=event.number)

    if during.states:
        yield finding(_sequence(during))
    if before and not math.isnan(before.density + during.density):
        yield finding(
            f"Overall synchrony (density): {before.density:.2f} before the onset, "
            f"{during.density:.2f} after it."
        )
    tested = [state for state in during.states if not math.isnan(state.detection.value)]
    if len(tested) == 1:
        (only,) = tested
        verdict = "stand" if only.detection.p <= SIGNIFICANT else "do not clearly stand"
        yield finding(f"SOZ connections {verdict} out ({_tested(only.detection)}).", only)
    elif tested:
        best = max(tested, key=lambda state: state.detection.value)
        clear = sum(state.detection.p <= SIGNIFICANT for state in tested)
        text = f"SOZ connections stand out in {clear} of {len(tested)} states"
        yield finding(f"{text}; highest in {best.name} ({_tested(best.detection)}).", best)


def _sequence(epoch: ClusteredEpoch) -> str:
    count = len(epoch.shares)
    if count == 1:
        return f"No change of state is found{' after the onset' * (epoch.phase is Phase.SEIZURE)}."
    named = ", ".join(f"{state.name} {format_duration(state.duration)}" for state in epoch.states)
    which = "" if count == len(epoch.states) else "the longest are "
    return f"The network passes through {count} states ({which}{named})."


def _tested(detection: Tested) -> str:
    p = "p < 0.001" if detection.p < 0.001 else f"p = {detection.p:.3f}"
    return f"AUC {detection.value:.2f}, {p}"


def _known(pairs: Sequence[tuple[float, float]]) -> Floats:
    values = np.reshape(pairs, (-1, 2))
    return values[~np.isnan(values).any(axis=1)]
