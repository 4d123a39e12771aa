"""The numbers of each epoch and state as plain rows, for tables and for cohort statistics."""

from collections.abc import Sequence
from typing import TypedDict

import numpy as np

from ..reductions import number
from .events import ClusteredEpoch, Event, State


class EpochRow(TypedDict):
    seizure: int | None
    """None for the stretch of a recording without seizures."""
    epoch: str
    """`pre_seizure`, `seizure` or `stretch`."""
    end_marked: bool
    windows: int
    states: int
    """All of them, not only those kept."""
    resolution: float
    flexibility: float | None
    density: float | None


class StateRow(TypedDict):
    seizure: int | None
    epoch: str
    state: str
    """PS0, PS1... and S0, S1..., in order of median time."""
    median_time_s: float
    duration_s: float
    share: float
    """Of its epoch."""
    density: float | None
    type_index: float | None
    soz_soz: float | None
    """The mean weight of such connections, as are the next two."""
    soz_out: float | None
    out_out: float | None
    auc: float | None
    auc_p: float | None
    """One-sided."""
    length_correlation: float | None


class PatientEntry(TypedDict):
    """`Summary.for_cohort`. It holds seizures only, and None for an undefined number."""

    epochs: list[EpochRow]
    """For the paired test of flexibility: pair rows by `seizure`. Either may be absent."""
    states: list[StateRow]
    """For the ANOVAs over states, and of geography by state. An epoch may have fewer than three."""
    shares: dict[str, list[list[float]]]
    """By epoch name, for each seizure: the share of the epoch in each state, longest first."""


def for_cohort(events: Sequence[Event]) -> PatientEntry:
    seizures = [event for event in events if event.episode.is_seizure]
    shares: dict[str, list[list[float]]] = {}
    for event in seizures:
        for epoch in event.epochs:
            shares.setdefault(epoch.phase.value, []).append(epoch.shares.tolist())
    return PatientEntry(epochs=epoch_rows(seizures), states=state_rows(seizures), shares=shares)


def epoch_rows(events: Sequence[Event]) -> list[EpochRow]:
    return [
        EpochRow(
            seizure=event.number,
            epoch=epoch.phase.value,
            end_marked=event.episode.end_marked,
            windows=len(epoch.times),
            states=len(epoch.shares),
            resolution=epoch.clusters.resolution,
            flexibility=number(epoch.flexibility),
            density=number(epoch.density),
        )
        for event in events
        for epoch in event.epochs
    ]


def state_rows(events: Sequence[Event]) -> list[StateRow]:
    return [
        _state_row(event, epoch, state)
        for event in events
        for epoch in event.epochs
        for state in epoch.states
    ]


def _state_row(event: Event, epoch: ClusteredEpoch, state: State) -> StateRow:
    soz_soz, soz_out, out_out = map(number, state.geography)
    return StateRow(
        seizure=event.number,
        epoch=epoch.phase.value,
        state=state.name,
        median_time_s=float(np.median(state.times)),
        duration_s=state.duration,
        share=state.share,
        density=number(state.density),
        type_index=number(state.type_index),
        soz_soz=soz_soz,
        soz_out=soz_out,
        out_out=out_out,
        auc=number(state.detection.value),
        auc_p=number(state.detection.p),
        length_correlation=number(state.length_correlation),
    )
