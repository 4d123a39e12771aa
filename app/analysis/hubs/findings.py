"""The hubs in sentences, most important first, and what could not be worked out."""

from collections.abc import Iterator, Sequence

import numpy as np

from ...model.clock import format_elapsed
from ...model.electrodes import Shape
from ..episodes import Episode
from ..peri_ictal import listed
from ..reductions import nan_mean
from ..remarks import Remarks
from ..summary import Finding
from .seizure import ICTAL_BINS, KINDS, SHORTEST_PROFILED_S, Definition, SeizureHubs
from .stay import KIND_PAIRS, Stay


def findings(episodes: Sequence[SeizureHubs], stay: Stay, definition: Definition) -> list[Finding]:
    several = len(stay.seizures) > 1
    leading = dict.fromkeys([definition, Definition.OUT])
    others = [Definition(kind) for kind in KINDS if kind not in leading]
    return [
        *(_most_frequent(stay, definition) if stay.counted(definition) > 1 else ()),
        *(finding for own in episodes for kind in leading for finding in _hub(own, kind)),
        *_resection(stay, definition),
        *(_prominence(own) for own in episodes),
        *(finding for own in episodes for kind in others for finding in _hub(own, kind)),
        *(_agreement(stay) if several else ()),
    ]


def when(time: float, episode: Episode) -> str:
    if not episode.is_seizure:
        return f"at {format_elapsed(time)}"
    if time < episode.onset:
        return f"{episode.onset - time:.1f} s before onset"
    if time < episode.end:
        return f"{time - episode.onset:.1f} s after onset"
    return f"{time - episode.end:.1f} s after the end"


def _subject(definition: Definition, episodes: Sequence[SeizureHubs]) -> str:
    return definition.caption + ("" if all(own.own.done.all() for own in episodes) else " so far")


def _hub(own: SeizureHubs, definition: Definition) -> Iterator[Finding]:
    network, episode = own.evidence.network, own.episode
    subject = _subject(definition, [own])
    for node, time, _ in own.hubs[definition]:
        moment = "" if time is None else f", {when(time, episode)}"
        text = f"{subject}: {network.names[node]}{moment}{network.place(node)}"
        yield Finding(
            text, episode.onset if time is None else time, (node,), episode.number or None
        )


def _prominence(own: SeizureHubs) -> Finding:
    node, time, sent = own.peaks["out"]
    window = np.searchsorted(own.own.times, time)
    mean, received = nan_mean(own.own.values["out"][window]), own.own.values["in"][window, node]
    name = own.evidence.network.names[node]
    text = f"At its peak, {name} sends {sent / mean:.1f} times as much as the average contact"
    if received > sent:
        text += ", but it receives even more"
    return Finding(text, time, (node,), own.episode.number or None)


def _most_frequent(stay: Stay, definition: Definition) -> Iterator[Finding]:
    network, counts, seizures = stay.network, stay.counts(definition), stay.counted(definition)
    most, subject = max(counts.values()), _subject(definition, stay.seizures)
    nodes = tuple(node for node, count in counts.items() if count == most)
    names = listed([network.names[node] for node in nodes])
    if most == 1:
        text = f"{subject}: no contact recurs in the {seizures} seizures ({names})"
    else:
        places = {network.place(node) for node in nodes}
        place = places.pop() if len(places) == 1 else ""
        text = f"{subject} in {most} of {seizures} seizures: {names}{place}"
    yield Finding(text, nodes=nodes)
    electrode, count = stay.electrode_counts(definition).most_common(1)[0]
    # A grid spans centimetres of cortex, so to share one says little about a place.
    shape = next(e.geometry.shape for e in network.implantation.electrodes if e.name == electrode)
    if count > most and shape is not Shape.GRID:
        yield Finding(
            f"{subject}: on electrode {electrode} in {count} of {seizures} seizures",
            nodes=tuple(node for node in counts if stay.electrode(node) == electrode),
        )


def _resection(stay: Stay, definition: Definition) -> Iterator[Finding]:
    resected = stay.network.resected
    if not stay.network.patient.marks.resected or not stay.counted(definition):
        return
    inside, near = (stay.among(definition, nodes) for nodes in (resected, stay.near_resection))
    subject = _subject(definition, stay.seizures)
    where = f"{inside.part} of {inside.whole} inside the resection"
    if inside.whole == 1:
        where = (
            f"{'inside' if inside.part else 'next to' if near.part else 'outside'} the resection"
        )
    elif near.part > inside.part:
        where += f", {near.part - inside.part} more next to it"
    yield Finding(
        f"{subject}: {where} ({resected.mean():.0%} of contacts are resected)",
        nodes=tuple(stay.counts(definition)),
        seizure=stay.seizures[0].episode.number if len(stay.seizures) == 1 else None,
    )


def _agreement(stay: Stay) -> Iterator[Finding]:
    seizures = len(stay.seizures)
    ictal = int(stay.hub_times("out")[ICTAL_BINS].sum())
    yield Finding(
        f"The strongest sender peaks between onset and end in {ictal} of {seizures} seizures"
    )
    if same := stay.same_node("out", "in").part:
        yield Finding(
            f"The strongest sender is also the strongest receiver in {same} of {seizures} seizures"
        )
    if millimetres := stay.distance("out", "in")[0]:
        nodes = (stay.principal(Definition.OUT), stay.principal(Definition.IN))
        sender, receiver = (stay.network.names[node] for node in nodes)
        yield Finding(
            f"The main sender ({sender}) and receiver ({receiver}) lie {millimetres:.0f} mm apart",
            nodes=nodes,
        )


def missing(episodes: Sequence[SeizureHubs], stay: Stay) -> Iterator[str]:
    network, remarks = stay.network, Remarks()
    for own in episodes:
        for text in _shortcomings(own):
            remarks.add(own.episode, text)
    yield from remarks.sentences()
    if len(network) == 2:
        yield "With two contacts, one's output is the other's input: hubs need at least three."
    if not network.patient.marks.soz:
        yield "No SOZ is marked, so the hubs are not compared with it."
    if not stay.seizures:
        return
    if not network.patient.marks.resected:
        yield "No contact is marked as resected, so the hubs are not compared with a resection."
    if len(stay.seizures) == 1:
        yield "Whether the hubs recur cannot be judged from one seizure."
    elif any(stay.distance(*pair)[0] is None for pair in KIND_PAIRS):
        yield "Distances between hubs in millimetres need the contacts' coordinates."


def _shortcomings(own: SeizureHubs) -> Iterator[str]:
    episode = own.episode
    if not own.peaks and (own.own.values["total"] == 0).any():
        yield "there is no flow at all, and so no hub."
    if not episode.is_seizure:
        return
    if not own.studied:
        yield "outside the lengths of 10 s to 30 min on which the method was studied."
    if episode.duration < SHORTEST_PROFILED_S:
        yield f"under {SHORTEST_PROFILED_S} s, so left out of the course over time."
    if not own.peaks or not own.own.done.all():
        return
    sides = (
        ("before onset", Definition.BETWEENNESS_BEFORE, own.slopes.before),
        ("after the end", Definition.BETWEENNESS_AFTER, own.slopes.after),
    )
    for side, definition, slope in sides if episode.end_marked else sides[:1]:
        if np.isnan(slope):
            yield f"nothing was analysed {side}, so there is no comparison with that time."
        elif not own.flow_at(own.relay_times[definition]):
            yield f"less than {own.margin:g} s was analysed {side}, so no relay is given there."
        elif not own.hubs[definition]:
            yield f"no contact relays between others {own.margin:g} s {side}."
