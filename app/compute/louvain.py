"""Communities of a dense weighted graph: Louvain's method and its consensus."""

import numpy as np
from numba import njit
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Labels = NDArray[np.intp]

_CONSENSUS_ROUNDS = 20
# A move must raise modularity by more than rounding can, or two nodes could swap for ever.
_LEAST_GAIN = 1e-13


def louvain(weights: Floats, resolution: float, runs: int, rng: np.random.Generator) -> Labels:
    """Runs x nodes: greedy maxima of `modularity`, each from its own random order of the nodes.

    Communities are numbered by first appearance, so equal partitions have equal labels.

    Blondel, Guillaume, Lambiotte and Lefebvre, J Stat Mech P10008 (2008).
    """
    gains = _modularity_matrix(weights, resolution)
    return np.array([_partition(gains, rng.permutation(len(gains))) for _ in range(runs)])


def modularity(weights: Floats, labels: Labels, resolution: float) -> float:
    """Newman-Girvan modularity: Σ (w_ij - resolution k_i k_j / 2m) / 2m within communities."""
    return float(_modularity_matrix(weights, resolution)[labels[:, None] == labels].sum())


def consensus(weights: Floats, resolution: float, runs: int, rng: np.random.Generator) -> Labels:
    """The partition on which `runs` Louvain runs come to agree.

    While they differ, the share of runs that put two nodes together becomes their weight, shares
    below chance are dropped, and that graph is clustered at resolution 1. Should they never
    agree, the commonest partition stands.

    Bassett et al., Chaos 23, 013142 (2013).
    """
    partitions = louvain(weights, resolution, runs, rng)
    for _ in range(_CONSENSUS_ROUNDS):
        if (partitions == partitions[0]).all():
            return partitions[0]
        partitions = louvain(_co_assignment(partitions), 1, runs, rng)
    distinct, counts = np.unique(partitions, axis=0, return_counts=True)
    return distinct[counts.argmax()]


def _co_assignment(partitions: Labels) -> Floats:
    nodes = partitions.shape[1]
    together = np.zeros((nodes, nodes))
    for labels in partitions:
        together += labels[:, None] == labels
    np.fill_diagonal(together, 0)
    # Shuffling each run's labels would give every pair the mean count, so that is chance.
    together[together < together.sum() / (nodes * (nodes - 1))] = 0
    return together / len(partitions)


def _modularity_matrix(weights: Floats, resolution: float) -> Floats:
    shares = weights / (weights.sum() or 1)
    degrees = shares.sum(axis=1)
    return np.ascontiguousarray(shares - resolution * np.outer(degrees, degrees))


@njit(nogil=True, cache=True)
def _partition(gains: Floats, order: Labels) -> Labels:
    """Move nodes, merge each community into one node, and repeat until nothing merges."""
    labels = np.arange(len(gains))
    while True:
        community = _move_nodes(gains, order)
        count = _renumber(community)
        if count == len(gains):
            return labels
        for node in range(len(labels)):
            labels[node] = community[labels[node]]
        gains = _merge(gains, community, count)


@njit(nogil=True, cache=True)
def _move_nodes(gains: Floats, order: Labels) -> Labels:
    """Move each node to the community that pulls it most, until none wants to move."""
    count = len(gains)
    community = np.arange(count)
    # pull[c, node] is the sum of the node's gains with the members of community c.
    pull, sizes = gains.copy(), np.full(count, 1)
    occupied, occupied_count = np.arange(count), count
    moved = True
    while moved:
        moved = False
        for node in order:
            if node >= count:  # The order covers the original nodes; merged graphs have fewer.
                continue
            own = best = community[node]
            strongest = pull[own, node] - gains[node, node] + _LEAST_GAIN
            for candidate in occupied[:occupied_count]:
                if pull[candidate, node] > strongest and candidate != own:
                    best, strongest = candidate, pull[candidate, node]
            if best == own:
                continue
            community[node], moved = best, True
            _transfer(gains[node], pull[own], pull[best])
            sizes[best] += 1
            sizes[own] -= 1
            if sizes[own] == 0:
                occupied_count = _remove(own, occupied[:occupied_count])
    return community


@njit(nogil=True, cache=True)
def _transfer(amounts: Floats, source: Floats, target: Floats) -> None:
    for i in range(len(amounts)):
        source[i] -= amounts[i]
        target[i] += amounts[i]


@njit(nogil=True, cache=True)
def _remove(label: int, labels: Labels) -> int:
    """Overwrite `label` with the last of `labels`, and count those that remain."""
    for i in range(len(labels)):
        if labels[i] == label:
            labels[i] = labels[-1]
            break
    return len(labels) - 1


@njit(nogil=True, cache=True)
def _renumber(community: Labels) -> int:
    """Number the communities by first appearance, in place, and count them."""
    number = np.full(len(community), -1)
    count = 0
    for node in range(len(community)):
        if number[community[node]] < 0:
            number[community[node]] = count
            count += 1
        community[node] = number[community[node]]
    return count


@njit(nogil=True, cache=True)
def _merge(gains: Floats, community: Labels, count: int) -> Floats:
    merged = np.zeros((count, count))
    for i in range(len(gains)):
        for j in range(len(gains)):
            merged[community[i], community[j]] += gains[i, j]
    return merged
