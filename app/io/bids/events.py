"""Event tables: annotations, and the seizures that they mark."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from pathlib import Path

from ...model.clock import DAY, parse_time
from ...model.errors import IctonetError
from ...model.events import Annotation, Seizure
from ...model.recording import Recording
from ..markers import find_seizures
from ..reading import check_limits
from ..tables import Row, read_table

ROLE = "marked_as"
"""Our own column. Where it is present, a row is a seizure if and only if it says so there."""
SEIZURE, NOTE, ANNOTATION = "seizure", "note", "annotation"
SAME_TIME_S = 0.01

_ONSET_COLUMN = {"onset": ("onset s", "start", "start s", "time", "time s")}
_OTHER_COLUMNS = {
    "duration": ("duration s",),
    "end": ("end s", "offset", "offset s", "stop", "stop s"),
    "trial_type": ("text", "description", "annotation", "label", "event", "note", "type"),
    "sample": ("sample start",),
}


@dataclass(frozen=True)
class EventTable:
    annotations: Sequence[Annotation]
    """All rows, but for the seizures that are stated outright."""
    seizures: Sequence[Seizure]
    complete: bool
    """Whether the seizures are the user's whole list, even if there are none."""
    remarks: Sequence[str]


class StoredTime:
    """Converts between elapsed seconds and seconds of stored signal, which leave out the gaps."""

    def __init__(self, recording: Recording) -> None:
        self._segments = recording.segments
        self._starts = [0.0, *accumulate(segment.duration for segment in self._segments)]
        self.length = self._starts.pop()

    def elapsed(self, stored: float) -> float:
        index = max(bisect_right(self._starts, stored + 1e-9) - 1, 0)
        return self._segments[index].start + stored - self._starts[index]

    def stored(self, elapsed: float) -> float | None:
        """None where there is no signal."""
        index = bisect_right(self._segments, elapsed, key=lambda segment: segment.start) - 1
        if index < 0 or elapsed >= self._segments[index].stop:
            return None
        return self._starts[index] + elapsed - self._segments[index].start


def read_events(path: Path, recording: Recording) -> EventTable:
    table = read_table(path, _ONSET_COLUMN, _OTHER_COLUMNS)
    check_limits(path.name, annotations=len(table.records))
    for row in table:
        _refuse_time_of_day(row, recording)
    timed = [(row, event) for row in table if (event := _event(row))]
    rows, events = [row for row, _ in timed], [event for _, event in timed]
    remarks = list(table.warnings)
    if untimed := len(table.records) - len(timed):
        remarks.append(f"{untimed} rows of {path.name} have no onset and were left out.")
    if events and not any(event.text for event in events):
        remarks.append(f"{path.name} has no text: a column trial_type can say which are seizures.")
    complete = ROLE in table.columns
    if recording.gaps and not complete:
        events, doubts = _on_elapsed_time(path, rows, events, recording)
        remarks += doubts
    if outside := sum(not 0 <= event.onset <= recording.duration for event in events):
        remarks.append(f"{outside} events of {path.name} lie outside the recording.")
    if complete:
        pairs = list(zip(rows, events, strict=True))
        seizures = [_seizure(row, event) for row, event in pairs if row.text(ROLE) == SEIZURE]
        events = [event for row, event in pairs if row.text(ROLE) != SEIZURE]
    else:
        seizures = list(find_seizures(events)[0])
    inside = [seizure for seizure in seizures if 0 <= seizure.onset < recording.duration]
    return EventTable(events, inside, complete, remarks)


def _refuse_time_of_day(row: Row, recording: Recording) -> None:
    """`10:05:00` is read as elapsed time, unless the wall clock also showed it."""
    if (
        recording.clock
        and (start := recording.clock.since_midnight)
        and row.text("onset").count(":") == 2
    ):
        time = _seconds(row, "onset") or 0.0
        if time < DAY and (time - start) % DAY < recording.duration:
            raise row.error(
                f"{row.text('onset')} could be a time of day: give seconds from the start"
            )


def _event(row: Row) -> Annotation | None:
    if (onset := _seconds(row, "onset")) is None:
        return None
    duration, end = _seconds(row, "duration"), _seconds(row, "end")
    if duration is None:
        duration = 0.0 if end is None else end - onset
    if duration < 0:
        raise row.error("the event ends before it begins")
    return Annotation(onset, duration, row.text("trial_type") or row.text("value"))


def _seconds(row: Row, column: str) -> float | None:
    if ":" not in row.text(column):
        return row.number(column)
    try:
        return parse_time(row.text(column))
    except IctonetError as error:
        raise row.error(str(error)) from error


def _seizure(row: Row, event: Annotation) -> Seizure:
    """The end is also written out, since onset plus duration may miss it by a rounding error."""
    end, written = event.onset + event.duration, _seconds(row, "end")
    if written is not None and abs(written - end) < 1e-6:
        end = written
    return Seizure(event.onset, end if event.duration else None)


def _on_elapsed_time(
    path: Path, rows: Sequence[Row], events: list[Annotation], recording: Recording
) -> tuple[list[Annotation], list[str]]:
    """BIDS counts seconds from the first sample, but converters often leave the gaps out."""
    time = StoredTime(recording)
    moved = [
        event._replace(
            onset=(onset := time.elapsed(event.onset)),
            duration=time.elapsed(event.onset + event.duration) - onset,
        )
        for event in events
    ]
    first_gap = recording.gaps[0].start
    late = [index for index, event in enumerate(events) if event.onset + event.duration > first_gap]
    if not late:
        return events, []
    # The signal file's own annotations are on elapsed time, and show which reading is right.
    as_given, as_moved = (len(repeated(some, recording.annotations)) for some in (events, moved))
    if as_given != as_moved:
        return (events if as_given > as_moved else moved), []
    if any(events[index].onset > time.length for index in late):
        return events, []
    doubt = f"The recording has gaps, and the times in {path.name} were taken to"
    if all(_counts_samples(rows[index], events[index], recording.rate) for index in late):
        return moved, [f"{doubt} leave them out, as its sample numbers do."]
    return events, [f"{doubt} include them."]


def _counts_samples(row: Row, event: Annotation, rate: float) -> bool:
    sample = row.number("sample")
    return sample is not None and abs(sample / rate - event.onset) < SAME_TIME_S + 1 / rate


def repeated(events: Sequence[Annotation], others: Sequence[Annotation]) -> set[Annotation]:
    """Those events that are among the others too, at the same time and with the same text."""
    known = {(round(onset / SAME_TIME_S), _wording(text)) for onset, _, text in others}
    return {
        event
        for event in events
        for slip in (-1, 0, 1)
        if (round(event.onset / SAME_TIME_S) + slip, _wording(event.text)) in known
    }


def _wording(text: str) -> str:
    """MNE puts a BrainVision marker's type before its text."""
    return text.rstrip("/").rpartition("/")[2].strip().casefold()
