"""When a run began, from the `acq_time` column of `scans.tsv`."""

from dataclasses import replace
from datetime import datetime
from pathlib import Path, PureWindowsPath

from ...model.clock import DAY, Clock
from ...model.recording import Recording
from ..reading import CLOCK_RESOLUTION_S, wall_clock
from ..tables import Row, read_table

_ZONE_STEP_S = 900
_FURTHEST_ZONE_S = 14 * 3600


def with_acquisition_time(recording: Recording, path: Path) -> Recording:
    """Converters blank or invent the signal file's start, so the table's is preferred."""
    table = read_table(path, {"filename": ()}, {"acq_time": ()})
    stem = recording.paths[0].stem.casefold()
    rows = (row for row in table if PureWindowsPath(row.text("filename")).stem.casefold() == stem)
    row = next((row for row in rows if row.text("acq_time")), None)
    if row is None:
        return recording
    start, own = _moment(row), recording.clock
    if own and own.dated and _is_same_moment(own, start):
        return recording
    clock, warnings = wall_clock(start), [*recording.warnings, *table.warnings]
    if own and _from_multiple(own.since_midnight - clock.since_midnight, DAY) >= CLOCK_RESOLUTION_S:
        warnings.append(f"The start time is that in {path.name}; the signal file gives another.")
    return replace(recording, clock=clock, warnings=tuple(warnings))


def _moment(row: Row) -> datetime:
    text = row.text("acq_time")
    try:
        start = datetime.fromisoformat(text)
    except ValueError:
        start = None
    # A date alone would pass for midnight.
    if start is None or ":" not in text:
        raise row.error("acq_time must be a date and time such as 2020-03-02T10:00:00")
    return start


def _is_same_moment(clock: Clock, start: datetime) -> bool:
    """A time with a zone may be UTC, whereas the file has what the ward's clock showed."""
    apart = abs((clock.start - start.replace(tzinfo=None)).total_seconds())
    if start.tzinfo and apart <= _FURTHEST_ZONE_S:
        apart = _from_multiple(apart, _ZONE_STEP_S)
    return apart < CLOCK_RESOLUTION_S


def _from_multiple(seconds: float, step: float) -> float:
    return abs(seconds - step * round(seconds / step))
