"""What the window shows at one moment, as plain data from which it can be drawn for print."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import TYPE_CHECKING

import numpy as np

from ..analysis.frames import Frames
from ..analysis.network import Network
from ..analysis.rows import TraceRow, row_of, trace_rows
from ..analysis.summary import Matrix
from ..analysis.timelines import Timeline
from ..analysis.windows import nearest
from ..model.arrays import Floats
from ..model.clock import format_elapsed
from ..model.display import Display
from ..model.errors import IctonetError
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
    selection: Selection = field(default_factory=Selection)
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
    annotations: bool = False
    """Write out annotations and notes, whose text may name the patient."""

    @property
    def network(self) -> Network | None:
        """With this scene's marks, which may be newer than those of the summary."""
        return Network(self.patient, self.analysed.network.wiring) if self.analysed else None

    @property
    def trace_rows(self) -> tuple[TraceRow, ...]:
        return trace_rows(self.patient, self.display)[self.rows or slice(None)]

    @property
    def selected_row(self) -> TraceRow:
        """The trace that the spectrogram is about."""
        rows, selected = trace_rows(self.patient, self.display), self.selection.channels
        index = row_of(rows, selected[0]) if selected else None
        if index is None:
            raise IctonetError("select a contact that is shown, to see its spectrogram")
        return rows[index]

    def format_time(self, time: float) -> str:
        """As in the window, but never with a date."""
        clock = self.patient.recording.clock if self.display.clock_time else None
        return clock.time_of_day(time, 2) if clock else format_elapsed(time, 2)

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
