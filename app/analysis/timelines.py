"""Results along the recording's time axis, described once for the window and for figures."""

from dataclasses import dataclass
from enum import StrEnum

from ..model.arrays import Floats
from ..model.events import Span
from ..model.regions import REGION_PAIRS, Region


class Ink(StrEnum):
    """A colour by its meaning, so that it is the same in every view and figure."""

    TEXT = "text"
    MUTED = "muted"
    SOZ = "soz"
    NEIGHBOUR = "neighbour"
    OTHER = "other"
    RESECTED = "resected"
    BAD = "bad"
    SEIZURE = "seizure"
    IN = "in"
    OUT = "out"
    TOTAL = "total"
    FIRST = "first"
    SECOND = "second"
    THIRD = "third"
    FOURTH = "fourth"
    FIFTH = "fifth"
    SIXTH = "sixth"


SERIES_INKS = (Ink.FIRST, Ink.SECOND, Ink.THIRD, Ink.FOURTH, Ink.FIFTH, Ink.SIXTH)
REGION_INKS = dict(zip(Region, (Ink.SOZ, Ink.NEIGHBOUR, Ink.OTHER), strict=True))
REGION_PAIR_INKS = dict(zip(REGION_PAIRS, SERIES_INKS, strict=True))


@dataclass(frozen=True)
class Marker:
    time: float
    node: int
    label: str
    ink: Ink = Ink.TEXT


@dataclass(frozen=True, eq=False)
class NodeMap:
    """A value per window and node. At the cursor, it also colours the electrodes."""

    quantity: str
    """With its unit."""
    times: Floats
    """Window centres, ascending. Where they jump, nothing is drawn."""
    step: float
    values: Floats
    """Times x nodes."""
    signed: bool = False
    """Coloured symmetrically about zero."""
    markers: tuple[Marker, ...] = ()


@dataclass(frozen=True, eq=False)
class Curve:
    label: str
    times: Floats
    values: Floats
    ink: Ink


@dataclass(frozen=True, eq=False)
class Curves:
    """Lines that break at NaN and wherever their times jump."""

    quantity: str
    step: float
    curves: tuple[Curve, ...]
    baseline: float | None = None


@dataclass(frozen=True)
class Interval:
    span: Span
    label: str
    ink: Ink


@dataclass(frozen=True)
class Ribbon:
    quantity: str
    intervals: tuple[Interval, ...]


Track = NodeMap | Curves | Ribbon


@dataclass(frozen=True, eq=False)
class Timeline:
    """Tracks that are shown together, one above the other, over all that was analysed."""

    name: str
    title: str
    tracks: tuple[Track, ...]

    @property
    def node_map(self) -> NodeMap | None:
        return next((track for track in self.tracks if isinstance(track, NodeMap)), None)
