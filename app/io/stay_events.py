"""The annotations and seizures of a stay's files, on the stay's timeline."""

from collections.abc import Iterable
from dataclasses import replace

from ..model.events import Annotation, Seizure
from ..model.recording import Recording
from .reading import check_limits, with_annotations

Starts = list[tuple[float, Recording]]


def with_events(stay: Recording, starts: Starts) -> Recording:
    """Markers pair up across files, but not those that a file's events table has overruled."""
    stay = with_annotations(stay, _annotations(starts))
    stated = {part: offset for offset, part in starts if _is_overruled(part)}
    if not stated:
        return stay
    markers = _annotations([(offset, part) for offset, part in starts if part not in stated])
    # Where another file covers the same time, the table has the last word on its markers too.
    markers = [
        marker
        for marker in markers
        if not any(0 <= marker.onset - at < part.duration for part, at in stated.items())
    ]
    seizures, possible = [], []
    for part, offset in stated.items():
        own = [_shifted(seizure, offset) for seizure in part.seizures]
        if own and own[-1].end is None:  # Its end may be marked in the next file.
            markers.append(Annotation(own.pop().onset, 0.0, "seizure"))
        seizures += own
        possible += [_shifted(seizure, offset) for seizure in part.possible_seizures]
    found = with_annotations(stay, markers)
    return replace(
        stay,
        seizures=_in_order([*seizures, *found.seizures]),
        possible_seizures=_in_order([*possible, *found.possible_seizures]),
    )


def _annotations(starts: Starts) -> list[Annotation]:
    """Those of every file, but only once if overlapping files repeat one."""
    joined = []
    owners: dict[tuple[int, str], Recording] = {}
    for offset, part in starts:
        for onset, duration, text in part.annotations:
            if owners.setdefault((round((offset + onset) * 1000), text), part) is part:
                joined.append(Annotation(round(offset + onset, 9), duration, text))
        check_limits("the stay", annotations=len(joined))
    return joined


def _is_overruled(part: Recording) -> bool:
    """Whether a file's seizures are other than those that its annotations give."""
    return part.seizures != with_annotations(part, part.annotations).seizures


def _shifted(seizure: Seizure, offset: float) -> Seizure:
    end = None if seizure.end is None else round(seizure.end + offset, 9)
    return replace(seizure, onset=round(seizure.onset + offset, 9), end=end)


def _in_order(seizures: Iterable[Seizure]) -> tuple[Seizure, ...]:
    once = {round(seizure.onset, 3): seizure for seizure in seizures}
    return tuple(once[onset] for onset in sorted(once))
