"""What a method declares. Its menu item, form, flags, storage and views follow from this."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from ..model.arrays import Floats
from ..model.errors import IctonetError
from ..model.events import Span
from ..model.recording import Recording
from .charts import Chart
from .episodes import Episode
from .parameters import Parameter, Settings, settle
from .recipe import check_signal_settings
from .summary import Measure, Summary
from .timelines import Timeline

if TYPE_CHECKING:
    from .evidence import Evidence


@dataclass(frozen=True)
class Window:
    """All that an estimator sees. There are no marks in it, so no mark can bias it."""

    x: Floats
    """Nodes x samples in µV, preprocessed. A node that is flat or not finite is all NaN."""
    rate: float
    settings: Settings
    """Only those that the stage `uses`, so that none can be missing from the result's key."""
    rng: np.random.Generator
    """Seeded by the seed and the window's row."""


@dataclass(frozen=True)
class Stage:
    """One pass over the windows, stored as one result."""

    name: str
    version: int
    """Raise it whenever the numbers change, so that stored ones are not reused."""
    estimate: Callable[[Window], Mapping[str, Floats]]
    """Returns an array for each of `matrices` (nodes x nodes) and `vectors` (nodes)."""
    matrices: tuple[Measure, ...] = ()
    vectors: tuple[Measure, ...] = ()
    uses: tuple[str, ...] = ()
    chunk_windows: int = 16
    """Windows per task and per stored chunk: about a second or two of work."""
    switch: str = ""
    """The parameter that turns this stage on, if it is optional."""
    digest_share: float = 0.0
    """Disk space that the summary adds to the result, as a share of the values' own size."""


@dataclass(frozen=True)
class Method:
    name: str
    title: str
    """A plain name for menus and figures."""
    citation: str
    """Short, for captions."""
    reference: str
    """In full, for a report's methods page."""
    parameters: tuple[Parameter, ...]
    stages: tuple[Stage, ...]
    """Stages after the first refine it, and wait for every method's first."""
    summarise: Callable[["Evidence"], Summary]
    """Called off the GUI thread as results arrive, and after every change of a mark."""
    around: Callable[[Episode, Settings, Recording], Span] | None = None
    """What to analyse for a seizure. None for a method that covers the whole recording."""
    check: Callable[[Settings], None] | None = None
    """Raises `IctonetError` for values that do not go together."""
    pair_timeline: Callable[["Evidence", int, int], Timeline] | None = None
    """More about a selected pair of nodes, source first."""
    pair_chart: Callable[["Evidence", int, int, float], Chart] | None = None
    """The same, at the cursor's time."""
    on_request: bool = False
    """An aid to review, which `ictonet analyze` runs only when it is named."""

    def settings(self, changes: Mapping[str, Any] | None = None) -> Settings:
        """The defaults with these changes, or an error that names the bad one."""
        try:
            settings = settle(self.parameters, changes or {})
            check_signal_settings(settings)
            if self.check:
                self.check(settings)
        except IctonetError as error:
            raise IctonetError(f"{self.name}: {error}") from None
        return settings

    def describe(self, settings: Settings) -> str:
        """The method and its parameters in a line, for captions."""
        values = "; ".join(
            f"{parameter.caption}: {text}"
            for parameter in self.parameters
            if (text := parameter.describe(settings[parameter.name]))
        )
        return f"{self.title}, after {self.citation}. {values}."
