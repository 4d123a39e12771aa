import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ictonet.analysis.windows import Windows, nearest, unbroken
from ictonet.model.events import Span

WINDOWS = Windows((Span(0, 5.5), Span(7, 8), Span(10.25, 14.25)), rate=100, length=200, stride=100)


def test_windows_start_afresh_in_each_segment_and_go_by_their_centre():
    assert WINDOWS.times.tolist() == [1, 2, 3, 4, 11.25, 12.25, 13.25]
    assert list(WINDOWS.by_segment(range(2, 6))) == [(0, range(2, 4)), (2, range(2))]
    assert unbroken(WINDOWS.times, WINDOWS.step) == [slice(0, 4), slice(4, 7)]


def test_a_span_takes_the_centres_from_its_start_up_to_its_stop():
    assert WINDOWS.within(Span(2, 4)) == range(1, 3)
    assert not WINDOWS.within(Span(5, 11))
    assert not WINDOWS.within(Span(4, 2))


@pytest.mark.parametrize(
    ("time", "row"), [(0, 0), (2.4, 1), (5, 3), (5.2, None), (7.5, None), (10.25, 4), (15, None)]
)
def test_only_a_window_that_holds_a_time_stands_for_it(time, row):
    assert WINDOWS.at(time) == row


def test_a_recording_too_short_for_a_window():
    none = Windows((Span(0, 1),), 100, 200, 100)
    assert (len(none), none.at(0.5), unbroken(none.times, 1)) == (0, None, [])
    assert nearest(none.times, 0, 10) is None


def test_times_do_not_drift_in_ninety_days():
    windows = Windows((Span(0, 90 * 86400),), 200, 4096, 4096)
    assert windows.times[-1] == pytest.approx(379_686.5 * 20.48, abs=1e-8)
    sent = pickle.dumps(windows)
    assert len(sent) < 1000
    np.testing.assert_array_equal(pickle.loads(sent).times, windows.times)


@given(st.lists(st.integers(1, 90), min_size=1, max_size=6), st.integers(1, 40), st.integers(1, 40))
def test_every_window_that_fits_is_there(samples, length, stride):
    rate = 999.412
    segments = tuple(Span(1e5 * k, 1e5 * k + count / rate) for k, count in enumerate(samples))
    windows = Windows(segments, rate, length, stride)
    fitting = [(k, s) for k, n in enumerate(samples) for s in range(0, n - length + 1, stride)]
    found = [(k, p * stride) for k, own in windows.by_segment(range(len(windows))) for p in own]
    assert found == fitting
    centres = [segments[k].start + (start + length / 2) / rate for k, start in fitting]
    np.testing.assert_allclose(windows.times, centres, rtol=0, atol=1e-9)
