import tracemalloc
from concurrent.futures import CancelledError
from dataclasses import dataclass, replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal

from ictonet.analysis import pages
from ictonet.analysis.pages import read_page, trace_rows
from ictonet.model.channels import Channel, Kind
from ictonet.model.display import Display
from ictonet.model.events import Span
from ictonet.model.marks import Marks
from ictonet.model.montage import Montage, Reference
from ictonet.model.patient import Patient
from ictonet.model.recording import Recording
from tests.analysis.patients import patient_of, recording_of

RAW = Display(high_pass=None)
BIPOLAR = Montage(Reference.BIPOLAR)
both_ways = pytest.mark.parametrize("compiled", [False, True])


def wandering(contacts, samples):
    steps = np.random.default_rng(0).normal(size=(contacts, samples))
    return 3 * steps.cumsum(axis=1) + 20 * steps + 5000


def page_of(patient, display, span, columns=500, **options):
    return read_page(patient, display, trace_rows(patient, display), span, columns, **options)


def samples_of(patient, display, span, **options):
    return page_of(patient, display, span, **options).stretches[0].values.T


@dataclass
class RaggedSource:
    signals: list

    def read(self, segment, channels, first, stop):
        return np.array([self.signals[channel][first:stop] for channel in channels], float)


def mixed():
    """Ten seconds in which each channel's value is the time, and a spike at 4 s."""
    channels = (
        Channel("SpO2", "SpO2", Kind.OTHER, 1.0, "%"),
        Channel("A2", "A2", Kind.INTRACRANIAL, 100.0, electrode="A", number=2),
        Channel("A1", "A1", Kind.INTRACRANIAL, 400.0, electrode="A", number=1),
        Channel("B1", "B1", Kind.INTRACRANIAL, 400.0, "", electrode="B", number=1),
        Channel("EKG", "EKG", Kind.ECG, 50.0, "mV"),
    )
    signals = [np.arange(10 * channel.rate) / channel.rate for channel in channels]
    for values in signals:
        values[values == 4] = 100
    return Patient(Recording(RaggedSource(signals), channels, (Span(0, 10),), "array"), Marks())


def test_rows_are_contacts_by_electrode_then_the_rest():
    patient = replace(mixed(), marks=Marks(bad=frozenset({"A2"})))
    rows = trace_rows(patient, Display())
    assert [(row.name, row.unit, row.is_to_scale) for row in rows] == [
        ("A1", "µV", True),
        ("A2", "µV", True),
        ("B1", "", False),
        ("SpO2", "%", False),
        ("EKG", "µV", True),
    ]
    paired = trace_rows(patient, Display(BIPOLAR, hidden=frozenset({"EKG"})))
    assert [row.channels for row in paired] == [("A1", "A2"), ("B1",), ("SpO2",)]


def test_a_contact_of_unknown_unit_stays_out_of_the_average():
    rows = trace_rows(mixed(), Display(Montage(Reference.AVERAGE)))
    assert rows[0].derivation.against == ("A1", "A2")
    assert rows[2].derivation.against == ()


@both_ways
def test_each_rate_keeps_its_true_time(compiled):
    page = page_of(mixed(), RAW, Span(2.505, 7.505), compiled=compiled)
    assert page.high.argmax(axis=1).tolist() == [149] * 5
    assert page.high.max(axis=1).tolist() == [100, 100, 100, 100, 100_000]


def test_a_pair_of_different_rates_is_subtracted_at_equal_times():
    page = page_of(mixed(), replace(RAW, montage=BIPOLAR), Span(5, 9))
    assert np.abs([page.low[0], page.high[0]]).max() < 1e-5


def test_a_level_is_not_filtered_and_is_fitted_into_its_row():
    page = page_of(mixed(), Display(), Span(5, 9))
    assert page.values_at(3, 7.2) == (7, 7)
    zero, gain = page.placement(Display(), row_mm=5)
    assert (zero[3], gain[3], gain[0]) == pytest.approx((7, 1, -1 / 50))


@both_ways
@given(st.integers(0, 29_999), st.floats(0.2, 30), st.floats(0.01, 0.99), st.integers(2, 900))
def test_a_one_sample_spike_survives_in_its_own_column(compiled, sample, length, share, columns):
    x = np.zeros((1, 30_000))
    x[0, sample] = -321
    start = sample / 999.412 - share * length
    patient = patient_of(recording_of(x, 999.412))
    page = page_of(patient, RAW, Span(start, start + length), columns, compiled=compiled)
    assert np.nanmin(page.low) == pytest.approx(-321, abs=0.01)
    assert abs(np.nanargmin(page.low[0]) + 0.5 - share * columns) <= 0.501
    assert np.nanmin(page.line(0)[1]) == pytest.approx(-321, abs=0.01)


@both_ways
@pytest.mark.parametrize("high_pass", [None, 0.5, 80])
def test_filters_match_scipy_on_the_whole_recording(compiled, high_pass):
    x = wandering(3, 40 * 512)
    patient = Patient(recording_of(x, 512.0), Marks(mains_hz=60))
    sections = [signal.butter(4, 150, fs=512, output="sos")]
    sections += [signal.tf2sos(*signal.iirnotch(f, f / 2, fs=512)) for f in (60, 120, 180)]
    if high_pass:
        sections.append(signal.butter(2, high_pass, "high", fs=512, output="sos"))
    expected = signal.sosfiltfilt(np.vstack(sections), x)[:, 15 * 512 : 25 * 512 + 1]
    display = Display(high_pass=high_pass, low_pass=150, notch=True)
    found = samples_of(patient, display, Span(15, 25), compiled=compiled)
    np.testing.assert_allclose(found, expected, atol=0.3)


@both_ways
def test_pages_join_without_a_step_up_to_the_recordings_ends(compiled):
    patient = patient_of(recording_of(wandering(2, 20 * 256), 256.0))
    whole = samples_of(patient, Display(), Span(0, 20), compiled=compiled)
    parts = [
        samples_of(patient, Display(), Span(t, t + 2), compiled=compiled) for t in range(0, 20, 2)
    ]
    np.testing.assert_allclose(np.hstack([part[:, :512] for part in parts]), whole, atol=0.3)


@both_ways
def test_nothing_is_filtered_or_drawn_across_a_gap_or_a_hole(compiled):
    before, after = np.full((2, 500), 3000.0), np.full((2, 400), -3000.0)
    before[0, 200:300], before[0, 300:], before[0, 50] = np.nan, 9000, np.inf
    patient = patient_of(recording_of([before, after], 100.0, starts=(0, 6)))
    page = page_of(patient, Display(), Span(0, 10), 100, compiled=compiled)
    assert np.nanmax(np.abs([page.low, page.high])) < 1e-3
    assert np.flatnonzero(np.isnan(page.low[1])).tolist() == list(range(50, 60))
    assert np.flatnonzero(np.isnan(page.low[0, :50])).tolist() == list(range(20, 29))
    assert np.isnan(page.values_at(1, 5.5)).all()


@pytest.mark.parametrize(
    ("reference", "expected"),
    [
        (Reference.BIPOLAR, lambda x: x[1] - x[2]),
        (Reference.AVERAGE, lambda x: x[1] - x[:4].mean(axis=0)),
        (Reference.MEDIAN, lambda x: x[1] - np.median(x[:4], axis=0)),
        (Reference.CONTACTS, lambda x: x[1] - x[3]),
    ],
)
def test_one_row_alone_is_referenced_to_all_good_contacts(reference, expected):
    x = wandering(5, 300)
    patient = patient_of(recording_of(x, 100.0), bad=["A5"])
    display = replace(RAW, montage=Montage(reference, ("A4", "A5")))
    page = read_page(patient, display, trace_rows(patient, display)[1:2], Span(0, 3), 500)
    times, values = page.line(0)
    np.testing.assert_allclose(times, np.arange(300) / 100)
    np.testing.assert_allclose(values, expected(x), atol=0.01)


def test_a_long_page_is_read_in_bounded_chunks_and_can_be_abandoned(monkeypatch):
    patient = patient_of(recording_of(wandering(8, 600 * 256), 256.0))
    whole = page_of(patient, Display(), Span(0, 600))
    monkeypatch.setattr(pages, "_CHUNK_VALUES", 2**15)
    tracemalloc.start()
    chunked = page_of(patient, Display(), Span(0, 600))
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < whole.stretches[0].values.nbytes / 2
    np.testing.assert_allclose([chunked.low, chunked.high], [whole.low, whole.high], atol=0.3)
    low, high = chunked.values_at(0, 100)
    assert low <= whole.values_at(0, 100)[0] <= high
    with pytest.raises(CancelledError):
        page_of(patient, Display(), Span(0, 600), wanted=lambda: False)
