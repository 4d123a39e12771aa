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
from .seizure import BIN_NAMES, ICTAL_BINS, TIE, Pass, SeizureCentrality

_ROLES = {"strength": "Most in step with the rest", "betweenness": "Main bridge"}
_SUBJECTS: Mapping[str, str] = {
    Region.SOZ: "the SOZ leads",
    Region.NEIGHBOUR: "the SOZ's neighbours lead",
    Region.OTHER: "contacts away from the SOZ lead",
}


def findings(episodes: Sequence[SeizureCentrality], whole: Pass) -> list[Finding]:
    found: list[Finding] = []
    if len(whole.seizures) > 1:
        scope = f" over {len(whole.seizures)} seizures"
        for index in _ROLES:
            means = nan_mean([own.means[index] for own in whole.seizures], axis=0)
            network, label = whole.seizures[0].evidence.network, _label(whole.form, whole.complete)
            found += [Finding(t, nodes=n) for t, n in _top(index, means, network, scope, label)]
            found += map(Finding, _lead(index, whole.seizures, scope, label))
    for index in _ROLES:
        for own in episodes:
            episode, label = own.episode, _label(own.form, own.complete)
            sentences = list(_top(index, own.means[index], own.evidence.network, "", label))
            if episode.is_seizure:
                sentences += [(text, ()) for text in _lead(index, [own], "", label)]
            found += [Finding(t, episode.onset, n, episode.number or None) for t, n in sentences]
    return [*found, *_agreement(whole)]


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


def _lead(
    index: str, seizures: Sequence[SeizureCentrality], scope: str, label: str
) -> Iterator[str]:
    leaders = [own.leaders[index][place] for own in seizures for place in ICTAL_BINS]
    counts = Counter(filter(None, leaders))
    if not counts:
        return
    start, bins = f"In {index}{scope}", counts.total()
    most = max(counts[region] for region in Region)
    if not most:
        yield f"{start}, no region leads: they tie throughout ({label})"
        return
    first = [region for region in Region if counts[region] == most]
    parts = [f"{_SUBJECTS[region]} in {most}" for region in first]
    soz = "" if Region.SOZ in first else f", the SOZ in {counts[Region.SOZ] or 'none'}"
    ties = f", with {counts[TIE]} tied" if counts[TIE] else ""
    yield f"{start}, {listed(parts)} of {bins} ictal bins{soz}{ties} ({label})"


def _agreement(whole: Pass) -> Iterator[Finding]:
    others = ("eigenvector", "closeness", "betweenness")
    means = {other: nan_mean(whole.correlations(("strength", other))) for other in others}
    if parts := [f"{r:.2f} with {other}" for other, r in means.items() if not np.isnan(r)]:
        text = f"Strength correlates {listed(parts)} ({_label(whole.form, whole.complete)})"
        only = whole.episodes[0].episode.number if len(whole.episodes) == 1 else None
        yield Finding(text, seizure=only or None)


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
        if own.episode.is_seizure and own.complete and empty.any():
            names = ", ".join(BIN_NAMES[place] for place in np.flatnonzero(empty))
            remarks.add(
                own.episode, f"regions are not compared in bins without a window ({names})."
            )
    yield from remarks.sentences()
