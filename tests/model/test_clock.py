from datetime import datetime, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ictonet.model.clock import Clock, format_duration, format_elapsed, parse_time
from ictonet.model.errors import IctonetError

starts = st.datetimes(datetime(1985, 1, 1), datetime(2080, 1, 1)).map(
    lambda start: start.replace(microsecond=start.microsecond // 1000 * 1000)
)
milliseconds = st.integers(0, 90 * 86400 * 1000)


@given(starts, milliseconds)
def test_the_wall_clock_agrees_with_datetime(start, elapsed):
    clock, time, then = Clock(start), elapsed / 1000, start + timedelta(milliseconds=elapsed)
    assert clock.time_of_day(time) == f"{then:%H:%M:%S}"
    assert clock.time_of_day(time, 3) == f"{then:%H:%M:%S.%f}"[:-3]
    assert clock.day(time) == then.date().isoformat()
    assert clock.day_number(time) == (then.date() - start.date()).days + 1


def test_an_anonymised_date_is_never_shown():
    clock = Clock(datetime(1985, 1, 1, 23, 59), dated=False)
    assert (clock.day(59), clock.day(60)) == ("day 1", "day 2")


@given(starts, st.integers(1, 5 * 86400))
def test_nights_run_from_22_to_6(start, duration):
    nights = Clock(start).nights(duration)
    assert all(0 <= night.start < night.stop <= duration for night in nights)
    for second in range(0, duration, 1777):
        time = second + 0.0005
        hour = (start + timedelta(seconds=time)).hour
        assert any(a <= time < b for a, b in nights) == (hour >= 22 or hour < 6)


@given(milliseconds)
def test_elapsed_time_reads_back(elapsed):
    assert parse_time(format_elapsed(elapsed / 1000, 3)) == pytest.approx(elapsed / 1000, abs=1e-6)


@pytest.mark.parametrize(
    ("time", "decimals", "text"),
    [
        (59.9, 0, "0:00:59"),
        (59.996, 2, "0:01:00.00"),
        (90000, 0, "25:00:00"),
        (-61, 0, "-0:01:01"),
        (-1e-12, 0, "0:00:00"),
        (-0.001, 1, "0:00:00.0"),
    ],
)
def test_elapsed_time_as_text(time, decimals, text):
    assert format_elapsed(time, decimals) == text


def test_durations_take_a_fitting_unit():
    texts = [format_duration(seconds) for seconds in (2.5, 90, 900, 86400, 90 * 86400)]
    assert texts == ["2.5 s", "90 s", "15 min", "24 h", "2160 h"]


@pytest.mark.parametrize(
    ("text", "time"), [("12,5", 12.5), (" 2:03 ", 123), ("1:00:00.5", 3600.5), (".5", 0.5)]
)
def test_times_as_people_type_them(text, time):
    assert parse_time(text) == time


@pytest.mark.parametrize("text", ["", ".", "nan", "1:60", "1:2:3:4", "-5", "1e3", "1,000.5", ":30"])
def test_other_text_is_no_time(text):
    with pytest.raises(IctonetError, match="is not a time"):
        parse_time(text)
