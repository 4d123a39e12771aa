"""Network states: the windows of an epoch, grouped by the pattern of their connections."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .checks import whole_number
from .louvain import consensus, louvain, modularity

Floats = NDArray[np.float64]
Labels = NDArray[np.intp]

NO_STATE = -1

# 0.8 to 1.3, those nearest 1 first so that they win a tie.
_RESOLUTIONS = (1.0, 0.9, 1.1, 0.8, 1.2, 1.3)
# In SDs of the permuted modularities. It is high since six resolutions are tried.
_LEAST_EXCESS_SD = 3
_OBSERVED_RUNS = 10


@dataclass(frozen=True, eq=False)
class NetworkStates:
    """The states of one epoch.

    `labels` has one state per window, numbered from 0 in order of the states' median times.
    A window with no pattern to compare (all NaN, fewer than three contacts or all weights equal)
    is labelled -1, and is NaN off the diagonal of `similarity`, which is windows x windows.
    `resolution` is that of the modularity which was maximised. `beyond_chance` says whether the
    windows fall into groups more clearly than permuted similarities do.
    """

    labels: Labels
    similarity: Floats
    resolution: float
    beyond_chance: bool


def network_states(matrices: ArrayLike, *, runs: int = 1000, seed: int = 0) -> NetworkStates:
    """Group windows x contacts x contacts matrices into states.

    The similarity of two windows is the Pearson correlation of their upper triangles, over the
    edges that both have, with the diagonal and negative values set to 0. The states are the
    consensus of `runs` Louvain maximisations of its Newman-Girvan modularity. The resolution is
    the one in 0.8-1.3 at which modularity most exceeds that of the same similarities permuted,
    or 1 where none does. An excess counts only if it passes 3 SD of the permuted modularities
    and the n windows hold together, with a modularity above -1 / (n - 1). The same `seed` gives the
    same states.

    Khambhati et al., PLoS Comput Biol 11, e1004608 (2015).
    """
    stack = np.asarray(matrices)
    if stack.ndim != 3 or stack.shape[1] != stack.shape[2]:
        raise ValueError(f"The matrices must be windows x contacts x contacts, not {stack.shape}.")
    runs, seed = whole_number("runs", runs), whole_number("seed", seed, minimum=0)
    i, j = np.triu_indices(stack.shape[1], 1)
    similarity = _correlate_rows(stack[:, i, j].astype(np.float64)).clip(0, 1)
    usable = ~np.isnan(similarity.diagonal())
    np.fill_diagonal(similarity, 0)

    graph = np.nan_to_num(similarity[np.ix_(usable, usable)])
    rng = np.random.default_rng(seed)
    best = _best_resolution(graph, rng)
    resolution = best or 1.0
    labels = np.full(len(stack), NO_STATE, dtype=np.intp)
    labels[usable] = consensus(graph, resolution, runs, rng)
    labels[usable] = np.argsort(_by_median_time(labels))[labels[usable]]
    return NetworkStates(labels, similarity, resolution, best is not None)


def longest_states(labels: Labels, count: int = 3) -> list[int]:
    """The labels of up to `count` states with the most windows, in order of median time.

    Of two equally long states, the earlier is kept.
    """
    states = _by_median_time(labels)
    longest = sorted(states, key=lambda state: -np.count_nonzero(labels == state))[:count]
    return [state for state in states if state in longest]


def _by_median_time(labels: Labels) -> list[int]:
    states = dict.fromkeys(labels[labels != NO_STATE].tolist())
    return sorted(states, key=lambda state: float(np.median(np.flatnonzero(labels == state))))


def _correlate_rows(rows: Floats) -> Floats:
    """Pearson's r over the columns where both rows are finite; NaN where either is constant."""
    rows = rows[:, np.isfinite(rows).any(axis=0)]
    known = np.isfinite(rows)
    # Taking out a value of each row's own keeps the sums small, and a constant row exactly 0.
    highest = rows.max(axis=1, keepdims=True, where=known, initial=-np.inf)
    rows = np.subtract(rows, highest, where=known, out=np.zeros_like(rows))
    if known.all():
        shared = np.full((1, 1), float(rows.shape[1]))
        sums, squares = rows.sum(axis=1, keepdims=True), (rows**2).sum(axis=1, keepdims=True)
    else:
        mask = known.astype(np.float64)
        shared, sums, squares = mask @ mask.T, rows @ mask.T, rows**2 @ mask.T
    spread = shared * squares - sums**2
    spread[spread <= 1e-12 * shared * squares] = np.nan
    return (shared * (rows @ rows.T) - sums * sums.T) / np.sqrt(spread * spread.T)


def _best_resolution(graph: Floats, rng: np.random.Generator) -> float | None:
    """None where no resolution finds more than chance does."""
    if len(graph) < 3:  # Permuting one edge changes nothing.
        return None
    observed = np.mean([_modularities(graph, rng) for _ in range(_OBSERVED_RUNS)], axis=0)
    # A small graph's modularity varies more from one permutation to the next, and costs less.
    permutations = 200 if len(graph) <= 60 else 20
    chance = np.array([_modularities(_permuted(graph, rng), rng) for _ in range(permutations)])
    # Rounded, so that a tie or an excess of nothing is not decided by the last bit.
    excess = (observed - chance.mean(axis=0)).round(9)
    # Past a resolution of n / (n - 1), n windows that are equally alike all end up alone, with a
    # modularity below this. Their permutations do too, and the two differ by a meaningless trace.
    together = observed > -1 / (len(graph) - 1)
    counts = together & (excess > _LEAST_EXCESS_SD * chance.std(axis=0, ddof=1))
    return _RESOLUTIONS[np.where(counts, excess, 0).argmax()] if counts.any() else None


def _modularities(graph: Floats, rng: np.random.Generator) -> Floats:
    """The modularity that one Louvain run reaches at each resolution."""
    return np.array([modularity(graph, louvain(graph, r, 1, rng)[0], r) for r in _RESOLUTIONS])


def _permuted(graph: Floats, rng: np.random.Generator) -> Floats:
    upper = np.triu_indices(len(graph), 1)
    permuted = np.zeros_like(graph)
    permuted[upper] = rng.permutation(graph[upper])
    return permuted + permuted.T
