"""How marks look in figures. Each has a shape of its own as well as a colour."""

from collections.abc import Iterable
from functools import partial
from typing import Any

from matplotlib.lines import Line2D

from ..analysis.timelines import Ink
from ..model.marks import Mark
from .keys import Entry
from .palette import Palette

_LOOKS = {
    Mark.SOZ: ("o", Ink.SOZ, "Marked SOZ"),
    Mark.NEIGHBOUR: ("D", Ink.NEIGHBOUR, "Neighbour"),
    Mark.RESECTED: ("s", Ink.RESECTED, "Resected"),
    Mark.BAD: ("x", Ink.BAD, "Bad"),
}


def glyph(mark: Mark, size: float, palette: Palette) -> dict[str, Any]:
    """Line properties for a mark's symbol, `size` points across."""
    symbol, ink, _ = _LOOKS[mark]
    return {
        "linestyle": "none",
        "marker": symbol,
        "markersize": size * (0.75 if mark is Mark.NEIGHBOUR else 1),
        "markeredgecolor": palette[ink],
        "markeredgewidth": min(max(size / 7, 0.45), 1.0),
        "markerfacecolor": palette[ink] if mark is Mark.SOZ else "none",
    }


def mark_entries(shown: Iterable[Mark]) -> list[Entry]:
    def handle(mark: Mark, palette: Palette) -> Line2D:
        return Line2D([], [], **glyph(mark, 5, palette))

    present = set(shown)
    return [Entry(look[2], partial(handle, m)) for m, look in _LOOKS.items() if m in present]
