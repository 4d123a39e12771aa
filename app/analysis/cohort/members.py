"""A cohort's patients and their recordings, before and after they are analysed."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..parameters import Settings
from .outcomes import Outcome


@dataclass(frozen=True)
class Source:
    """A recording as the table lists it."""

    path: Path | None
    """None for an empty cell."""
    soz: str | None = None
    """As typed. None, here and in `resected`, for the case's own marks."""
    resected: str | None = None


@dataclass(frozen=True)
class Candidate:
    label: str
    outcome: Outcome
    sources: tuple[Source, ...]
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Contribution:
    """What one recording gave."""

    path: Path | None
    problems: tuple[str, ...] = ()
    """Why it, or one of its methods, was not analysed. These may name files."""
    simulated: bool = False
    hours: float = 0.0
    contacts: int = 0
    seizures: int = 0
    soz: tuple[str, ...] = ()
    """As analysed, like `resected`: the table's if it gave any."""
    resected: tuple[str, ...] = ()
    entries: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    """Each finished method's `Summary.for_cohort`."""
    soz_auc: Mapping[str, Mapping[str, float | None]] = field(default_factory=dict)
    """By method and by the caption of each headline score."""
    low_pass: Mapping[str, float | None] = field(default_factory=dict)
    """By method, in Hz, as applied."""


@dataclass(frozen=True)
class Member:
    label: str
    outcome: Outcome
    recordings: tuple[Contribution, ...]
    notes: tuple[str, ...] = ()
    """Warnings. They may name files or quote the table, so they are not for exports."""

    @property
    def analysed(self) -> bool:
        return any(recording.entries for recording in self.recordings)

    @property
    def problems(self) -> list[str]:
        return [problem for recording in self.recordings for problem in recording.problems]

    @property
    def state(self) -> str:
        if not self.analysed:
            return "not analysed"
        return "partly analysed" if self.problems else "analysed"

    @property
    def seizures(self) -> int:
        return sum(recording.seizures for recording in self.recordings if recording.entries)

    def entries(self, method: str) -> dict[int, Any]:
        """By the recording's number, from 1, for those in which the method found anything."""
        numbered = enumerate(self.recordings, start=1)
        return {number: own.entries[method] for number, own in numbered if own.entries.get(method)}


@dataclass(frozen=True)
class Cohort:
    members: tuple[Member, ...]
    settings: Mapping[str, Settings]
    """By method, in the order of reports. They are the same for every patient."""

    @property
    def label(self) -> str:
        """The name for exports. It always says so if any signal is simulated."""
        kinds = {own.simulated for m in self.members for own in m.recordings if own.entries}
        if True not in kinds:
            return "Cohort"
        return "Cohort, partly simulated" if False in kinds else "Simulated cohort"

    def rows(self, method: str, key: str) -> Iterator[tuple[str, int, Any]]:
        """Each item of a list in a method's entries, with its patient and recording."""
        for member in self.members:
            for number, entry in member.entries(method).items():
                yield from ((member.label, number, item) for item in entry[key])
