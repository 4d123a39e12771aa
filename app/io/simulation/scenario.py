"""What is to be simulated, and the truth against which a method can be checked."""

import math
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from numbers import Integral

import numpy as np

from ...model.arrays import Floats
from ...model.clock import Clock
from ...model.electrodes import Implantation
from ...model.errors import IctonetError
from ...model.events import Seizure, Span
from .anatomy import SOURCE_ELECTRODE, implantation_of

ECG = "ECG"
MAINS_HZ = 50
CLOCK = Clock(datetime(1985, 1, 1, 20), dated=False)
SECONDS_PER_SEIZURE = 20
"""The least length of recording that each seizure needs."""

_LIMITS = {"contacts": (3, 1024), "rate": (128, 8192), "seizures": (0, 10_000)}
_MOST_HOURS = 90 * 24
_RESECTION_MM = 26


@dataclass(frozen=True)
class Scenario:
    """Equal scenarios give equal recordings."""

    contacts: int = 64
    hours: float = 0.25
    """Gaps counted. Rounded to whole seconds."""
    rate: int = 512
    seizures: int = 3
    seed: int = 0
    gaps: int | None = None
    """By default none under three hours, and about three a day."""

    def __post_init__(self) -> None:
        for name, (least, most) in _LIMITS.items():
            _check_whole(name, getattr(self, name), least, most)
        _check_whole("seed", self.seed, 0, 2**64 - 1)
        _check_whole("gaps", self.gaps or 0, 0, 10_000)
        if not 0.5 < self.hours * 3600 <= _MOST_HOURS * 3600:
            raise IctonetError(
                f"hours must be between one second and {_MOST_HOURS} (90 days), not {self.hours:g}"
            )
        if self.seizures * SECONDS_PER_SEIZURE > self.duration:
            raise IctonetError(
                f"{self.duration} s is too short: each seizure needs {SECONDS_PER_SEIZURE} s of "
                "recording, so ask for more hours or fewer seizures"
            )
        if any(segment.duration <= 0 for segment in self.segments):
            raise IctonetError(f"{self.duration} s is too short for {self.gaps} gaps")

    @property
    def duration(self) -> int:
        """In seconds."""
        return round(self.hours * 3600)

    @cached_property
    def implantation(self) -> Implantation:
        return implantation_of(self.contacts)

    @property
    def names(self) -> tuple[str, ...]:
        """The contacts in the file's order. The ECG channel follows them."""
        return self.implantation.contacts

    @cached_property
    def source(self) -> tuple[str, ...]:
        """The contacts at which every seizure starts, and which drive the others."""
        line = next(e.contacts for e in self.implantation.electrodes if e.name == SOURCE_ELECTRODE)
        first = int(self.random("source").integers(2))
        return line[first : first + min(len(line) // 2, 3)]

    @cached_property
    def resected(self) -> tuple[str, ...]:
        """What a surgeon might remove: the source and the tissue around it."""
        near = self.mm_from_source <= _RESECTION_MM
        return tuple(name for name, inside in zip(self.names, near, strict=True) if inside)

    @cached_property
    def positions(self) -> Floats:
        """Contacts x 3, in millimetres."""
        return np.array([self.implantation.positions[name] for name in self.names])

    @cached_property
    def mm_from_source(self) -> Floats:
        source = np.array([self.implantation.positions[name] for name in self.source])
        return np.linalg.norm(self.positions[:, None] - source, axis=2).min(axis=1)

    @cached_property
    def events(self) -> tuple[Seizure, ...]:
        """The seizures, one in each equal share of the recording."""
        random = self.random("events")
        share = self.duration / max(self.seizures, 1)
        events = []
        for index in range(self.seizures):
            onset = (index + random.uniform(0.42, 0.54)) * share
            length = min(random.uniform(55, 85), random.uniform(0.26, 0.32) * share)
            events.append(Seizure(round(onset, 2), round(onset + length, 2)))
        return tuple(events)

    @cached_property
    def segments(self) -> tuple[Span, ...]:
        """The stretches with signal, in whole seconds. Gaps keep clear of the seizures."""
        random = self.random("gaps")
        by_default = 0 if self.hours < 3 else 2 + int(self.hours // 24) + int(self.hours // 48) * 4
        wanted = by_default if self.gaps is None else self.gaps
        times = [0, *(time for event in self.events for time in event.span), self.duration]
        quiet = [Span(*times[k : k + 2]) for k in range(0, len(times), 2)]
        shares = np.bincount(np.arange(wanted) * len(quiet) // max(wanted, 1), minlength=len(quiet))
        edges = [0]
        for stretch, number in zip(quiet, shares, strict=True):
            for index in range(number):
                room = stretch.duration / number
                start = math.ceil(stretch.start + (index + random.uniform(0.35, 0.45)) * room)
                edges += [start, start + math.ceil(min(random.uniform(120, 900), 0.15 * room))]
        edges.append(self.duration)
        return tuple(Span(*edges[k : k + 2]) for k in range(0, len(edges), 2))

    def random(self, purpose: str, index: int = 0) -> np.random.Generator:
        """A stream of its own for each purpose."""
        return np.random.default_rng([index, *purpose.encode(), self.seed])


def _check_whole(name: str, value: object, least: int, most: int) -> None:
    if not (isinstance(value, Integral) and least <= int(value) <= most):
        raise IctonetError(f"{name} must be a whole number from {least} to {most}, not {value}")
