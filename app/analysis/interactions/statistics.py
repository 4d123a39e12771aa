"""Statistics per pair of regions, from those per pair of nodes."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import betainc

from ...model.arrays import Bools, Floats, Ints
from ..reductions import nan_mean, nan_std
from .pairs import Group

ALPHA = 0.05


class Rate(NamedTuple):
    """A group's mean Δ, and the band that random groups of its size give."""

    value: float
    chance_low: float
    chance_high: float

    @property
    def verdict(self) -> str | None:
        """What the group's source does. None where that cannot be judged."""
        if any(map(math.isnan, self)):
            return None
        if self.value > max(self.chance_high, 0.5):
            return "driving"
        return "responding" if self.value < min(self.chance_low, 0.5) else "neither"


class Share(NamedTuple):
    """How many of the top pairs belong to a group."""

    group: Group
    found: int
    expected: float
    p: float


class Top(NamedTuple):
    places: Ints
    """Best first. For directions, places in a list of both directions."""
    values: Floats
    shares: tuple[Share, ...]


class Change(NamedTuple):
    """Of a group's mean, from inter-ictal to pre-ictal."""

    interictal: float
    preictal: float
    percent: float
    """Of its size. NaN where the inter-ictal mean is 0 or the sign changes."""
    verdict: str | None


def direction_rates(
    rates: Floats, groups: Sequence[Group], assignments: int, seed: int
) -> list[Rate]:
    """Pairs are dealt out in a random direction too, since the order of contacts means nothing."""
    known = rates[~np.isnan(rates)]
    sizes = [np.count_nonzero(~np.isnan(rates[group.pairs])) for group in groups]
    rng = np.random.default_rng(seed)
    by_chance = np.empty((assignments, len(groups)))
    for means in by_chance:
        dealt = rng.permutation(np.where(rng.random(len(known)) < 0.5, known, 1 - known))
        means[:] = [nan_mean(hand) for hand in np.split(dealt, np.cumsum(sizes, dtype=int))[:-1]]
    bands = zip(groups, nan_mean(by_chance, 0), nan_std(by_chance, ddof=1), strict=True)
    return [
        Rate(float(nan_mean(0.5 + g.signs * (rates[g.pairs] - 0.5))), mean - sd, mean + sd)
        for g, mean, sd in bands
    ]


def strongest(means: Floats, groups: Sequence[Group], count: int, seed: int) -> Top:
    """Ties go by lot, since the contacts' order would favour a region."""
    lots = np.random.default_rng(seed).random(len(means))
    order = np.lexsort((lots, -means))[: min(count, np.count_nonzero(~np.isnan(means)))]
    return _top(means, order, [(group, group.pairs) for group in groups])


def most_directed(
    rates: Floats, votes: Floats, means: Floats, groups: Sequence[Group], count: int
) -> Top:
    """The highest Δ among the pairs in both directions.

    Many pairs can reach 1. Taking those in the contacts' order would favour a region, so ties go
    to the pair with more judged windows, and then to the higher mean index.
    """
    both = np.concatenate([rates, 1 - rates])
    keys = -np.concatenate([means, -means]), -np.tile(votes, 2), -both.round(12)
    order = np.lexsort(keys)[: min(count, np.count_nonzero(~np.isnan(rates)))]

    def places(group: Group) -> Ints:
        return group.pairs + len(rates) * (group.signs < 0)

    members = []
    for group in groups:
        back = group.reversed()
        if group.between:
            members += [(group, places(group)), (back, places(back))]
        else:
            members.append((group, np.concatenate([places(group), places(back)])))
    return _top(both, order, members)


def _top(values: Floats, order: Ints, members: Sequence[tuple[Group, Ints]]) -> Top:
    known, chosen = ~np.isnan(values), np.zeros(len(values), dtype=bool)
    chosen[order] = True
    total, drawn = int(known.sum()), len(order)
    shares = []
    for group, places in members:
        if size := int(known[places].sum()):
            found = int(chosen[places].sum())
            p = hypergeometric_tail(found, size, drawn, total)
            shares.append(Share(group, found, drawn * size / total, p))
    return Top(order, values[order], tuple(shares))


def hypergeometric_tail(found: int, size: int, drawn: int, total: int) -> float:
    """The chance of `found` or more from a group of `size`, in `drawn` draws from `total`."""
    ways = (
        math.comb(size, k) * math.comb(total - size, drawn - k) for k in range(found, drawn + 1)
    )
    return sum(ways) / math.comb(total, drawn)


def significant(correlations: Floats, windows: Floats) -> Bools:
    """Which pairs' ρ differ from 0, two-sided and Bonferroni-corrected for those that have one."""
    p = betainc(np.maximum(windows - 2, 1) / 2, 0.5, 1 - correlations**2)
    return p * np.count_nonzero(~np.isnan(correlations)) < ALPHA


def preictal_change(interictal: float, preictal: float, least_percent: float) -> Change:
    """For a direction index, an increase is a growth in size, whichever way it points."""
    if math.isnan(interictal + preictal):
        return Change(interictal, preictal, math.nan, None)
    if interictal == 0 or interictal * preictal < 0:
        return Change(interictal, preictal, math.nan, "undefined")
    percent = 100 * (preictal / interictal - 1)
    verdict = "increase" if percent > 0 else "decrease"
    counts = percent != 0 and abs(percent) >= least_percent
    return Change(interictal, preictal, percent, verdict if counts else "none")
