"""One open recording: the state that all views follow, so that no view calls another."""

from dataclasses import replace
from typing import Any

from PyQt6.QtCore import QObject, pyqtSignal

from ..analysis.quality import Suggestion
from ..figures.palette import Palette
from ..io.case import Case
from ..model.clock import Clock, format_elapsed
from ..model.display import Display
from ..model.events import Span
from ..model.layout import Projection
from ..model.marks import Mark
from ..model.patient import Patient
from ..model.recording import Recording
from ..model.selection import Selection
from .background import Background
from .marking import Marking
from .navigation import Navigation
from .watched import Watched


class Session(QObject):
    """Opening another recording makes a new session and new views, so nothing stale is left."""

    problem = pyqtSignal(Exception)
    """Something failed that the user must hear of."""
    notice = pyqtSignal(str)
    """A passing line for the status bar."""

    def __init__(
        self,
        recording: Recording,
        case: Case,
        palette: Watched[Palette],
        parent: QObject | None = None,
    ) -> None:
        super().__init__(parent)
        self.palette = palette
        self.background = Background(self)
        self.marking = Marking(recording, case, self)
        self.navigation = Navigation(recording.duration, self)
        self.display = Watched(Display(), self)
        self.selection = Watched(Selection(), self)
        self.mark_mode = Watched(Mark.SOZ, self)
        """What a click on a contact marks."""
        self.projection = Watched(Projection.DIAGRAM, self)
        self.trace_rows = Watched[slice | None](None, self)
        """The rows that the traces have on the screen."""
        self.analysed_spans = Watched[tuple[Span, ...]]((), self)
        """Where the method shown has results."""
        self.suspects = Watched[list[Suggestion] | None](None, self)
        """The contacts that look bad, once they have been checked."""
        self.background.failed.connect(self.problem)
        self.marking.refused.connect(self.notice)
        self.marking.told.connect(self.notice)

    @property
    def patient(self) -> Patient:
        return self.marking.patient

    @property
    def recording(self) -> Recording:
        return self.patient.recording

    @property
    def clock(self) -> Clock | None:
        """The clock to label time by, or None for elapsed time."""
        return self.recording.clock if self.display.value.clock_time else None

    def format_time(self, time: float, decimals: int = 0) -> str:
        clock = self.clock
        return clock.time_of_day(time, decimals) if clock else format_elapsed(time, decimals)

    def when(self, time: float) -> str:
        """To a tenth of a second, with the day if clock times could be mistaken without it."""
        clock, text = self.clock, self.format_time(time, 1)
        if clock and clock.day_number(self.recording.duration) > 1:
            # The day turns over when the rounded time does.
            return f"day {clock.day_number(time + 0.05)}, {text}"
        return text

    def change_display(self, **changes: Any) -> None:
        self.display.set(replace(self.display.value, **changes))
