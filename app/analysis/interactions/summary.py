"""From the stored windows and the marks to everything that is shown."""

import numpy as np

from ...model.clock import format_duration
from ...model.regions import Region
from ..evidence import Evidence
from ..summary import Measure, Score, Summary
from ..timelines import Curve, Curves, NodeMap, Timeline
from .charts import charts
from .findings import findings
from .measures import Approach, R
from .record import patient_record
from .series import PairSeries
from .stay import Stay
from .subsets import Subset, subset_masks
from .tables import tables
from .traces import smooth
from .workspace import Workspace


def summarise(evidence: Evidence) -> Summary:
    if len(evidence.network) < 2:
        return Summary(missing=["Interactions need at least two good contacts, or bipolar pairs."])
    result = evidence.results[R.name]
    workspace = result.memo("workspace", Workspace)
    with workspace.lock:
        series = PairSeries(result)
        if not series.chunks:
            return Summary(missing=["No window is computed yet. Run the analysis."])
        stay = _stay(evidence, series, workspace)
        if not stay.moments.windows.any():
            return Summary(missing=["No computed window has two contacts with a usable signal."])
        timelines = [_regions(stay, a, series, workspace) for a in stay.approaches]
        timelines += [_contacts(stay, a, series, workspace) for a in stay.approaches]
        matrices = [stay.matrix(m, s) for s in stay.distinct_subsets for m in stay.measures]
        if stay.has_periods:
            matrices += map(stay.difference, stay.measures)
        return Summary(
            findings=findings(stay),
            missing=_missing(stay, series),
            scores=_scores(stay),
            timelines=timelines,
            matrices=matrices,
            charts=charts(stay, timelines),
            tables=tables(stay),
            for_cohort=dict(patient_record(stay)),
        )


def _stay(evidence: Evidence, series: PairSeries, workspace: Workspace) -> Stay:
    masks = subset_masks(evidence)
    counts = masks[:, series.rows(series.chunks)].sum(axis=1)
    windows = {subset: int(counts[subset]) for subset in Subset if counts[subset]}
    groups = series.pairs.groups(evidence.network.regions)
    if series.complete or not evidence.growing:
        survey = workspace.survey(series, masks, evidence.settings["tendencies"])
        return Stay(evidence, series.pairs, groups, windows, survey.moments, survey)
    return Stay(evidence, series.pairs, groups, windows, workspace.moments(series, masks), None)


def _regions(stay: Stay, approach: Approach, series: PairSeries, workspace: Workspace) -> Timeline:
    windows, minutes = stay.evidence.windows, stay.evidence.settings["smoothing"]
    tracks = []
    for measure, groups in ((approach.strength, stay.groups), (approach.index, stay.between)):
        if groups:
            means = smooth(workspace.by_group(series, measure, groups), windows, minutes)
            curves = tuple(
                Curve(stay.label(g, directed=measure.directed), windows.times, values, stay.ink(g))
                for g, values in zip(groups, means, strict=True)
            )
            baseline = 0.0 if measure.directed else None
            tracks.append(Curves(measure.quantity, windows.step, curves, baseline))
    title = f"Regions: {approach.strength_symbol} and {approach.index_label}"
    return Timeline(f"regions_{approach.name}", title, tuple(tracks))


def _contacts(stay: Stay, approach: Approach, series: PairSeries, workspace: Workspace) -> Timeline:
    windows = stay.evidence.windows
    tracks = tuple(
        NodeMap(
            score.quantity,
            windows.times,
            windows.step,
            workspace.by_node(series, measure).T,
            measure.signed,
        )
        for measure, score in _score_measures(stay, approach).items()
    )
    title = f"Contacts: {approach.strength_symbol} and {approach.index_label}"
    return Timeline(f"contacts_{approach.name}", title, tracks)


def _score_measures(stay: Stay, approach: Approach) -> dict[Measure, Measure]:
    return {
        approach.strength: Measure(
            f"strength_{approach.name}", f"Mean strength {approach.strength_symbol}"
        ),
        approach.index: Measure(
            f"net_outflow_{approach.name}" + ("_corrected" if stay.corrected else ""),
            f"Net outflow {approach.index_label}",
            approach.index.unit,
            signed=True,
        ),
    }


def _scores(stay: Stay) -> list[Score]:
    # The two that showed the higher contrast in Dickten et al. (2016).
    headlines = (R, stay.approaches[1].index)
    return [
        Score(score, stay.per_node(measure), headline=measure in headlines)
        for approach in stay.approaches
        for measure, score in _score_measures(stay, approach).items()
    ]


def _missing(stay: Stay, series: PairSeries) -> list[str]:
    notes = []
    analysed = format_duration(stay.seconds(Subset.ALL))
    if not series.complete:
        share = stay.windows[Subset.ALL] / len(stay.evidence.windows)
        notes.append(f"Only {analysed} ({int(100 * share)}%) are analysed so far.")
    elif stay.is_short:
        notes.append(
            f"Only {analysed} could be analysed. The method is meant for days, and over so short "
            "a time its directions may be chance."
        )
    if not stay.survey:
        notes.append(
            "Direction rates, distributions and the agreement of d and T follow once the "
            "analysis has finished or is cancelled."
        )
    return notes + _missing_regions(stay) + _missing_subsets(stay)


def _missing_regions(stay: Stay) -> list[str]:
    network = stay.evidence.network
    notes = []
    if not stay.has_regions:
        notes.append("Mark the SOZ to compare regions and to see the direction between them.")
    else:
        lacks = {Region.NEIGHBOUR: "is a neighbour of", Region.OTHER: "lies far from"}
        notes += [
            f"No analysed contact {words} the SOZ, so that region is left out."
            for region, words in lacks.items()
            if region not in network.regions
        ]
    if silent := [network.names[node] for node in np.flatnonzero(np.isnan(stay.per_node(R)))]:
        more = f" and {len(silent) - 5} more" if len(silent) > 5 else ""
        notes.append(f"Left out as flat or missing throughout: {', '.join(silent[:5])}{more}.")
    return notes


def _missing_subsets(stay: Stay) -> list[str]:
    evidence = stay.evidence
    notes = []
    if not evidence.patient.recording.clock:
        notes.append("The recording has no clock time, so day and night cannot be compared.")
    elif absent := [s.caption for s in (Subset.DAY, Subset.NIGHT) if s not in stay.windows]:
        notes.append(
            f"No analysed window lies in the {absent[0]}, so day and night are not compared."
        )
    periods = (Subset.PREICTAL, Subset.INTERICTAL)
    if not evidence.seizures:
        notes.append("Mark a seizure to compare pre-ictal with inter-ictal time.")
    elif absent := [subset.caption for subset in periods if subset not in stay.windows]:
        notes.append(
            f"No analysed window is {' or '.join(absent)}, so there is no pre-ictal change. "
            f"Pre-ictal is the {evidence.settings['preictal']:g} h before an onset, and the "
            f"{evidence.settings['postictal']:g} min after a seizure are neither."
        )
    notes += [
        f"Seizure {seizure.number} has no end marked, so the {format_duration(seizure.duration)} "
        "from its onset were taken as ictal."
        for seizure in evidence.seizures
        if not seizure.end_marked
    ]
    return notes
