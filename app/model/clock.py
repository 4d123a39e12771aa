"""Elapsed time and the wall clock, to and from text."""

import math
import re
from dataclasses import dataclass
from datetime import datetime, timedelta

from .errors import IctonetError
from .events import Span

DAY = 86400
NIGHT_HOURS = (22, 6)


@dataclass(frozen=True)
class Clock:
    """The wall clock at the recording's start, as recorded: no time zone is applied."""

    start: datetime
    dated: bool = True
    """False where the date was anonymised, and only the time of day means anything."""

    @property
    def since_midnight(self) -> float:
        midnight = self.start.replace(hour=0, minute=0, second=0, microsecond=0)
        return (self.start - midnight).total_seconds()

    def time_of_day(self, time: float, decimals: int = 0) -> str:
        return _digits(self.since_midnight + time, decimals, wrap=True)

    def day_number(self, time: float) -> int:
        """1 on the first calendar day of the recording."""
        return int((self.since_midnight + time) // DAY) + 1

    def day(self, time: float) -> str:
        """The date if it is known, else the day of the stay. Exports use `day_number`."""
        if self.dated:
            return f"{self.start + timedelta(seconds=time):%Y-%m-%d}"
        return f"day {self.day_number(time)}"

    def nights(self, duration: float) -> list[Span]:
        dusk, dawn = (hour * 3600 - self.since_midnight for hour in NIGHT_HOURS)
        nights = (
            Span(max(dusk + (day - 1) * DAY, 0), min(dawn + day * DAY, duration))
            for day in range(self.day_number(duration) + 1)
        )
        return [night for night in nights if night.duration > 0]


def format_elapsed(time: float, decimals: int = 0) -> str:
    """`H:MM:SS`, with hours counting on past 24."""
    text = _digits(abs(time), decimals, wrap=False)
    return f"-{text}" if time < 0 and text.strip("0:.") else text


def format_duration(seconds: float) -> str:
    """A length of time in the unit that a person would choose."""
    if seconds < 120:
        return f"{seconds:.3g} s"
    if seconds < 7200:
        return f"{seconds / 60:.3g} min"
    return f"{seconds / 3600:.4g} h"


def parse_time(text: str) -> float:
    """Seconds from `12.5`, `12,5`, `MM:SS` or `H:MM:SS.fff`."""
    text = text.strip()
    if not re.fullmatch(r"[0-9]{1,9}(:[0-5]?[0-9]){0,2}([.,][0-9]*)?|[.,][0-9]+", text):
        raise IctonetError(f"'{text}' is not a time: write seconds, or hours:minutes:seconds")
    parts = [float(part) for part in text.replace(",", ".").split(":")]
    return sum(part * 60**power for power, part in enumerate(reversed(parts)))


def _digits(seconds: float, decimals: int, *, wrap: bool) -> str:
    # As on a clock, whole seconds turn over when they are reached. Fractions are rounded.
    scale = 10**decimals
    ticks = round(seconds * scale) if decimals else math.floor(seconds + 1e-6)
    whole, fraction = divmod(ticks, scale)
    minutes, second = divmod(whole, 60)
    hour, minute = divmod(minutes, 60)
    text = (f"{hour % 24:02d}" if wrap else str(hour)) + f":{minute:02d}:{second:02d}"
    return f"{text}.{fraction:0{decimals}d}" if decimals else text
