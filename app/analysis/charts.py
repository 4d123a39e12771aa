"""Summary figures as plain data: a method says what to show, and `figures` draws it."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..model.arrays import Floats
from ..model.events import Span
from .summary import Matrix, Table
from .timelines import Ink, Timeline


@dataclass(frozen=True, eq=False)
class Series:
    label: str
    y: Floats
    ink: Ink
    x: Floats | None = None
    """None for one value per category."""
    spread: tuple[Floats, Floats] | None = None
    """Lower and upper values: a band about a line, error bars on bars."""


@dataclass(frozen=True)
class Guide:
    """A horizontal reference line or, where `high` is above `low`, a band."""

    label: str
    low: float
    high: float


@dataclass(frozen=True, eq=False, kw_only=True)
class Plot:
    title: str
    x_label: str = ""
    y_label: str
    categories: tuple[str, ...] = ()
    shaded: range = range(0)
    """The categories that are ictal."""
    guides: tuple[Guide, ...] = ()
    y_limits: tuple[float, float] | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class Lines(Plot):
    series: tuple[Series, ...]


@dataclass(frozen=True, eq=False, kw_only=True)
class Points(Plot):
    series: tuple[Series, ...]


@dataclass(frozen=True, eq=False, kw_only=True)
class Bars(Plot):
    series: tuple[Series, ...]


@dataclass(frozen=True, eq=False)
class Samples:
    label: str
    values: Sequence[Floats]
    """One sample for each category."""
    ink: Ink


@dataclass(frozen=True, eq=False, kw_only=True)
class Boxes(Plot):
    groups: tuple[Samples, ...]


@dataclass(frozen=True, eq=False, kw_only=True)
class Heatmap:
    title: str
    quantity: str
    values: Floats
    """Rows x columns. Named rows run down from the top; rows with a range run up."""
    x: tuple[str, ...] | Span
    """The columns' names, or the outer edges of equal columns."""
    y: tuple[str, ...] | Span
    x_label: str = ""
    y_label: str = ""
    signed: bool = False
    limits: tuple[float, float] | None = None


@dataclass(frozen=True, eq=False)
class MatrixPanel:
    matrix: Matrix
    by_region: bool = False
    limits: tuple[float, float] | None = None
    """Give several panels the same limits to make them comparable."""


@dataclass(frozen=True, eq=False)
class ElectrodePanel:
    """The electrodes with their marks, coloured by a value, joined by the strongest links."""

    title: str
    quantity: str = ""
    values: Floats | None = None
    """One per node."""
    links: Matrix | None = None
    link_count: int = 40
    limits: tuple[float, float] | None = None
    """Of the values' colours. Give several panels the same to make them comparable."""
    link_limits: tuple[float, float] | None = None
    """Likewise, the weights of the thinnest and the thickest line."""


@dataclass(frozen=True, eq=False)
class TimelinePanel:
    timeline: Timeline
    span: Span


@dataclass(frozen=True, eq=False)
class TracePanel:
    """The EEG itself."""

    title: str
    span: Span


Panel = (
    Lines
    | Points
    | Bars
    | Boxes
    | Heatmap
    | MatrixPanel
    | ElectrodePanel
    | TimelinePanel
    | TracePanel
    | Table
)
Rows = tuple[tuple[Panel, ...], ...]


@dataclass(frozen=True, eq=False)
class Chart:
    name: str
    """Its file name: lower case with underscores, unique within the method."""
    title: str
    caption: str
    """How to read it. The method and its parameters are added."""
    rows: Rows
    """At most four rows of at most three panels, so that it fits a page."""
    seizure: int | None = None
    """The seizure's number, if it is about one."""
    in_report: bool = False
    """One of the few that a case conference needs. Every chart can be exported on its own."""


def in_rows(panels: Sequence[Panel], width: int = 2) -> Rows:
    return tuple(tuple(panels[start : start + width]) for start in range(0, len(panels), width))
