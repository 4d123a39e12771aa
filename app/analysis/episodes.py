"""The stretches of a recording that the seizure analyses look at."""

from dataclasses import dataclass

from ..model.clock import format_elapsed
from ..model.events import Span
from ..model.patient import Patient

LONGEST_WITHOUT_END_S = 600.0
STRETCH_S = 120.0


@dataclass(frozen=True)
class Episode:
    """A seizure as it is analysed or, where none is marked, a stretch around the cursor."""

    number: int
    """The seizure's number from 1, or 0 for a stretch."""
    onset: float
    end: float
    end_marked: bool = True
    """False where `end` is merely as far as the analysis goes."""

    @property
    def is_seizure(self) -> bool:
        return self.number > 0

    @property
    def span(self) -> Span:
        return Span(self.onset, self.end)

    @property
    def duration(self) -> float:
        return self.end - self.onset

    @property
    def title(self) -> str:
        if not self.is_seizure:
            return f"Stretch from {format_elapsed(self.onset)} to {format_elapsed(self.end)}"
        return f"Seizure {self.number}" + ("" if self.end_marked else " (no end marked)")


def find_episodes(patient: Patient, cursor: float) -> tuple[Episode, ...]:
    recording = patient.recording
    if not patient.seizures:
        start = max(min(cursor - STRETCH_S / 2, recording.duration - STRETCH_S), 0.0)
        return (Episode(0, start, min(start + STRETCH_S, recording.duration)),)
    episodes = []
    for number, seizure in enumerate(patient.seizures, start=1):
        end = seizure.end
        if end is None:
            # Running on into the next seizure would credit its hubs to this one.
            limits = [seizure.onset + LONGEST_WITHOUT_END_S]
            limits += [later.onset for later in patient.seizures if later.onset > seizure.onset]
            limits += [span.stop for span in recording.segments if span.stop > seizure.onset]
            end = min(limits)
        episodes.append(Episode(number, seizure.onset, end, seizure.end is not None))
    return tuple(episodes)
