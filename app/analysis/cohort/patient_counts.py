"""The tables of Dickten et al. (2016) and Lehnertz and Dickten (2015) that count patients."""

from collections.abc import Iterable, Sequence
from typing import Any

from ..charts import Chart
from ..reductions import nan_mean, number
from ..summary import Cell, Table
from .chapter import Chapter
from .inference import ALPHA, known
from .stays import APPROACHES, BETWEEN, DIRECTED, KEY, PAIRS, Stays


def add_counts(patients: Sequence[Stays], form: str, chapter: Chapter) -> None:
    strongest = _enriched(patients, "strongest", "Strongest pairs", PAIRS, form)
    directed = _enriched(patients, "most_directed", "Most directed pairs", DIRECTED, form)
    pairs, verdicts = _pairs(patients), _verdicts(patients, form)
    changes, signs = _changes(patients, form), _signs(patients, form)
    chapter.tables += [strongest, directed, verdicts, pairs, changes, signs]
    chapter.charts += [
        Chart(
            "top_pairs",
            "Where the strongest and the most directed pairs lie",
            "Patients in whom a region pair holds more of the top pairs than chance would give "
            f"it (hypergeometric test, p < 0.05). A patient may count in several rows. {KEY}",
            ((strongest, directed), (verdicts, pairs)),
        )
    ]
    if not any(row[-1] for row in changes.rows):
        chapter.missing.append(
            "Pre-ictal changes cannot be counted: no recording has both pre-ictal and inter-ictal "
            "windows."
        )
        return
    caption = (
        "Numbers of patients. 'Else' is a change below the threshold, or an undefined one. "
        f"Driving and responding go by the sign of the median index. {KEY}"
    )
    chapter.charts.append(Chart("preictal", "Before seizures", caption, ((changes, signs),)))


def _tally(values: Iterable[Any], *kinds: Any) -> list[Cell]:
    """How many are of each kind, of none of them, and known at all."""
    found = [value for value in values if value is not None]
    counts = [found.count(kind) for kind in kinds]
    return [*counts, len(found) - sum(counts), len(found)]


def _enriched(
    patients: Sequence[Stays], name: str, title: str, pairs: Sequence[str], form: str
) -> Table:
    rows = []
    for approach, (strength, index) in APPROACHES.items():
        measure = strength if name == "strongest" else f"Δ of {index}, {form}"
        for pair in pairs:
            p = known(s.longest("all", "approaches", approach, f"{name}_p", pair) for s in patients)
            count = int((p < ALPHA).sum())
            rows.append((measure, pair, count, 100 * count / len(p) if len(p) else None, len(p)))
    return Table(name, title, ("measure", "regions", "patients", "percent", "of_patients"), rows)


def _pairs(patients: Sequence[Stays]) -> Table:
    rows = []
    for pair in PAIRS:
        counts = known(stays.overall("all", "pairs", pair) or 0 for stays in patients)
        rows.append((pair, number(nan_mean(counts)), int(counts.min()), int(counts.max())))
    columns = ("regions", "mean", "least", "most")
    return Table("pair_counts", "Pairs of contacts per patient", columns, rows)


def _verdicts(patients: Sequence[Stays], form: str) -> Table:
    rows = []
    for approach, (_, index) in APPROACHES.items():
        for pair in BETWEEN:
            found = (s.longest("all", "approaches", approach, "verdict", pair) for s in patients)
            rows.append((f"{index}, {form}", pair, *_tally(found, "driving", "responding")))
    columns = ("measure", "regions", "driving", "responding", "neither", "of_patients")
    return Table("direction_counts", "Δ against its chance band", columns, rows)


def _changes(patients: Sequence[Stays], form: str) -> Table:
    rows = []
    for strength, index in APPROACHES.values():
        for symbol, measure in ((strength, strength), (index, f"{index}, {form}")):
            for pair in BETWEEN:
                found = (s.overall("preictal", "preictal_change", symbol, pair) for s in patients)
                rows.append((measure, pair, *_tally(found, "decrease", "increase")))
    columns = ("measure", "regions", "decrease", "increase", "else", "of_patients")
    return Table("preictal_change", "Pre-ictal against inter-ictal", columns, rows)


def _signs(patients: Sequence[Stays], form: str) -> Table:
    rows = []
    for approach, (_, index) in APPROACHES.items():
        for pair in BETWEEN:
            for subset in ("interictal", "preictal"):
                keys = ("approaches", approach, "median_sign", pair)
                driving, responding, _, n = _tally(
                    (s.longest(subset, *keys) for s in patients), 1, -1
                )
                rows.append((f"{index}, {form}", pair, subset, driving, responding, n))
    columns = ("measure", "regions", "subset", "driving", "responding", "of_patients")
    return Table("preferred_direction", "Preferred direction", columns, rows)
