"""Which windows make up a seizure's epoch, and the equally long epoch before it."""

from dataclasses import dataclass
from enum import StrEnum

from ...model.clock import format_duration
from ...model.events import Span
from ...model.recording import Recording
from ..episodes import Episode
from ..evidence import Evidence
from ..parameters import Settings
from ..remarks import Remarks
from ..windows import unbroken


class Phase(StrEnum):
    PRE = "pre_seizure"
    SEIZURE = "seizure"
    STRETCH = "stretch"
    """Where no seizure is marked."""

    @property
    def caption(self) -> str:
        return self.value.replace("_", "-")

    @property
    def prefix(self) -> str:
        """Of its states' names."""
        return {"pre_seizure": "PS", "seizure": "S", "stretch": "N"}[self.value]


@dataclass(frozen=True)
class Epoch:
    phase: Phase
    rows: range


def around(episode: Episode, settings: Settings, recording: Recording) -> Span:
    """The seizure, and enough recorded signal before it for as many windows as it has."""
    segments = recording.segments
    ictal = (segments[index] for index in recording.segments_in(*episode.span))
    needed = sum(min(s.stop, episode.end) - max(s.start, episode.onset) for s in ictal)
    needed += settings["step"]
    start = episode.onset
    for segment in reversed([segment for segment in segments if segment.start < episode.onset]):
        if start - segment.stop > settings["longest_gap"]:
            break
        stop = min(segment.stop, start)
        if segment.stop <= start + settings["window"]:
            needed += settings["window"]  # No window fits across the segment's end.
        start = max(segment.start, stop - needed)
        needed -= stop - start
        if start > segment.start:
            break
    return Span(start, episode.end)


def find_epochs(evidence: Evidence, episode: Episode, remarks: Remarks) -> list[Epoch]:
    """In order of time. An epoch without a window is left out."""
    own = evidence.windows.within(episode.span)
    if not own:
        remarks.add(episode, "no whole window lies within it, so it has no states.")
        return []
    if not episode.is_seizure:
        return [Epoch(Phase.STRETCH, own)]
    recorded = max(own.start - len(own), evidence.rows(episode).start)
    before = range(max(recorded, evidence.rows_before(episode).start), own.start)
    cause = "an earlier seizure" if before.start > recorded else "the lack of earlier signal"
    if not before:
        remarks.add(episode, f"there is no pre-seizure epoch, owing to {cause}.")
        return [Epoch(Phase.SEIZURE, own)]
    if len(before) < len(own):
        remarks.add(
            episode,
            f"the pre-seizure epoch is shorter than the seizure's ({len(before)} windows against "
            f"{len(own)}), owing to {cause}.",
        )
    _remark_on_gaps(evidence, episode, before, remarks)
    return [Epoch(Phase.PRE, before), Epoch(Phase.SEIZURE, own)]


def _remark_on_gaps(evidence: Evidence, episode: Episode, before: range, remarks: Remarks) -> None:
    windows, times = evidence.windows, evidence.times(before)
    lead = episode.onset - times[-1] - windows.duration / 2
    if lead > windows.step:
        remarks.add(
            episode,
            f"the pre-seizure epoch ends {format_duration(lead)} before the onset, because the "
            "recording has a gap there.",
        )
    if len(unbroken(times, windows.step)) > 1:
        remarks.add(episode, "the pre-seizure epoch reaches back over a gap in the recording.")
