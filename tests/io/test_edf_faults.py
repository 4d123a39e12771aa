"""Damaged files, and files that change while they are open."""

import math
import os
import pickle
import shutil
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

from ictonet.io.opening import open_recording
from ictonet.model.errors import IctonetError
from tests.io.edf_files import HEADER_FIELDS, SIGNAL_FIELDS, noise, write_edf

SIGNALS = noise(["A1", "A2"], seconds=6, rate=8)
MARKERS = [(1, 0, "sz onset"), (2.5, 1, "é"), (9, 0, "sz end")]
ONSETS = [0.5, 1.5, 2.5, 8, 9, 10]
ODD_VALUES = [
    *(b"", b"0", b"-1", b"1", b"3", b"9999", b"99999999", b"1e99", b"1e-99", b"nan", b"inf"),
    *(b"0,5", b"1/0", b"\0", b"\xff\xfe", b"EDF+D", b"31.02.20", b"EDF Annotations"),
]


def write(folder, **options):
    options = {"annotations": MARKERS, "onsets": ONSETS} | options
    return write_edf(folder / "a.edf", SIGNALS, 8, **options)


def check_valid_or_refused(path):
    tracemalloc.start()
    try:
        recording = open_recording(path)
        edges = [edge for segment in recording.segments for edge in segment]
        assert edges[0] == 0
        assert all(np.diff(edges) > 0)
        assert len(recording.index) == len(recording.channels)
        assert all(math.isfinite(a.onset) and a.duration >= 0 for a in recording.annotations)
        for segment in range(len(recording.segments)):
            for rate, rows in recording.by_rate(range(len(recording.channels))).items():
                values = recording.samples(segment, rows, 0, recording.length(segment, rate))
                assert np.isfinite(values).all()
    except IctonetError as error:
        assert path.name in str(error)
    finally:
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
    assert peak < 8 * 2**20


def test_a_file_cut_anywhere_gives_its_whole_records_or_an_error(tmp_path):
    path = write(tmp_path)
    data = path.read_bytes()
    record = (len(data) - 1024) // 6
    for size in range(0, len(data), 11):
        path.write_bytes(data[:size])
        if size < 1024 + record:
            with pytest.raises(IctonetError, match=r"a\.edf"):
                open_recording(path)
            continue
        recording = open_recording(path)
        values = recording.read()[0]
        assert_array_equal(values[~np.isnan(values)], SIGNALS["A1"][: (size - 1024) // record * 8])
        assert "cut short" in recording.warnings[0]


@settings(max_examples=250)
@given(
    st.dictionaries(
        st.sampled_from([*HEADER_FIELDS, *SIGNAL_FIELDS]), st.sampled_from(ODD_VALUES), max_size=3
    ),
    st.booleans(),
)
def test_odd_header_fields(tmp_path, fields, plus):
    widths = HEADER_FIELDS | SIGNAL_FIELDS
    fields = {key: value[: widths[key]] for key, value in fields.items()}
    check_valid_or_refused(write(tmp_path, plus=plus, onsets=ONSETS if plus else None, **fields))


@settings(max_examples=200)
@given(st.lists(st.tuples(st.integers(0, 1500), st.binary(min_size=1, max_size=6)), max_size=8))
def test_corrupted_bytes(tmp_path, changes):
    path = write(tmp_path)
    data = bytearray(path.read_bytes())
    for place, new in changes:
        data[place : place + len(new)] = new
    path.write_bytes(data)
    check_valid_or_refused(path)


TOKENS = [b"+", b"-", b"1", b"7", b".", b"9" * 11, b"\x14", b"\x15", b"\0", b"sz", b"end", b"\xe9"]


@settings(max_examples=200)
@given(
    st.dictionaries(st.integers(0, 5), st.lists(st.sampled_from(TOKENS), max_size=12), max_size=3),
    st.sampled_from([b"", b"+", b"+2\x14\x14", b"+2\x14\x14\0+"]),
    st.sampled_from(["EDF+C", "EDF+D"]),
)
def test_corrupted_annotations(tmp_path, changes, lead, flag):
    tals = [lead + b"".join(changes[n]) if n in changes else b"+%d\x14\x14" % n for n in range(6)]
    check_valid_or_refused(write(tmp_path, tals=tals, reserved=flag))


def shrink(path):
    os.truncate(path, path.stat().st_size - 5)


def overwrite(path):
    write_edf(path, noise(["A1", "A2"], 6, 8, seed=1), 8, annotations=MARKERS, onsets=ONSETS)


def swap_for_a_longer_one(path):
    write_edf(path.with_name("b.edf"), noise(["A1", "A2"], 60, 8, seed=1), 8).replace(path)


@pytest.mark.parametrize("change", [os.remove, shrink, overwrite, swap_for_a_longer_one])
def test_a_file_that_changes_while_open_gives_an_error(tmp_path, change):
    path = write(tmp_path)
    recording = open_recording(path)
    recording.read()
    change(path)
    with pytest.raises(IctonetError, match=r"a\.edf"):
        recording.read(0, 1)


def test_a_file_may_grow_while_open(tmp_path):
    path = write_edf(tmp_path / "a.edf", {"A1": np.arange(16)}, 8, plus=False)
    recording = open_recording(path)
    write_edf(path, {"A1": np.arange(40)}, 8, plus=False)
    assert_array_equal(recording.read()[0], np.arange(16))
    assert open_recording(path).fingerprint != recording.fingerprint


def test_a_new_date_is_no_change(tmp_path):
    path = write(tmp_path)
    recording = open_recording(path)
    os.utime(path, (1e9, 1e9))
    assert_array_equal(recording.read(0, 1)[0], SIGNALS["A1"][:8])


def test_one_sample_changes_a_short_file_and_one_channel_a_long_one(tmp_path):
    def fingerprint(x, rate):
        pairs = [(f"A{row}", values) for row, values in enumerate(x)]
        return open_recording(write_edf(tmp_path / "a.edf", pairs, rate)).fingerprint

    short, found = np.zeros((2, 200_000)), set()
    for sample in (12_345, 77_777, 155_555):
        short[1, sample] = 1
        found.add(fingerprint(short, 1000))
    # Records so long, and so many, that evenly spaced pieces fall on the same channels of each.
    long = np.zeros((8, 16 * 8192))
    for row in range(8):
        long[row] = 1
        found.add(fingerprint(long[::-1], 8192))
    assert len(found) == 11


def test_a_file_that_comes_back_is_read_again(tmp_path):
    path = write(tmp_path)
    recording = open_recording(path)
    shutil.copy2(path.rename(tmp_path / "away"), path)
    assert_array_equal(recording.read(0, 1)[0], SIGNALS["A1"][:8])


def test_a_recording_can_be_pickled_and_read_by_threads(tmp_path):
    signals = noise(["A1", "A2"], seconds=40)
    path = write_edf(tmp_path / "a.edf", signals)
    recording = pickle.loads(pickle.dumps(open_recording(path)))
    with ThreadPoolExecutor(4) as pool:
        pages = list(pool.map(lambda t: recording.read(t, t + 1), range(40)))
    assert_array_equal(np.hstack(pages), list(signals.values()))
