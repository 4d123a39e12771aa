"""Everything that the user says about a recording, as one immutable value."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from enum import StrEnum
from typing import Any

from .channels import Kind
from .electrodes import Geometry, Position
from .errors import IctonetError
from .events import Annotation, Seizure


class Mark(StrEnum):
    """What a contact can be marked as. Each value names a field of `Marks`."""

    SOZ = "soz"
    RESECTED = "resected"
    BAD = "bad"
    NEIGHBOUR = "neighbours"

    @property
    def caption(self) -> str:
        return {"soz": "SOZ", "neighbours": "neighbour"}.get(self.value, self.value)


@dataclass(frozen=True)
class Marks:
    label: str = ""
    """The case's name in exports, since a file name may identify the patient."""
    soz: frozenset[str] = frozenset()
    resected: frozenset[str] = frozenset()
    bad: frozenset[str] = frozenset()
    neighbours: frozenset[str] | None = None
    """The user's own choice of the SOZ's neighbours; None to derive them from the electrodes."""
    seizures: frozenset[Seizure] = frozenset()
    adopted: frozenset[float] = frozenset()
    """Onsets already taken from annotations, so that a moved or deleted one does not return."""
    rejected: frozenset[float] = frozenset()
    """Onsets of the seizure suggestions that the user turned down."""
    notes: frozenset[Annotation] = frozenset()
    geometries: Mapping[str, Geometry] = field(default_factory=dict)
    """By electrode. This and the rest correct what was read or guessed."""
    kinds: Mapping[str, Kind] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    positions: Mapping[str, Position] = field(default_factory=dict)
    mains_hz: float | None = None

    def contacts(self, mark: Mark) -> frozenset[str]:
        return getattr(self, mark) or frozenset()

    def with_contacts(self, mark: Mark, contacts: Iterable[str]) -> "Marks":
        change: dict[str, Any] = {mark.value: frozenset(contacts)}
        return replace(self, **change)

    def with_seizure(self, new: Seizure | None, *, instead_of: Seizure | None = None) -> "Marks":
        """Add a seizure, change one or, where `new` is None, delete one."""
        kept = {seizure for seizure in self.seizures if seizure != instead_of}
        return replace(self, seizures=frozenset(kept | {new} if new else kept))

    def adopting(self, found: Iterable[Seizure]) -> "Marks":
        """With those of the file's seizures that were not taken over before."""
        new = [
            seizure
            for seizure in found
            if not any(math.isclose(seizure.onset, seen, abs_tol=1e-3) for seen in self.adopted)
        ]
        marked = {round(seizure.onset, 3) for seizure in self.seizures}
        return replace(
            self,
            seizures=self.seizures | {s for s in new if round(s.onset, 3) not in marked},
            adopted=self.adopted | {seizure.onset for seizure in new},
        )

    def shifted(self, seconds: float) -> "Marks":
        """With every time later by so much, for a recording whose start has moved."""
        if not seconds:
            return self

        def later(time: float) -> float:
            # Rounding lets a time that is shifted there and back come out the same.
            return round(time + seconds, 7)

        return replace(
            self,
            seizures=frozenset(
                replace(s, onset=later(s.onset), end=None if s.end is None else later(s.end))
                for s in self.seizures
            ),
            adopted=frozenset(map(later, self.adopted)),
            rejected=frozenset(map(later, self.rejected)),
            notes=frozenset(note._replace(onset=later(note.onset)) for note in self.notes),
        )

    def applying(self, before: "Marks", after: "Marks") -> "Marks":
        """These marks with the change from `before` to `after` made to them, and nothing else.

        This is how an edit is undone, and how it joins the edits of another window.
        """
        return Marks(
            **{
                item.name: _merge(*(getattr(marks, item.name) for marks in (self, before, after)))
                for item in fields(self)
            }
        )


def _merge(current: Any, before: Any, after: Any) -> Any:
    if before == after:
        return current
    if all(isinstance(value, frozenset) for value in (current, before, after)):
        return (current - (before - after)) | (after - before)
    if isinstance(current, Mapping):
        kept = {key: value for key, value in current.items() if key in after or key not in before}
        return kept | {key: value for key, value in after.items() if before.get(key) != value}
    return after


def check_seizure(seizure: Seizure, duration: float) -> None:
    """Refuse a seizure that the user places impossibly."""
    if not 0 <= seizure.onset < duration:
        raise IctonetError(
            f"the onset at {seizure.onset:g} s lies outside the recording (0 to {duration:g} s)"
        )
    if seizure.end is not None and not seizure.onset < seizure.end < math.inf:
        raise IctonetError(
            f"the end at {seizure.end:g} s must come after the onset at {seizure.onset:g} s"
        )
