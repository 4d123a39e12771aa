"""The EDF reader. Numbers in test names are sections of the EDF+ specification."""

import csv
from datetime import datetime

import edfio
import mne
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from ictonet.io.opening import open_recording
from ictonet.model.channels import MICROVOLTS_PER_UNIT
from ictonet.model.errors import IctonetError
from tests.io.edf_files import START, noise, write_edf

SIGNALS = noise(["A1", "A2"], seconds=4, rate=64)


@pytest.fixture
def opened(tmp_path):
    def write_and_open(signals=SIGNALS, rate=64, **options):
        return open_recording(write_edf(tmp_path / "a.edf", signals, rate, **options))

    return write_and_open


def with_lists(first):
    return [b"+0\x14\x14" + first, *(b"+%d\x14\x14\0" % second for second in (1, 2, 3))]


def manifest(shared_data):
    with (shared_data / "formats" / "MANIFEST.tsv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    rows = [row for row in rows if row["file"].lower().endswith((".edf", ".bdf"))]
    assert len(rows) >= 20
    return [(shared_data / "formats" / row["file"], row) for row in rows]


def stored(recording, row):
    rate = recording.channels[row].rate
    segments = range(len(recording.segments))
    return np.hstack(
        [recording.samples(s, [row], 0, recording.length(s, rate))[0] for s in segments]
    )


def test_every_sample_file_is_as_the_manifest_says(shared_data):
    for path, row in manifest(shared_data):
        if row["n_channels"] == "0":
            with pytest.raises(IctonetError, match="only annotations"):
                open_recording(path)
            continue
        recording = open_recording(path)
        assert len(recording.channels) == int(row["n_channels"]), path
        assert {c.rate for c in recording.channels} == set(map(float, row["sfreq_hz"].split(",")))
        assert recording.duration == float(row["duration_s"]), path
        assert len(recording.annotations) == int(row["n_annotations"]), path


@pytest.mark.filterwarnings("ignore")
def test_samples_agree_with_edfio(shared_data):
    paths = [path for path, row in manifest(shared_data) if row["n_channels"] != "0"]
    for path in paths + sorted((shared_data / "recordings").glob("*.edf")):
        recording = open_recording(path)
        theirs = (edfio.read_bdf if path.suffix == ".bdf" else edfio.read_edf)(path)
        for row, signal in enumerate(theirs.signals):
            expected = signal.data * MICROVOLTS_PER_UNIT.get(recording.channels[row].unit, 1)
            assert_allclose(stored(recording, row), expected, rtol=1e-9, atol=1e-6, err_msg=path)


@pytest.mark.parametrize("name", ["recordings/umf001-onset.edf", "formats/bdf/test.bdf"])
def test_samples_and_annotations_agree_with_mne(shared_data, name):
    recording = open_recording(shared_data / name)
    raw = mne.io.read_raw(shared_data / name, verbose="error")
    assert_allclose(recording.read()[:72], raw.get_data()[:72] * 1e6, atol=1e-6)
    assert_allclose([a.onset for a in recording.annotations], raw.annotations.onset, atol=1e-6)


@pytest.mark.parametrize(
    ("name", "row", "times"),
    [
        ("edfplusD_two_gaps", 0, [2, 17, 105]),
        ("edfplusD_small_gap", 0, [17]),
        ("mixed_spike", 1, [15]),
    ],
)
def test_spikes_lie_at_their_true_times(shared_data, name, row, times):
    recording = open_recording(shared_data / "formats" / "synthetic" / f"{name}.edf")
    for time in times:
        for lead in (0.75, 1.25):
            values = recording.read(time - lead, time + 1)[row]
            assert np.nanargmax(values) / recording.rate == lead


def test_every_spelling_of_a_unit_gives_microvolts(shared_data):
    recording = open_recording(shared_data / "formats/synthetic/unit_spellings.edf")
    expected = [100] * 7 + [100, 100, 1e5, 1e5, 0.1, 1e8, 100]
    assert_allclose(recording.read()[:, 0], expected, rtol=1e-6)
    assert [c.name for c in recording.channels if not c.is_voltage] == ["C8"]
    assert "C8" in recording.warnings[0]


def test_the_real_seizures_are_found(shared_data):
    clip = open_recording(shared_data / "recordings/umf001-onset.edf")
    assert [(round(s.onset, 3), s.end) for s in clip.seizures] == [(10.229, None)]
    assert [c.kind for c in clip.channels] == ["intracranial"] * 76 + ["ecg"] * 2
    packed = open_recording(shared_data / "recordings/kramer-three-seizures.edf")
    assert [s.start for s in packed.segments] == [0, 20, 600, 620, 1200, 1220]
    assert [s.onset for s in packed.seizures] == [20, 620, 1220]


@given(st.data())
def test_any_channels_and_span_give_the_written_samples(tmp_path, data):
    per_record = data.draw(st.sampled_from([1, 7, 64, 9000]))
    bdf = data.draw(st.booleans())
    top = 2**23 if bdf else 2**15
    x = np.random.default_rng(0).integers(-top, top, (5, 4 * per_record))
    signals = [("S1", np.zeros(4)), *((f"A{n}", row) for n, row in enumerate(x))]
    recording = open_recording(write_edf(tmp_path / "a.edf", signals, 1, bdf=bdf))
    rows = data.draw(st.lists(st.integers(0, 4), min_size=1, max_size=6))
    first, stop = sorted(data.draw(st.integers(0, x.shape[1])) for _ in range(2))
    values = recording.samples(0, [row + 1 for row in rows], first, stop)
    assert_array_equal(values, x[rows, first:stop])


def test_a_read_larger_than_one_batch_is_whole(opened):
    signals = noise([f"A{n}" for n in range(1, 9)], seconds=300, rate=1024)
    assert_array_equal(opened(signals, 1024).read(), list(signals.values()))


@pytest.mark.parametrize(
    ("onsets", "segments"),
    [
        ([0, 1, 2, 3], [(0, 4)]),
        ([0, 1, 5.5, 6.5], [(0, 2), (5.5, 7.5)]),
        ([0, 1.001, 1.999, 3], [(0, 4)]),
        ([0, 1, 2 + 1 / 64, 3 + 1 / 64], [(0, 2), (2 + 1 / 64, 4 + 1 / 64)]),
    ],
)
@pytest.mark.parametrize("flag", ["EDF+C", "EDF+D"])
def test_2_1_1_gaps_follow_the_time_stamps_not_the_flag(opened, onsets, segments, flag):
    recording = opened(onsets=onsets, reserved=flag)
    assert list(recording.segments) == segments
    assert not recording.warnings


def test_2_1_2_records_that_run_backwards_are_refused_or_named(opened):
    with pytest.raises(IctonetError, match=r"a\.edf .* run backwards at data record 3"):
        opened(onsets=[0, 5, 2, 3])
    recording = opened(onsets=[0, 0, 0, 0], reserved="EDF+C")
    assert recording.segments == ((0, 4),)
    assert "run backwards" in recording.warnings[0]


def test_2_1_2_a_rate_need_not_be_whole(opened):
    recording = opened(rate=64 / 0.3, record_seconds=0.3)
    assert recording.rate == pytest.approx(213.3333333)
    assert_array_equal(recording.read()[0], SIGNALS["A1"])


@pytest.mark.parametrize(
    ("fields", "start", "dated"),
    [
        ({}, START, True),
        ({"recording": "", "date": "02.03.86"}, START.replace(year=1986), True),
        ({"recording": "", "date": "02.03.84"}, START.replace(year=2084), True),
        (
            {"recording": "Startdate 02-MAR-2090", "date": "02.03.yy"},
            START.replace(year=2090),
            True,
        ),
        ({"time": "10:00:00"}, START, True),
        ({"recording": "Startdate X X X X"}, START, False),
        ({"recording": "", "date": "01.01.85"}, datetime(1985, 1, 1, 10), False),
    ],
)
def test_2_1_3_start_dates(opened, fields, start, dated):
    clock = opened(**fields).clock
    assert (clock.start, clock.dated) == (start, dated)


def test_2_1_3_a_blanked_or_impossible_time_is_no_clock(opened):
    assert opened(start=datetime(1985, 1, 1)).clock is None
    assert opened(time="25.00.00").clock is None


def test_2_1_3_the_patient_is_kept_only_as_a_hash(opened):
    recording = opened(patient="123 F 02-MAY-1951 Haagse_Harry")
    assert recording.identity == opened(patient="123 F 02-MAY-1951 HAAGSE_HARRY 70kg").identity
    assert recording.identity != opened(patient="124 F 02-MAY-1951 Haagse_Harry").identity
    assert "Harry" not in repr(vars(recording)) + repr(vars(recording.source._file))
    assert recording.fingerprint == opened().fingerprint


def test_2_1_3_the_equipment_field_marks_a_simulation(opened):
    assert opened(recording="Startdate X X X Ictonet_simulation").simulated
    assert not opened(recording="Startdate X Ictonet_simulation X X").simulated


def test_2_1_3_an_inverted_range_with_decimal_commas(opened):
    recording = opened(physical_min="3276,8", physical_max="-3276,7")
    assert_allclose(recording.read()[0], -0.1 * SIGNALS["A1"], atol=1e-9)


def test_2_1_3_a_range_of_no_width_is_not_taken_for_microvolts(opened):
    recording = opened(digital_max=[-32768, 32767])
    assert [c.is_voltage for c in recording.channels] == [False, True]
    assert "no usable scale for A1" in recording.warnings[-1]


@pytest.mark.parametrize(
    ("declared", "warned"), [(-1, False), (0, True), (2, True), (99999999, True)]
)
def test_2_1_3_the_record_count_comes_from_the_size(opened, declared, warned):
    recording = opened(records=declared)
    assert (recording.duration, bool(recording.warnings)) == (4, warned)


def test_2_2_2_a_list_has_an_onset_a_duration_and_several_texts(opened):
    tals = with_lists("\0+1.5\x152.25\x14one\x14zwölf\n12\x14\0-0.5\x14before\x14\0".encode())
    assert opened(tals=tals).annotations == (
        (-0.5, 0, "before"),
        (1.5, 2.25, "one"),
        (1.5, 2.25, "zwölf\n12"),
    )


def test_2_2_2_a_text_may_look_like_a_number(opened):
    recording = opened(tals=with_lists(b"\0+2\x14+5\x14mA\x14\0"))
    assert recording.annotations == ((2, 0, "+5"), (2, 0, "mA"))


def test_2_2_2_a_damaged_list_is_reported_and_the_rest_kept(opened):
    recording = opened(tals=with_lists(b"\0+1x\x14lost\x14\0+2\x14Crise \xe9\x14\0"))
    assert recording.annotations == ((2, 0, "Crise é"),)
    assert recording.warnings == ("Damaged annotations are left out (1).",)


def test_2_2_4_the_time_keeping_list_may_carry_texts(opened):
    assert opened(tals=with_lists(b"begins\x14\0")).annotations == ((0, 0, "begins"),)


def test_2_2_4_lists_run_together_as_nihon_kohden_writes_them(opened):
    recording = opened(tals=with_lists(b"+1.140000\x14A1+A2 OFF\x14+2.5\x14sz\x14\0"))
    assert recording.annotations == ((1.14, 0, "A1+A2 OFF"), (2.5, 0, "sz"))


def test_2_2_4_times_count_from_the_first_record_and_the_clock_keeps_the_fraction(opened):
    start = START.replace(microsecond=250000)
    recording = opened(start=start, annotations=[(1, 0, "x")])
    assert (recording.clock.start, recording.segments) == (start, ((0, 4),))
    assert recording.annotations[0].onset == 1


def test_2_2_4_a_file_with_gaps_needs_time_stamps(opened):
    with pytest.raises(IctonetError, match="time stamps are missing"):
        opened(plus=False, reserved="EDF+D")


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"duration": "0.0001"}, "samples a second"),
        ({"duration": "9999999"}, "days"),
        ({"onsets": [0, 1, 2, 1e8]}, "days"),
        ({"duration": 0}, "valid duration"),
        ({"count": 9999}, "cut off"),
        ({"samples": 99999999}, "no signal"),
        ({"samples": -1}, "damaged"),
    ],
)
def test_an_impossible_header_is_refused(opened, fields, message):
    with pytest.raises(IctonetError, match=rf"a\.edf .*{message}"):
        opened(**fields)


def test_too_many_channels_are_refused(opened):
    with pytest.raises(IctonetError, match="2,049 channels"):
        opened({f"A{n}": [0] for n in range(2049)}, 1)
