"""Every method's scores side by side, and how each agrees with the marked SOZ.

Nothing here combines methods: where they disagree, the reader is told so.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..compute.statistics import SIGNIFICANT, auc, auc_chance_level, auc_p, mean_ranks, spearman
from ..model.arrays import Bools, Floats
from ..model.patient import Patient
from .reductions import number
from .summary import Measure, Score, Table

if TYPE_CHECKING:
    from .analysis import Analysed
    from .method import Method

_LEADERS = 3


class Statement(NamedTuple):
    """One short sentence. Clicking it selects its contacts."""

    text: str
    contacts: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Column:
    """One score of one method. Every number is NaN where it is undefined."""

    method: "Method"
    measure: Measure
    headline: bool
    unfinished: bool
    """Some of the method's windows are not computed, so the numbers may still change."""
    values: Floats
    """One for each of `Comparison.contacts`, as is `ranks`."""
    ranks: Floats
    """1 for the highest value. Tied contacts share the mean of their places."""
    auc: float
    """The chance that a SOZ contact outscores another contact."""
    chance: float
    """The AUC that an unrelated score exceeds one time in twenty."""
    p: float
    """One-sided, for the SOZ scoring higher."""
    consistency: float
    """Spearman's correlation between two seizures' scores, averaged over all pairs of seizures."""
    seizures: int
    """How many seizures have this score."""

    @property
    def key(self) -> str:
        return f"{self.method.name}.{self.measure.name}"

    @property
    def title(self) -> str:
        """The score's name in a sentence."""
        return self.measure.caption + (" (unfinished)" if self.unfinished else "")

    @property
    def agrees(self) -> bool:
        """The SOZ scores higher than chance explains."""
        return self.p <= SIGNIFICANT

    @property
    def opposes(self) -> bool:
        """The SOZ scores lower than chance explains."""
        return self.auc < 1 - self.chance - 1e-9

    @property
    def leaders(self) -> list[int]:
        """The few highest contacts, best first. A tie that runs past them is left out whole."""
        best = np.argsort(self.ranks, kind="stable")[:_LEADERS]
        few = min(_LEADERS, np.count_nonzero(~np.isnan(self.values)) - 1)
        return [int(i) for i in best if 0 < np.sum(self.values >= self.values[i]) <= few]


@dataclass(frozen=True, eq=False)
class Comparison:
    patient: Patient
    contacts: tuple[str, ...]
    """Those not marked bad, in the order of every view."""
    columns: tuple[Column, ...]
    findings: tuple[Statement, ...]
    missing: tuple[str, ...]

    def tables(self) -> list[Table]:
        """Contacts against scores, and then each score's agreement with the SOZ."""
        patient, columns = self.patient, self.columns
        scores = [
            (
                contact,
                patient.region(contact).caption if patient.marks.soz else None,
                contact in patient.marks.resected,
                *(number(column.values[row]) for column in columns),
            )
            for row, contact in enumerate(self.contacts)
        ]
        agreement = [
            (
                c.method.name,
                c.measure.name,
                *map(number, (c.auc, c.chance, c.p, c.consistency)),
                c.seizures,
                c.unfinished,
            )
            for c in columns
        ]
        per_contact = ("contact", "region", "resected", *(column.key for column in columns))
        per_score = ("method", "score", "auc", "chance", "p", "consistency", "seizures")
        return [
            Table("contacts", "Every score of every contact", per_contact, scores),
            Table("agreement", "Agreement with the SOZ", (*per_score, "unfinished"), agreement),
        ]


def compare(patient: Patient, analysed: Sequence["Analysed"]) -> Comparison:
    """Against the marks of `patient`, which may be newer than those of the summaries."""
    contacts = patient.good_contacts
    soz = np.array([contact in patient.marks.soz for contact in contacts], dtype=bool)
    columns = tuple(
        _column(one, score, contacts, soz) for one in analysed for score in one.summary.scores
    )
    headlines = [column for column in columns if column.headline and not _is_uniform(column)]
    findings = _disagreements(headlines, contacts)
    findings += [_describe(column, contacts) for column in headlines]
    return Comparison(patient, contacts, columns, tuple(findings), _missing(columns, soz))


def _column(analysed: "Analysed", score: Score, contacts: tuple[str, ...], soz: Bools) -> Column:
    def per_contact(of_nodes: Floats) -> NDArray[np.float64]:
        own = analysed.network.per_contact(of_nodes)
        return np.array([own.get(contact, np.nan) for contact in contacts], dtype=np.float64)

    values = per_contact(score.values)
    known = ~np.isnan(values)
    places = np.full(len(contacts), np.nan)
    places[known] = mean_ranks(-values[known])
    groups = int(np.sum(known & soz)), int(np.sum(known & ~soz))
    area = auc(values, soz)
    seizures = [per_contact(own) for own in score.by_seizure.values() if not np.isnan(own).all()]
    return Column(
        method=analysed.method,
        measure=score.measure,
        headline=score.headline,
        unfinished=not analysed.complete,
        values=values,
        ranks=places,
        auc=area,
        chance=auc_chance_level(*groups),
        p=auc_p(area, *groups),
        consistency=_consistency(seizures),
        seizures=len(seizures),
    )


def _consistency(seizures: Sequence[Floats]) -> float:
    if len(seizures) < 2:
        return math.nan
    pairs = spearman(np.array(seizures))[np.triu_indices(len(seizures), 1)]
    pairs = pairs[~np.isnan(pairs)]
    return float(pairs.mean()) if len(pairs) else math.nan


def _is_uniform(column: Column) -> bool:
    """Whether it tells no two contacts apart."""
    return len(np.unique(column.values[~np.isnan(column.values)])) < 2


def _describe(column: Column, contacts: tuple[str, ...]) -> Statement:
    leaders = tuple(contacts[row] for row in column.leaders)
    text = f"{column.title}: highest at {', '.join(leaders) or 'several contacts alike'}."
    numbers = f"(AUC {column.auc:.2f}; chance reaches {column.chance:.2f})"
    if column.agrees:
        text += f" It agrees with the marked SOZ {numbers}."
    elif column.opposes:
        text += f" It is lower inside the marked SOZ than outside (AUC {column.auc:.2f})."
    elif not math.isnan(column.auc):
        text += f" It does not clearly single out the marked SOZ {numbers}."
    return Statement(text, leaders)


def _disagreements(headlines: list[Column], contacts: tuple[str, ...]) -> list[Statement]:
    """On the SOZ if they differ there, or else the pair of methods that rank least alike."""
    agreeing = [column.title for column in headlines if column.agrees]
    others = [c.title for c in headlines if not c.agrees and not math.isnan(c.auc)]
    if agreeing and others:
        return [
            Statement(
                f"The scores disagree. High in the marked SOZ: {'; '.join(agreeing)}. "
                f"Not clearly high there: {'; '.join(others)}."
            )
        ]
    apart = [
        (a, b)
        for a, b in combinations(headlines, 2)
        if a.method.name != b.method.name and a.leaders and b.leaders
        if set(a.leaders).isdisjoint(b.leaders)
    ]
    if not apart:
        return []
    a, b = max(apart, key=lambda pair: _distance(*pair))
    first, second = contacts[a.leaders[0]], contacts[b.leaders[0]]
    text = (
        f"The scores disagree on the highest contacts. {a.title} points to {first}. "
        f"{b.title} points to {second}."
    )
    return [Statement(text, (first, second))]


def _distance(a: Column, b: Column) -> float:
    """How far down each column the other's best contact lies."""
    return float(np.nansum([a.ranks[b.leaders[0]], b.ranks[a.leaders[0]]]))


def _missing(columns: tuple[Column, ...], soz: Bools) -> tuple[str, ...]:
    if all(np.isnan(column.values).all() for column in columns):
        return ("No method has scored the contacts yet.",)
    missing = []
    if not soz.any():
        missing.append("Mark the SOZ on contacts that are not bad to see how each score agrees.")
    elif soz.all():
        missing.append("Every contact is marked as SOZ, so there is none to compare the SOZ with.")
    if all(column.seizures < 2 for column in columns):
        missing.append("Consistency needs a seizure analysis of two or more seizures.")
    unfinished = dict.fromkeys(column.method.title for column in columns if column.unfinished)
    if unfinished:
        missing.append(f"Unfinished, so the numbers may change: {'; '.join(unfinished)}.")
    return tuple(missing)
