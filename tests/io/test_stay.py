import pickle
import shutil
from datetime import datetime, timedelta

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from ictonet.io.case import Case
from ictonet.io.interpolation import interpolate
from ictonet.io.opening import open_recording
from ictonet.io.reading import Cancelled
from ictonet.io.stay import DifferentPatients
from ictonet.model.errors import IctonetError
from ictonet.model.events import Seizure
from tests.io.bids_files import write_table
from tests.io.case_support import add_seizure
from tests.io.edf_files import START, noise, write_edf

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


def test_a_contact_with_a_unit_in_only_some_files_is_refused(tmp_path):
    part(tmp_path, "a.edf", 0)
    part(tmp_path, "b.edf", 4, unit="")
    with pytest.raises(IctonetError, match="no stated unit in b"):
        open_recording(tmp_path)


@pytest.mark.parametrize("rates", [(256, 1024), (512, 200), (500, 512)])
def test_a_change_of_rate_keeps_times_and_amplitudes(tmp_path, rates):
    def wave(times):
        return 10000 * np.sin(2 * np.pi * 71 * times) + 5000 * np.cos(2 * np.pi * 3 * times)

    for at, rate in zip((0, 4), rates, strict=True):
        times = at + np.arange(4 * rate) / rate
        signals = {"A1": wave(times), "TRIG": times % 1 >= 0.5}
        signals["TRIG"] = 100.0 * signals["TRIG"]
        write_edf(tmp_path / f"{at}.edf", signals, rate, start=START + timedelta(seconds=at))
    stay = open_recording(tmp_path)
    assert (stay.rate, stay.segments) == (max(rates), ((0, 8),))
    whole, times = stay.read(), np.arange(8 * stay.rate) / stay.rate
    inner = np.abs(times % 4 - 2) < 1.9
    assert_allclose(whole[0, inner], wave(times[inner]), atol=10)
    assert set(whole[1]) == {0, 100}
    pages = [stay.read(start, start + 0.25) for start in np.arange(0, 8, 0.25)]
    assert_allclose(np.hstack(pages), whole, atol=1e-6)
    assert has_warning(stay, "interpolated", f"nothing above {min(rates) / 2:g} Hz")


def test_interpolation_does_not_invent_what_is_missing():
    samples = np.ones((2, 200))
    samples[0, 100] = np.nan
    positions = np.arange(0, 199, 0.5)
    values = interpolate(samples, positions)
    assert np.isnan(values[0, np.abs(positions - 100) < 1]).all()
    assert_allclose(values[0, np.abs(positions - 100) > 16], 1)
    assert_allclose(values[1], 1)


def test_marks_outlast_a_new_file_with_a_higher_rate(tmp_path):
    folder = tmp_path / "stay"
    folder.mkdir()
    write_edf(folder / "a.edf", noise(["A1", "A2"], 20, 200), 200)
    add_seizure(Case(open_recording(folder)), Seizure(5, 9))
    later = START + timedelta(seconds=20)
    write_edf(folder / "b.edf", noise(["A1", "A2"], 20, 512, seed=1), 512, start=later)
    case = Case(open_recording(folder))
    assert (case.marks.seizures, case.warnings) == ({Seizure(5, 9)}, ())


def test_another_channel_that_cannot_be_joined_is_blank_there(tmp_path):
    part(tmp_path, "a.edf", 0, labels=("A1", "DC1"))
    part(tmp_path, "b.edf", 4, labels=("A1", "DC1"), unit=["uV", "%"])
    stay = open_recording(tmp_path)
    assert_array_equal(stay.read()[:, 64], [64, np.nan])
    assert has_warning(stay, "another unit", "DC1")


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


def test_a_recording_beside_its_own_export_is_one_patient(shared_data):
    stay = open_recording(shared_data / "formats" / "nihonkohden")
    assert (stay.segments, len(stay.channels)) == (((0, 29),), 25)
    assert has_warning(stay, "overlap all of")


def test_only_a_shared_signal_shows_that_two_identifiers_are_one_patient(tmp_path):
    def beside(first, second):
        write_edf(tmp_path / "a.edf", {"A1": first}, patient="1 F X Ada_Lovelace")
        write_edf(tmp_path / "b.edf", {"A1": second}, start=START + timedelta(seconds=3))
        return open_recording(tmp_path)

    signal, other = (noise(["A1"], seed=seed)["A1"] for seed in (0, 1))
    assert beside(signal, signal[3 * 256 : 8 * 256]).duration == 10
    for pair in ((signal, other), (0 * signal, 0 * signal)):
        with pytest.raises(DifferentPatients):
            beside(*pair)


def test_an_events_table_keeps_the_last_word_in_a_stay(tmp_path):
    part(tmp_path, "a.edf", 0, 100, annotations=[(20, 0, "sz onset"), (30, 0, "sz end")])
    rows = ["40|5|seizure", "95|0|sz onset"]
    write_table(tmp_path / "a_events.tsv", "onset|duration|trial_type", *rows)
    part(tmp_path, "b.edf", 100, 100, annotations=[(7, 0, "sz end"), (80, 9, "Seizure")])
    part(tmp_path, "c.edf", 200, 100, annotations=[(50, 9, "Seizure")])
    write_table(tmp_path / "c_events.tsv", "onset|duration|trial_type|marked_as")
    stay = open_recording(tmp_path)
    assert [seizure.span for seizure in stay.seizures] == [(40, 45), (95, 107), (180, 189)]
    assert [seizure.span for seizure in stay.possible_seizures] == [(20, 30), (250, 259)]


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
