"""The summary of hubs, put together from its parts."""

from collections.abc import Iterator, Sequence

from ..evidence import Evidence
from ..peri_ictal import coverage_notes, mean_matrix, over_episodes
from ..summary import Matrix, Measure, Score, Summary
from .cohort import for_cohort
from .estimate import FLOW
from .findings import findings, missing
from .seizure import KINDS, Definition, SeizureHubs, read_degrees
from .seizure_charts import seizure_charts
from .stay import Stay
from .stay_charts import stay_charts
from .tables import tables
from .timelines import timelines

_PEAKS = {
    "out": Measure("peak_out_degree", "Peak out-degree"),
    "in": Measure("peak_in_degree", "Peak in-degree"),
    "total": Measure("peak_total_degree", "Peak total degree"),
}
_MEANS = {
    "total": Measure("mean_total_degree", "Mean ictal total degree"),
    "net": Measure("mean_net_degree", "Mean ictal out minus in", signed=True),
}


def summarise(evidence: Evidence) -> Summary:
    degrees = read_degrees(evidence)
    episodes = [SeizureHubs.of(evidence, episode, degrees) for episode in evidence.episodes]
    with_hubs = [own for own in episodes if own.peaks]
    seizures = [own for own in episodes if own.episode.is_seizure]
    stay = Stay(evidence.network, [own for own in seizures if own.peaks])
    definition = Definition(evidence.settings["hub_definition"])
    return Summary(
        findings=findings(with_hubs, stay, definition),
        missing=[*coverage_notes(evidence, degrees, "out"), *missing(episodes, stay)],
        scores=list(_scores(episodes, stay, definition)),
        timelines=list(timelines(evidence, degrees, episodes).values()),
        matrices=[matrix for own in with_hubs for matrix in _matrices(own)],
        charts=[
            *(chart for own in with_hubs for chart in seizure_charts(own)),
            *stay_charts(stay, definition),
        ],
        tables=tables(with_hubs, stay),
        record={"seizures": [_record(own) for own in seizures]},
        for_cohort=dict(for_cohort(stay)),
    )


def _scores(episodes: Sequence[SeizureHubs], stay: Stay, definition: Definition) -> Iterator[Score]:
    for kind, measure in _PEAKS.items():
        peaks = {own.episode: own.highest(kind) for own in episodes}
        yield Score(measure, *over_episodes(peaks, len(stay.network)), headline=kind == "out")
    for degree, measure in _MEANS.items():
        means = {own.episode: own.ictal_mean(degree) for own in episodes}
        yield Score(measure, *over_episodes(means, len(stay.network)))
    measure = Measure("hub_frequency", definition.caption, "share of seizures")
    yield Score(measure, stay.frequency(definition))


def _matrices(own: SeizureHubs) -> Iterator[Matrix]:
    evidence, episode = own.evidence, own.episode
    mean = mean_matrix(evidence, FLOW.name, evidence.windows.within(episode.span))
    if mean is not None:
        yield Matrix(f"{episode.title}: mean flow", FLOW, mean)
    if found := own.flow_at(own.peaks["out"].time):
        yield Matrix(f"{episode.title}: flow at the out-hub", FLOW, found[1])


def _record(own: SeizureHubs) -> dict[str, dict[str, str | float | None]]:
    names = own.evidence.network.names
    record: dict[str, dict[str, str | float | None]] = {
        kind: {"contact": None, "time": None} for kind in KINDS
    }
    for kind, peak in own.peaks.items():
        record[kind] = {"contact": names[peak.node], "time": peak.time}
    return record
