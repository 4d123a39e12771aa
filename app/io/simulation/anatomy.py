"""An implantation for suspected left temporal epilepsy, with any number of contacts."""

import math
from collections.abc import Iterator
from itertools import count
from string import ascii_uppercase
from typing import NamedTuple

import numpy as np

from ...model.electrodes import Electrode, Geometry, Implantation, Position, Shape

SOURCE_ELECTRODE = "LAH"

_SPACING_MM = {Shape.DEPTH: 5.0, Shape.STRIP: 10.0, Shape.GRID: 10.0}
_FEWEST_ON_A_LINE = 3
# The rows and columns of the grid, by the least number of contacts in all.
_GRIDS = {128: (8, 8), 96: (6, 8), 56: (4, 8), 36: (4, 5), 28: (4, 4), 20: (3, 4), 16: (2, 4)}


class _Line(NamedTuple):
    """Contact 1 is at the tip, and the numbers rise along `direction`."""

    name: str
    shape: Shape
    contacts: int
    tip: Position
    direction: Position

    def positions(self, contacts: int) -> list[Position]:
        step = _SPACING_MM[self.shape] * np.array(self.direction) / math.hypot(*self.direction)
        return [tuple(self.tip + k * step) for k in range(contacts)]


# Left or right, then: anterior and posterior hippocampus, temporal pole, temporal base,
# amygdala, orbitofrontal cortex, insula and cingulate gyrus.
_LINES = (
    _Line(SOURCE_ELECTRODE, Shape.DEPTH, 8, (-22, -13, -21), (-1, 0.15, 0.1)),
    _Line("LTP", Shape.STRIP, 4, (-25, 10, -38), (-1, 0.3, 0.45)),
    _Line("LPH", Shape.DEPTH, 8, (-24, -32, -9), (-1, -0.2, 0.1)),
    _Line("LTB", Shape.STRIP, 6, (-17, -20, -33), (-1, -0.5, 0.1)),
    _Line("RAH", Shape.DEPTH, 6, (23, -15, -20), (1, 0.15, 0.2)),
    _Line("LAM", Shape.DEPTH, 8, (-19, -2, -19), (-1, 0.2, 0.15)),
    _Line("LOF", Shape.STRIP, 6, (-8, 44, -20), (-1, -0.3, 0.2)),
    _Line("RPH", Shape.DEPTH, 8, (24, -32, -9), (1, -0.2, 0.1)),
    _Line("RTB", Shape.STRIP, 6, (17, -20, -33), (1, -0.5, 0.1)),
    _Line("LIN", Shape.DEPTH, 10, (-37, 2, -4), (0.15, 0.3, 1)),
    _Line("LCG", Shape.DEPTH, 10, (-5, 24, 28), (-1, 0.2, 0.25)),
    _Line("RAM", Shape.DEPTH, 8, (19, -2, -19), (1, 0.2, 0.15)),
)


def implantation_of(contacts: int) -> Implantation:
    """Coordinates are in millimetres, in a head about the size of the MNI template."""
    parts: list[tuple[str, Geometry, list[Position]]] = []
    rows, columns = next((size for least, size in _GRIDS.items() if contacts >= least), (0, 0))
    if rows:
        parts.append(("G", Geometry(Shape.GRID, columns), _grid(rows, columns)))
    left = contacts - rows * columns
    for line in _lines():
        if not left:
            break
        size = _size(line, left)
        parts.append((line.name, Geometry(line.shape), line.positions(size)))
        left -= size
    electrodes, positions = [], {}
    for name, geometry, places in parts:
        numbers = {f"{name}{number}": number for number in range(1, len(places) + 1)}
        electrodes.append(Electrode.numbered(name, geometry, numbers))
        for contact, (x, y, z) in zip(numbers, places, strict=True):
            positions[contact] = (round(float(x), 1), round(float(y), 1), round(float(z), 1))
    return Implantation(tuple(electrodes), positions)


def _size(line: _Line, left: int) -> int:
    """How many of the contacts that are left go on this line, so that none ends up alone."""
    if line.name == SOURCE_ELECTRODE and 8 <= left < 12:
        return left - 4  # Even a small implantation has a strip.
    if left - line.contacts >= _FEWEST_ON_A_LINE:
        return line.contacts
    # A longer strip would stick out of the head.
    too_long = line.shape is Shape.STRIP and left > max(line.contacts, 5)
    return left - _FEWEST_ON_A_LINE if too_long else left


def _grid(rows: int, columns: int) -> list[Position]:
    """Curved over the left convexity, numbered from front to back and from the top row down."""
    radius = 80
    step = _SPACING_MM[Shape.GRID] / radius
    places = []
    for row in range(rows):
        up = (rows - 1 - row) * step - 0.3
        for column in range(columns):
            forwards = ((columns - 1) / 2 - column) * step / math.cos(up)
            ring = radius * math.cos(up)
            x, y = 12 - ring * math.cos(forwards), -18 + ring * math.sin(forwards)
            places.append((x, y, 10 + radius * math.sin(up)))
    return places


def _lines() -> Iterator[_Line]:
    """The named electrodes, then depth electrodes spread evenly over both hemispheres."""
    yield from _LINES
    for index in count():
        pair, right = divmod(index, 2)
        side = 1 if right else -1
        # A sunflower's spiral fills the side of the head without two entries meeting.
        angle, reach = pair * math.pi * (3 - math.sqrt(5)), math.sqrt((pair * 0.381 + 0.3) % 1)
        y, z = -18 + 58 * reach * math.cos(angle), 28 + 26 * reach * math.sin(angle)
        name = "LR"[right] + "DX"[pair // 26] + ascii_uppercase[pair % 26]
        yield _Line(name, Shape.DEPTH, 10, (side * 6, y, z), (side, (y + 18) / 400, 0.15))
