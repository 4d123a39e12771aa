"""Centrality in sentences, most important first, and what could not be worked out."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from ...model.arrays import Floats
from ...model.regions import Region
from ..evidence import Evidence
from ..network import Network
from ..peri_ictal import listed
from ..reductions import nan_mean, ranked
from ..remarks import Remarks
from ..summary import Finding
from .estimate import Form
from .seizure import ICTAL_BINS, TIE, Pass, SeizureCentrality

_ROLES = {"strength": "Most in step with the rest", "betweenness": "Main bridge"}
_REGIONS: Mapping[str, str] = {
    Region.SOZ: "the SOZ",
    Region.NEIGHBOUR: "the SOZ's neighbours",
    Region.OTHER: "contacts away from the SOZ",
    TIE: "a tie",
}
_PARTS = ("before onset", *(f"part {place} of 5" for place in ICTAL_BINS), "after the end")


def findings(episodes: Sequence[SeizureCentrality], whole: Pass) -> list[Finding]:
    found: list[Finding] = []
    several = len(whole.seizures) > 1
    if several:
        scope = f", on average over {len(whole.seizures)} seizures"
        network, label = whole.seizures[0].evidence.network, _label(whole.form, whole.complete)
        for index in _ROLES:
            means = nan_mean([own.means[index] for own in whole.seizures], axis=0)
            found += [Finding(t, nodes=n) for t, n in _top(index, means, network, scope, label)]
            found += map(Finding, _lead(index, whole.seizures, label))
    for index in _ROLES:
        for own in episodes:
            episode, label = own.episode, _label(own.form, own.complete)
            sentences = list(_top(index, own.means[index], own.evidence.network, "", label))
            if episode.is_seizure and (index == "strength" or not several):
                sentences += [(text, ()) for text in _lead(index, [own], label)]
            found += [Finding(t, episode.onset, n, episode.number or None) for t, n in sentences]
    return found


def _label(form: Form, complete: bool) -> str:
    return form.name if complete else f"{form.name}, so far"


def _top(
    index: str, means: Floats, network: Network, scope: str, label: str
) -> Iterator[tuple[str, tuple[int, ...]]]:
    order = ranked(means)
    # Where all are equal, as with two contacts, naming the first would mislead.
    if order and not np.isclose(means[order[0]], means[order[-1]]):
        node = order[0]
        where = network.names[node] + network.place(node)
        yield f"{_ROLES[index]}{scope}: {where} ({index}, {label})", (node,)


def _lead(index: str, seizures: Sequence[SeizureCentrality], label: str) -> Iterator[str]:
    leaders = [own.leaders[index][place] for own in seizures for place in ICTAL_BINS]
    counts = Counter(filter(None, leaders))
    if set(counts) == {TIE}:
        yield f"No region is more central than another ({index}, {label})"
    elif counts:
        (first, most), *rest = counts.most_common()
        whose = "the seizure" if len(seizures) == 1 else "the seizures"
        parts = [f"{_REGIONS[first]} in {most} of {counts.total()} parts of {whose}"]
        parts += [f"{_REGIONS[region]} in {count}" for region, count in rest]
        yield f"Most central region: {', '.join(parts)} ({index}, {label})"


def missing(
    evidence: Evidence, episodes: Sequence[SeizureCentrality], correction: Pass | None
) -> Iterator[str]:
    network = evidence.network
    if correction is None:
        yield "The surrogate correction is off, so slow or rhythmic contacts may look too central."
    elif not correction.complete:
        done = correction.windows.done
        yield (
            f"The surrogate correction has reached {done.sum()} of {len(done)} windows. "
            "Values labelled uncorrected will be replaced."
        )
    if len(network) == 2:
        yield "Two contacts are equally central: centrality needs at least three."
    if not network.patient.marks.soz:
        yield "No SOZ is marked, so regions cannot be compared. Click its contacts to mark it."
    else:
        reasons = {
            Region.SOZ: "No contact of the SOZ is analysed",
            Region.NEIGHBOUR: "The SOZ has no neighbours among the analysed contacts",
            Region.OTHER: "Every contact is in the SOZ or next to it",
        }
        for region, reason in reasons.items():
            if not network.region(region).any():
                yield f"{reason}, so that region is left out of the comparison."
    remarks = Remarks()
    for own in episodes:
        empty = np.isnan(own.third_quartiles["strength"]).all(axis=0)
        if network.soz.any() and own.episode.is_seizure and own.complete and empty.any():
            parts = listed([_PARTS[place] for place in np.flatnonzero(empty)], len(_PARTS))
            remarks.add(own.episode, f"regions are not compared where there is no window: {parts}.")
    yield from remarks.sentences()
