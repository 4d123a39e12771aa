"""Pairing onset and end annotations into seizures."""

from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache

from ..model.events import Annotation, Seizure
from .marker_words import Meaning, ending_on_its_side, meaning_of

SAME_ONSET_S = 10
"""Onsets this close are one seizure, even if no end follows."""
SAME_SEIZURE_S = 300
"""Onsets this close are one seizure if one end follows both."""
SAME_END_S = 60
"""A second end this soon after the first takes its place."""
LONGEST_SEIZURE_S = 2 * 3600
SHORTEST_SEIZURE_S = 1
"""Some systems give every marker a token duration, which is no seizure's length."""
BUTTON_LEAD_S = 120
"""A suggestion this soon before a marked seizure is about that seizure."""

_BEGINNINGS = (Meaning.ONSET, Meaning.DOUBTFUL_ONSET, Meaning.SUGGESTION)
_ZEROS = str.maketrans("123456789", "0" * 9)
_Marker = tuple[Annotation, Meaning]


@dataclass
class _Episode:
    beginnings: list[_Marker]
    end: float | None = None
    endings: list[str] = field(default_factory=list)

    def of(self, meaning: Meaning) -> list[Annotation]:
        return [annotation for annotation, own in self.beginnings if own is meaning]

    def is_closed_by(self, sided_end: Meaning) -> bool:
        named = {ending_on_its_side(annotation.text) for annotation, _ in self.beginnings}
        return named - {None} == {sided_end}

    def seizure(self, onsets: list[Annotation]) -> Seizure:
        texts = dict.fromkeys([*(annotation.text for annotation in onsets), *self.endings])
        return Seizure(onsets[0].onset, self.end, " → ".join(list(texts)[:6]))


def find_seizures(
    annotations: Iterable[Annotation],
) -> tuple[tuple[Seizure, ...], tuple[Seizure, ...]]:
    """The seizures that annotations mark, and those that they only suggest, in order of onset.

    A questioned onset counts as marked once an end follows it. A push button never does.
    """
    # Detectors write one text a million times with other numbers, which do not alter its meaning.
    read = cache(meaning_of)
    markers = [(a, meaning) for a in annotations if (meaning := read(a.text.translate(_ZEROS)))]
    markers.sort(key=lambda marker: (marker[0].onset, marker[1] in _BEGINNINGS))
    seizures, possible = [], []
    for episode in _episodes(markers):
        ended = episode.end is not None
        if onsets := episode.of(Meaning.ONSET) or (ended and episode.of(Meaning.DOUBTFUL_ONSET)):
            seizures.append(episode.seizure(onsets))
        else:
            possible.append(episode.seizure([annotation for annotation, _ in episode.beginnings]))
    return tuple(seizures), tuple(p for p in possible if not _is_about(p, seizures))


def _episodes(markers: list[_Marker]) -> list[_Episode]:
    episodes: list[_Episode] = []
    sides: dict[Meaning, str] = {}
    for annotation, meaning in markers:
        if meaning in _BEGINNINGS:
            if _begin(episodes, annotation, meaning):
                sides.clear()
        elif meaning in (Meaning.LEFT_END, Meaning.RIGHT_END):
            sides[meaning] = annotation.text
            # It is over when it is over on both sides, or on the only side that was named.
            if len(sides) == 2 or (episodes and episodes[-1].is_closed_by(meaning)):
                _end(episodes, annotation.onset, list(sides.values()), firm=len(sides) == 2)
        else:
            _end(episodes, annotation.onset, [annotation.text], firm=meaning is Meaning.END)
    return episodes


def _begin(episodes: list[_Episode], annotation: Annotation, meaning: Meaning) -> bool:
    """Whether the marker begins a new episode, instead of joining the last."""
    new = not episodes or not _continues(episodes[-1], annotation.onset)
    if new:
        episodes.append(_Episode([]))
    episode = episodes[-1]
    episode.beginnings.append((annotation, meaning))
    if annotation.duration > SHORTEST_SEIZURE_S and meaning is not Meaning.SUGGESTION:
        episode.end = max(annotation.onset + annotation.duration, episode.end or annotation.onset)
    return new


def _continues(episode: _Episode, time: float) -> bool:
    if episode.end is not None:
        return time < episode.end
    return time - episode.beginnings[0][0].onset <= SAME_ONSET_S


def _end(episodes: list[_Episode], time: float, texts: list[str], *, firm: bool) -> None:
    if not episodes:
        return
    last = episodes[-1]
    if last.end is not None:
        # An end that only a marker's duration gave yields to a later one that was typed.
        if firm and 0 <= time - last.end <= (SAME_END_S if last.endings else LONGEST_SEIZURE_S):
            last.end = time
            last.endings += texts
        return
    if not last.beginnings[-1][0].onset < time <= last.beginnings[0][0].onset + LONGEST_SEIZURE_S:
        return
    joined = [episodes.pop()]
    while episodes and episodes[-1].end is None and _leads_to(episodes[-1], joined, time):
        joined.append(episodes.pop())
    beginnings = [marker for episode in reversed(joined) for marker in episode.beginnings]
    episodes.append(_Episode(beginnings, time, texts))


def _leads_to(earlier: _Episode, later: list[_Episode], end: float) -> bool:
    onset = earlier.beginnings[0][0].onset
    near = later[-1].beginnings[0][0].onset - onset <= SAME_SEIZURE_S
    return near and end - onset <= LONGEST_SEIZURE_S


def _is_about(suggestion: Seizure, seizures: list[Seizure]) -> bool:
    reached = bisect_right(seizures, suggestion.onset + BUTTON_LEAD_S, key=lambda s: s.onset)
    if not reached:
        return False
    seizure = seizures[reached - 1]
    return suggestion.onset <= (seizure.end or seizure.onset + BUTTON_LEAD_S)
