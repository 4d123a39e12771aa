"""When each stored sample was recorded, for files that store their samples without the gaps."""

from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass, replace
from operator import attrgetter
from typing import NamedTuple

from ...model.clock import format_duration
from ...model.errors import IctonetError
from ...model.events import Annotation, Span
from ..reading import MAX_SEGMENTS

_DRIFT_WORTH_A_WARNING_S = 1.0


class Stamp(NamedTuple):
    """What the file's clock said at a stored sample."""

    sample: int
    time: float | None
    """Seconds, from any origin. None at a break of unknown length."""


class Piece(NamedTuple):
    """Stored samples that were recorded without a break."""

    first: int
    stop: int
    time: float


@dataclass(frozen=True)
class Timeline:
    rate: float
    pieces: tuple[Piece, ...]
    warnings: tuple[str, ...] = ()

    @property
    def segments(self) -> list[Span]:
        return [Span(time, time + (stop - first) / self.rate) for first, stop, time in self.pieces]

    def time(self, sample: float) -> float:
        index = bisect_right(self.pieces, sample + 1e-6, key=attrgetter("first"))
        piece = self.pieces[max(index - 1, 0)]
        return piece.time + (sample - piece.first) / self.rate

    def annotation(self, sample: float, samples: float, text: str) -> Annotation:
        """From a position and a length that count stored samples."""
        onset = self.time(sample)
        if not samples > 0:
            return Annotation(onset, 0.0, text)
        # Measured just before the end, so that one which ends at a gap does not span it.
        inset = min(samples, 0.5)
        end = self.time(sample + samples - inset) + inset / self.rate
        return Annotation(onset, round(end - onset, 9), text)

    def skipping(self, first: int, stop: int) -> "Timeline":
        """With a gap in place of stored samples that are mere filling."""
        resumed = self.time(stop)
        parts = (
            part
            for piece in self.pieces
            for part in (
                piece._replace(stop=min(piece.stop, first)),
                piece if piece.first >= stop else Piece(stop, piece.stop, resumed),
            )
        )
        return replace(self, pieces=tuple(part for part in parts if part.first < part.stop))


def make_timeline(
    name: str, rate: float, count: int, stamps: Iterable[Stamp] = (), tolerance_s: float = 0.0
) -> Timeline:
    """Break the samples wherever the clock jumps by more than the tolerance, or two samples.

    Time never runs backwards: where the clock does, the samples follow on, with a warning.
    """
    if not 0 < rate < float("inf"):
        raise IctonetError(f"{name} does not give a valid sampling rate")
    if count <= 0:
        raise IctonetError(f"{name} holds no signal")
    tolerance_s = max(tolerance_s, 2 / rate)
    pieces = [Piece(0, count, 0.0)]
    warnings = []
    lead = None  # Of the file's clock over our time, at the last stamp.
    drift = 0.0
    for sample, time in sorted(stamps, key=attrgetter("sample")):
        if not 0 <= sample < count:
            continue
        last = pieces[-1]
        counted = last.time + (sample - last.first) / rate
        jump = 0.0 if time is None or lead is None else time - counted - lead
        lead = None if time is None else time - counted
        if sample == last.first:
            continue
        if time is None:
            warnings.append(f"The break at {counted:.3f} s has no recorded length: it counts as 0.")
        elif jump < -tolerance_s:
            warnings.append(
                f"The clock goes back by {format_duration(-jump)} at {counted:.3f} s, "
                "so later clock times are shown that much too late."
            )
        elif jump <= tolerance_s:
            drift += jump
            continue
        gap = 0.0
        if lead is not None and jump > 0:
            gap = max(jump + drift, 0.0)
            drift += jump - gap
            lead -= gap
        pieces[-1:] = [last._replace(stop=sample), Piece(sample, count, round(counted + gap, 9))]
        if len(pieces) > MAX_SEGMENTS:
            raise IctonetError(f"{name} has more than {MAX_SEGMENTS:,} gaps, which is the limit")
    if len(warnings) > 3:
        warnings[3:] = [f"The clock is also in doubt at {len(warnings) - 3} later breaks."]
    if abs(drift) > _DRIFT_WORTH_A_WARNING_S + tolerance_s:
        warnings.append(
            f"The file's clock drifts by {format_duration(abs(drift))} from its sampling rate, "
            "by which times are counted."
        )
    return Timeline(rate, tuple(pieces), tuple(warnings))
