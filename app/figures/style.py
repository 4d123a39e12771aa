"""The look of every figure, and the measuring of its text."""

import logging
import re
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any, NamedTuple

import matplotlib
import matplotlib.style
from matplotlib.font_manager import FontProperties, fontManager
from matplotlib.textpath import text_to_path

from ..analysis.timelines import Ink
from .palette import DASHES, PATTERN_OF, Palette

TITLE, HEADING, BODY, SMALL, TINY = 10.5, 7.5, 7.0, 6.2, 5.0
"""Font sizes in points. Journals accept none under 5."""

_SYMBOLS = "osvDP^X"
_HATCHES = ("", "////", "....", "\\\\\\\\", "xxxx", "----", "+++")

_UNIT = r"(?:m?s|min|h|k?Hz|%|mm|[µm]V|dB|bits?|samples?)(?!\w)"
_WORD = re.compile(rf"(?:\S+(?::| [<=]) (?=[0-9]))?(?:\S*[0-9] {_UNIT}\S*|\S+)")
"""A number stays on one line with its unit, and with the word that names it."""
_LINE_SPACING = 1.3
_WIDER_SCRIPTS = ("Noto Sans CJK SC", "Microsoft YaHei", "Arial Unicode MS", "Droid Sans Fallback")

# Matplotlib keeps its settings and caches in globals, so one thread draws at a time.
_drawing = threading.RLock()

# The fonts for other scripts have no bold, which matplotlib would report for every heading.
logging.getLogger("matplotlib.font_manager").addFilter(lambda r: "font weight" not in str(r.msg))


@contextmanager
def styled(palette: Palette) -> Iterator[None]:
    """Our settings in place of the user's. Needed to draw a figure as well as to build it."""
    with _drawing, matplotlib.style.context(["default", _settings(palette)]):
        yield


def _settings(palette: Palette) -> dict[str, Any]:
    text, muted = palette[Ink.TEXT], palette[Ink.MUTED]
    ticks = {"color": muted, "labelcolor": text, "labelsize": SMALL}
    ticks |= {"major.size": 2.0, "major.width": 0.5, "major.pad": 1.5}
    return {
        "font.family": _families(),
        "font.size": BODY,
        "text.color": text,
        "text.parse_math": False,
        "text.hinting": "no_hinting",
        "figure.facecolor": palette.paper,
        "axes.facecolor": "none",
        "axes.edgecolor": muted,
        "axes.linewidth": 0.5,
        "axes.labelcolor": text,
        "axes.titley": 1.0,  # which spares matplotlib measuring every label to place a title
        "axes.labelpad": 2.5,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.formatter.useoffset": False,
        "axes.formatter.limits": (-4, 5),
        "lines.linewidth": 1.0,
        "hatch.linewidth": 0.4,
        "image.interpolation": "nearest",
        "image.aspect": "auto",
        "svg.fonttype": "none",
        "svg.hashsalt": "ictonet",
        "pdf.fonttype": 42,
        **{f"{axis}tick.{key}": value for axis in "xy" for key, value in ticks.items()},
    }


@cache
def _families() -> list[str]:
    installed = {font.name for font in fontManager.ttflist}
    return ["DejaVu Sans", *(name for name in _WIDER_SCRIPTS if name in installed), "sans-serif"]


class Cues(NamedTuple):
    """What tells an ink from the others without its colour."""

    dashes: Any
    hatch: str
    symbol: str


def cues(ink: Ink, *, alone: bool = False) -> Cues:
    """The same in every figure, except that what is `alone` in its plot is drawn plain."""
    pattern = 0 if alone else PATTERN_OF[ink]
    return Cues(dashes(pattern), _HATCHES[pattern], _SYMBOLS[pattern])


def dashes(index: int) -> Any:
    pattern = DASHES[index % len(DASHES)]
    return (0, pattern) if pattern else "solid"


def line_height(size: float) -> float:
    """In inches, as is every length below."""
    return size * _LINE_SPACING / 72


def text_width(text: str, size: float, *, bold: bool = False) -> float:
    return sum(_advance(character, bold) for character in text) * size / 72


@cache
def _advance(character: str, bold: bool) -> float:
    """In units of the font's size."""
    font = FontProperties(family=_families(), weight="bold" if bold else "normal", size=100)
    with _drawing:
        between, without = (
            text_to_path.get_text_width_height_descent(text, font, ismath=False)[0]
            for text in (f"|{character}|", "||")
        )
    return (between - without) / 100


def wrap(text: str, width: float, size: float, *, bold: bool = False) -> list[str]:
    """Lines that fit a width. A word that is too long on its own is broken."""
    lines: list[str] = []
    for word in _WORD.findall(text):
        if lines and text_width(f"{lines[-1]} {word}", size, bold=bold) <= width:
            lines[-1] += f" {word}"
            continue
        lines.append("")
        for character in word:
            if lines[-1] and text_width(lines[-1] + character, size, bold=bold) > width:
                lines.append("")
            lines[-1] += character
    return lines


def shorten(text: str, width: float, size: float) -> str:
    """Cut in the middle, since a contact's name starts with its side and ends with its number."""
    short, kept = text, len(text)
    while text_width(short, size) > width + 1e-9 and kept > 2:
        kept -= 1
        short = f"{text[: kept // 2]}…{text[kept // 2 - kept :]}"
    return short
