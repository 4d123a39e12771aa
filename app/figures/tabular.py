"""Tables set in type: rules above and below the head, numbers to the right."""

import math
import re
from collections.abc import Sequence
from numbers import Integral, Real
from typing import Any

from matplotlib.patches import Rectangle

from ..analysis.summary import Cell, Table
from ..analysis.timelines import Ink
from .blocks import Block, Box, Sheet, paragraph, stack
from .style import SMALL, line_height, text_width, wrap

_NUMBER = re.compile(r"[0-9.e+−–<()% ]*")
_PAD = 0.05
_LINE = line_height(SMALL)
_AIR = 0.025
_NARROWEST_TEXT = 1.0


def cell_text(cell: Cell) -> str:
    if isinstance(cell, str):
        return cell
    if cell is None or (isinstance(cell, Real) and math.isnan(cell)):
        return "–"
    if not isinstance(cell, Real) or isinstance(cell, bool):
        return "yes" if cell else "no"
    whole = isinstance(cell, Integral) or abs(cell) >= 1000
    return (f"{cell:.0f}" if whole else f"{cell:.3g}").replace("-", "−")


def table_block(table: Table, width: float) -> Block:
    return stack(table_parts(table, width), gap=0.1)


def table_parts(
    table: Table, width: float, tallest: float = math.inf, taken: float = 0
) -> list[Block]:
    """Cut between rows to fit a height, and between columns to fit the width.

    Each part repeats the head and the first column. So much of the first page is already `taken`.
    """
    if not table.rows:
        return [paragraph("No rows.", width, SMALL, ink=Ink.MUTED)]
    head = [column.replace("_", " ") for column in table.columns]
    body = [[cell_text(cell) for cell in row] for row in table.rows]
    numeric = [all(map(_NUMBER.fullmatch, column)) for column in zip(*body, strict=True)]
    needs = [_needs(*pair) for pair in zip(head, zip(*body, strict=True), strict=True)]
    parts: list[Block] = []
    for columns in _column_groups([least for least, _ in needs], width):
        widths = _widths([needs[column] for column in columns], width)
        right = [numeric[column] for column in columns]
        top = _row([head[column] for column in columns], widths, right, head=True)
        rows = [top]
        for number, texts in enumerate(body):
            row = _row([texts[column] for column in columns], widths, right, shaded=number % 2 == 1)
            room = tallest if parts else tallest - taken
            if len(rows) > 1 and sum(block.height for block in (*rows, row)) > room:
                parts.append(stack(rows))
                rows = [top]
            rows.append(row)
        parts.append(stack(rows))
    return parts


def _needs(head: str, texts: Sequence[str]) -> tuple[float, float]:
    """A column's least width, and that at which nothing in it wraps."""
    word = max((text_width(word, SMALL, bold=True) for word in head.split()), default=0)
    body = max(text_width(text, SMALL) for text in texts)
    whole = text_width(head, SMALL, bold=True)
    least = max(word, whole / 3, min(body, _NARROWEST_TEXT))
    return least + 2.1 * _PAD, max(body, whole) + 2.1 * _PAD


def _column_groups(least: Sequence[float], width: float) -> list[list[int]]:
    groups = [[0]]
    for column in range(1, len(least)):
        if len(groups[-1]) > 1 and sum(least[c] for c in (*groups[-1], column)) > width:
            groups.append([0])
        groups[-1].append(column)
    return groups


def _widths(needs: Sequence[tuple[float, float]], width: float) -> list[float]:
    least, ample = (sum(column) for column in zip(*needs, strict=True))
    if ample <= width:
        return [most + min((width - ample) / len(needs), 0.35) for _, most in needs]
    if least >= width:
        return [own * width / least for own, _ in needs]
    return [own + (most - own) * (width - least) / (ample - least) for own, most in needs]


def _row(
    texts: Sequence[str],
    widths: Sequence[float],
    right: Sequence[bool],
    *,
    head: bool = False,
    shaded: bool = False,
) -> Block:
    pairs = zip(texts, widths, strict=True)
    cells = [wrap(text, width - 2 * _PAD, SMALL, bold=head) for text, width in pairs]
    height = max(1, *map(len, cells)) * _LINE + _AIR * (2 if head else 1)

    def paint(sheet: Sheet, box: Box) -> None:
        left, total = box.left, sum(widths)
        if head:
            for y in (box.top, box.top + height):
                sheet.rule(left, left + total, y, sheet.palette[Ink.MUTED])
        if shaded:
            look: dict[str, Any] = {
                "color": sheet.palette.panel,
                "linewidth": 0,
                "transform": sheet.inches,
            }
            sheet.add_artist(Rectangle((left, box.top), total, height, **look))
        for lines, width, to_right in zip(cells, widths, right, strict=True):
            x, align = (left + width - _PAD, "right") if to_right else (left + _PAD, "left")
            for number, line in enumerate(lines):
                top = box.top + _AIR * (1 if head else 0.5) + number * _LINE
                sheet.write(x, top, line, SMALL, ha=align, weight="bold" if head else "normal")
            left += width

    return Block(height, paint)
