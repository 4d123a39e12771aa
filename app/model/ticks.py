"""Round times along an axis, in elapsed time or by the wall clock."""

import math

from .clock import DAY, Clock, format_elapsed
from .events import Span

_HOUR = 3600
_STEPS_S = (
    *(0.01, 0.02, 0.05, 0.1, 0.2, 0.5),
    *(unit * count for unit in (1, 60) for count in (1, 2, 5, 10, 15, 30)),
    *(_HOUR * count for count in (1, 2, 3, 6, 12)),
    *(DAY * count for count in (1, 2, 5, 10, 20, 50, 100)),
)


def time_ticks(span: Span, clock: Clock | None, most: int) -> list[tuple[float, str]]:
    """At most so many times within the span, each with its label.

    A clock time names its day where that changes, and at the first tick unless the whole span
    lies on the first day. Days are numbered, never dated, so the labels are safe to export.
    """
    step = tick_step(span, most)
    times = round_times(span, clock, step)
    if clock is None:
        return [(time, _elapsed_label(time, step)) for time in times]
    ticks = []
    named = 1 if clock.day_number(span.stop) == 1 else None
    for time in times:
        # A tick at midnight belongs to the new day, whatever the rounding.
        day = clock.day_number(time + 1e-6)
        label = clock.time_of_day(time, _decimals(step))
        if step >= 60:
            label = label.removesuffix(":00")
        if step >= DAY:
            label = f"day {day}"
        elif day != named:
            label = f"day {day}, {label}"
        ticks.append((time, label))
        named = day
    return ticks


def tick_step(span: Span, most: int) -> float:
    """The shortest round interval, in seconds, that gives at most so many ticks."""
    fitting = (step for step in _STEPS_S if span.duration / step < max(most, 1) - 1e-3)
    return next(fitting, _STEPS_S[-1])


def round_times(span: Span, clock: Clock | None, step: float) -> list[float]:
    """The multiples of `step` within the span, counted from midnight if there is a clock."""
    offset = clock.since_midnight if clock else 0.0
    first = math.ceil((span.start + offset) / step - 1e-6)
    last = math.floor((span.stop + offset) / step + 1e-6)
    return [count * step - offset for count in range(first, last + 1)]


def _elapsed_label(time: float, step: float) -> str:
    if step >= DAY:
        return f"{round(time / DAY)} d"
    if step >= _HOUR:
        return f"{round(time / _HOUR)} h"
    return format_elapsed(time, _decimals(step))


def _decimals(step: float) -> int:
    return 2 if step < 0.1 else 1 if step < 1 else 0
