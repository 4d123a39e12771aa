"""The colours of the window and of figures. Free of matplotlib and Qt, so both can use it.

Hues are from Okabe and Ito's set, which colour-blind readers can tell apart.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ..analysis.timelines import SERIES_INKS, Ink
from ..model.arrays import Floats

SEQUENTIAL = "viridis"
DIVERGING = "RdBu_r"

DASHES = ((), (4, 1.5), (1, 1.5), (6, 1.5, 1, 1.5), (2.5, 1.5), (8, 2), (3, 1, 1, 1, 1, 1))
"""On and off lengths, in line widths. The first is a solid line."""

PATTERN_OF: Mapping[Ink, int] = {
    **dict.fromkeys(Ink, 0),
    **{ink: place for place, ink in enumerate((*SERIES_INKS, Ink.MUTED))},
    Ink.NEIGHBOUR: 1,
    Ink.OTHER: 2,
    Ink.IN: 1,
    Ink.TOTAL: 5,
}
"""Which dash, hatch and symbol go with an ink, so that colour is never the only cue.

Inks that can meet in one plot differ in it.
"""

DASH_OF = {ink: DASHES[pattern] for ink, pattern in PATTERN_OF.items()}


@dataclass(frozen=True)
class Palette:
    dark: bool
    paper: str
    panel: str
    rule: str
    trace: str
    accent: str
    """The cursor and the selection."""
    night: str
    inks: Mapping[Ink, str]

    def __getitem__(self, ink: Ink) -> str:
        return self.inks[ink]


def _inks(*, text: str, muted: str, hues: Mapping[str, str]) -> dict[Ink, str]:
    return {
        Ink.TEXT: text,
        Ink.MUTED: muted,
        Ink.SOZ: hues["vermilion"],
        Ink.NEIGHBOUR: hues["orange"],
        Ink.OTHER: hues["blue"],
        Ink.RESECTED: hues["green"],
        Ink.BAD: muted,
        Ink.SEIZURE: hues["purple"],
        Ink.IN: hues["sky"],
        Ink.OUT: hues["vermilion"],
        Ink.TOTAL: text,
        Ink.FIRST: hues["vermilion"],
        Ink.SECOND: hues["orange"],
        Ink.THIRD: hues["purple"],
        Ink.FOURTH: hues["green"],
        Ink.FIFTH: hues["sky"],
        Ink.SIXTH: hues["blue"],
    }


LIGHT = Palette(
    dark=False,
    paper="#ffffff",
    panel="#f1f3f6",
    rule="#d3d8df",
    trace="#1c2733",
    accent="#1565d8",
    night="#dde3f2",
    inks=_inks(
        text="#1c2733",
        muted="#6b7683",
        hues={
            "vermilion": "#d55e00",
            "orange": "#e69f00",
            "blue": "#0072b2",
            "green": "#009e73",
            "purple": "#b8548c",
            "sky": "#3fa4dd",
        },
    ),
)

DARK = Palette(
    dark=True,
    paper="#14181d",
    panel="#20262e",
    rule="#39424d",
    trace="#d5dde6",
    accent="#6cb2ff",
    night="#262f4d",
    inks=_inks(
        text="#e4e9ef",
        muted="#93a0ae",
        hues={
            "vermilion": "#ff7a33",
            "orange": "#f2c14e",
            "blue": "#3f93d6",
            "green": "#2cc79a",
            "purple": "#e08fbd",
            "sky": "#8ad1fa",
        },
    ),
)


def colour_limits(values: Floats, *, signed: bool) -> tuple[float, float]:
    """The range of a colour scale. Beyond it lie only the most extreme values, if any."""
    finite = values[np.isfinite(values)]
    if not finite.size:
        return (-1.0, 1.0) if signed else (0.0, 1.0)
    finite = finite[:: max(finite.size // 200_000, 1) | 1]
    if signed:
        reach = float(np.percentile(np.abs(finite), 99.9)) or 1.0
        return -reach, reach
    low, high = (float(edge) for edge in np.percentile(finite, (0.1, 99.9)))
    return (low, high) if high > low else (low, low + 1.0)
