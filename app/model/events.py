"""Things that happen at a time. Times are seconds from the recording's start, gaps counted."""

from dataclasses import dataclass
from typing import NamedTuple


class Span(NamedTuple):
    start: float
    stop: float

    @property
    def duration(self) -> float:
        return self.stop - self.start


class Annotation(NamedTuple):
    """A marker from the file, or a note of the user's. Its text may hold a name."""

    onset: float
    duration: float
    text: str


@dataclass(frozen=True)
class Seizure:
    onset: float
    end: float | None = None
    origin: str = ""
    """The annotations that it was read from, if any. May hold a name."""

    @property
    def span(self) -> Span:
        """From onset to end; of no length where the end is not marked."""
        return Span(self.onset, self.onset if self.end is None else self.end)
