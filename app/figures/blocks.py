"""Laying a figure out in inches: blocks that know their height, stacked and set side by side.

Sizes are known before anything is drawn. So labels can be thinned to the room that there is,
and a report can be broken into pages without drawing it twice.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.text import Text
from matplotlib.transforms import Affine2D

from ..analysis.timelines import Ink
from .page import Page
from .palette import Palette
from .style import BODY, line_height, styled, wrap

MARGIN = 0.1
GUTTER = 0.16


class Box(NamedTuple):
    """Inches from the sheet's top left corner."""

    left: float
    top: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.left + self.width

    @property
    def bottom(self) -> float:
        return self.top + self.height

    def inset(self, left: float = 0, top: float = 0, right: float = 0, bottom: float = 0) -> "Box":
        width, height = self.width - left - right, self.height - top - bottom
        return Box(self.left + left, self.top + top, max(width, 0.05), max(height, 0.05))


class Sheet(Figure):
    """A figure that is addressed in inches from its top left corner."""

    def __init__(self, width: float, height: float, dpi: float, palette: Palette) -> None:
        super().__init__(figsize=(width, height), dpi=dpi)
        FigureCanvasAgg(self)
        self.palette = palette
        self.inches = Affine2D().scale(1 / width, -1 / height).translate(0, 1) + self.transFigure

    def axes_at(self, box: Box) -> Axes:
        width, height = self.get_size_inches()
        left, bottom = box.left / width, 1 - box.bottom / height
        return self.add_axes((left, bottom, box.width / width, box.height / height))

    def write(self, x: float, top: float, text: str, size: float = BODY, **style: Any) -> Text:
        """One line of text that takes up `line_height(size)` below `top`."""
        return self.text(x, top + size / 72, text, size=size, transform=self.inches, **style)

    def rule(self, left: float, right: float, y: float, colour: str) -> None:
        self.add_artist(Line2D([left, right], [y, y], c=colour, lw=0.5, transform=self.inches))


@dataclass(frozen=True)
class Block:
    """Something to draw, made for a known width."""

    height: float
    paint: Callable[[Sheet, Box], object]
    give: float = 0.0
    """How much of its height it can do without. Blocks also grow in proportion to this."""

    @property
    def least(self) -> float:
        return self.height - self.give


def space(height: float) -> Block:
    return Block(height, lambda sheet, box: None)


def paragraph(
    text: str, width: float, size: float = BODY, *, bold: bool = False, ink: Ink = Ink.TEXT
) -> Block:
    lines, step = wrap(text, width, size, bold=bold), line_height(size)

    def paint(sheet: Sheet, box: Box) -> None:
        style = {"color": sheet.palette[ink], "weight": "bold" if bold else "normal"}
        for number, line in enumerate(lines):
            sheet.write(box.left, box.top + number * step, line, size, **style)

    return Block(len(lines) * step, paint)


def bullet(text: str, width: float, size: float = BODY, ink: Ink = Ink.TEXT) -> Block:
    indent = 0.12
    parts = [paragraph("•", indent, size, ink=ink), paragraph(text, width - indent, size, ink=ink)]
    return beside(parts, [indent, width - indent], gap=0)


def stack(blocks: Sequence[Block], gap: float = 0.0) -> Block:
    """One above the other. Empty blocks take no room."""
    blocks = [block for block in blocks if block.height]
    height = sum(block.height for block in blocks) + gap * max(len(blocks) - 1, 0)
    give = sum(block.give for block in blocks)

    def paint(sheet: Sheet, box: Box) -> None:
        top = box.top
        for block in blocks:
            own = block.height + ((box.height - height) * block.give / give if give else 0)
            block.paint(sheet, Box(box.left, top, box.width, own))
            top += own + gap

    return Block(height, paint, give)


def beside(blocks: Sequence[Block], widths: Sequence[float], gap: float = GUTTER) -> Block:
    height = max(block.height for block in blocks)

    def paint(sheet: Sheet, box: Box) -> None:
        left = box.left
        for block, width in zip(blocks, widths, strict=True):
            block.paint(sheet, Box(left, box.top, width, box.height))
            left += width + gap

    return Block(height, paint, height - max(block.least for block in blocks))


def share(width: float, weights: Sequence[float]) -> list[float]:
    """The widths of blocks that are to stand side by side."""
    free = width - GUTTER * (len(weights) - 1)
    return [free * weight / sum(weights) for weight in weights]


def draw(build: Callable[[float], Block], page: Page) -> Sheet:
    """A figure of one block, which `build` makes for the width that it is given."""
    with styled(page.palette):
        block = build(page.width - 2 * MARGIN)
        inner = block.height if page.height is None else max(page.height - 2 * MARGIN, block.least)
        sheet = Sheet(page.width, inner + 2 * MARGIN, page.dpi, page.palette)
        block.paint(sheet, Box(MARGIN, MARGIN, page.width - 2 * MARGIN, inner))
    return sheet
