"""The recording's time along an axis, with its seizures, gaps and nights."""

from dataclasses import dataclass
from typing import Any

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import to_rgba
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from ..analysis.timelines import Ink
from ..model.events import Span
from ..model.patient import Patient
from ..model.ticks import time_ticks
from .blocks import Block, Box, Sheet, space
from .keys import BAR_ROOM, Entry
from .palette import Palette
from .plots import ictal
from .style import SMALL, dashes, line_height, shorten, text_width

LEFT_ROOM = 0.8
"""The same for everything on a time axis, so that what is stacked lines up."""

_SHORTEST_WITH_NIGHTS_S = 2 * 3600


@dataclass(frozen=True)
class TimeAxis:
    patient: Patient
    span: Span
    by_clock: bool = False
    """Times of day, where the recording has a clock. Days are numbered, never dated."""
    cursor: float | None = None
    annotations: bool = False
    """Write out annotations and notes, whose text may name the patient."""
    margins: tuple[float, float] = (LEFT_ROOM, BAR_ROOM)

    def area(self, box: Box) -> Box:
        return box.inset(left=self.margins[0], right=self.margins[1])

    def axes(self, sheet: Sheet, area: Box, *, last: bool, image: bool = False) -> Axes:
        """The `last` of a stack is labelled. Over an `image`, events are lines and not shades."""
        axes = sheet.axes_at(area)
        clock = self.patient.recording.clock if self.by_clock else None
        ticks = time_ticks(self.span, clock, int(area.width / (0.8 if clock else 0.6)) + 1)
        axes.set_xticks([time for time, _ in ticks], [text if last else "" for _, text in ticks])
        axes.set_xlim(*self.span)
        if last:
            digits = " (h:min:s)" if any(":" in text for _, text in ticks) else ""
            axes.set_xlabel("Time of day" if clock else f"Elapsed time{digits}")
        self._draw_events(axes, sheet.palette, image=image)
        return axes

    @property
    def foot(self) -> Block:
        """Room for the labels under the last axes."""
        return space(0.3)

    @property
    def head(self) -> Block:
        """The seizures' numbers, and the annotations if they are wanted, above the first axes."""
        seizures = [(max(span.start, self.span.start), str(n)) for n, span in self._seizures]
        marks = (*self.patient.recording.annotations, *self.patient.marks.notes)
        notes = sorted(
            (m.onset, m.text) for m in marks if self.annotations and self._holds(m.onset)
        )
        step = line_height(SMALL)

        def paint(sheet: Sheet, box: Box) -> None:
            if notes:
                self._write(sheet, box, [(t, f"▾{text}") for t, text in notes], Ink.TEXT)
            roomy = len(seizures) * 0.9 < box.width
            titles = [(time, f"Seizure {n}" if roomy else n) for time, n in seizures]
            self._write(sheet, box.inset(top=step * bool(notes)), titles, Ink.SEIZURE)

        return Block(step * (1 + bool(notes)), paint)

    @property
    def entries(self) -> list[Entry]:
        seizures = [span for _, span in self._seizures]
        entries = {
            Entry("Seizure onset", lambda p: Line2D([], [], **_edge(p, 0))): any(
                self._holds(span.start) for span in seizures
            ),
            Entry("Seizure end", lambda p: Line2D([], [], **_edge(p, 1))): any(
                span.duration and self._holds(span.stop) for span in seizures
            ),
            Entry("No signal", lambda p: Patch(**_gap(p))): self._gaps,
            Entry("Night (22–06 h)", lambda p: Patch(color=p.night)): self._nights,
            Entry("Cursor", lambda p: Line2D([], [], **cursor_line(p))): self._holds(self.cursor),
        }
        return [entry for entry, shown in entries.items() if shown]

    def _holds(self, time: float | None) -> bool:
        return time is not None and self.span.start <= time <= self.span.stop

    def _meets(self, span: Span) -> bool:
        return span.stop >= self.span.start and span.start <= self.span.stop

    @property
    def _seizures(self) -> list[tuple[int, Span]]:
        numbered = enumerate(self.patient.seizures, start=1)
        return [(number, seizure.span) for number, seizure in numbered if self._meets(seizure.span)]

    @property
    def _gaps(self) -> list[Span]:
        recording, (start, stop) = self.patient.recording, self.span
        gaps = (Span(start, 0), *recording.gaps, Span(recording.duration, stop))
        return [gap for gap in gaps if min(gap.stop, stop) > max(gap.start, start)]

    @property
    def _nights(self) -> list[Span]:
        recording = self.patient.recording
        if recording.clock is None or self.span.duration < _SHORTEST_WITH_NIGHTS_S:
            return []
        return list(filter(self._meets, recording.clock.nights(recording.duration)))

    def _write(self, sheet: Sheet, box: Box, texts: list[tuple[float, str]], ink: Ink) -> None:
        """Each starts at its time. One that would overprint the last is left out."""
        area, free = self.area(box), box.left
        for time, text in texts:
            x = area.left + (time - self.span.start) / self.span.duration * area.width - 0.02
            if x >= free:
                short = shorten(" ".join(text.split())[:80], min(box.right - x, 1.8), SMALL)
                sheet.write(x, box.top, short, SMALL, color=sheet.palette[ink])
                free = x + text_width(short, SMALL) + 0.04

    def _draw_events(self, axes: Axes, palette: Palette, *, image: bool) -> None:
        where = axes.get_xaxis_transform()

        def shade(spans: list[Span], gid: str, **look: Any) -> None:
            corners = [[(a, 0), (a, 1), (b, 1), (b, 0)] for a, b in spans]
            shades = PolyCollection(corners, transform=where, zorder=-1, gid=gid, **look)
            axes.add_collection(shades, autolim=False)

        def lines(times: list[float], gid: str, **look: Any) -> None:
            ends = [[(time, 0), (time, 1)] for time in times if self._holds(time)]
            edges = LineCollection(ends, transform=where, zorder=3, gid=gid, **look)
            axes.add_collection(edges, autolim=False)

        seizures = [span for _, span in self._seizures]
        shade(self._nights, "nights", facecolor=palette.night, linewidth=0)
        shade(self._gaps, "gaps", **_gap(palette))
        onsets, ends = [s.start for s in seizures], [s.stop for s in seizures if s.duration]
        if image:
            cursor = [] if self.cursor is None else [self.cursor]
            lines(onsets + ends + cursor, "halos", color=palette.paper, linewidth=1.6)
        else:
            shade(seizures, "seizures", **ictal(palette))
        lines(onsets, "onsets", **_edge(palette, 0))
        lines(ends, "ends", **_edge(palette, 1))
        if self.cursor is not None:
            lines([self.cursor], "cursor", **cursor_line(palette))


def cursor_line(palette: Palette) -> dict[str, Any]:
    return {"color": palette.accent, "linewidth": 0.9, "linestyle": dashes(3)}


def _edge(palette: Palette, index: int) -> dict[str, Any]:
    return {"color": palette[Ink.SEIZURE], "linewidth": 0.8, "linestyle": dashes(index)}


def _gap(palette: Palette) -> dict[str, Any]:
    # Unfilled, so that a night shows through.
    return {
        "facecolor": "none",
        "edgecolor": to_rgba(palette[Ink.MUTED], 0.5),
        "hatch": "/////",
        "linewidth": 0,
    }
