"""What a method makes of its results and the marks. Every view and export is drawn from this."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from ..model.arrays import Floats
from ..model.events import Seizure
from .timelines import Timeline

if TYPE_CHECKING:
    from .charts import Chart


@dataclass(frozen=True)
class Measure:
    name: str
    """Its key in stored results, tables and `summary.json`. Fixed once released."""
    caption: str
    """A plain name, for a neurologist."""
    unit: str = ""
    directed: bool = False
    signed: bool = False
    """Its sign matters, so it is coloured symmetrically about zero."""

    @property
    def quantity(self) -> str:
        return f"{self.caption} ({self.unit})" if self.unit else self.caption


@dataclass(frozen=True)
class Finding:
    """One short sentence. Clicking it goes to its time and selects its nodes."""

    text: str
    time: float | None = None
    nodes: tuple[int, ...] = ()
    seizure: int | None = None
    """The seizure's number, or None for a finding about the patient."""

    @property
    def sentence(self) -> str:
        return self.text if self.text.endswith(".") else f"{self.text}."


@dataclass(frozen=True, eq=False)
class Score:
    """A value per node, where higher means more of what the method looks for."""

    measure: Measure
    values: Floats
    """Over all seizures. NaN where undefined."""
    by_seizure: Mapping[int, Floats] = field(default_factory=dict)
    headline: bool = False
    """One of the one or two that stand for the method when methods are compared."""


@dataclass(frozen=True, eq=False)
class Matrix:
    """Nodes x nodes, from row to column."""

    title: str
    measure: Measure
    values: Floats

    @property
    def off_diagonal(self) -> Floats:
        return self.values[~np.eye(len(self.values), dtype=bool)]


Cell = str | int | float | bool | None


@dataclass(frozen=True, eq=False)
class Table:
    """Tidy rows, exported as CSV."""

    name: str
    title: str
    columns: tuple[str, ...]
    rows: Sequence[Sequence[Cell]]


@dataclass(eq=False)
class Summary:
    findings: list[Finding] = field(default_factory=list)
    missing: list[str] = field(default_factory=list)
    """A sentence on each thing that could not be worked out, and what it needs."""
    scores: list[Score] = field(default_factory=list)
    timelines: list[Timeline] = field(default_factory=list)
    """The first is the one shown first."""
    matrices: list[Matrix] = field(default_factory=list)
    """Means and the like, which the matrix and graph views offer beside the one at the cursor."""
    charts: list["Chart"] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    suggestions: list[Seizure] = field(default_factory=list)
    record: dict[str, Any] = field(default_factory=dict)
    """Further documented keys of the method's entry in `summary.json`. Keep them few."""
    for_cohort: dict[str, Any] = field(default_factory=dict)
    """The small, JSON-like values from which cohort statistics are made."""
