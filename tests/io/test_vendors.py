"""What every format must do, on simulated files with a known signal."""

import os
import pickle
import shutil
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ictonet.io.opening import open_recording
from ictonet.io.vendors.timeline import Stamp, make_timeline
from ictonet.model.channels import Kind
from ictonet.model.errors import IctonetError
from tests.io import vendor_files as files
from tests.io.vendor_files import BREAK, DIGITAL, GAIN, LABELS, RATE, START

WRITERS = {
    "brainvision": files.brainvision,
    "brainvision by channel": partial(files.brainvision, orientation="VECTORIZED"),
    "persyst": files.persyst,
    "nicolet": files.nicolet,
    "nihon kohden": files.nihon_kohden,
    "nihon kohden 1200": partial(files.nihon_kohden, extended=True),
    "micromed": files.micromed,
    "eeglab": files.eeglab,
    "eeglab in one file": partial(files.eeglab, embedded=True),
    "fif": files.fif,
    "mef": files.mef,
    "nwb": files.nwb,
}
GAPLESS = ("nicolet", "nihon kohden 1200")
WITH_GAP = np.insert(DIGITAL * GAIN, [BREAK] * 5 * RATE, np.nan, axis=1)


@pytest.fixture(scope="module")
def originals(tmp_path_factory):
    return {name: write(tmp_path_factory.mktemp("original")) for name, write in WRITERS.items()}


@pytest.fixture
def copy_of(originals, tmp_path):
    def copy_of(name):
        shutil.copytree(originals[name].parent, tmp_path, dirs_exist_ok=True)
        return tmp_path / originals[name].name

    return copy_of


def assert_signal(recording, name):
    expected = DIGITAL * GAIN if name in GAPLESS else WITH_GAP
    assert [channel.name for channel in recording.channels] == LABELS
    np.testing.assert_allclose(recording.read(), expected, rtol=1e-6)


def samples_file(folder):
    return max((p for p in folder.rglob("*") if p.is_file()), key=_weight)


def _weight(path):
    return path.suffix == ".tdat", path.stat().st_size


@pytest.mark.parametrize("name", WRITERS)
def test_signal_gap_marker_and_clock_are_true(originals, name):
    recording = open_recording(originals[name])
    assert_signal(recording, name)
    if name not in GAPLESS:
        np.testing.assert_allclose(recording.segments, [(0, 10), (15, 25)], atol=1e-6)
        assert [seizure.onset for seizure in recording.seizures] == [pytest.approx(17)]
        assert np.argmax(recording.read(16, 18)[1]) == RATE
        np.testing.assert_allclose(recording.read(9, 16), WITH_GAP[:, 1800:3200], rtol=1e-6)
    if not name.startswith("eeglab"):
        assert (recording.clock.start, recording.clock.dated) == (START, True)


@pytest.mark.parametrize("name", WRITERS)
def test_a_pickled_source_serves_many_threads(originals, name):
    recording = open_recording(originals[name])
    pickled = pickle.dumps(recording)
    assert len(pickled) < DIGITAL.nbytes
    read = partial(pickle.loads(pickled).samples, 0, [1, 0])
    with ThreadPoolExecutor(4) as pool:
        parts = list(pool.map(read, range(0, BREAK, 100), range(100, BREAK + 1, 100)))
    np.testing.assert_allclose(np.hstack(parts), DIGITAL[::-1, :BREAK] * GAIN, rtol=1e-6)


@pytest.mark.parametrize("name", WRITERS)
def test_a_replaced_or_vanished_file_is_an_error(copy_of, tmp_path, name):
    recording = open_recording(copy_of(name))
    recording.read()
    path = samples_file(tmp_path)
    path.write_bytes(path.read_bytes()[:-8] + b"replaced")
    with pytest.raises(IctonetError, match="changed or replaced"):
        recording.read()
    path.unlink()
    with pytest.raises(IctonetError, match="cannot read"):
        recording.read()


def test_a_growing_or_redated_file_stays_readable(copy_of, tmp_path):
    recording = open_recording(copy_of("persyst"))
    os.utime(tmp_path / "a.dat", (1e9, 1e9))
    assert_signal(recording, "persyst")
    with (tmp_path / "a.dat").open("ab") as file:
        file.write(bytes(400))
    assert_signal(recording, "persyst")


@pytest.mark.parametrize("name", [name for name in WRITERS if name != "mef"])
def test_extension_and_letter_case_do_not_matter(copy_of, originals, tmp_path, name):
    main = copy_of(name).rename(tmp_path / "a.export")
    for path in set(tmp_path.iterdir()) - {main}:
        path.rename(path.with_name(path.name.swapcase()))
    recording = open_recording(main)
    assert_signal(recording, name)
    original = open_recording(originals[name])
    assert recording.annotations == original.annotations
    assert recording.fingerprint == original.fingerprint


@pytest.mark.parametrize("name", WRITERS)
def test_a_folder_or_any_companion_opens_the_recording(originals, name):
    main = originals[name]
    for path in (main.parent, *main.parent.iterdir()):
        assert open_recording(path).paths == (main,)


@pytest.mark.parametrize("name", ["brainvision", "persyst", "nicolet", "nihon kohden", "eeglab"])
def test_a_cut_file_gives_what_is_left_and_a_warning(copy_of, tmp_path, name):
    main, path = copy_of(name), samples_file(tmp_path)
    path.write_bytes(path.read_bytes()[:-1001])
    recording = open_recording(main)
    assert any("cut short" in warning for warning in recording.warnings)
    counted = recording.read()[0]
    counted = counted[np.isfinite(counted)] / GAIN
    assert 3700 < len(counted) < 4000
    np.testing.assert_allclose(counted, np.arange(len(counted)), rtol=1e-6)


@pytest.mark.parametrize("name", ["brainvision", "persyst", "nicolet", "nihon kohden", "micromed"])
@settings(max_examples=25)
@given(st.data())
def test_damage_gives_a_readable_recording_or_our_error(copy_of, name, data):
    main = copy_of(name)
    content = bytearray(main.read_bytes())
    used = [at for at, byte in enumerate(content[:6300]) if byte]
    for at in data.draw(st.lists(st.sampled_from(used), min_size=1, max_size=3)):
        content[at] = data.draw(st.sampled_from(b"\0\xff09-,\n"))
    main.write_bytes(content[: data.draw(st.sampled_from([None, *used[::40]]))])
    try:
        recording = open_recording(main)
    except IctonetError as error:
        assert main.name in str(error)
    else:
        for index, channel in ((0, 0), (len(recording.segments) - 1, -1)):
            length = recording.length(index, recording.rate)
            assert recording.samples(index, [channel], 0, length).shape == (1, length)


@pytest.mark.parametrize(
    ("name", "module", "package"),
    [
        ("micromed", "neo.rawio", "neo"),
        ("mef", "pymef.mef_session", "pymef"),
        ("nwb",) + ("pynwb",) * 2,
    ],
)
def test_a_missing_extra_gives_the_install_command(originals, monkeypatch, name, module, package):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(IctonetError, match=f"`pip install {package}`"):
        open_recording(originals[name])


@pytest.mark.parametrize(
    ("name", "missing"), [("brainvision", "a.eeg"), ("persyst", "a.dat"), ("nicolet", "a.data")]
)
def test_missing_samples_are_named(copy_of, tmp_path, name, missing):
    main = copy_of(name)
    (tmp_path / missing).unlink()
    with pytest.raises(IctonetError, match=f"needs its samples, {missing},"):
        open_recording(main)


def test_nihon_kohden_without_companions_names_no_side(copy_of, tmp_path):
    main = copy_of("nihon kohden")
    (tmp_path / "a.21E").unlink()
    (tmp_path / "a.LOG").unlink()
    recording = open_recording(main)
    assert [channel.label for channel in recording.channels] == ["Input1", "Input2"]
    assert "SIDES ARE UNKNOWN" in recording.warnings[0]
    assert ".LOG file is missing" in recording.warnings[1]


def test_nihon_kohden_blocks_without_a_pause_are_read_across(copy_of):
    main = copy_of("nihon kohden")
    paused, prompt = bytes.fromhex("200303000005"), bytes.fromhex("200303000000")
    main.write_bytes(main.read_bytes().replace(paused, prompt))
    recording = open_recording(main)
    assert recording.segments == ((0, 20),)
    np.testing.assert_array_equal(recording.read(9, 11), DIGITAL[:, 1800:2200] * GAIN)


@pytest.mark.parametrize(
    ("second", "warning"), [("", "no recorded length"), ("20200302230000000000", "goes back")]
)
def test_a_break_of_unknown_length_is_kept_and_reported(tmp_path, second, warning):
    recording = open_recording(files.brainvision(tmp_path, second=second))
    assert recording.segments == ((0, 10), (10, 20))
    assert warning in recording.warnings[0]


def test_brainvision_with_repeated_labels_and_text_samples(copy_of, tmp_path):
    main = copy_of("brainvision")
    header = main.read_text("cp1252").replace("RA2", "LA1").replace("=BINARY", "=ASCII")
    main.write_text(header + "[ASCII Infos]\nSkipLines=0\nDecimalSymbol=.\n", "utf-8")
    np.savetxt(tmp_path / "a.eeg", DIGITAL.T)
    recording = open_recording(main)
    assert [channel.label for channel in recording.channels] == ["LA1", "LA1"]
    np.testing.assert_allclose(recording.read(), WITH_GAP)


def test_mef_channels_keep_their_own_times(tmp_path):
    recording = open_recording(files.mef(tmp_path, second_lag_s=2))
    assert recording.segments == ((0, 12), (15, 27))
    values = recording.read()
    np.testing.assert_allclose(values[0, : 25 * RATE], WITH_GAP[0])
    np.testing.assert_allclose(values[1, 2 * RATE :], WITH_GAP[1])


@pytest.mark.parametrize("suffix", [".tmet", ".tidx", ".tdat"])
@pytest.mark.parametrize("lost", [60, 10**6])
def test_an_incomplete_mef_folder_is_refused(copy_of, tmp_path, suffix, lost):
    main, path = copy_of("mef"), min(tmp_path.rglob(f"*{suffix}"))
    path.write_bytes(path.read_bytes()[:-lost])
    with pytest.raises(IctonetError, match="incomplete"):
        open_recording(main)


def test_a_raw_in_memory_is_taken_as_it_is_now():
    raw = files.raw()
    raw.info["bads"], raw.info["line_freq"] = ["RA2"], 50
    raw.info["chs"][0]["loc"][:3] = (-0.02, 0.01, 0.03)
    recording = open_recording(raw)
    raw[0, 3000] = 1.0
    assert open_recording(raw).fingerprint != recording.fingerprint
    assert_signal(pickle.loads(pickle.dumps(recording)), "raw")
    assert (recording.clock.start, recording.paths) == (START, ())
    assert [seizure.onset for seizure in recording.seizures] == [17]
    assert {channel.kind for channel in recording.channels} == {Kind.INTRACRANIAL}
    assert (recording.sidecar.bad, recording.sidecar.mains_hz) == ({"RA2"}, 50)
    assert recording.sidecar.positions == {"LA1": pytest.approx((-20, 10, 30))}


def test_raws_that_mne_joined_stay_apart():
    first = files.raw().crop(0, 5, include_tmax=False)
    first.append(first.copy())
    assert open_recording(first).segments == ((0, 5), (5, 10))


@given(st.lists(st.tuples(st.integers(1, 500), st.just(0) | st.integers(3, 10**5)), min_size=1))
def test_a_timeline_puts_every_stretch_at_its_clock_time(stretches):
    stamps, stored, elapsed = [], 0, 0
    for count, gap in stretches:
        stamps.append(Stamp(stored, 1000 + elapsed / RATE))
        stored, elapsed = stored + count, elapsed + count + gap
    timeline = make_timeline("a", RATE, stored, stamps)
    assert len(timeline.segments) == 1 + sum(gap > 0 for _, gap in stretches[:-1])
    for sample, time in stamps:
        assert timeline.time(sample) == pytest.approx(time - 1000, abs=1e-6)


def test_a_damaged_mef_block_never_shifts_the_later_samples(copy_of, tmp_path):
    main, path = copy_of("mef"), min(tmp_path.rglob("*.tdat"))
    content = bytearray(path.read_bytes())
    content[1100] ^= 0x55
    path.write_bytes(content)
    recording = open_recording(main)
    with pytest.raises(IctonetError, match="damaged samples of LA1"):
        recording.read(0, 5)
    np.testing.assert_allclose(recording.read(5, 9), WITH_GAP[:, 1000:1800])
