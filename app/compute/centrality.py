"""Centralities of a weighted graph of contacts."""

from dataclasses import dataclass

import numpy as np
from numba import njit
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]

# Paths whose lengths differ by less than this share are tied: 0.1 + 0.2 must equal 0.3.
_TIE = 1e-10
_POWER_STEPS = 200


@dataclass(frozen=True, eq=False)
class Centralities:
    """Four measures of importance, each with one value per contact."""

    strength: Floats
    closeness: Floats
    betweenness: Floats
    eigenvector: Floats


def centralities(weights: ArrayLike) -> Centralities:
    """Strength, closeness, betweenness and eigenvector centrality of a symmetric matrix.

    The weights are divided by their off-diagonal mean and a link's length is 1 / weight.
    For N contacts:

    - strength is the row sum / (N - 1);
    - closeness is (N - 1) / the sum of shortest distances, hence 0 in a disconnected graph;
    - betweenness is the share of shortest paths through the contact, tied paths counted,
      summed over unordered pairs of other contacts and multiplied by 2 / ((N - 1)(N - 2));
    - the eigenvector is the leading one, non-negative and of unit length.

    A contact with nothing but NaN off the diagonal is left out of the graph and gets NaN, as
    does a contact left alone. Any other NaN, like a zero, is an absent link.

    Geier, Bialonski, Elger and Lehnertz, Seizure 25, 160 (2015).
    """
    graph, present = _graph(weights)
    if np.abs(graph - graph.T).max(initial=0) > 1e-5 * graph.max(initial=0):
        raise ValueError("Centralities need a symmetric matrix of weights.")
    values = np.full((4, len(present)), np.nan)
    if others := max(len(graph) - 1, 0):
        lengths = _lengths(graph)
        distances = _distances(lengths)
        values[:, present] = (
            graph.sum(axis=1) / others,
            others / distances.sum(axis=1),
            _betweenness(lengths, distances),
            _leading_eigenvector(graph),
        )
    return Centralities(*values)


def directed_betweenness(weights: ArrayLike) -> Floats:
    """The share of shortest directed paths through each contact, with length 1 / weight.

    It is averaged over the (N - 1)(N - 2) ordered pairs of other contacts. NaN and zero weights
    are treated as in `centralities`.
    """
    graph, present = _graph(weights)
    values = np.full(len(present), np.nan)
    if len(graph) > 1:
        lengths = _lengths(graph)
        values[present] = _betweenness(lengths, _distances(lengths))
    return values


def _graph(weights: ArrayLike) -> tuple[Floats, NDArray[np.bool_]]:
    """The weights among the contacts present, scaled to a mean of 1, and which those are."""
    graph = np.array(weights, dtype=np.float64, order="C")
    if graph.ndim != 2 or graph.shape[0] != graph.shape[1]:
        raise ValueError(f"The weights must be a square matrix, not of shape {graph.shape}.")
    np.fill_diagonal(graph, np.nan)
    missing = np.isnan(graph)
    present = np.asarray(~(missing & missing.T).all(axis=1))
    graph[missing] = 0
    if not present.all():
        graph = np.ascontiguousarray(graph[np.ix_(present, present)])
    total = graph.sum()
    if graph.min(initial=0) < 0 or not np.isfinite(total):
        raise ValueError("The weights must not be negative or infinite.")
    if total > 0:
        graph /= total / (graph.size - len(graph))
    return graph, present


def _lengths(graph: Floats) -> Floats:
    with np.errstate(divide="ignore", over="ignore"):
        return 1 / np.abs(graph)  # A weight of -0.0 is an absent link too.


def _leading_eigenvector(graph: Floats) -> Floats:
    vector = np.ones(len(graph))
    if _power_iteration(graph, vector):
        return vector
    # Fragmented and bipartite graphs end up here. Equal fragments share the leading eigenvalue,
    # and projecting a constant on all its eigenvectors favours none of them.
    values, vectors = np.linalg.eigh(graph)
    leading = vectors[:, values >= values[-1] * (1 - _TIE)]
    vector = np.abs(leading @ leading.sum(axis=0))
    return vector / np.linalg.norm(vector)


@njit(nogil=True, cache=True, fastmath={"reassoc", "contract"})
def _power_iteration(graph: Floats, vector: Floats) -> bool:
    """Turn `vector` into the leading eigenvector; False if it does not settle quickly."""
    count = len(graph)
    product = np.empty(count)
    for _ in range(_POWER_STEPS):
        squares = 0.0
        for i in range(count):
            total = 0.0
            for j in range(count):
                total += graph[i, j] * vector[j]
            product[i] = total
            squares += total * total
        if squares == 0:
            return False
        change = 0.0
        for i in range(count):
            value = product[i] / np.sqrt(squares)
            change += abs(value - vector[i])
            vector[i] = value
        if change < 1e-12:
            return True
    return False


@njit(nogil=True, cache=True)
def _distances(lengths: Floats) -> Floats:
    """Shortest distances by Floyd-Warshall, which beats Dijkstra on a dense graph."""
    count = len(lengths)
    distances = lengths.copy()
    onward = np.empty(count)
    for i in range(count):
        distances[i, i] = 0
    for via in range(count):
        for j in range(count):
            onward[j] = distances[via, j]
        for i in range(count):
            first_leg = distances[i, via]
            for j in range(count):
                distances[i, j] = min(distances[i, j], first_leg + onward[j])
    return distances


def _betweenness(lengths: Floats, distances: Floats) -> Floats:
    count = len(lengths)
    through = _paths_through(np.ascontiguousarray(lengths.T), distances, distances.argsort(axis=1))
    return through / max((count - 1) * (count - 2), 1)


@njit(nogil=True, cache=True, fastmath={"reassoc"})
def _paths_through(incoming: Floats, distances: Floats, nearest: NDArray[np.intp]) -> Floats:
    """Brandes' accumulation (J Math Sociol 25, 163, 2001) over ordered pairs.

    `incoming[v, u]` is the length of the link from u to v, and `nearest[s]` lists the contacts by
    their distance from s. That link ends a shortest path when it adds up to the distance of v.
    """
    count = len(incoming)
    through = np.zeros(count)
    paths, beyond = np.empty(count), np.empty(count)
    for source in range(count):
        distance = distances[source]
        for v in range(count):
            paths[v] = beyond[v] = 0
        paths[source] = 1
        for rank in range(1, count):
            v = nearest[source, rank]
            limit = distance[v] * (1 + _TIE)
            if limit == np.inf:
                break
            total = 0.0
            for u in range(count):
                total += paths[u] * (distance[u] + incoming[v, u] <= limit)
            paths[v] = total
        for rank in range(count - 1, 0, -1):
            v = nearest[source, rank]
            through[v] += beyond[v]
            limit = distance[v] * (1 + _TIE)
            # Most contacts are reached by the direct link alone, which credits nobody.
            if paths[v] == 0 or (paths[v] == 1 and incoming[v, source] <= limit):
                continue
            share = (1 + beyond[v]) / paths[v]
            for u in range(count):
                beyond[u] += share * paths[u] * (distance[u] + incoming[v, u] <= limit)
    return through
