"""Interactions over a cohort, after Dickten et al. (2016). The unit is the patient."""

from collections.abc import Mapping, Sequence
from itertools import permutations
from typing import NamedTuple

import numpy as np

from ..charts import Boxes, Chart, Guide, Panel, Points, Samples, Series, in_rows
from ..interactions.record import STRENGTH_EDGES
from ..interactions.subsets import Subset
from ..reductions import nan_mean, number
from ..summary import Table
from ..timelines import Ink
from .chapter import Chapter, exceeding
from .inference import Trial, bonferroni, can_pass, counted, known, rank_sum
from .members import Cohort
from .patient_counts import add_counts
from .stays import APPROACHES, BETWEEN, KEY, PAIRS, Stays, stays_of

_RHO, _AGREEMENT = "ρ of R and γ", "Share of time d and T agree"
_INKS = (Ink.MUTED, Ink.FOURTH)


class _Quantity(NamedTuple):
    title: str
    keys: tuple[str, ...]
    pairs: tuple[str, ...]

    def values(self, patients: Sequence[Stays], subset: Subset) -> dict[str, list[float | None]]:
        return {p: [s.mean(subset.key, *self.keys, p) for s in patients] for p in self.pairs}


def fill(cohort: Cohort, chapter: Chapter) -> None:
    patients = stays_of(cohort)
    if not patients:
        chapter.missing.append(
            "Regions cannot be compared: no patient has both a marked SOZ and a whole window."
        )
        return
    if others := sum(member.analysed for member in cohort.members) - len(patients):
        chapter.missing.append(f"Left out, lacking a SOZ or results: {counted(others, 'patient')}.")
    form = patients[0].records[0]["form"]

    def both(key: str, title: str, pairs: tuple[str, ...]) -> list[_Quantity]:
        return [
            _Quantity(title.format(*symbols, form), ("approaches", approach, key), pairs)
            for approach, symbols in APPROACHES.items()
        ]

    strengths, rates = both("strength", "Mean {0}", PAIRS), both("rate", "Δ of {1}, {2}", BETWEEN)
    rho = _Quantity(_RHO, ("correlation",), PAIRS)
    agreement = _Quantity(f"{_AGREEMENT}, {form}", ("agreement",), PAIRS)
    every = [*strengths, *rates, *both("index", "Mean {1}, {2}", BETWEEN), rho, agreement]
    rows = [
        (stays.label, subset.key, quantity.title, pair, value)
        for quantity in every
        for subset in Subset
        for pair, values in quantity.values(patients, subset).items()
        for stays, value in zip(patients, values, strict=True)
        if value is not None
    ]
    columns = ("patient", "subset", "quantity", "regions", "value")
    chapter.tables.append(Table("values", "Each patient's means", columns, rows))
    chapter.findings.append(f"In the names of region pairs, {KEY}")
    empty = [s.caption for s in Subset if not any(row[1] == s.key for row in rows)]
    if empty:
        chapter.missing.append(f"No recording has windows in these subsets: {', '.join(empty)}.")
    _compare("strength", "Strength of interactions", strengths, patients, chapter)
    _compare("direction", "Direction of interactions", rates, patients, chapter)
    _correlations(rho, agreement, patients, chapter)
    add_counts(patients, form, chapter)


def _boxes(quantity: _Quantity, patients: Sequence[Stays], title: str, *subsets: Subset) -> Boxes:
    return Boxes(
        title=title,
        x_label="Regions",
        y_label=quantity.title.partition(",")[0],
        categories=quantity.pairs,
        guides=(Guide("", 0.5, 0.5),) if quantity.keys[-1] == "rate" else (),
        groups=tuple(
            Samples(
                subset.caption.capitalize() if len(subsets) > 1 else "",
                [known(own) for own in quantity.values(patients, subset).values()],
                ink,
            )
            for subset, ink in zip(subsets, _INKS, strict=False)
        ),
    )


def _tested(question: str, values: Mapping[str, list[float | None]]) -> list[Trial]:
    """In both directions, so that the side is not chosen after seeing the data."""
    return bonferroni(
        [
            rank_sum(question, f"{a} > {b}", "patient", [*zip(x, y, strict=True)], greater=True)
            for (a, x), (b, y) in permutations(values.items(), 2)
        ]
    )


def _compare(
    name: str,
    title: str,
    quantities: Sequence[_Quantity],
    patients: Sequence[Stays],
    chapter: Chapter,
) -> None:
    rows = []
    for quantity in quantities:
        for subset in Subset:
            values = quantity.values(patients, subset)
            trials = _tested(f"{quantity.title}, {subset.caption}", values)
            n = sum(bool(len(known(own))) for own in zip(*values.values(), strict=True))
            verdict = exceeding(trials) if can_pass(trials) else "too few patients to tell"
            if n:
                rows.append((quantity.title, subset.caption, n, verdict))
                chapter.trials += trials
            if subset is Subset.ALL and all(trial.why_not for trial in trials):
                chapter.tell(f"{quantity.title}, between region pairs", trials[0])
            elif subset is Subset.ALL:
                chapter.findings.append(
                    f"{quantity.title}, region pairs that differ: {verdict} (one-sided "
                    f"Mann-Whitney U tests, Bonferroni-corrected; n = {counted(n, 'patient')})."
                )
    head = ("Quantity", "Subset", "Patients", "Region pairs that differ")
    table = Table("", "One-sided Mann-Whitney U tests, p < 0.05 after Bonferroni", head, rows)
    panels = tuple(_boxes(own, patients, own.title, Subset.ALL) for own in quantities)
    caption = f"One value per patient, over the whole recording. {KEY}"
    if name == "direction":
        caption += " Δ is the share of windows in which the first region drives the second."
    over = counted(len(patients), "patient")
    chapter.charts.append(Chart(name, f"{title}, over {over}", caption, (panels, (table,))))


def _correlations(
    rho: _Quantity, agreement: _Quantity, patients: Sequence[Stays], chapter: Chapter
) -> None:
    centres = (STRENGTH_EDGES[:-1] + STRENGTH_EDGES[1:]) / 2
    series, rows = [], []
    for (approach, (symbol, _)), ink in zip(APPROACHES.items(), _INKS, strict=True):
        found = [s.overall("all", "correlation_by_strength", approach) for s in patients]
        values = np.array([own for own in found if own], dtype=float).reshape(-1, len(centres))
        series.append(Series(f"By {symbol}", nan_mean(values, axis=0), ink, centres))
        rows += [
            (symbol, round(centre, 3), number(nan_mean(own)), len(known(own)))
            for centre, own in zip(centres.tolist(), values.T, strict=True)
        ]
    columns = ("strength", "bin_centre", "mean_rho", "patients")
    chapter.tables.append(Table("correlation_by_strength", "ρ against strength", columns, rows))
    boxes = (
        _boxes(agreement, patients, agreement.title, Subset.ALL),
        _boxes(rho, patients, "Whole recording", Subset.ALL),
        _boxes(rho, patients, "Day and night", Subset.DAY, Subset.NIGHT),
        _boxes(rho, patients, "Before seizures", Subset.PREICTAL, Subset.INTERICTAL),
    )
    panels: list[Panel] = [p for p in boxes if all(any(map(len, g.values)) for g in p.groups)]
    if any(len(known(own.y)) for own in series):
        panels.append(
            Points(title="By strength", x_label="Mean strength", y_label=_RHO, series=(*series,))
        )
    else:
        chapter.missing.append(
            "R and γ correlate significantly in no pair; that needs more windows."
        )
    caption = (
        "Boxes have one value per patient; points are means over patients. ρ is averaged over the "
        f"pairs in which it is significant, so a short recording may give none. {KEY}"
    )
    if panels:
        title = "How far the two approaches agree"
        chapter.charts.append(Chart("agreement", title, caption, in_rows(panels)))
