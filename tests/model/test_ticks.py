from datetime import datetime, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ictonet.model.clock import DAY, Clock, parse_time
from ictonet.model.events import Span
from ictonet.model.ticks import time_ticks

LATE = Clock(datetime(2020, 2, 28, 23, 59, 55, 250000))
spans = st.builds(
    lambda start, power: Span(start, start + 0.2 * 10**power),
    st.floats(0, 90 * DAY),
    st.floats(0, 7.58),
)


@pytest.mark.parametrize(
    ("span", "clock", "labels"),
    [
        (Span(0, 10), None, ["0:00:00", "0:00:05", "0:00:10"]),
        (Span(1.01, 1.21), None, ["0:00:01.1", "0:00:01.2"]),
        (Span(0, 90 * DAY), None, ["0 d", "50 d"]),
        (Span(DAY, 2 * DAY), None, ["24 h", "36 h", "48 h"]),
        (Span(0, 4), LATE, ["23:59:56", "23:59:58"]),
        (Span(1, 7), LATE, ["day 1, 23:59:58", "day 2, 00:00:00", "00:00:02"]),
        (Span(3600, 4200), LATE, ["day 2, 01:00", "01:05"]),
        (Span(0, 3 * DAY), LATE, ["day 2", "day 3", "day 4"]),
    ],
)
def test_labels(span, clock, labels):
    assert [label for _, label in time_ticks(span, clock, 4)] == labels


@given(spans, st.integers(2, 20))
def test_an_elapsed_label_reads_as_its_time(span, most):
    ticks = time_ticks(span, None, most)
    assert len(ticks) <= most
    for time, label in ticks:
        number, _, unit = label.partition(" ")
        assert parse_time(number) * {"": 1, "h": 3600, "d": DAY}[unit] == pytest.approx(
            time, abs=1e-6, rel=0
        )
        assert span.start - 1e-5 * span.duration <= time <= span.stop + 1e-5 * span.duration


@given(spans, st.integers(6, 20))
def test_a_clock_label_agrees_with_the_calendar(span, most):
    ticks = time_ticks(span, LATE, most)
    assert 2 <= len(ticks) <= most
    day = 1
    for time, label in ticks:
        moment = LATE.start + timedelta(seconds=round(time, 4))
        if label.startswith("day"):
            named, _, label = label.partition(", ")
            day = int(named.split()[1])
        assert day == (moment.date() - LATE.start.date()).days + 1
        assert f"{moment:%H:%M:%S.%f}" == label + "00:00:00.000000"[len(label) :]
