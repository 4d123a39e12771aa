"""Everything that a cohort shows: its patients, and a chapter for each method."""

from collections import Counter
from collections.abc import Callable, Sequence

from ..charts import Boxes, Chart, Guide, Samples
from ..registry import METHODS
from ..summary import Table
from ..timelines import Ink
from . import centrality, hubs, interactions, states
from .chapter import Chapter, weighted_mean
from .inference import counted, known
from .members import Cohort, Member
from .outcomes import RULE, Outcome

_STATISTICS: dict[str, Callable[[Cohort, Chapter], None]] = {
    "hubs": hubs.fill,
    "centrality": centrality.fill,
    "states": states.fill,
    "interactions": interactions.fill,
}


def chapters(cohort: Cohort) -> list[Chapter]:
    found = [_overview(cohort)]
    for name in (name for name in cohort.settings if name in _STATISTICS):
        found.append(Chapter(name, METHODS[name].title))
        _STATISTICS[name](cohort, found[-1])
    return found


def patient_table(cohort: Cohort) -> Table:
    rows = []
    for member in cohort.members:
        own = [recording for recording in member.recordings if recording.entries]
        sizes = [(r.contacts, len(r.soz), len(r.resected)) for r in own]
        most = list(map(max, zip(*sizes, strict=True))) or [None] * 3
        amounts = (member.seizures, sum(r.hours for r in own)) if own else (None, None)
        rows.append((member.label, member.outcome.value, member.state, len(own), *amounts, *most))
    columns = ("patient", "outcome", "state", "recordings", "seizures", "hours", "contacts")
    return Table("patients", "Patients", (*columns, "soz_contacts", "resected_contacts"), rows)


def trial_table(found: Sequence[Chapter]) -> Table:
    rows = [
        (
            *(chapter.name, t.question, t.comparison, t.test, t.unit, t.n),
            *("; ".join(map(str, t.groups)), t.statistic, *(*t.df, None, None)[:2]),
            *(t.p, t.p_corrected, t.correction, t.why_not),
        )
        for chapter in found
        for t in chapter.trials
    ]
    columns = ("method", "question", "comparison", "test", "unit", "n", "group_sizes", "statistic")
    last = ("df1", "df2", "p", "p_corrected", "correction", "why_not_tested")
    return Table("tests", "Tests", (*columns, *last), rows)


def _overview(cohort: Cohort) -> Chapter:
    chapter = Chapter("cohort", "The cohort")
    analysed = [member for member in cohort.members if member.analysed]
    outcomes = Counter(member.outcome for member in analysed)
    seizures = counted(sum(member.seizures for member in analysed), "seizure")
    chapter.findings += [
        f"Analysed: {len(analysed)} of {counted(len(cohort.members), 'patient')}, with {seizures}.",
        f"Outcomes: {', '.join(f'{outcomes[o]} {o}' for o in Outcome if outcomes[o])}. {RULE}",
    ]
    lacks: dict[str, Callable[[Member], object]] = {
        "Not analysed": lambda m: not m.analysed,
        "Analysed only in part": lambda m: m.analysed and m.problems,
        "Ambiguous outcome, so in neither group": lambda m: m.outcome is Outcome.AMBIGUOUS,
        "No seizure marked": lambda m: m.analysed and not m.seizures,
        "No SOZ marked": lambda m: m.analysed and not any(r.soz for r in m.recordings),
        "No resection marked": lambda m: m.analysed and not any(r.resected for r in m.recordings),
    }
    for lack, applies in lacks.items():
        if labels := [member.label for member in cohort.members if applies(member)]:
            chapter.missing.append(f"{lack}: {', '.join(labels)}.")
    _agreement_with_soz(cohort, chapter)
    return chapter


def _agreement_with_soz(cohort: Cohort, chapter: Chapter) -> None:
    scores = dict.fromkeys(
        (method, score)
        for member in cohort.members
        for recording in member.recordings
        for method, own in recording.soz_auc.items()
        for score in own
    )
    rows = [
        (member.label, member.outcome.value, *key, area)
        for key in scores
        for member in cohort.members
        if (area := _area(member, *key)) is not None
    ]
    if not rows:
        return
    columns = ("patient", "outcome", "method", "score", "auc")
    chapter.tables.append(Table("soz_auc", "Scores against the SOZ", columns, rows))
    areas = {key: known(row[-1] for row in rows if row[2:4] == key) for key in scores}
    panel = Boxes(
        title="",
        y_label="AUC",
        categories=tuple(f"{score} ({len(own)})" for (_, score), own in areas.items()),
        y_limits=(0, 1),
        guides=(Guide("Chance", 0.5, 0.5),),
        groups=(Samples("", list(areas.values()), Ink.SOZ),),
    )
    caption = (
        "The chance that a SOZ contact outscores another contact. One value per patient, whose "
        "number is in brackets. This comparison is not in the papers."
    )
    chapter.charts.append(
        Chart("soz_auc", "Each score against the marked SOZ", caption, ((panel,),))
    )


def _area(member: Member, method: str, score: str) -> float | None:
    by_seizure = method in METHODS and METHODS[method].around
    return weighted_mean(
        (own.soz_auc.get(method, {}).get(score), own.seizures if by_seizure else own.hours)
        for own in member.recordings
    )
