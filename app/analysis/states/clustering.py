"""The slow work on an epoch's matrices. No mark enters, so a click finds it all remembered."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ...compute.states import longest_states, network_states
from ...compute.statistics import spearman
from ...model.arrays import Floats, Ints
from ...model.electrodes import Shape
from ..evidence import Evidence
from ..network import Network
from ..reductions import nan_mean
from .measures import WEIGHT

MOST_WINDOWS = 1200
"""Clustering grows with the square of the windows, and takes minutes beyond this."""

WEIGHT_BINS = np.linspace(0, 1, 41)


@dataclass(frozen=True, eq=False)
class Clusters:
    labels: Ints
    """One per window: its state, or -1."""
    similarity: Floats
    resolution: float
    beyond_chance: bool
    mean: Floats
    """The whole epoch's mean matrix."""
    kept: dict[int, Floats]
    """The mean matrix of each of the longest states by label, in order of median time."""


class GridEdges(NamedTuple):
    """The pairs of nodes that share a grid."""

    first: Ints
    second: Ints
    length: Floats
    """In contact spacings."""


class Geometry(NamedTuple):
    """One value per window."""

    strong: Ints
    """The number of strong connections, as `weak` is of weak ones."""
    weak: Ints
    histogram: Ints
    """Windows x `WEIGHT_BINS`."""
    length_correlation: Floats


def cluster(evidence: Evidence, rows: range) -> Clusters:
    """For an epoch whose windows are all computed."""
    runs, seed, count = (evidence.settings[name] for name in ("runs", "seed", "kept_states"))

    def work() -> Clusters:
        matrices = evidence.read(WEIGHT.name, rows)
        found = network_states(matrices, runs=runs, seed=seed)
        kept = {
            label: _mean_matrix(matrices[found.labels == label])
            for label in longest_states(found.labels, count)
        }
        similarity = found.similarity.astype(np.float32)
        mean = _mean_matrix(matrices)
        return Clusters(found.labels, similarity, found.resolution, found.beyond_chance, mean, kept)

    return evidence.results[WEIGHT.name].memo(("clusters", rows, runs, seed, count), work)


def geometries(evidence: Evidence, epochs: Sequence[range], grid: GridEdges) -> list[Geometry]:
    """For each of a seizure's epochs, all computed. Strong and weak are judged over them all."""
    percentile = evidence.settings["strong_percentile"]

    def work() -> list[Geometry]:
        i, j = np.triu_indices(len(evidence.network), 1)
        stacks = [evidence.read(WEIGHT.name, rows) for rows in epochs]
        pooled = np.concatenate([stack[:, i, j].ravel() for stack in stacks])
        pooled = pooled[~np.isnan(pooled)]
        low, high = np.percentile(pooled if len(pooled) else 0, (100 - percentile, percentile))
        return [_geometry(stack, low, high, grid) for stack in stacks]

    key = ("geometry", tuple(epochs), percentile, hash(b"".join(part.tobytes() for part in grid)))
    return evidence.results[WEIGHT.name].memo(key, work)


def grid_edges(network: Network) -> GridEdges:
    node_of = {name: node for node, name in enumerate(network.names)}
    edges = [
        (node_of[a], node_of[b], row_a - row_b, column_a - column_b)
        for electrode in network.implantation.electrodes
        if electrode.geometry.shape is Shape.GRID
        for (a, (row_a, column_a)), (b, (row_b, column_b)) in combinations(
            electrode.cells.items(), 2
        )
    ]
    first, second, rows, columns = np.array(edges, dtype=np.intp).reshape(-1, 4).T
    # The root of a whole number, so that equal lengths tie exactly when they are ranked.
    return GridEdges(first, second, np.sqrt(rows**2 + columns**2))


def _geometry(matrices: Floats, low: float, high: float, grid: GridEdges) -> Geometry:
    i, j = np.triu_indices(matrices.shape[1], 1)
    edges = matrices[:, i, j]
    on_grids = matrices[:, grid.first, grid.second]
    return Geometry(
        strong=(edges > high).sum(axis=1),
        weak=(edges < low).sum(axis=1),
        histogram=np.array([np.histogram(window, WEIGHT_BINS)[0] for window in edges]),
        length_correlation=np.array([spearman(np.array([grid.length, w]))[0, 1] for w in on_grids]),
    )


def _mean_matrix(matrices: Floats) -> Floats:
    # Row by row, since the whole stack in double precision can take gigabytes.
    rows = [nan_mean(matrices[:, row], axis=0) for row in range(matrices.shape[1])]
    return np.array(rows, dtype=np.float32)
