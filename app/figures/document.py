"""A PDF of many pages: sections of blocks, broken into numbered A4 pages."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from matplotlib.backends.backend_pdf import PdfPages

from ..analysis.batch import Report
from ..analysis.summary import Table
from ..analysis.timelines import Ink
from ..io.atomic import replacing
from .blocks import Block, Box, Sheet, paragraph, space, stack
from .palette import LIGHT
from .saving import MAKER, METADATA
from .style import BODY, HEADING, SMALL, TITLE, line_height, shorten, styled
from .tabular import table_parts

NOTICE = "Ictonet is a research tool, not a medical device."

_PAPER = (8.27, 11.69)
_TYPE_AREA = Box(0.535, 0.72, 7.2, 10.3)
_DPI = 200
_GAP = 0.03
_HEADING_SIZE = 13
_USUAL_SQUEEZE = 0.6
"""The share of its give that a figure yields to stay on the page with what comes before it."""

WIDTH = _TYPE_AREA.width
"""Make blocks for this width, in inches."""


class Section(NamedTuple):
    title: str
    blocks: Sequence[Block]
    """A page may break between any two. A section without blocks is left out."""
    new_page: bool = False


def spaced(block: Block) -> Block:
    """With the room below it that parts one figure from the next."""
    return stack([block, space(0.2)])


def titled_table(table: Table, taken: float = 0) -> list[Block]:
    """Cut into pages, of the first of which so many inches are `taken`."""
    title = paragraph(table.title, WIDTH, HEADING + 0.5, bold=True)
    first, *rest = table_parts(table, WIDTH, _TYPE_AREA.height - 1, taken)
    return [spaced(part) for part in (stack([title, first], gap=0.04), *rest)]


def write_document(
    path: Path, label: str, sections: Iterable[Section], report: Report = lambda done, total: None
) -> None:
    """`label` heads every page, and a list of contents closes the first section.

    To cancel, raise from `report`: an existing file then stays as it was.
    """
    first, *rest = (section for section in sections if section.blocks)
    starts: dict[str, int] = {}
    contents = _contents([section.title for section in rest], starts)
    pages = list(_paginate([first._replace(blocks=[*first.blocks, contents]), *rest], starts))
    with replacing(path) as temporary, temporary.open("wb") as file:
        pdf = PdfPages(file, metadata=METADATA["pdf"])
        for number, (running_title, blocks) in enumerate(pages, start=1):
            report(number - 1, len(pages))
            # Page by page, so that the window's own figures need not wait for the whole report.
            with styled(LIGHT):
                sheet = _page(stack(blocks, _GAP), (label, running_title), (number, len(pages)))
                pdf.savefig(sheet, dpi=_DPI)
        with styled(LIGHT):
            pdf.close()
        report(len(pages), len(pages))


def _paginate(
    sections: Iterable[Section], starts: dict[str, int]
) -> Iterator[tuple[str, list[Block]]]:
    """Each page's blocks, with the title of the section that it opens in. Fills in `starts`."""
    title, page, used = "", list[Block](), 0.0
    number = 1
    for section in sections:
        for index, block in enumerate(section.blocks):
            if index == 0:
                block = stack([_heading(section.title), block])
            needed = block.height - _USUAL_SQUEEZE * block.give + _GAP
            if page and (used + needed > _TYPE_AREA.height or (index == 0 and section.new_page)):
                yield title, page
                page, used, number = [], 0.0, number + 1
            starts.setdefault(section.title, number)
            if not page:
                title = section.title
            page.append(block)
            used += needed
    if page:
        yield title, page


def _contents(titles: Sequence[str], starts: Mapping[str, int]) -> Block:
    """In two columns. The page numbers are looked up only when it is painted."""
    rows, step, width = -(-len(titles) // 2), line_height(BODY) + 0.02, WIDTH / 2 - 0.3

    def paint(sheet: Sheet, box: Box) -> None:
        for index, title in enumerate(titles):
            left, top = box.left + index // rows * WIDTH / 2, box.top + index % rows * step
            sheet.write(left, top, shorten(title, width - 0.3, BODY))
            sheet.write(left + width, top, str(starts[title]), ha="right")
            sheet.rule(left, left + width, top + step - 0.01, sheet.palette.rule)

    heading = paragraph("Contents" if titles else "", WIDTH, TITLE, bold=True)
    return stack([heading, Block(rows * step, paint)], gap=0.06)


def _heading(title: str) -> Block:
    def underline(sheet: Sheet, box: Box) -> None:
        sheet.rule(box.left, box.right, box.top + 0.02, sheet.palette.accent)

    text = paragraph(title, WIDTH, _HEADING_SIZE, bold=True)
    return stack([space(0.06), text, Block(0.12, underline)])


def _page(content: Block, head: tuple[str, str], place: tuple[int, int]) -> Sheet:
    # Rather a longer page than a figure that is cut off.
    body = _TYPE_AREA._replace(height=max(_TYPE_AREA.height, content.least))
    sheet = Sheet(_PAPER[0], _PAPER[1] + body.height - _TYPE_AREA.height, _DPI, LIGHT)
    content.paint(sheet, body._replace(height=min(content.height, body.height)))
    foot = f"{NOTICE}  {MAKER}", "Page {} of {}".format(*place)
    for top, (left, right) in ((0.42, head), (body.bottom + 0.16, foot)):
        look: dict[str, Any] = {"color": LIGHT[Ink.MUTED], "size": SMALL}
        sheet.write(body.left, top, shorten(left, 0.6 * WIDTH, SMALL), **look)
        sheet.write(body.right, top, shorten(right, 0.38 * WIDTH, SMALL), ha="right", **look)
    return sheet
