import numpy as np
from scipy import signal

from ictonet.analysis.rows import trace_rows
from ictonet.analysis.spectrogram import spectrogram
from ictonet.model.display import Display
from ictonet.model.events import Span
from tests.analysis.patients import patient_of, recording_of


def spectrogram_of(recording, span):
    patient, display = patient_of(recording), Display(low_pass=15, notch=True)
    return spectrogram(patient, display, trace_rows(patient, display)[0], span)


def test_each_column_is_the_unfiltered_periodogram_around_its_time():
    x = np.random.default_rng(0).normal(size=(1, 8000)) * 30
    found = spectrogram_of(recording_of(x, 200.0), Span(5, 35))
    for column in (0, 137, 299):
        centre = round((5 + (column + 0.5) / 10) * 200)
        hertz, power = signal.periodogram(x[0, centre - 100 : centre + 100], 200, "hann")
        np.testing.assert_allclose(found.frequencies, hertz)
        np.testing.assert_allclose(found.decibels[column], 10 * np.log10(power), atol=0.01)


def test_no_window_spans_a_gap():
    pieces = np.random.default_rng(0).normal(size=(2, 1, 1000))
    found = spectrogram_of(recording_of(list(pieces), 100.0, starts=(0, 20)), Span(0, 30))
    known = np.flatnonzero(np.isfinite(found.decibels).all(axis=1))
    assert known.tolist() == [*range(5, 95), *range(205, 295)]


def test_a_long_page_misses_no_burst():
    x = np.random.default_rng(0).normal(size=(1, 60_000))
    x[0, 33_300:33_320] += 50 * np.sin(2 * np.pi * 30 * np.arange(20) / 100)
    found = spectrogram_of(recording_of(x, 100.0), Span(0, 600))
    column, line = np.unravel_index(np.nanargmax(found.decibels), found.decibels.shape)
    assert abs((column + 0.5) * 600 / len(found.decibels) - 333.1) <= 0.25
    assert found.frequencies[line] == 30
