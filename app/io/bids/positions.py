"""Contact coordinates from a table, as millimetres towards the right, the front and the top."""

import math
import re
from collections.abc import Mapping
from pathlib import Path
from statistics import fmean
from typing import Any

from ...model.electrodes import Position
from ...model.errors import IctonetError
from ..reading import find_file
from .contacts import ContactTable
from .files import read_json

AXIS_COLUMNS = {axis: (f"{axis} mm", f"mni {axis}", f"{axis} mni") for axis in "xyz"}
_MILLIMETRES = {"mm": 1.0, "m": 1000.0, "cm": 10.0}
_IMPLANTATION_SIZE_MM = (1.0, 400.0)
_FORWARD_LEFT_UP_SYSTEMS = {"ctf", "4dbti", "kityokogawa", "eeglab", "eeglab-hj"}


def read_positions(contacts: ContactTable) -> tuple[dict[str, Position], list[str]]:
    """With remarks on what was assumed. `_coordsystem.json` beside the table gives the units."""
    path = contacts.table.path
    points = _points(contacts)
    if not points:
        return {}, []
    system = _coordinate_system(path)
    declared = str(system.get("iEEGCoordinateUnits", "mm"))
    if "pixels" in (declared.casefold(), str(system.get("iEEGCoordinateSystem")).casefold()):
        return {}, [f"The coordinates in {path.name} are pixels of a picture, and were not used."]
    unit = _unit(path, points, declared)
    remarks = []
    if unit != declared:
        remarks.append(
            f"The coordinates in {path.name} were read as {unit}: as {declared} they fit no head."
        )
    scale = _MILLIMETRES[unit]
    points = {name: (x * scale, y * scale, z * scale) for name, (x, y, z) in points.items()}
    points = _towards_right_front_top(points, system)
    if _sides_look_swapped(points):
        remarks.append(
            f"In {path.name}, contacts named L lie to the right of those named R: "
            "check that x increases towards the patient's right."
        )
    return points, remarks


def _points(contacts: ContactTable) -> dict[str, Position]:
    points: dict[str, Position] = {}
    for name, row in contacts.rows:
        x, y, z = (row.number(axis) for axis in AXIS_COLUMNS)
        # The origin stands for "not localised".
        if x is None or y is None or z is None or x == y == z == 0:
            continue
        if points.setdefault(name, (x, y, z)) != (x, y, z):
            raise row.error(f"{name} is given a second, different position")
    return points


def _coordinate_system(table: Path) -> dict[str, Any]:
    base, named = re.subn(r"electrodes\.[a-z]+$", "", table.name, flags=re.IGNORECASE)
    path = find_file(table.parent, f"{base}coordsystem.json") if named else None
    return read_json(path) if path else {}


def _unit(path: Path, points: Mapping[str, Position], declared: str) -> str:
    """The declared unit if it gives the implantation a possible size, else one that does."""
    axes = list(zip(*points.values(), strict=True))
    size = math.dist(list(map(min, axes)), list(map(max, axes))) or math.hypot(*map(max, axes))
    least, most = _IMPLANTATION_SIZE_MM
    for unit in (declared, "mm", "m"):
        if least <= size * _MILLIMETRES.get(unit, 0) <= most:
            return unit
    raise IctonetError(f"the coordinates in {path.name} span {size:.4g}: give them in millimetres")


def _towards_right_front_top(
    points: dict[str, Position], system: Mapping[str, Any]
) -> dict[str, Position]:
    if str(system.get("iEEGCoordinateSystem")).casefold() in _FORWARD_LEFT_UP_SYSTEMS:
        return {name: (-y, x, z) for name, (x, y, z) in points.items()}
    described = str(system.get("iEEGCoordinateSystemDescription"))
    if set(re.findall(r"\b(?:LPS|RAS)\b", described)) == {"LPS"}:
        return {name: (-x, -y, z) for name, (x, y, z) in points.items()}
    return points


def _sides_look_swapped(points: Mapping[str, Position]) -> bool:
    left, right = ([at[0] for name, at in points.items() if name[0] == side] for side in "LR")
    return bool(left and right) and fmean(left) > fmean(right)
