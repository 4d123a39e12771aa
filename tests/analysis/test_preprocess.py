from dataclasses import dataclass, replace

import numpy as np
import pytest
from scipy.signal import butter, sosfiltfilt

from ictonet.analysis import preprocess
from ictonet.analysis.preprocess import read_windows
from ictonet.analysis.recipe import make_recipe
from ictonet.model.events import Span
from tests.analysis.patients import patient_of, recording_of
from tests.analysis.probe import PROBE

pytestmark = pytest.mark.filterwarnings("error")


def recipe_for(recording, bad=(), **changes):
    return make_recipe(patient_of(recording, bad=bad), PROBE.settings(changes))[0]


def windows_of(recording, rows=None, **changes):
    recipe = recipe_for(recording, **changes)
    return np.array(list(read_windows(recording, recipe, rows or range(len(recipe.windows)))))


def noise(contacts, samples):
    return np.random.default_rng(0).normal(size=(contacts, samples))


@dataclass
class Tones:
    """10 Hz on every channel, for as long as is asked."""

    rates: tuple
    starts: tuple
    longest_read: int = 0

    def read(self, segment, channels, first, stop):
        self.longest_read = max(self.longest_read, stop - first)
        times = self.starts[segment] + np.arange(first, stop) / self.rates[channels[0]]
        return np.tile(np.sin(20 * np.pi * times), (len(channels), 1))


def tones(rates, *segments):
    shell = recording_of(noise(len(rates), 1), 1)
    channels = tuple(replace(c, rate=rate) for c, rate in zip(shell.channels, rates, strict=True))
    source = Tones(rates, tuple(segment.start for segment in segments))
    return replace(shell, source=source, channels=channels, segments=segments)


def assert_tone_in_time(recording, row):
    recipe = recipe_for(recording, low_pass=45)
    (x,) = read_windows(recording, recipe, range(row, row + 1))
    times = recipe.windows.times[row] - 0.5 + np.arange(100) / 100
    # An error of 2e-4 would be a shift of 3 µs.
    np.testing.assert_allclose(x, np.tile(np.sin(20 * np.pi * times), (len(x), 1)), atol=2e-4)


def test_the_filter_is_scipys_zero_phase_butterworth_with_its_notch():
    x = noise(2, 12_000)
    band = butter(4, (1, 70), "bandpass", fs=200, output="sos")
    notch = butter(4, (59, 61), "bandstop", fs=200, output="sos")
    expected = sosfiltfilt(np.concatenate([band, notch]), x)[:, 6000:6200]
    settings = {"rate": 200, "low_pass": 70, "notch": True, "mains": 60}
    np.testing.assert_allclose(
        windows_of(recording_of(x, 200), **settings)[30], expected, atol=1e-8
    )


def test_what_would_alias_is_removed():
    x = np.sin(2 * np.pi * 55 * np.arange(20_000) / 1000)[None]
    assert np.abs(windows_of(recording_of(x, 1000), range(10, 11), low_pass=45)).max() < 1e-4


def test_time_is_exact_after_two_weeks_at_an_odd_rate():
    assert_tone_in_time(tones((999.412,), Span(0, 14 * 86400)), 14 * 86400 - 100)


def test_channels_of_different_rates_keep_in_step_after_a_gap():
    assert_tone_in_time(tones((999.412, 256, 2048, 256), Span(0, 10), Span(77.713, 140)), 40)


def test_a_low_rate_lowers_the_edge_and_says_so():
    recipe, notes = make_recipe(patient_of(tones((256, 50), Span(0, 10))), PROBE.settings())
    assert recipe.low_pass == 22.5
    assert "from 30 Hz to 22.5 Hz" in notes[0]


def test_no_filter_spans_a_gap():
    first, second = 1e6 * noise(2, 1000), noise(2, 3000)
    both = windows_of(recording_of([first, second], 200, starts=(0.0, 5.01)))
    np.testing.assert_array_equal(both[5:], windows_of(recording_of(second, 200)))


@pytest.mark.parametrize("step", [0.37, 1, 7])
def test_a_window_does_not_depend_on_those_read_with_it(step, monkeypatch):
    x = noise(3, 30_000).cumsum(axis=1)
    x[1, 15_000:15_010] = np.nan
    recording = recording_of(x, 499.706)
    together = windows_of(recording, step=step)
    monkeypatch.setattr(preprocess, "_STRETCH_SAMPLES", 3000)
    np.testing.assert_allclose(windows_of(recording, step=step), together, atol=1e-7)


def test_the_signal_between_windows_far_apart_is_not_read_at_once():
    recording = tones((512,) * 32, Span(0, 86400))
    assert len(windows_of(recording, range(4), step=3600)) == 4
    assert recording.source.longest_read < 60 * 512


@pytest.mark.parametrize("value", [0.0, 37.0, np.nan, np.inf])
@pytest.mark.parametrize(("reference", "centre"), [("average", np.mean), ("median", np.median)])
def test_an_unusable_contact_is_nan_and_stays_out_of_the_reference(value, reference, centre):
    x = noise(5, 4000)
    others = windows_of(recording_of(x[1:], 200))
    x[0, 1000:1600] = value
    found = windows_of(recording_of(x, 200), reference=reference)
    assert np.flatnonzero(np.isnan(found[:, 0]).any(axis=1)).tolist() == [5, 6, 7]
    assert np.isnan(found[5:8, 0]).all()
    expected = others - centre(others, axis=1, keepdims=True)
    np.testing.assert_allclose(found[5:8, 1:], expected[5:8], atol=1e-12)


def test_a_bad_contact_stays_out_of_the_reference():
    x = noise(4, 1000)
    found = windows_of(recording_of(x, 200), bad=["A4"], reference="average")
    np.testing.assert_array_equal(found, windows_of(recording_of(x[:3], 200), reference="average"))


def test_bipolar_pairs_and_a_contact_that_is_its_own_reference():
    recording = recording_of(noise(3, 1000), 200)
    plain = windows_of(recording)
    np.testing.assert_allclose(windows_of(recording, reference="bipolar"), -np.diff(plain, axis=1))
    chosen = windows_of(recording, reference="contacts", reference_contacts="A3")
    np.testing.assert_allclose(chosen[:, :2], plain[:, :2] - plain[:, 2:])
    assert np.isnan(chosen[:, 2]).all()
