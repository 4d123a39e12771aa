"""Things that happen at a time. Times are seconds from the recording's start, gaps counted."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple


class Span(NamedTuple):
    start: float
    stop: float

    @property
    def duration(self) -> float:
        return self.stop - self.start


def joined(spans: Iterable[Span]) -> tuple[Span, ...]:
    """In order, with those that touch or overlap made one."""
    result: list[Span] = []
    for span in sorted(spans):
        if result and span.start <= result[-1].stop + 1e-6:
            result[-1] = Span(result[-1].start, max(result[-1].stop, span.stop))
        else:
            result.append(span)
    return tuple(result)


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
