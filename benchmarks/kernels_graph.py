"""Cross-correlation against scipy, and centralities against igraph."""

import itertools
from dataclasses import astuple

import igraph
import numpy as np
from numpy.typing import NDArray
from scipy import signal, stats

from benchmarks.harness import Comparison, agree, best_time, eeg_like
from ictonet.compute import centralities, max_cross_correlation

Floats = NDArray[np.float64]


def run(contacts: int) -> list[Comparison]:
    x = eeg_like(contacts, 500)
    return [_compare_correlation(x), _compare_centralities(max_cross_correlation(x))]


def _compare_correlation(x: Floats) -> Comparison:
    our_seconds, ours = best_time(lambda: max_cross_correlation(x), repeats=20)
    peer_seconds, theirs = best_time(lambda: _scipy_correlation(x))
    peer = "scipy.signal.correlate"
    return Comparison(
        "max_cross_correlation", peer, our_seconds, peer_seconds, 20, agree(ours, theirs)
    )


def _compare_centralities(weights: Floats) -> Comparison:
    our_seconds, ours = best_time(lambda: centralities(weights), repeats=20)
    peer_seconds, theirs = best_time(lambda: _igraph_centralities(weights), repeats=20)
    agrees = agree(astuple(ours), theirs)
    return Comparison("centralities", "igraph", our_seconds, peer_seconds, 10, agrees)


def _scipy_correlation(x: Floats) -> Floats:
    scaled = stats.zscore(x, axis=1)
    peaks = np.zeros((len(x), len(x)))
    for i, j in itertools.combinations(range(len(x)), 2):
        peaks[i, j] = peaks[j, i] = np.abs(signal.correlate(scaled[i], scaled[j])).max()
    return peaks / x.shape[1]


def _igraph_centralities(matrix: Floats) -> list[Floats]:
    """The quickest route from a matrix through igraph: a full graph and plain lists."""
    count = len(matrix)
    upper = matrix[np.triu_indices(count, 1)]
    weights, lengths = (upper / upper.mean()).tolist(), (upper.mean() / upper).tolist()
    graph = igraph.Graph.Full(count)
    eigenvector = np.array(graph.eigenvector_centrality(weights=weights))
    return [
        np.array(graph.strength(weights=weights)) / (count - 1),
        np.array(graph.closeness(weights=lengths)),
        np.array(graph.betweenness(weights=lengths)) * 2 / ((count - 1) * (count - 2)),
        eigenvector / np.linalg.norm(eigenvector),
    ]
