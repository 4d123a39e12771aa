"""Grouping contacts into electrodes, and guessing each electrode's shape."""

import math
import re
from collections.abc import Iterable, Mapping
from statistics import median

from .channels import Channel, Kind, natural_key
from .electrodes import Electrode, Geometry, Implantation, Position, Shape

_LONGEST_STRIP = 8
LONGEST_DEPTH = 18
_WIDEST_GRID = 32
_GRID_COLUMNS = {9: 3, 12: 4, 16: 4, 20: 5, 24: 6, 25: 5, 30: 6, 36: 6, 256: 16}
"""By contact count, for the grids whose rows are not of the usual 8."""
_WIDEST_DEPTH_PITCH_MM = 8.25
"""Halfway between the 3.5 to 6.5 mm of most depth electrodes and the 10 mm of strips."""

_GRID_NAME = re.compile(r"GRID|GITTER|GRILLE|^[LR]?GRD?$")
_LIKELY_GRID_NAME = re.compile(r"^G|G$")
_STRIP_NAME = re.compile(r"STR(IP|EIFEN)?$|^STRIP")
_DEPTH_NAME = re.compile(r"DEP|HIP|AMY|^[LR]?([AMP]?[AH]?D|D[AHMP]|[AMP]H|HC)$|^[LR]H$")


def implant(
    channels: Iterable[Channel],
    positions: Mapping[str, Position],
    geometries: Mapping[str, Geometry],
) -> Implantation:
    """The electrodes of the intracranial channels. A shape not in `geometries` is guessed."""
    groups = _groups(channel for channel in channels if channel.kind is Kind.INTRACRANIAL)
    stereotactic = _is_stereotactic([max(numbers.values()) for numbers in groups.values()])
    electrodes = []
    for name in sorted(groups, key=natural_key):
        numbers = groups[name]
        located = {n: positions[contact] for contact, n in numbers.items() if contact in positions}
        count = max(numbers.values()) + (0 in numbers.values())
        guess = _from_count(name.upper(), count, stereotactic=stereotactic)
        geometry = geometries.get(name) or _from_coordinates(located, guess, name.upper())
        electrodes.append(Electrode.numbered(name, geometry, numbers))
    contacts = {contact for group in groups.values() for contact in group}
    return Implantation(tuple(electrodes), {c: at for c, at in positions.items() if c in contacts})


def _groups(channels: Iterable[Channel]) -> dict[str, dict[str, int]]:
    """Each electrode's contacts and their numbers. A contact without a place stands alone."""
    groups: dict[str, dict[str, int]] = {}
    alone = []
    for channel in channels:
        if channel.number is None or channel.number in groups.get(channel.electrode, {}).values():
            alone.append(channel.name)
        else:
            groups.setdefault(channel.electrode, {})[channel.name] = channel.number
    for name, numbers in groups.items():
        # A high number implies a grid, but one contact is no evidence for it.
        if len(numbers) == 1 and max(numbers.values()) > LONGEST_DEPTH:
            groups[name] = dict.fromkeys(numbers, 1)
    for name in alone:
        groups[f"{name} (single)" if name in groups else name] = {name: 1}
    return groups


def _is_stereotactic(counts: list[int]) -> bool:
    """Whether so many electrodes are too long for strips that the rest are depths too."""
    depths = sum(_LONGEST_STRIP < count <= LONGEST_DEPTH for count in counts)
    return depths >= max(2, len(counts) / 3) and max(counts) <= LONGEST_DEPTH + 2


def _from_count(name: str, count: int, *, stereotactic: bool) -> Geometry:
    grid = Geometry(Shape.GRID, _GRID_COLUMNS.get(count, 8))
    if _GRID_NAME.search(name) and count > _LONGEST_STRIP:
        return grid
    if _STRIP_NAME.search(name):
        return Geometry(Shape.STRIP)
    if stereotactic or (_DEPTH_NAME.search(name) and count <= LONGEST_DEPTH):
        return Geometry(Shape.DEPTH)
    if count > LONGEST_DEPTH or (count == 16 and _LIKELY_GRID_NAME.search(name)):
        return grid
    return Geometry(Shape.DEPTH if count > _LONGEST_STRIP else Shape.STRIP)


def _from_coordinates(located: Mapping[int, Position], guess: Geometry, name: str) -> Geometry:
    """On a grid the contact one row on is as near as the next one. In a line it never is."""
    pitch = _distance(located, 1, pairs=1)
    if not 0 < pitch < math.inf:
        return guess
    apart = {step: _distance(located, step, pairs=2) for step in range(2, _WIDEST_GRID + 1)}
    columns = min(apart, key=apart.__getitem__)
    if apart[columns] < 1.3 * pitch:
        return Geometry(Shape.GRID, columns)
    if guess.shape is Shape.GRID and max(located) - min(located) < LONGEST_DEPTH - 3:
        return guess  # What is located may be a single row.
    if guess.shape is Shape.GRID and not _is_line(located, pitch):
        return guess
    if _STRIP_NAME.search(name):
        return Geometry(Shape.STRIP)
    deep = pitch < _WIDEST_DEPTH_PITCH_MM or guess.shape is Shape.DEPTH
    return Geometry(Shape.DEPTH if deep else Shape.STRIP)


def _distance(located: Mapping[int, Position], step: int, *, pairs: int) -> float:
    """The usual distance between contacts so many numbers apart; infinite with fewer `pairs`."""
    known = [math.dist(at, located[n + step]) for n, at in located.items() if n + step in located]
    return median(known) if len(known) >= pairs else math.inf


def _is_line(located: Mapping[int, Position], pitch: float) -> bool:
    first, last = min(located), max(located)
    return math.dist(located[first], located[last]) > 0.6 * pitch * (last - first)
