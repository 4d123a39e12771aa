"""The index as timeline, score, table and findings. It is redone at each move of a slider."""

from collections.abc import Iterator, Sequence

import numpy as np

from ...model.arrays import Floats
from ..evidence import Evidence
from ..network import Network
from ..peri_ictal import listed, over_episodes
from ..reductions import number, ranked
from ..remarks import Remarks, on_mirrored_contacts
from ..summary import Finding, Score, Summary, Table
from ..timelines import Ink, Marker, NodeMap, Timeline
from .charts import charts
from .onsets import INDEX, RATIO, Onsets, find_onsets

_NAMED = 3


def summarise(evidence: Evidence) -> Summary:
    network, remarks = evidence.network, Remarks()
    searched = (find_onsets(evidence, episode, remarks) for episode in evidence.seizures)
    seizures = [onsets for onsets in searched if onsets]
    mean, by_seizure = over_episodes({own.episode: own.index for own in seizures}, len(network))
    timeline = _timeline(evidence, seizures)
    return Summary(
        findings=list(_findings(network, seizures, mean)),
        missing=[*remarks.sentences(), *_missing(evidence)],
        scores=[Score(INDEX, mean, by_seizure, headline=True)],
        timelines=[timeline],
        charts=list(charts(evidence, seizures, mean, timeline)),
        tables=[_table(network, seizures)],
    )


def _missing(evidence: Evidence) -> Iterator[str]:
    yield from on_mirrored_contacts(evidence.recipe.wiring)
    if not evidence.seizures:
        yield "The index needs a marked seizure, so only the energy ratio is shown."
    if (edge := evidence.recipe.low_pass) < evidence.settings["fast_to"]:
        yield f"The fast band holds little above {edge:.4g} Hz at this recording's sampling rate."


def _timeline(evidence: Evidence, seizures: Sequence[Onsets]) -> Timeline:
    ratios = evidence.read_all(RATIO.name)
    # The ratio spans orders of magnitude, so on a linear scale one contact would hide the rest.
    decibels = 10 * np.log10(np.where(ratios > 0, ratios, np.nan))
    markers = tuple(
        Marker(float(onsets.detections[node]), node, "Detection", Ink.TEXT)
        for onsets in seizures
        for node in onsets.leaders
    )
    times, step = evidence.windows.times[evidence.all_rows], evidence.windows.step
    track = NodeMap(f"{RATIO.caption} (dB)", times, step, decibels, markers=markers)
    return Timeline("energy_ratio", "Fast activity", (track,))


def _table(network: Network, seizures: Sequence[Onsets]) -> Table:
    rows = [
        (
            onsets.episode.number,
            name,
            number(index),
            number(time),
            number(time - onsets.episode.onset),
            number(time - first),
        )
        for onsets in seizures
        for first in [onsets.detections[onsets.first]]
        for name, index, time in zip(network.names, onsets.index, onsets.detections, strict=True)
    ]
    columns = ("seizure", "contact", "index", "detection_s", "after_onset_s", "delay_s")
    return Table("detections", "Detection and index of each contact", columns, rows)


def _findings(network: Network, seizures: Sequence[Onsets], mean: Floats) -> Iterator[Finding]:
    if len(seizures) > 1:
        best = ranked(mean)[0]
        wins = sum(onsets.leaders[0] == best for onsets in seizures)
        yield Finding(
            f"Highest mean Epileptogenicity Index: {network.names[best]} ({mean[best]:.2f})"
            f"{network.place(best)}. It is highest in {wins} of {len(seizures)} seizures.",
            nodes=(best,),
        )
    for onsets in seizures:
        yield from _of_seizure(network, onsets)


def _of_seizure(network: Network, onsets: Onsets) -> Iterator[Finding]:
    seizure, first = onsets.episode.number, onsets.first
    best, *following = onsets.leaders[:_NAMED]
    then = ", ".join(f"{network.names[node]} ({onsets.index[node]:.2f})" for node in following)
    yield Finding(
        f"The index is highest at {network.names[best]}{network.place(best)}"
        + (f"; then {then}." if then else "; no other contact is detected."),
        float(onsets.detections[best]),
        (best, *following),
        seizure,
    )
    time = float(onsets.detections[first])
    lag, together = time - onsets.episode.onset, np.flatnonzero(onsets.detections == time)
    names = listed([network.names[node] for node in onsets.leaders if node in together], _NAMED + 1)
    places = {network.place(node) for node in together.tolist()}
    yield Finding(
        f"Fast activity is first detected at {names}, {abs(lag):.1f} s "
        f"{'before' if lag < 0 else 'after'} onset{places.pop() if len(places) == 1 else ''}.",
        time,
        tuple(together.tolist()),
        seizure,
    )
