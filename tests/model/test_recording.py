import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from ictonet.model.channels import Channel, Kind
from ictonet.model.errors import IctonetError
from ictonet.model.events import Span
from ictonet.model.recording import Recording

SEGMENTS = (Span(0, 2), Span(5, 8))
CHANNELS = (
    Channel("A1", "A1", Kind.INTRACRANIAL, 8),
    Channel("A2", "A2", Kind.INTRACRANIAL, 8, "mV"),
    Channel("SpO2", "SpO2", Kind.OTHER, 2, "%"),
)


class Times:
    """Each sample's value is its time."""

    def read(self, segment, channels, first, stop):
        rate = CHANNELS[channels[0]].rate
        assert 0 <= first <= stop <= SEGMENTS[segment].duration * rate
        return np.tile(SEGMENTS[segment].start + np.arange(first, stop) / rate, (len(channels), 1))


RECORDING = Recording(Times(), CHANNELS, SEGMENTS, "test")


@given(st.integers(-16, 80), st.integers(0, 80))
def test_read_gives_microvolts_at_the_highest_rate_and_nan_without_signal(first, count):
    times = np.arange(first, first + count) / 8
    times[(times < 0) | ((times >= 2) & (times < 5)) | (times >= 8)] = np.nan
    slow = np.minimum(times, np.where(times < 2, 1.5, 7.5))
    assert_allclose(RECORDING.read(first / 8, (first + count) / 8), [times, 1000 * times, slow])


def test_gaps_and_segments():
    assert (RECORDING.gaps, RECORDING.read().shape) == (((2, 5),), (3, 64))
    found = [list(RECORDING.segments_in(*span)) for span in ((0, 5), (2, 5), (1, 6), (8, 9))]
    assert found == [[0], [], [0, 1], []]


@pytest.mark.parametrize(
    ("start", "stop"), [(2, 1), (np.nan, 1), (0, np.inf), (0, 1e12), (0, 1e308)]
)
def test_an_impossible_read_is_refused(start, stop):
    with pytest.raises(IctonetError):
        RECORDING.read(start, stop)
