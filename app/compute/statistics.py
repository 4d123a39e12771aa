"""ROC analysis and permutation tests, light enough to follow a click."""

import functools
import itertools
import math
from statistics import NormalDist
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]

SIGNIFICANT = 0.05
"""The largest p that is not put down to chance."""

# Once both groups are larger, the normal curve gives the AUC's null distribution well enough.
_EXACT_GROUP_SIZE = 40


class Tested(NamedTuple):
    """A statistic and its p-value. Both are NaN where a group is empty."""

    value: float
    p: float


def auc(scores: ArrayLike, positive: ArrayLike) -> float:
    """The chance that a positive outscores a negative, a tie counting half.

    NaN scores are left out. The result is NaN if that leaves either group empty.
    """
    values, marked = _scored(scores, positive)
    if marked.all() or not marked.any():
        return math.nan
    return float(_auc_of_ranks(mean_ranks(values)[marked].sum(), marked.sum(), len(values)))


def auc_chance_level(positives: int, negatives: int) -> float:
    """The 95th percentile of the AUC of unrelated, untied scores in groups of these sizes."""
    if not positives or not negatives:
        return math.nan
    null = _wins_distribution(positives, negatives)
    return float(np.searchsorted(null, 1 - SIGNIFICANT - 1e-12) / (positives * negatives))


def auc_p(value: float, positives: int, negatives: int) -> float:
    """The chance that unrelated, untied scores reach an AUC of `value` or more.

    This is the one-sided Mann-Whitney test.
    """
    if math.isnan(value) or not positives or not negatives:
        return math.nan
    losses = math.ceil((1 - value) * positives * negatives - 1e-6)
    return float(_wins_distribution(positives, negatives)[losses])


def roc_curve(scores: ArrayLike, positive: ArrayLike) -> tuple[Floats, Floats]:
    """False and true positive rates from (0, 0) to (1, 1), a point for each distinct score.

    NaN scores are left out. Both arrays are empty if that leaves either group empty.
    """
    values, marked = _scored(scores, positive)
    if marked.all() or not marked.any():
        return np.empty(0), np.empty(0)
    _, level = np.unique(-values, return_inverse=True)
    false, true = (np.append(0, np.bincount(level, group).cumsum()) for group in (~marked, marked))
    return false / false[-1], true / true[-1]


def edge_scores(weights: ArrayLike, soz: ArrayLike) -> tuple[Floats, Mask]:
    """The weight of each edge of a symmetric matrix, and whether it joins two SOZ contacts."""
    matrix, marked = _marked_matrix(weights, soz)
    i, j = np.triu_indices(len(matrix), 1)
    return matrix[i, j], marked[i] & marked[j]


def edge_auc(weights: ArrayLike, soz: ArrayLike, *, draws: int = 10_000, seed: int = 0) -> Tested:
    """The AUC of edge weight as a detector of SOZ-SOZ edges, with a one-sided p-value.

    Edges that share a contact are not independent, so the null moves the SOZ to `draws` random
    sets of as many contacts and does not shuffle edges. NaN edges and contacts are left out.

    Khambhati et al., PLoS Comput Biol 11, e1004608 (2015).
    """
    matrix, marked = _marked_matrix(weights, soz)
    observed = auc(*edge_scores(matrix, marked))
    if math.isnan(observed):
        return Tested(math.nan, math.nan)
    known = np.triu(~np.isnan(matrix), 1)
    ranks = np.zeros(matrix.shape)
    ranks[known] = mean_ranks(matrix[known])
    present = (known | known.T).any(axis=1)
    ranks = (ranks + ranks.T)[np.ix_(present, present)]

    members = _random_orders(len(ranks), draws, seed) < marked[present].sum()
    size = int(members[0].sum())
    edges: Floats | int = math.comb(size, 2)
    if known.sum() < math.comb(len(ranks), 2):
        edges = _sums_within(members, (ranks > 0).astype(np.float64))
    with np.errstate(divide="ignore", invalid="ignore"):
        null = _auc_of_ranks(_sums_within(members, ranks), edges, known.sum())
    return Tested(observed, _sampled_p(null[np.isfinite(null)] >= observed - 1e-12))


def permutation_test(
    first: ArrayLike, second: ArrayLike, *, draws: int = 10_000, seed: int = 0
) -> Tested:
    """The mean of `first` less that of `second`, and the one-sided p-value that it is larger.

    NaN values are left out. Every regrouping is tried if there are no more than `draws`.
    """
    a, b = (np.asarray(group, dtype=np.float64).ravel() for group in (first, second))
    a, b = a[~np.isnan(a)], b[~np.isnan(b)]
    if not len(a) or not len(b):
        return Tested(math.nan, math.nan)
    pooled = np.concatenate([a, b])
    # The difference rises with the first group's sum; the margin keeps rounding from breaking ties.
    bar = a.sum() - 1e-12 * np.abs(pooled).sum()
    if math.comb(len(pooled), len(a)) <= draws:
        p = float(np.mean([sum(group) >= bar for group in itertools.combinations(pooled, len(a))]))
    else:
        p = _sampled_p((_random_orders(len(pooled), draws, seed) < len(a)) @ pooled >= bar)
    return Tested(float(a.mean() - b.mean()), p)


def mean_ranks(values: Floats) -> Floats:
    """Ranks from 1, tied values sharing their mean."""
    _, level, counts = np.unique(values, return_inverse=True, return_counts=True)
    return (counts.cumsum() - (counts - 1) / 2)[level]


def spearman(rows: Floats) -> Floats:
    """Rank correlations between all rows, over the columns that no row lacks.

    NaN for a row that is constant there, and for all if there are fewer than three such columns.
    """
    shared = rows[:, ~np.isnan(rows).any(axis=0)]
    if shared.shape[1] < 3:
        return np.full((len(rows), len(rows)), np.nan)
    centred = np.array([mean_ranks(row) for row in shared]) - (shared.shape[1] + 1) / 2
    with np.errstate(invalid="ignore"):
        centred /= np.linalg.norm(centred, axis=1, keepdims=True)
    return (centred @ centred.T).clip(-1, 1)


def _scored(scores: ArrayLike, positive: ArrayLike) -> tuple[Floats, Mask]:
    values, marked = np.asarray(scores, dtype=np.float64), np.asarray(positive, dtype=bool)
    if values.shape != marked.shape:
        raise ValueError(f"There are {values.size} scores but {marked.size} labels.")
    known = ~np.isnan(values)
    return values[known], marked[known]


def _marked_matrix(weights: ArrayLike, soz: ArrayLike) -> tuple[Floats, Mask]:
    matrix, marked = np.asarray(weights, dtype=np.float64), np.asarray(soz, dtype=bool)
    if matrix.shape != (marked.size, marked.size):
        raise ValueError(f"Weights of shape {matrix.shape} do not fit {marked.size} contacts.")
    return matrix, marked


def _auc_of_ranks(rank_sum: Floats, positives: Floats | int, total: int) -> Floats:
    return (rank_sum - positives * (positives + 1) / 2) / (positives * (total - positives))


@functools.lru_cache(maxsize=16)
def _wins_distribution(positives: int, negatives: int) -> Floats:
    """The chance that the positives win at most 0, 1, 2... of their pairings with negatives."""
    small, large = sorted((positives, negatives))
    pairings = small * large
    if small > _EXACT_GROUP_SIZE:
        normal = NormalDist(pairings / 2, math.sqrt(pairings * (small + large + 1) / 12))
        return np.array([normal.cdf(wins + 0.5) for wins in range(pairings + 1)])
    # The counts are the coefficients of the product over i of (1 - q^(large + i)) / (1 - q^i).
    counts = np.zeros(pairings + 1)
    counts[0] = 1
    for i in range(1, small + 1):
        counts[large + i :] -= counts[: -(large + i)].copy()
        for start in range(i):
            counts[start::i] = counts[start::i].cumsum()
    cumulative = counts.clip(0).cumsum()
    return cumulative / cumulative[-1]


@functools.lru_cache(maxsize=4)
def _random_orders(count: int, draws: int, seed: int) -> NDArray[np.int32]:
    """A permutation of `range(count)` per draw, kept because the next click needs the same."""
    if draws < 1:
        raise ValueError(f"A permutation test needs at least one draw, not {draws}.")
    orders = np.tile(np.arange(count, dtype=np.int32), (draws, 1))
    return np.random.default_rng(seed).permuted(orders, axis=1, out=orders)


def _sums_within(members: Mask, matrix: Floats) -> Floats:
    """The sum of `matrix` over the unordered pairs in each row of `members`, all of one size."""
    chosen = (np.flatnonzero(members) % len(matrix)).reshape(len(members), -1).T.copy()
    sums = np.zeros(len(members))
    for position, contact in enumerate(chosen):
        sums += matrix.take(contact * len(matrix) + chosen[:position]).sum(axis=0)
    return sums


def _sampled_p(as_extreme: Mask) -> float:
    """Counts the observation among the draws, so that p is valid and never 0."""
    return float((as_extreme.sum() + 1) / (len(as_extreme) + 1))
