import pickle
import shutil
from datetime import datetime, timedelta

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from ictonet.io.opening import open_recording
from ictonet.io.reading import Cancelled
from ictonet.io.stay import DifferentPatients
from ictonet.model.errors import IctonetError
from tests.io.edf_files import START, write_edf

RATE = 16
UNDATED = {"recording": "Startdate X X X X", "date": "01.01.85"}


def part(folder, name, at, seconds=4, labels=("A1",), rate=RATE, **options):
    """A file whose samples count from START, plus 1000 for each contact after the first."""
    ramp = np.arange(seconds * rate) + round(at * rate) % 10000
    signals = {label: ramp + 1000 * (int(label.removesuffix("-Ref")[-1]) - 1) for label in labels}
    options = {"start": START + timedelta(seconds=at)} | options
    return write_edf(folder / name, signals, rate, **options)


def has_warning(recording, *words):
    return any(all(word in warning for word in words) for warning in recording.warnings)


def test_files_are_placed_by_clock_and_abutting_ones_form_one_segment(tmp_path):
    for name, at in (("a.edf", 20.5), ("b.edf", 4), ("c.edf", 0)):
        part(tmp_path, name, at)
    stay = open_recording(tmp_path)
    assert stay.segments == ((0, 8), (20.5, 24.5))
    assert [path.name for path in stay.paths] == ["c.edf", "b.edf", "a.edf"]
    assert (stay.clock.start, stay.location, stay.warnings) == (START, tmp_path, ())
    assert_array_equal(pickle.loads(pickle.dumps(stay)).read(3, 5)[0], np.arange(48, 80))


@given(st.lists(st.tuples(st.integers(0, 80), st.integers(1, 5)), min_size=2, max_size=6))
def test_any_arrangement_shows_each_sample_at_its_time(tmp_path_factory, files):
    folder = tmp_path_factory.mktemp("stay")
    expected = np.full(25 * RATE, np.nan)
    for number, (quarters, seconds) in enumerate(files):
        part(folder, f"{number}.edf", quarters / 4, seconds)
        own = np.arange(seconds * RATE) + quarters * 4
        expected[own] = own
    recorded = np.flatnonzero(~np.isnan(expected))
    stay = open_recording(folder)
    assert_array_equal(stay.read()[0], expected[recorded[0] : recorded[-1] + 1])
    assert len(stay.segments) == 1 + np.count_nonzero(np.diff(recorded) > 1)


def test_the_earlier_file_wins_an_overlap_and_markers_appear_once(tmp_path):
    write_edf(tmp_path / "a.edf", {"A1": np.zeros(64)}, RATE, annotations=[(3.5, 0, "sz onset")])
    part(tmp_path, "b.edf", 3, annotations=[(0.5, 0, "sz onset"), (3, 0, "sz end")])
    stay = open_recording(tmp_path)
    assert_array_equal(stay.read()[0], [0] * 64 + list(range(64, 112)))
    assert stay.annotations == ((3.5, 0, "sz onset"), (6, 0, "sz end"))
    assert [seizure.span for seizure in stay.seizures] == [(3.5, 6)]
    assert has_warning(stay, "overlap", "1 s of b.edf")


def test_a_file_may_fill_the_gap_of_another(tmp_path):
    part(tmp_path, "a.edf", 0, onsets=[0, 1, 6, 7])
    part(tmp_path, "b.edf", 2)
    stay = open_recording(tmp_path)
    assert (stay.segments, stay.warnings) == (((0, 8),), ())
    assert_array_equal(stay.read()[0], [*range(96), *range(32, 64)])


def test_channels_are_matched_by_name(tmp_path):
    part(tmp_path, "a.edf", 0, labels=("A1", "A2"))
    part(tmp_path, "b.edf", 4, labels=("A3", "EEG A 01-Ref"))
    stay = open_recording(tmp_path)
    assert list(stay.index) == ["A1", "A2", "A3"]
    expected = [[63, 64], [1063, np.nan], [np.nan, 2064]]
    assert_array_equal(stay.read(4 - 1 / RATE, 4 + 1 / RATE), expected)
    assert has_warning(stay, "Not in every file", "A2, A3")


def test_voltages_in_different_units_are_converted(tmp_path):
    part(tmp_path, "a.edf", 0, unit="mV")
    part(tmp_path, "b.edf", 4)
    assert_allclose(open_recording(tmp_path).read()[0, 63:65], [63000, 64])


@pytest.mark.parametrize(
    ("options", "message"),
    [({"rate": 32}, "16 Hz in a.edf but at 32 Hz in b.edf"), ({"unit": ""}, "no stated unit in b")],
)
def test_contacts_that_cannot_be_joined_are_refused(tmp_path, options, message):
    part(tmp_path, "a.edf", 0)
    part(tmp_path, "b.edf", 4, **options)
    with pytest.raises(IctonetError, match=message):
        open_recording(tmp_path)


def test_another_channel_that_cannot_be_joined_is_blank_there(tmp_path):
    part(tmp_path, "a.edf", 0, labels=("A1", "DC1"))
    part(tmp_path, "b.edf", 4, labels=("A1", "DC1"), unit=["uV", "%"])
    stay = open_recording(tmp_path)
    assert_array_equal(stay.read()[:, 64], [64, np.nan])
    assert has_warning(stay, "another rate or unit", "DC1")


def test_a_slightly_different_rate_keeps_its_times(tmp_path):
    part(tmp_path, "a.edf", 0)
    part(tmp_path, "b.edf", 4, seconds=1000, plus=False, duration="1.0005")
    stay = open_recording(tmp_path)
    assert stay.read(4 + 900 * 1.0005, 910)[0, 0] == pytest.approx(904 * RATE, abs=1)


def test_different_patients_are_joined_only_on_request(tmp_path):
    part(tmp_path, "a.edf", 0, patient="1 F X Ada_Lovelace")
    part(tmp_path, "b.edf", 4, patient="2 M X Alan_Turing")
    with pytest.raises(DifferentPatients, match=r"a\.edf and b\.edf") as caught:
        open_recording(tmp_path)
    stay = open_recording(tmp_path, join_different_patients=True)
    assert has_warning(stay, "patient identifiers differ")
    assert "Ada" not in str(caught.value) + str(stay.warnings)


def test_different_subjects_with_blank_headers_are_not_joined(tmp_path):
    paths = [part(tmp_path, f"sub-0{n}_run-1.edf", 4 * n) for n in (1, 2)]
    with pytest.raises(DifferentPatients):
        open_recording(paths)


def test_unreadable_files_are_named_and_other_files_passed_over(tmp_path):
    shutil.copy(part(tmp_path, "a.edf", 0), tmp_path / "copy.edf")
    cut = part(tmp_path, "b.edf", 4)
    cut.write_bytes(cut.read_bytes()[:-3])
    (tmp_path / "broken.edf").write_bytes(cut.read_bytes()[:300])
    for name in ("empty.edf", "notes.txt", "._a.edf"):
        (tmp_path / name).touch()
    (tmp_path / "a.edf.ictonet").mkdir()
    part(tmp_path / "a.edf.ictonet", "export.edf", 100)
    stay = open_recording(tmp_path)
    assert stay.segments == ((0, 7),)
    assert len(stay.warnings) == 4
    for words in (["empty.edf"], ["broken.edf"], ["copy.edf"], ["b.edf: ", "cut short"]):
        assert has_warning(stay, *words)


def test_a_folder_for_each_day(tmp_path):
    for day in (0, 1):
        (tmp_path / f"day {day}").mkdir()
        part(tmp_path / f"day {day}", "a.edf", day * 86400)
    assert open_recording(tmp_path).segments == ((0, 4), (86400, 86404))


def test_a_selection_has_a_case_of_its_own(tmp_path):
    a, b, c = (part(tmp_path, f"{n}.edf", 4 * n) for n in range(3))
    assert open_recording([a, b]).location == open_recording([b, a]).location
    recordings = [open_recording(source) for source in (a, [a, b], [a, c], tmp_path)]
    assert len({r.location for r in recordings}) == len({r.fingerprint for r in recordings}) == 4
    with pytest.raises(IctonetError, match="missing"):
        open_recording([a, tmp_path / "missing.edf"])


def test_files_without_clocks_go_by_name_with_a_warning(tmp_path):
    for name, at in (("10.edf", 8), ("9.edf", 0)):
        part(tmp_path, name, at, start=datetime(1985, 1, 1))
    stay = open_recording(tmp_path)
    assert ([path.name for path in stay.paths], stay.clock) == (["9.edf", "10.edf"], None)
    assert len(stay.segments) == 2
    assert has_warning(stay, "order of their names")


def test_a_file_without_a_date_is_not_placed_among_dated_ones(tmp_path):
    part(tmp_path, "a.edf", 0)
    part(tmp_path, "b.edf", 4, **UNDATED)
    stay = open_recording(tmp_path)
    assert stay.duration == 4
    assert has_warning(stay, "Left out", "b.edf")


def test_times_of_day_run_on_past_midnight_with_a_warning(tmp_path):
    part(tmp_path, "a.edf", 15 * 3600, **UNDATED)
    part(tmp_path, "b.edf", 13 * 3600, **UNDATED)
    stay = open_recording(tmp_path)
    assert (stay.segments, stay.clock.time_of_day(0)) == (((0, 4), (7200, 7204)), "23:00:00")
    assert has_warning(stay, "no date")


def test_times_of_day_that_overlap_are_different_days(tmp_path):
    for name, at in (("1.edf", 0), ("2.edf", 100), ("3.edf", 1)):
        part(tmp_path, name, at, **UNDATED)
    assert [s.start for s in open_recording(tmp_path).segments] == [0, 100, 86401]


def test_a_stay_past_the_limit_is_refused(tmp_path):
    part(tmp_path, "a.edf", 0)
    part(tmp_path, "b.edf", 100 * 86400)
    with pytest.raises(IctonetError, match="days, and the limit is 90"):
        open_recording(tmp_path)


def test_hundreds_of_files_and_cancelling(tmp_path):
    for number in range(200):
        part(tmp_path, f"{number}.edf", number, seconds=1)
    assert_array_equal(open_recording(tmp_path).read()[0], np.arange(200 * RATE))
    asked = iter(range(10**6))
    with pytest.raises(Cancelled):
        open_recording(tmp_path, cancelled=lambda: next(asked) > 300)
