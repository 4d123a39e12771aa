"""What the states show, in short sentences: first over all seizures, then for each."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from ...compute.statistics import Tested, edge_auc
from ...model.arrays import Floats
from ...model.clock import format_duration
from ..evidence import Evidence
from ..links import strongest_links
from ..reductions import nan_mean
from ..summary import Finding, Matrix
from .events import ClusteredEpoch, Event, State, geography
from .measures import WEIGHT

_SIGNIFICANT = 0.05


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
    verdict = "stronger" if detection.p <= _SIGNIFICANT else "not clearly stronger"
    yield Finding(
        f"Connections within the marked SOZ are {verdict} than the others {when} "
        f"(weight {geography(mean, soz)[0]:.2f}; {_tested(detection)}).",
        nodes=tuple(np.flatnonzero(soz).tolist()),
    )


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
            f"Connection density rises in {np.sum(np.diff(densities) > 0)} of {len(densities)} "
            f"seizures (mean {before:.2f} before, {during:.2f} during)."
        )
    flexibilities = _known([(before.flexibility, during.flexibility) for before, during in pairs])
    if len(flexibilities) > 1:
        before, during = flexibilities.mean(axis=0)
        yield Finding(
            f"The network changes state less often during than before the seizure in "
            f"{np.sum(np.diff(flexibilities) < 0)} of {len(flexibilities)} seizures (flexibility "
            f"{before:.2f} before, {during:.2f} during)."
        )
    lengths = [s.length_correlation for e in events if e.during for s in e.during.states]
    if not math.isnan(correlation := float(nan_mean(lengths))):
        yield Finding(
            f"On grids, connection length and weight correlate by {correlation:.2f} "
            f"({'shorter' if correlation < 0 else 'longer'} connections tend to be stronger)."
        )


def _of_event(event: Event) -> Iterator[Finding]:
    before, during = event.before, event.during
    if during is None:
        return

    def finding(text: str, state: State | None = None) -> Finding:
        time = (state or during).times[0]
        return Finding(f"{event.name}: {text}", float(time), seizure=event.number)

    if during.states:
        yield finding(_sequence(during))
    if before and not math.isnan(before.density + during.density):
        yield finding(
            f"connection density goes from {before.density:.2f} before the onset to "
            f"{during.density:.2f} after it."
        )
    tested = [state for state in during.states if not math.isnan(state.detection.value)]
    if tested:
        best = max(tested, key=lambda state: state.detection.value)
        clear = sum(state.detection.p <= _SIGNIFICANT for state in tested)
        text = f"SOZ connections stand out in {clear} of {len(tested)} states"
        yield finding(f"{text}; highest in {best.name} ({_tested(best.detection)}).", best)


def _sequence(epoch: ClusteredEpoch) -> str:
    count = len(epoch.shares)
    if count == 1:
        return "the network stays in one state."
    named = ", ".join(f"{state.name} {format_duration(state.duration)}" for state in epoch.states)
    which = "" if count == len(epoch.states) else "the longest are "
    return f"the network passes through {count} states ({which}{named})."


def _tested(detection: Tested) -> str:
    p = "p < 0.001" if detection.p < 0.001 else f"p = {detection.p:.3f}"
    return f"AUC {detection.value:.2f}, {p}"


def _known(pairs: Sequence[tuple[float, float]]) -> Floats:
    values = np.reshape(pairs, (-1, 2))
    return values[~np.isnan(values).any(axis=1)]
