"""Electrodes, the contacts on them, and which contacts lie next to which."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

Position = tuple[float, float, float]
"""Millimetres towards the right, the front and the top of the head."""


class Shape(StrEnum):
    DEPTH = "depth"
    STRIP = "strip"
    GRID = "grid"


class Geometry(NamedTuple):
    shape: Shape
    columns: int = 0
    """Consecutive contacts in each row of a grid."""


@dataclass(frozen=True)
class Electrode:
    name: str
    geometry: Geometry
    cells: Mapping[str, tuple[int, int]]
    """Each contact's row and column, in order of contact number. A missing one leaves a hole."""

    @classmethod
    def numbered(cls, name: str, geometry: Geometry, numbers: Mapping[str, int]) -> "Electrode":
        """From each contact's number, which counts from 1 unless there is a contact 0."""
        first = min(1, *numbers.values())
        width = geometry.columns if geometry.shape is Shape.GRID else 0
        cells = {
            contact: divmod(number - first, width) if width else (0, number - first)
            for contact, number in sorted(numbers.items(), key=lambda item: item[1])
        }
        return cls(name, geometry, cells)

    @property
    def contacts(self) -> tuple[str, ...]:
        return tuple(self.cells)

    def steps(self, a: str, b: str) -> int:
        """The number of steps along rows and columns from one contact to another."""
        (row_a, column_a), (row_b, column_b) = self.cells[a], self.cells[b]
        return abs(row_a - row_b) + abs(column_a - column_b)


@dataclass(frozen=True)
class Implantation:
    electrodes: tuple[Electrode, ...]
    positions: Mapping[str, Position] = field(default_factory=dict)

    @cached_property
    def electrode_of(self) -> dict[str, Electrode]:
        return {contact: electrode for electrode in self.electrodes for contact in electrode.cells}

    @property
    def contacts(self) -> tuple[str, ...]:
        """By electrode, then by number: the order of every view."""
        return tuple(self.electrode_of)

    def neighbours(self, contacts: Iterable[str], steps: int) -> frozenset[str]:
        """The other contacts within so many steps of any of these, on the same electrode."""
        given = self.electrode_of.keys() & set(contacts)
        near = {
            other
            for contact in given
            for other in self.electrode_of[contact].cells
            if self.electrode_of[contact].steps(contact, other) <= steps
        }
        return frozenset(near - given)

    def steps(self, a: str, b: str) -> int | None:
        """None for contacts of different electrodes."""
        electrode = self.electrode_of[a]
        return electrode.steps(a, b) if b in electrode.cells else None

    def distance_mm(self, a: str, b: str) -> float | None:
        """None without coordinates for both."""
        if a in self.positions and b in self.positions:
            return math.dist(self.positions[a], self.positions[b])
        return None
