"""Where each contact is drawn on a flat page: in a diagram, or projected from coordinates."""

import math
from dataclasses import dataclass
from enum import StrEnum

from .electrodes import Electrode, Implantation

Point = tuple[float, float]
"""Rightwards and downwards."""

_TITLE_HEIGHT = 0.75
_GAP = 0.45


class Projection(StrEnum):
    DIAGRAM = "Diagram"
    AXIAL = "Axial"
    CORONAL = "Coronal"
    SAGITTAL = "Sagittal"


@dataclass(frozen=True)
class Layout:
    """One unit is the room that a contact needs. Everything lies within `size`, from (0, 0)."""

    points: dict[str, Point]
    titles: dict[str, Point]
    """For each electrode's name, the left end of the line of text, at half its height."""
    size: Point
    sides: tuple[str, str, str, str] | None = None
    """The anatomical directions at the left, right, top and bottom."""


def lay_out(implantation: Implantation, projection: Projection, aspect: float = 1.0) -> Layout:
    """A diagram is packed to suit `aspect`, the page's width over its height.

    A projection leaves out the contacts without coordinates.
    """
    if projection is not Projection.DIAGRAM and implantation.positions:
        return _project(implantation, projection)
    widest = max((_extent(electrode)[0] for electrode in implantation.electrodes), default=1)
    options = (_pack(implantation, widest + extra) for extra in range(0, 64, 2))
    return min(options, key=lambda layout: max(layout.size[0] / aspect, layout.size[1]))


def _corner(electrode: Electrode) -> tuple[int, int]:
    rows, columns = zip(*electrode.cells.values(), strict=True)
    return min(rows), min(columns)


def _extent(electrode: Electrode) -> Point:
    top, left = _corner(electrode)
    rows, columns = zip(*electrode.cells.values(), strict=True)
    title_width = 0.4 * len(electrode.name)
    return max(max(columns) - left + 1, title_width), max(rows) - top + 1 + _TITLE_HEIGHT


def _pack(implantation: Implantation, width: float) -> Layout:
    """Put each electrode in turn at the highest free place, then the leftmost."""
    points, titles = {}, {}
    placed: list[tuple[float, float, float]] = []  # left, right, bottom
    for electrode in implantation.electrodes:
        wide, high = _extent(electrode)
        lefts = {0.0} | {right + 2 * _GAP for _, right, _ in placed}
        y, x = min(
            (max((b + _GAP for a, r, b in placed if a < x + wide + _GAP and x < r), default=0.0), x)
            for x in lefts
            if x + wide <= width
        )
        placed.append((x, x + wide, y + high))
        titles[electrode.name] = (x + 0.08, y + _TITLE_HEIGHT / 2)
        top, left = _corner(electrode)
        for contact, (row, column) in electrode.cells.items():
            points[contact] = (x + column - left + 0.5, y + _TITLE_HEIGHT + row - top + 0.5)
    size = (max((p[1] for p in placed), default=1), max((p[2] for p in placed), default=1))
    return Layout(points, titles, size)


def _project(implantation: Implantation, projection: Projection) -> Layout:
    # The patient's left is on the left, as a surgeon sees it from above or behind.
    across, sign, down, sides = {
        Projection.AXIAL: (0, 1, 1, ("Left", "Right", "Anterior", "Posterior")),
        Projection.CORONAL: (0, 1, 2, ("Left", "Right", "Superior", "Inferior")),
        Projection.SAGITTAL: (1, -1, 2, ("Anterior", "Posterior", "Superior", "Inferior")),
    }[projection]
    flat = {c: (sign * at[across], -at[down]) for c, at in implantation.positions.items()}
    xs, ys = zip(*flat.values(), strict=True)
    unit = max(max(xs) - min(xs), max(ys) - min(ys), 1e-9) / 22
    longest_name = max(len(electrode.name) for electrode in implantation.electrodes)
    margin = max(2.0, 0.7 + 0.4 * longest_name)
    points = {
        contact: ((x - min(xs)) / unit + margin, (y - min(ys)) / unit + margin)
        for contact, (x, y) in flat.items()
    }
    size = ((max(xs) - min(xs)) / unit + 2 * margin, (max(ys) - min(ys)) / unit + 2 * margin)
    titles: dict[str, Point] = {}
    for electrode in implantation.electrodes:
        if own := [points[contact] for contact in electrode.cells if contact in points]:
            crowd = [*points.values(), *titles.values()]
            titles[electrode.name] = _free_spot(own, crowd, 0.4 * len(electrode.name))
    return Layout(points, titles, size, sides)


def _free_spot(own: list[Point], crowd: list[Point], width: float) -> Point:
    """The place beside an electrode's first or last contact that is farthest from all else."""
    offsets = ((0, -0.95), (0, 0.95), (-0.6 - width / 2, 0), (0.6 + width / 2, 0))
    spots = [(x + dx, y + dy) for x, y in (own[0], own[-1]) for dx, dy in offsets]
    x, y = max(spots, key=lambda spot: min(math.dist(spot, other) for other in crowd))
    return x - width / 2, y
