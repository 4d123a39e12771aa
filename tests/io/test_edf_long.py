"""Files too long to visit every record on opening."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from ictonet.io.edf.records import Records
from ictonet.io.opening import open_recording
from ictonet.io.reading import Cancelled
from tests.io.edf_files import write_edf

RECORDS = 3000


def write(folder, onsets, **options):
    signals = {"A1": np.repeat(np.arange(len(onsets)), 128)}
    return write_edf(folder / "long.edf", signals, 128, onsets=onsets, **options)


def test_a_second_opening_adds_only_the_annotations(tmp_path):
    onsets = np.arange(RECORDS) + 60 * (np.arange(RECORDS) >= 1234)
    path = write(tmp_path, onsets, annotations=[(2000, 0, "sz onset"), (2050, 0, "sz end")])
    quick, whole = open_recording(path, scan=False), open_recording(path)
    assert (quick.scanned, quick.annotations, whole.scanned) == (False, (), True)
    assert quick.segments == whole.segments == ((0, 1234), (1294, 3060))
    assert quick.fingerprint == whole.fingerprint
    assert [seizure.span for seizure in whole.seizures] == [(2000, 2050)]


def test_a_short_file_is_always_scanned(tmp_path):
    path = write(tmp_path, range(5), annotations=[(1, 0, "x")])
    assert open_recording(path, scan=False).annotations == ((1, 0, "x"),)


@pytest.mark.parametrize(("gap", "most"), [(0, 2), (30, 70)])
def test_few_records_are_visited_without_a_scan(tmp_path, monkeypatch, gap, most):
    path = write(tmp_path, np.arange(20000) + gap * (np.arange(20000) >= 7777))
    visited, read = [], Records.read
    monkeypatch.setattr(Records, "read", lambda *a: visited.extend(a[1]) or read(*a))
    assert open_recording(path, scan=False).duration == 20000 + gap
    assert len(visited) <= most


@settings(max_examples=15)
@given(
    st.dictionaries(st.integers(1, RECORDS - 1), st.sampled_from([0.01, 0.5, 1, 900]), max_size=9)
)
def test_every_gap_is_found(tmp_path, gaps):
    onsets = np.arange(RECORDS) + np.cumsum([gaps.get(record, 0) for record in range(RECORDS)])
    recording = open_recording(write(tmp_path, onsets), scan=False)
    firsts = [0, *sorted(gaps)]
    assert_allclose([segment.start for segment in recording.segments], onsets[firsts])
    assert [recording.samples(s, [0], 0, 1)[0, 0] for s in range(len(firsts))] == firsts


def test_small_regular_gaps_are_not_taken_for_drift(tmp_path):
    recording = open_recording(write(tmp_path, np.arange(4096) + np.arange(4096) // 256 * 0.1))
    assert (len(recording.segments), recording.rate, recording.warnings) == (16, 128, ())


@pytest.mark.parametrize("length", [1.00005, 0.99995])
def test_drifting_stamps_keep_markers_on_their_samples(tmp_path, length):
    path = write(tmp_path, np.arange(RECORDS) * length, annotations=[(2900 * length, 0, "x")])
    recording = open_recording(path)
    assert len(recording.segments) == 1
    assert recording.annotations[0].onset * recording.rate == pytest.approx(2900 * 128, abs=0.01)
    assert ["drift" in warning for warning in recording.warnings] == [True]


def test_stamps_rounded_to_hundredths_make_no_gaps(tmp_path):
    onsets = np.round(np.arange(RECORDS) * 0.123, 2)
    signals = {"A1": np.zeros(RECORDS * 123)}
    path = write_edf(tmp_path / "a.edf", signals, 1000, record_seconds=0.123, onsets=onsets)
    recording = open_recording(path)
    assert (recording.segments, recording.rate, recording.warnings) == (((0, 369),), 1000, ())


def test_the_scan_reports_a_displaced_stretch_that_halving_missed(tmp_path):
    onsets = np.arange(RECORDS, dtype=float)
    onsets[100:200] += 7
    assert "may be 7 s from" in open_recording(write(tmp_path, onsets)).warnings[0]


def test_a_blank_tail_follows_on_with_a_warning(tmp_path):
    tals = [b"+%d\x14\x14" % n if n < 2500 else b"" for n in range(RECORDS)]
    recording = open_recording(write(tmp_path, range(RECORDS), tals=tals))
    assert recording.segments == ((0, RECORDS),)
    assert "without a time stamp" in recording.warnings[0]


def test_a_scan_can_be_cancelled(tmp_path):
    answers = iter([False] * 8 + [True])
    with pytest.raises(Cancelled):
        open_recording(write(tmp_path, range(RECORDS)), cancelled=lambda: next(answers))
