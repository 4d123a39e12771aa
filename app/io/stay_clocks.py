"""When each file of a stay begins, as far as the files' clocks tell."""

from dataclasses import dataclass, field
from datetime import date, timedelta
from itertools import accumulate, pairwise

from ..model.channels import natural_key
from ..model.clock import DAY, Clock
from ..model.recording import Recording
from .labels import listing
from .reading import CLOCK_RESOLUTION_S

UNKNOWN_GAP_S = 60.0
"""Shown between files without clocks, so that no filter or window runs from one to the next."""
_LAST_SHIFTED_YEAR = 1925
_NO_DATE = date(1900, 1, 1)


@dataclass(frozen=True)
class Schedule:
    starts: list[tuple[float, Recording]]
    """In order, in seconds from the first."""
    clock: Clock | None
    warnings: list[str] = field(default_factory=list)


def file_name(part: Recording) -> str:
    return part.paths[0].name


def knows_day(clock: Clock) -> bool:
    """BIDS hides dates by moving all of a patient's alike, to 1925 or before."""
    start = clock.start
    return clock.dated or (start.year <= _LAST_SHIFTED_YEAR and start.date() != _NO_DATE)


def schedule(parts: list[Recording]) -> Schedule:
    parts = sorted(parts, key=lambda part: natural_key(part.paths[0].as_posix()))
    clocks = {part: part.clock for part in parts if part.clock}
    # Dated clocks and anonymised ones cannot be compared.
    dated = {part: clock for part, clock in clocks.items() if clock.dated}
    usable = dated or {part: clock for part, clock in clocks.items() if knows_day(clock)} or clocks
    if not usable or _are_placeholders(list(usable.values())):
        return _by_name(parts)
    result = _by_clock(usable)
    if unplaced := [file_name(part) for part in parts if part not in usable]:
        result.warnings.append(
            f"Left out for want of a start date and time, and to be opened alone: "
            f"{listing(unplaced)}."
        )
    return result


def _are_placeholders(clocks: list[Clock]) -> bool:
    """Anonymising tools give every file one start time."""
    same = len(clocks) > 1 and len(set(clocks)) == 1
    return same and (not clocks[0].dated or clocks[0].since_midnight == 0)


def _by_name(parts: list[Recording]) -> Schedule:
    starts = accumulate((part.duration + UNKNOWN_GAP_S for part in parts[:-1]), initial=0.0)
    warning = (
        "The files have no usable start times. They are shown in the order of their names, "
        f"{UNKNOWN_GAP_S:g} s apart: their true order and the time between them are unknown."
    )
    return Schedule(list(zip(starts, parts, strict=True)), None, [warning])


def _by_clock(clocks: dict[Recording, Clock]) -> Schedule:
    times = {part: clock.start for part, clock in clocks.items()}
    dated = all(clock.dated for clock in clocks.values())
    warnings = []
    shifted = all(map(knows_day, clocks.values()))
    if not dated and (shifted or len({time.date() for time in times.values()}) > 1):
        warnings.append("The dates are anonymised. The files are placed by them all the same.")
    elif not dated and len(clocks) > 1:
        days, rule = _guess_days({part: clock.since_midnight for part, clock in clocks.items()})
        times = {part: time + timedelta(days=days[part]) for part, time in times.items()}
        warnings.append(
            f"The files give a time of day but no date. They are taken to {rule}: "
            "their true order, and the days between them, are unknown."
        )
    first = min(times.values())
    starts = [((time - first).total_seconds(), part) for part, time in times.items()]
    starts.sort(key=lambda item: (item[0], -item[1].duration))
    return Schedule(starts, Clock(first, dated), warnings)


def _guess_days(times: dict[Recording, float]) -> tuple[dict[Recording, int], str]:
    """The day of each file, from 0, given times of day in the order of the files' names."""
    order = sorted(times, key=times.__getitem__)
    pauses = {b: times[b] - times[a] - a.duration for a, b in pairwise(order)}
    pauses[order[0]] = times[order[0]] + DAY - times[order[-1]] - order[-1].duration
    if min(pauses.values()) > -CLOCK_RESOLUTION_S:
        first = max(pauses, key=pauses.__getitem__)
        days = {part: int(time < times[first]) for part, time in times.items()}
        return days, "lie within 24 hours, beginning after the longest pause"
    days = {next(iter(times)): 0}
    for a, b in pairwise(times):
        # Each begins at the first such time of day after the middle of the one before.
        days[b] = days[a] + int((times[a] + a.duration / 2 - times[b]) // DAY) + 1
    return days, "follow one another in the order of their names"
