"""An event is a seizure with the epoch before it: its states, measured against the marks."""

import math
from dataclasses import dataclass

import numpy as np

from ...compute.states import NO_STATE
from ...compute.statistics import Tested, edge_auc
from ...model.arrays import Bools, Floats
from ..episodes import Episode
from ..evidence import Evidence
from ..reductions import nan_mean, ratio
from ..remarks import Remarks
from ..timelines import SERIES_INKS, Ink
from ..windows import unbroken
from .clustering import MOST_WINDOWS, Clusters, Geometry, GridEdges, cluster, geometries
from .epochs import Epoch, Phase, find_epochs
from .measures import NODE_WEIGHT, WEIGHT

GEOGRAPHIES = ("SOZ-SOZ", "SOZ-OUT", "OUT-OUT")
FEW_WINDOWS = 20


@dataclass(frozen=True, eq=False)
class State:
    """Every number is NaN where it is undefined."""

    name: str
    label: int
    ink: Ink
    times: Floats
    """Of its windows, which need not follow one another."""
    duration: float
    share: float
    """Of its epoch."""
    matrix: Floats
    density: float
    histogram: Floats
    """The share of its connections in each of `WEIGHT_BINS`."""
    type_index: float
    geography: Floats
    """The mean weight of each of `GEOGRAPHIES`."""
    detection: Tested
    """The AUC of weight as a detector of SOZ-SOZ connections."""
    length_correlation: float


@dataclass(frozen=True, eq=False)
class ClusteredEpoch:
    phase: Phase
    times: Floats
    clusters: Clusters
    states: tuple[State, ...]
    """The longest few, in order of median time."""
    density: float
    flexibility: float

    @property
    def shares(self) -> Floats:
        """Of the epoch, for every state, longest first."""
        labels = self.clusters.labels
        return np.sort(np.bincount(labels[labels != NO_STATE]))[::-1] / len(labels)


@dataclass(frozen=True, eq=False)
class Event:
    episode: Episode
    epochs: tuple[ClusteredEpoch, ...]
    """Those that are computed, in order of time."""

    @property
    def states(self) -> list[State]:
        return [state for epoch in self.epochs for state in epoch.states]

    @property
    def before(self) -> ClusteredEpoch | None:
        return next((epoch for epoch in self.epochs if epoch.phase is Phase.PRE), None)

    @property
    def during(self) -> ClusteredEpoch | None:
        """The seizure itself, or the stretch."""
        return next((epoch for epoch in self.epochs if epoch.phase is not Phase.PRE), None)

    @property
    def number(self) -> int | None:
        return self.episode.number or None

    @property
    def name(self) -> str:
        return f"Seizure {self.number}" if self.number else "Stretch"


def measure_event(evidence: Evidence, episode: Episode, grid: GridEdges, remarks: Remarks) -> Event:
    planned = find_epochs(evidence, episode, remarks)
    ready = [epoch for epoch in planned if _is_ready(evidence, episode, epoch, remarks)]
    # Strong and weak are relative to both epochs, so one alone would give numbers that change.
    whole = ready and ready == planned
    shapes = geometries(evidence, [epoch.rows for epoch in ready], grid) if whole else []
    epochs = tuple(
        _measure_epoch(evidence, epoch, shapes[index] if shapes else None)
        for index, epoch in enumerate(ready)
    )
    for epoch in epochs:
        _remark_on(episode, epoch, remarks)
    return Event(episode, epochs)


def _is_ready(evidence: Evidence, episode: Episode, epoch: Epoch, remarks: Remarks) -> bool:
    if len(epoch.rows) > MOST_WINDOWS:
        remarks.add(
            episode,
            f"an epoch of more than {MOST_WINDOWS} windows is too long to group into states. "
            "Raise the step in the settings.",
        )
        return False
    if not evidence.done(WEIGHT.name, epoch.rows).all():
        remarks.add(episode, "an epoch's states appear once all its windows are computed.")
        return False
    return True


def _remark_on(episode: Episode, epoch: ClusteredEpoch, remarks: Remarks) -> None:
    if (epoch.clusters.labels == NO_STATE).any():
        remarks.add(
            episode,
            "windows without a pattern of connections belong to no state. A pattern needs three "
            "contacts with signal.",
        )
    if len(epoch.shares) > 1 and not epoch.clusters.beyond_chance:
        remarks.add(
            episode,
            f"the states of the {epoch.phase.caption} epoch are no clearer than chance, so its "
            "changes of state may be noise.",
        )
    if epoch.states and len(epoch.times) < FEW_WINDOWS:
        remarks.add(episode, f"in an epoch of under {FEW_WINDOWS} windows, states can be missed.")


def _measure_epoch(evidence: Evidence, epoch: Epoch, geometry: Geometry | None) -> ClusteredEpoch:
    clusters = cluster(evidence, epoch.rows)
    times, step = evidence.times(epoch.rows), evidence.windows.step
    # Unusable contacts have no connection at all, so this is also the mean over connections.
    densities = nan_mean(evidence.read(NODE_WEIGHT.name, epoch.rows), axis=1)
    soz = evidence.network.soz
    draws, seed = evidence.settings["draws"], evidence.settings["seed"]
    states = []
    for index, (label, matrix) in enumerate(clusters.kept.items()):
        own = clusters.labels == label
        histogram, type_index, length_correlation = _pool(geometry, own)
        states.append(
            State(
                name=f"{epoch.phase.prefix}{index}",
                label=label,
                ink=state_ink(epoch.phase, index),
                times=times[own],
                duration=float(own.sum() * step),
                share=float(own.mean()),
                matrix=matrix,
                density=float(nan_mean(densities[own])),
                histogram=histogram,
                type_index=type_index,
                geography=geography(matrix, soz),
                detection=edge_auc(matrix, soz, draws=draws, seed=seed),
                length_correlation=length_correlation,
            )
        )
    flexibility = _flexibility(clusters, unbroken(times, step))
    density = float(nan_mean(densities))
    return ClusteredEpoch(epoch.phase, times, clusters, tuple(states), density, flexibility)


def state_ink(phase: Phase, index: int) -> Ink:
    return SERIES_INKS[(index + (3 if phase is Phase.PRE else 0)) % len(SERIES_INKS)]


def geography(matrix: Floats, soz: Bools) -> Floats:
    """The mean weight of each of `GEOGRAPHIES`."""
    if not soz.any():
        return np.full(len(GEOGRAPHIES), np.nan)
    i, j = np.triu_indices(len(matrix), 1)
    weights, ends_inside = matrix[i, j], soz[i].astype(int) + soz[j]
    return np.array([nan_mean(weights[ends_inside == ends]) for ends in (2, 1, 0)])


def _pool(geometry: Geometry | None, own: Bools) -> tuple[Floats, float, float]:
    """A state's histogram, type index and correlation of length with weight."""
    if geometry is None:
        return np.empty(0), math.nan, math.nan
    counts = geometry.histogram[own].sum(axis=0)
    strong, weak = geometry.strong[own].sum(), geometry.weak[own].sum()
    return (
        ratio(counts, counts.sum()),
        float(ratio(strong - weak, strong + weak)),
        float(nan_mean(geometry.length_correlation[own])),
    )


def _flexibility(clusters: Clusters, runs: list[slice]) -> float:
    """The share of steps from one window to the next at which the state changes.

    A step over a gap, or to or from a window without a state, is not counted.
    """
    labels = np.where(clusters.labels == NO_STATE, np.nan, clusters.labels)
    return float(nan_mean(np.concatenate([np.abs(np.sign(np.diff(labels[run]))) for run in runs])))
