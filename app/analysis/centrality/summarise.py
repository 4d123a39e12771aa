"""The summary of centrality, and which form each part of it is in.

A seizure's findings and charts turn to the corrected form once all its windows are corrected.
Whatever pools seizures turns once all of them are.
"""

from collections.abc import Iterator
from dataclasses import replace

from ..evidence import Evidence
from ..peri_ictal import coverage_notes, mean_matrix, over_episodes
from ..summary import Matrix, Score, Summary
from .charts import seizure_charts, stay_charts
from .cohort import for_cohort
from .estimate import CORRECTED, CORRELATION, INDICES, UNCORRECTED
from .findings import findings, missing
from .seizure import Pass
from .tables import tables
from .timelines import timelines

_HEADLINES = ("strength", "betweenness")


def summarise(evidence: Evidence) -> Summary:
    first = Pass.read(evidence, UNCORRECTED)
    second = Pass.read(evidence, CORRECTED) if evidence.settings["corrected"] else None
    best = second if second and second.complete else first
    passes = [best] if best is first else [best, first]
    latest = [
        later if later.complete else earlier
        for earlier, later in zip(first.episodes, (second or first).episodes, strict=True)
    ]
    nodes = len(evidence.network)
    shown = [own for own in latest if own.has_values]
    return Summary(
        findings=findings(shown, best),
        missing=[
            *coverage_notes(evidence, first.windows, "strength"),
            *missing(evidence, shown, second),
        ],
        scores=[score for own in passes for score in _scores(own, nodes, leading=own is best)],
        timelines=timelines(evidence, first, second),
        matrices=list(_matrices(evidence)),
        charts=[*(chart for own in shown for chart in seizure_charts(own)), *stay_charts(best)],
        tables=tables(passes),
        for_cohort=dict(for_cohort(best)),
    )


def _scores(whole: Pass, nodes: int, *, leading: bool) -> Iterator[Score]:
    for index in INDICES:
        measure = whole.form.measure(index)
        yield Score(
            replace(measure, name=index) if leading else measure,
            *over_episodes({own.episode: own.means[index] for own in whole.episodes}, nodes),
            headline=leading and index in _HEADLINES,
        )


def _matrices(evidence: Evidence) -> Iterator[Matrix]:
    for episode in evidence.episodes:
        mean = mean_matrix(evidence, CORRELATION.name, evidence.windows.within(episode.span))
        if mean is not None:
            yield Matrix(f"{episode.title}: mean cross-correlation", CORRELATION, mean)
