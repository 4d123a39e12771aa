"""From counts of active contacts to stretches that may be seizures, and what became of each."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from ...model.arrays import Bools, Floats
from ...model.events import Seizure, Span
from ..evidence import Evidence
from ..windows import unbroken
from .activity import trace_onset

# Settings move a suggestion's edges a little, and it must still be known for the same event.
_TOLERANCE_S = 10.0
# Enough contacts may join in only well after the onset of a seizure whose end is not marked.
_WITHOUT_END_S = 120.0


class Status(StrEnum):
    OPEN = "open"
    MARKED = "marked"
    REJECTED = "rejected"


@dataclass(frozen=True)
class Candidate:
    span: Span
    """From the traced onset to the end of the activity."""
    nodes: tuple[int, ...]
    """Those that change first."""
    ended: bool
    """False where the activity lasts until a gap or the recording's end."""
    peak: int
    """The most contacts that are active at once."""
    status: Status

    @property
    def seizure(self) -> Seizure:
        return Seizure(self.span.start, self.span.stop if self.ended else None)


def find_candidates(evidence: Evidence, counts: Floats, settled: Bools) -> list[Candidate]:
    """In order of time. One that windows still to be computed could lengthen is held back."""
    settings, times, step = evidence.settings, evidence.windows.times, evidence.windows.step
    reach = int(settings["longest_pause"] / step + 1e-6) + 1
    half = min(step, evidence.windows.duration) / 2
    candidates = []
    for run in unbroken(times, step):
        active = run.start + np.flatnonzero(counts[run] >= settings["contacts"])
        free = run.start
        for group in np.split(active, np.flatnonzero(np.diff(active) > reach) + 1):
            if not len(group) or (group[-1] + 1 - group[0]) * step < settings["shortest"]:
                continue
            first, stop = int(group[0]), int(group[-1]) + 1
            earliest, free = max(free, _earliest(evidence, first)), stop
            nearby = slice(
                min(earliest, max(first - reach, run.start)), min(stop + reach, run.stop)
            )
            if not settled[nearby].all():
                continue
            onset = trace_onset(evidence, earliest, first)
            span = Span(float(times[onset.row] - half), float(times[stop - 1] + half))
            peak, status = int(counts[group].max()), _status(evidence, span)
            candidates.append(Candidate(span, onset.nodes, stop < run.stop, peak, status))
    return candidates


def _earliest(evidence: Evidence, detected: int) -> int:
    """The first row that an onset may be traced back to. It follows every marked seizure."""
    windows = evidence.windows
    time = float(windows.times[detected])
    ends = (marked_span(seizure).stop for seizure in evidence.patient.seizures)
    limits = [end + windows.duration / 2 for end in ends if end < time]
    start = max([time - evidence.settings["look_back"], *limits])
    return min(windows.within(Span(start, time)).start, detected)


def marked_span(seizure: Seizure) -> Span:
    end = seizure.onset + _WITHOUT_END_S if seizure.end is None else seizure.end
    return Span(seizure.onset, end)


def overlap(first: Span, second: Span) -> bool:
    return first.start < second.stop and second.start < first.stop


def _status(evidence: Evidence, span: Span) -> Status:
    patient = evidence.patient
    if any(overlap(span, marked_span(seizure)) for seizure in patient.seizures):
        return Status.MARKED
    if any(span.start - _TOLERANCE_S <= onset <= span.stop for onset in patient.marks.rejected):
        return Status.REJECTED
    return Status.OPEN
