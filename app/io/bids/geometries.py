"""Electrode shapes, as far as the sidecars state them. The rest are guessed elsewhere."""

import re
from collections.abc import Iterable, Mapping, Sequence

from ...model.channels import Channel
from ...model.electrodes import Electrode, Geometry, Position, Shape
from ...model.names import name_key
from ...model.shapes import LONGEST_DEPTH, implant
from ..tables import Row

_DIMENSION = re.compile(r"([1-9][0-9]?) ?[x×:] ?([1-9][0-9]?)", re.IGNORECASE)
_GROUP = re.compile(r"([^;,\[\]]+)\[([^\]]+)\]")


def stated_geometries(
    channels: Sequence[Channel],
    rows: Iterable[tuple[str, Row]],
    positions: Mapping[str, Position],
    groups: str = "",
) -> dict[str, Geometry]:
    """From `type`, `group` and `dimension` cells, and a list of groups like `Gr[4x5];St[1x6]`."""
    guessed = implant(channels, positions, {})
    words: dict[str, set[str]] = {}
    dimensions = {name_key(name): size for name, size in _GROUP.findall(groups)}
    for name, row in rows:
        if name in guessed.electrode_of:
            electrode = guessed.electrode_of[name].name
            said = f"{row.text('type')} {row.text('group')}".casefold()
            words.setdefault(electrode, set()).update(said.split())
            if dimension := row.text("dimension"):
                dimensions[name_key(electrode)] = dimension
    # Converters give one type to a whole recording, so ECOG rules out depth only beside SEEG.
    if not any("seeg" in own for own in words.values()):
        words = {electrode: own - {"ecog"} for electrode, own in words.items()}
    found = {
        e.name: _geometry(
            e, positions, words.get(e.name, set()), dimensions.get(name_key(e.name), "")
        )
        for e in guessed.electrodes
    }
    return {name: geometry for name, geometry in found.items() if geometry}


def _geometry(
    guessed: Electrode, positions: Mapping[str, Position], words: set[str], dimension: str
) -> Geometry | None:
    guess, contacts = guessed.geometry, guessed.cells.keys()
    sides = sorted(map(int, match.groups())) if (match := _DIMENSION.search(dimension)) else []
    if sides and sides[0] > 1:
        # The dimension does not say along which side the numbers run, but coordinates do.
        measured = guess.columns in sides and contacts <= positions.keys()
        return guess if measured else Geometry(Shape.GRID, sides[1])
    if "depth" in words:
        return Geometry(Shape.DEPTH)
    if "strip" in words:
        return Geometry(Shape.STRIP)
    if "grid" in words and not sides:
        return guess if guess.shape is Shape.GRID else None
    if words & {"seeg", "dbs"} and (sides or len(contacts) <= LONGEST_DEPTH):
        return Geometry(Shape.DEPTH)
    if (sides and guess.shape is Shape.GRID) or ("ecog" in words and guess.shape is Shape.DEPTH):
        return Geometry(Shape.STRIP)
    return None
