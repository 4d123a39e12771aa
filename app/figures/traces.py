"""The EEG itself, with a scale bar."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from matplotlib.axes import Axes

from ..analysis.pages import TraceRow, read_page, trace_rows
from ..analysis.timelines import Ink
from ..model.display import Display
from ..model.events import Span
from ..model.marks import Mark
from ..model.patient import Patient
from .blocks import Block, Box, Sheet, stack
from .name_axis import NameAxis, channel_name
from .plots import say_empty
from .style import SMALL
from .time_axis import LEFT_ROOM, TimeAxis

IN_PRINT = Display(notch=True)
"""For the traces of charts and reports, which nobody has set up."""

MARGINS = (LEFT_ROOM, 0.16)
"""For traces that need not line up with a timeline."""

_SCREEN_ROW_MM = 6.0
"""Rows in print are closer than on a screen, so amplitudes keep their ratio to a row this high."""
_COLUMNS_PER_INCH = 200
_SWING_ROWS = 0.9
"""How many rows the typical contact's signal spans in a fitted display."""


def trace_block(
    rows: Sequence[TraceRow], display: Display, time: TimeAxis, tallest: float = 7.6
) -> Block:
    height = min(max(0.14 * len(rows), 1.3), tallest)

    def paint(sheet: Sheet, box: Box) -> None:
        paint_traces(sheet, box, rows, display, time)

    return stack([time.head, Block(height, paint, give=min(height - 1.1, 0.6 * height)), time.foot])


def contact_rows(patient: Patient) -> list[TraceRow]:
    return [row for row in trace_rows(patient, Display()) if row.electrode]


def fitted_display(patient: Patient, spans: Sequence[Span]) -> Display:
    """`IN_PRINT`, at a sensitivity that suits the contacts' signal in these spans."""
    rows = contact_rows(patient)
    pages = (read_page(patient, IN_PRINT, rows, span, 200) for span in spans if rows)
    swing = max((page.typical_swing() or 0 for page in pages), default=0)
    fitted = swing / _SWING_ROWS / _SCREEN_ROW_MM
    return replace(IN_PRINT, microvolts_per_mm=fitted) if fitted else IN_PRINT


def paint_traces(
    sheet: Sheet, box: Box, rows: Sequence[TraceRow], display: Display, time: TimeAxis
) -> Axes:
    """A row's middle lies at its index on the y axis."""
    area, palette = time.area(box), sheet.palette
    axes = time.axes(sheet, area, last=True)
    names = [channel_name(time.patient, row.name, row.channels) for row in rows]
    NameAxis(names, "y", area.height * len(rows) / (len(rows) + 1), LEFT_ROOM - 0.26).draw(
        sheet, axes
    )
    axes.set_ylim(len(rows), -1)
    if not rows:
        say_empty(axes, palette, "No channel is shown")
        return axes
    columns = max(round(area.width * min(sheet.dpi, _COLUMNS_PER_INCH)), 2)
    signals = read_page(time.patient, display, rows, time.span, columns)
    zero, gain = signals.placement(display, _SCREEN_ROW_MM)
    per_row = display.microvolts_per_mm * _SCREEN_ROW_MM
    thickness = min(max(area.height * 72 / len(rows) / 18, 0.22), 0.5)
    for index, (row, name) in enumerate(zip(rows, names, strict=True)):
        times, values = signals.line(index)
        own = gain[index] / _SCREEN_ROW_MM
        colour = palette[Ink.SOZ] if Mark.SOZ in name.marks else palette.trace
        look: dict[str, Any] = {"color": colour}
        if Mark.BAD in name.marks or not row.electrode:
            # These can be wild, and must not hide the contacts beside them.
            look = {"color": palette[Ink.MUTED], "alpha": 0.55, "zorder": 1.5}
        axes.plot(times, index - (values - zero[index]) * own, lw=thickness, label=row.name, **look)
    if any(row.is_to_scale for row in rows):
        _scale_bar(sheet, axes, per_row, 0.3 * len(rows) / area.height, display)
    return axes


def describe(display: Display) -> str:
    """The montage and filters, for a caption."""
    filters = [
        f"{name} {hertz:g} Hz"
        for name, hertz in (("high-pass", display.high_pass), ("low-pass", display.low_pass))
        if hertz
    ]
    filters += ["mains notch"] * display.notch
    return (
        f"Traces: {display.montage.reference.caption.lower()}; {', '.join(filters) or 'no filter'}."
    )


def _scale_bar(sheet: Sheet, axes: Axes, per_row: float, rows: float, display: Display) -> None:
    """A round amplitude that is about so many `rows` high."""
    wanted = per_row * rows
    power = 10 ** math.floor(math.log10(wanted))
    microvolts = power * max(step for step in (1, 2, 5) if step * power <= wanted * 1.001)
    bottom = axes.get_ylim()[0] - rows / 3
    top = bottom - microvolts / per_row
    look: dict[str, Any] = {
        "transform": axes.get_yaxis_transform(),
        "color": sheet.palette[Ink.TEXT],
    }
    x = 1 + 0.07 * sheet.dpi / axes.bbox.width
    axes.plot([x, x], [bottom, top], clip_on=False, solid_capstyle="butt", gid="scale", **look)
    amount = f"{microvolts / 1000:g} mV" if microvolts >= 1000 else f"{microvolts:g} µV"
    polarity = "negative" if display.negative_up else "positive"
    text = f" {amount}, {polarity} up"
    axes.text(x, top, text, look, size=SMALL, rotation=90, ha="center", va="bottom")
