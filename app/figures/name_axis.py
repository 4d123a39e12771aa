"""An axis of names, such as contacts, with their marks. Item `i` lies at coordinate `i`."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from matplotlib.axes import Axes
from matplotlib.transforms import offset_copy

from ..analysis.network import Network
from ..model.marks import Mark
from ..model.patient import Patient
from .blocks import Sheet
from .marks import glyph
from .style import SMALL, TINY, line_height, shorten, text_width, wrap

_LANES = ({Mark.SOZ, Mark.NEIGHBOUR}, {Mark.RESECTED}, {Mark.BAD})
_LANE_POINTS = 4.6
_LONGEST = 1.1


@dataclass(frozen=True)
class Name:
    text: str
    marks: frozenset[Mark] = frozenset()
    group: str = ""
    """Its electrode, or whatever else the axis is ordered by."""


def channel_name(patient: Patient, text: str, contacts: Sequence[str]) -> Name:
    electrode = patient.implantation.electrode_of.get(contacts[0])
    return Name(text, frozenset(patient.marks_on(*contacts)), electrode.name if electrode else "")


def node_names(network: Network) -> list[Name]:
    pairs = zip(network.names, network.contacts, strict=True)
    return [channel_name(network.patient, name, contacts) for name, contacts in pairs]


def recognise(labels: Sequence[str], known: Iterable[Name]) -> list[Name]:
    """With marks if every label is a node's: a state called S1 is not the contact S1."""
    by_text = {name.text: name for name in known}
    if all(label in by_text for label in labels):
        return [Name(label, by_text[label].marks) for label in labels]
    return [Name(label) for label in labels]


@dataclass(frozen=True)
class NameAxis:
    names: Sequence[Name]
    side: str
    """x or y. Along y, the first name is at the top."""
    length: float
    """In inches."""
    longest: float = _LONGEST
    """The most room, across the axis, that a name may take."""

    @property
    def depth(self) -> float:
        """The room that marks and names need across the axis."""
        if lines := self._level_lines():
            return self._pad / 72 + 0.04 + max(map(len, lines)) * line_height(SMALL)
        widest = max((text_width(name.text, SMALL) for name in self.names), default=0)
        return self._pad / 72 + 0.04 + min(widest, self.longest)

    @property
    def borders(self) -> list[float]:
        """Where one group ends and the next begins."""
        pairs = enumerate(pairwise(self.names))
        return [index + 0.5 for index, (a, b) in pairs if a.group != b.group]

    def draw(self, sheet: Sheet, axes: Axes, first: Iterable[int] = ()) -> None:
        """Where not every name has room, those in `first` are sure of it."""
        axis = axes.xaxis if self.side == "x" else axes.yaxis
        last = max(len(self.names), 1) - 0.5
        if self.side == "x":
            axes.set_xlim(-0.5, last)
        else:
            axes.set_ylim(last, -0.5)
        axis.set_tick_params(pad=self._pad, length=2)
        if lines := self._level_lines():
            axis.set_ticks(range(len(lines)), ["\n".join(own) for own in lines])
        else:
            size = min(max(self._pitch / 1.05, TINY), SMALL)
            chosen = self._chosen(first)
            labels = [shorten(self.names[index].text, self.longest, size) for index in chosen]
            axis.set_tick_params(labelsize=size, labelrotation=90 if self.side == "x" else 0)
            axis.set_ticks(chosen, labels)
        self._draw_marks(sheet, axes)

    @property
    def _pitch(self) -> float:
        """Points from one name to the next."""
        return self.length * 72 / max(len(self.names), 1)

    @property
    def _lanes(self) -> list[set[Mark]]:
        return [lane for lane in _LANES if any(lane & name.marks for name in self.names)]

    @property
    def _pad(self) -> float:
        return 1.5 + len(self._lanes) * _LANE_POINTS

    def _level_lines(self) -> list[list[str]]:
        """Each name in up to three lines, if all fit along an x axis without being turned."""
        room = self._pitch / 72 - 0.03
        words = (word for name in self.names for word in name.text.split())
        if self.side == "y" or any(text_width(word, SMALL) > room for word in words):
            return []
        lines = [wrap(name.text, room, SMALL) for name in self.names]
        return lines if all(len(own) <= 3 for own in lines) else []

    def _chosen(self, first: Iterable[int]) -> list[int]:
        everyone = range(len(self.names))
        if not self.names or self._pitch >= TINY * 0.98:
            return list(everyone)
        apart = TINY * 1.25 / self._pitch
        starts = [0, *(int(border + 0.5) for border in self.borders)]
        marked = [
            index
            for mark in (Mark.SOZ, Mark.BAD, Mark.RESECTED)
            for index in everyone
            if mark in self.names[index].marks
        ]
        chosen: list[int] = []
        # No unmarked name stands beside a mark, which would be taken for its own.
        for candidates, avoided in (((*first, *starts, *marked), []), (everyone, marked)):
            for index in candidates:
                if all(abs(index - other) >= apart for other in (*chosen, *avoided)):
                    chosen.append(index)
        return sorted(chosen)

    def _draw_marks(self, sheet: Sheet, axes: Axes) -> None:
        size = min(max(self._pitch * 0.72, 1.8), 3.4)
        for number, lane in enumerate(self._lanes):
            out = -(4.6 + number * _LANE_POINTS)
            for mark in sorted(lane):
                along = [index for index, name in enumerate(self.names) if mark in name.marks]
                if not along:
                    continue
                edge = [0] * len(along)
                if self.side == "x":
                    at = offset_copy(axes.get_xaxis_transform(), sheet, y=out, units="points")
                else:
                    at = offset_copy(axes.get_yaxis_transform(), sheet, x=out, units="points")
                axes.plot(
                    *((along, edge) if self.side == "x" else (edge, along)),
                    transform=at,
                    clip_on=False,
                    scalex=False,
                    scaley=False,
                    gid=f"{self.side}-{mark}",
                    **glyph(mark, size, sheet.palette),
                )
