"""Marks follow the signal that they were made on, and no other."""

from dataclasses import replace
from datetime import timedelta

import edfio
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ictonet.io.case import Case
from ictonet.io.identity import Match, identify, match
from ictonet.io.opening import open_recording
from ictonet.model.clock import DAY, Clock
from ictonet.model.events import Seizure
from tests.io.case_support import ADMISSION, add_seizure, recording_at, toggle

LATER = 40 * DAY


@given(
    earlier=st.integers(200, LATER),
    joined=st.booleans(),
    grown=st.integers(0, DAY),
    clock_error=st.floats(-0.9, 0.9),
)
def test_the_shift_is_found_to_the_sample(earlier, joined, grown, clock_error):
    start, stop = LATER - earlier, LATER + 100 + grown
    stretches = ((start, stop),) if joined else ((start, start + 100), (LATER, stop))
    clock = Clock(ADMISSION + timedelta(seconds=start + clock_error))
    stored = identify(recording_at(None, ((LATER, LATER + 100),)))
    assert match(stored, recording_at(None, stretches, clock=clock)) == Match(earlier)


@given(st.integers(1, 1000))
def test_another_signal_with_the_same_header_is_not_taken_for_it(seed):
    assert match(identify(recording_at(None)), recording_at(None, seed=seed)) is None


@pytest.mark.parametrize("cycles_a_sample", [0, 0.0001, 0.1, 0.5])
def test_flat_or_periodic_signal_proves_nothing(cycles_a_sample):
    class Calibration:
        def read(self, segment, channels, first, stop):
            return np.round(100 * np.cos(2 * np.pi * cycles_a_sample * np.arange(first, stop)))[
                None
            ]

    assert identify(replace(recording_at(None), source=Calibration())).landmarks == ()


def test_a_partly_different_signal_is_reported(tmp_path):
    stretches = ((0, 60), (70, 100))
    toggle(Case(recording_at(tmp_path / "stay", stretches)), "G1")
    altered = replace(recording_at(tmp_path / "stay", ((0, 62), (70, 100))), fingerprint="new")
    altered.source.starts[1] = 500
    case = Case(altered)
    assert case.marks.soz == {"G1"}
    assert "Part of the signal has changed" in case.warnings[0]


def test_a_replaced_recordings_marks_are_neither_shown_nor_lost(tmp_path):
    old, new = (recording_at(tmp_path / "night.edf", seed=seed) for seed in (0, 1))
    still_open = Case(old)
    toggle(still_open, "G1")
    case = Case(new)
    assert case.marks.soz == set()
    assert "replaced" in case.warnings[0]
    toggle(case, "G2")
    toggle(still_open, "G3")
    assert (Case(old).marks.soz, Case(new).marks.soz) == ({"G1", "G3"}, {"G2"})


@pytest.mark.parametrize("clock", [None, Clock(ADMISSION)])
def test_a_recording_that_grew_keeps_its_marks_and_gains_new_seizures(tmp_path, clock):
    path, found = tmp_path / "night.edf", (Seizure(10, 20, "sz"), Seizure(900, 950, "sz"))
    toggle(Case(recording_at(path, seizures=found[:1], clock=clock)), "G1")
    case = Case(recording_at(path, ((0, 5000),), seizures=found, clock=clock))
    assert (case.marks.soz, case.marks.seizures, case.warnings) == ({"G1"}, set(found), ())


def test_marks_keep_their_true_times_when_an_earlier_file_joins(tmp_path):
    path, shift = tmp_path / "stay", 2 * DAY + 30
    short = recording_at(path, ((shift, shift + 100),), seizures=(Seizure(10, 20, "sz"),))
    long = recording_at(
        path,
        ((0, 50), (shift - DAY, shift + DAY)),
        seizures=(Seizure(shift + 10, shift + 20, "sz"),),
    )
    old_window = Case(short)
    add_seizure(old_window, Seizure(40.25, 50))
    new_window = Case(long)
    assert "48:00:30.000 earlier" in new_window.warnings[0]
    add_seizure(new_window, Seizure(5))
    assert new_window.warnings == ()
    add_seizure(old_window, Seizure(70))
    assert "outside the recording: 1" in old_window.warnings[-1]
    onsets = sorted(seizure.onset for seizure in Case(long).marks.seizures)
    assert onsets == [5, shift + 10, shift + 40.25, shift + 70]


@pytest.mark.parametrize("earlier", [20, 7200, 3 * DAY])
def test_a_folder_of_real_files_that_gains_one_at_each_end(tmp_path, earlier):
    def write(name, start):
        when = ADMISSION + timedelta(seconds=start)
        noise = np.random.default_rng(start).normal(0, 50, (3, 20 * 256))
        signals = [
            edfio.EdfSignal(x, 256, label=f"LA{n}", physical_dimension="uV")
            for n, x in enumerate(noise, 1)
        ]
        header = edfio.Recording(startdate=when.date())
        edfio.Edf(signals, recording=header, starttime=when.time()).write(stay / name)

    stay = tmp_path / "stay"
    stay.mkdir()
    write("b.edf", earlier)
    add_seizure(Case(open_recording(stay)), Seizure(5.5, 9))
    write("a.edf", 0)
    write("c.edf", earlier + 500)
    assert Case(open_recording(stay)).marks.seizures == {Seizure(earlier + 5.5, earlier + 9)}
