"""The states as tidy tables."""

from collections.abc import Mapping, Sequence
from typing import Any

from ..summary import Table
from .cohort import EpochRow, StateRow, epoch_rows, state_rows
from .events import Event


def tables(events: Sequence[Event]) -> list[Table]:
    sequence = [
        (event.number, epoch.phase.value, time, label if label >= 0 else None, names.get(label))
        for event in events
        for epoch in event.epochs
        for names in [{state.label: state.name for state in epoch.states}]
        for time, label in zip(epoch.times.tolist(), epoch.clusters.labels.tolist(), strict=True)
    ]
    columns = ("seizure", "epoch", "time_s", "cluster", "state")
    return [
        _table("states", "The longest states", StateRow, state_rows(events)),
        _table("epochs", "The epochs", EpochRow, epoch_rows(events)),
        Table("sequence", "The state of each window", columns, sequence),
    ]


def _table(name: str, title: str, kind: type, rows: Sequence[Mapping[str, Any]]) -> Table:
    columns = tuple(kind.__annotations__)
    return Table(name, title, columns, [[row[column] for column in columns] for row in rows])
