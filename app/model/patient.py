"""A recording seen through its marks: what every view, analysis and figure starts from."""

from dataclasses import dataclass, replace
from functools import cached_property

from .electrodes import Implantation
from .events import Seizure
from .marks import Mark, Marks
from .recording import Recording
from .regions import NEIGHBOUR_STEPS, Region
from .shapes import implant


@dataclass(frozen=True, eq=False)
class Patient:
    as_read: Recording
    marks: Marks

    @cached_property
    def recording(self) -> Recording:
        """With the user's corrections to kinds and units."""
        kinds, units = self.marks.kinds, self.marks.units
        if not kinds and not units:
            return self.as_read
        channels = tuple(
            replace(c, kind=kinds.get(c.name, c.kind), unit=units.get(c.name, c.unit))
            for c in self.as_read.channels
        )
        return replace(self.as_read, channels=channels)

    @cached_property
    def implantation(self) -> Implantation:
        sidecar = self.as_read.sidecar
        return implant(
            self.recording.channels,
            {**sidecar.positions, **self.marks.positions},
            {**sidecar.geometries, **self.marks.geometries},
        )

    @cached_property
    def good_contacts(self) -> tuple[str, ...]:
        """Intracranial and not marked bad: those that enter analyses and references."""
        return tuple(c for c in self.implantation.contacts if c not in self.marks.bad)

    @cached_property
    def neighbours(self) -> frozenset[str]:
        if self.marks.neighbours is not None:
            return self.marks.neighbours - self.marks.soz
        return self.implantation.neighbours(self.marks.soz, NEIGHBOUR_STEPS)

    @cached_property
    def seizures(self) -> tuple[Seizure, ...]:
        """In order of onset, which is how they are numbered, from 1."""
        return tuple(sorted(self.marks.seizures, key=lambda s: (s.span, s.origin)))

    @property
    def label(self) -> str:
        """The name for exports. It always says so if the signal is simulated."""
        if not self.as_read.simulated:
            return self.marks.label or "Unlabelled case"
        return f"{self.marks.label} (simulated)" if self.marks.label else "Simulated patient"

    def region(self, *contacts: str) -> Region:
        """Of a contact or, given both of a bipolar pair, of the one that is nearer the SOZ."""
        if not self.marks.soz.isdisjoint(contacts):
            return Region.SOZ
        return Region.OTHER if self.neighbours.isdisjoint(contacts) else Region.NEIGHBOUR

    def marks_on(self, *contacts: str) -> tuple[Mark, ...]:
        """Of a contact or of a bipolar pair, in the order of `Mark`."""
        return tuple(
            mark
            for mark in Mark
            if (
                self.region(*contacts) is Region.NEIGHBOUR
                if mark is Mark.NEIGHBOUR
                else not self.marks.contacts(mark).isdisjoint(contacts)
            )
        )


def first_marks(recording: Recording) -> Marks:
    """The marks that a recording brings with it."""
    sidecar = recording.sidecar
    marks = Marks(soz=sidecar.soz, resected=sidecar.resected, bad=sidecar.bad)
    return marks.adopting(recording.seizures)
