"""What the window shows at one moment, as plain data from which it can be drawn for print."""

from dataclasses import dataclass
from enum import StrEnum
from typing import TYPE_CHECKING

import numpy as np

from ..analysis.frames import Frames
from ..analysis.summary import Matrix
from ..analysis.timelines import Timeline
from ..analysis.windows import nearest
from ..model.arrays import Floats
from ..model.display import Display
from ..model.events import Span
from ..model.layout import Projection
from ..model.patient import Patient
from ..model.selection import Selection

if TYPE_CHECKING:
    from ..analysis.analysis import Analysed


class View(StrEnum):
    LAYOUT = "Whole layout"
    TRACES = "Traces"
    ELECTRODES = "Electrodes"
    MATRIX = "Matrix"
    GRAPH = "Graph"
    TIMELINE = "Timelines"
    FINDINGS = "Findings"
    OVERVIEW = "Overview"
    SPECTROGRAM = "Spectrogram"


@dataclass(frozen=True, eq=False)
class Scene:
    patient: Patient
    display: Display
    page: Span
    cursor: float
    selection: Selection = Selection()
    rows: slice | None = None
    """The trace rows that are on the screen; None for all."""
    projection: Projection = Projection.DIAGRAM
    everything: tuple["Analysed", ...] = ()
    """Each method that has run."""
    analysed: "Analysed | None" = None
    """The method shown. What follows belongs to it."""
    timeline: Timeline | None = None
    timeline_span: Span | None = None
    links: Frames | Matrix | None = None
    """For the matrix and the graph: a measure that follows the cursor, or a fixed matrix."""
    link_limits: tuple[float, float] = (0.0, 1.0)
    link_count: int = 40
    by_region: bool = False

    @property
    def matrix(self) -> Matrix | None:
        return self.links.at(self.cursor) if isinstance(self.links, Frames) else self.links

    @property
    def node_values(self) -> Floats | None:
        """The timeline's map at the cursor, which colours the electrodes and sizes the nodes."""
        return values_at(self.timeline, self.cursor)


def values_at(timeline: Timeline | None, time: float) -> Floats | None:
    node_map = timeline.node_map if timeline else None
    if node_map is None:
        return None
    row = nearest(node_map.times, time, node_map.step / 2)
    return None if row is None or np.isnan(node_map.values[row]).all() else node_map.values[row]
