"""What the cohort statistics need of one patient.

Region pairs go by the papers' letters: 'f-f', 'f-n', 'f-o', 'n-n', 'n-o' and 'o-o'. Where
direction matters the first letter is the source. A region pair or subset that the patient lacks
has no key, and an undefined number is None.
"""

from collections.abc import Callable, Iterable
from typing import TypedDict

import numpy as np

from ..reductions import nan_mean, number, numbers
from .measures import Approach
from .pairs import Group
from .statistics import Top
from .stay import Stay
from .subsets import Subset

STRENGTH_EDGES = np.linspace(0, 1, 21)

ByPair = dict[str, float | None]


class ApproachRecord(TypedDict):
    strength: ByPair
    """Mean R or γ (Dickten, figure 3)."""
    index: ByPair
    """Mean d or T, between regions."""
    magnitude: ByPair
    """Mean |d| or |T| (Lehnertz, figure 5)."""
    rate: ByPair
    """Mean Δ, between regions (Dickten, figure 4)."""
    chance_low: ByPair
    chance_high: ByPair
    verdict: dict[str, str | None]
    """'driving', 'responding' or 'neither': Δ against its chance band."""
    median_sign: ByPair
    """1 for driving, -1 for responding, or 0 (Lehnertz, table 2)."""
    strongest_p: ByPair
    """Hypergeometric p of the strongest pairs (Dickten, table 1)."""
    most_directed_p: ByPair
    """The same of the highest Δ, with 'n-f', 'o-f' and 'o-n' too (Dickten, table 2)."""


class SubsetRecord(TypedDict):
    hours: float
    approaches: dict[str, ApproachRecord]
    """'phase' (R and d) and 'information' (γ and T)."""
    correlation: ByPair
    """Mean significant ρ of R and γ (Dickten, figure 5)."""
    agreement: ByPair
    """The share of time in which d and T agree."""


class PatientRecord(TypedDict):
    form: str
    """Of every direction in it: 'bias-corrected' or 'as published'."""
    has_regions: bool
    """False without a SOZ, when 'o-o' is merely all pairs."""
    pairs: dict[str, int]
    """Their number (Dickten, table 3)."""
    subsets: dict[str, SubsetRecord]
    """'all', 'day', 'night', 'interictal' and 'preictal'."""
    preictal_change: dict[str, dict[str, str | None]]
    """By 'R', 'd', 'γ' and 'T': 'increase', 'decrease', 'none' or 'undefined' (Lehnertz,
    table 1, whose 'else' is the last two)."""
    correlation_by_strength: dict[str, list[float | None]]
    """By approach: the mean significant ρ of the pairs whose mean strength lies between
    successive `STRENGTH_EDGES` (Dickten, figure 6)."""


def patient_record(stay: Stay) -> PatientRecord:
    symbols = {a.strength: a.strength_symbol for a in stay.approaches}
    symbols |= {a.index: a.index_symbol for a in stay.approaches}
    changes: dict[str, dict[str, str | None]] = {}
    for (measure, group), change in stay.changes.items():
        changes.setdefault(symbols[measure], {})[group.key] = change.verdict
    return PatientRecord(
        form=stay.form,
        has_regions=stay.has_regions,
        pairs={group.key: len(group.pairs) for group in stay.groups},
        subsets={subset.key: _subset(stay, subset) for subset in stay.windows},
        preictal_change=changes,
        correlation_by_strength={a.name: _binned_correlation(stay, a) for a in stay.approaches},
    )


def _subset(stay: Stay, subset: Subset) -> SubsetRecord:
    return SubsetRecord(
        hours=stay.seconds(subset) / 3600,
        approaches={a.name: _approach(stay, a, subset) for a in stay.approaches},
        correlation=_by_pair(stay.groups, lambda group: stay.correlation(subset, group)),
        agreement=_by_pair(stay.groups, lambda group: stay.agreement(subset, group)),
    )


def _approach(stay: Stay, approach: Approach, subset: Subset) -> ApproachRecord:
    pooled, index = stay.moments.pooled, approach.index
    rates = stay.rates.get((approach, subset), {})
    return ApproachRecord(
        strength=_by_pair(stay.groups, lambda g: pooled(approach.strength, subset, g).mean),
        index=_by_pair(stay.between, lambda g: pooled(index, subset, g).mean),
        magnitude=_by_pair(stay.groups, lambda g: pooled(index, subset, g, absolute=True).mean),
        rate=_by_pair(rates, lambda g: rates[g].value),
        chance_low=_by_pair(rates, lambda g: rates[g].chance_low),
        chance_high=_by_pair(rates, lambda g: rates[g].chance_high),
        verdict={group.key: rate.verdict for group, rate in rates.items()},
        median_sign=_by_pair(rates, lambda g: stay.median_sign(approach, subset, g)),
        strongest_p=_p_values(stay.strongest[approach, subset]),
        most_directed_p=_p_values(stay.most_directed.get((approach, subset))),
    )


def _by_pair(groups: Iterable[Group], value: Callable[[Group], float]) -> ByPair:
    return {group.key: number(value(group)) for group in groups}


def _p_values(top: Top | None) -> ByPair:
    return {share.group.key: share.p for share in top.shares} if top else {}


def _binned_correlation(stay: Stay, approach: Approach) -> list[float | None]:
    counted = stay.significant[Subset.ALL]
    rho = stay.correlations[Subset.ALL, counted]
    strengths = stay.moments.mean(approach.strength)[Subset.ALL, counted]
    bins = np.digitize(strengths, STRENGTH_EDGES[1:-1])
    return numbers(np.array([nan_mean(rho[bins == b]) for b in range(len(STRENGTH_EDGES) - 1)]))
