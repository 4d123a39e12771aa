import shutil
import subprocess
import sys

import pytest

from ictonet.io.opening import open_recording
from ictonet.io.reading import companion
from ictonet.model.errors import IctonetError
from tests.io.edf_files import noise, write_edf

SIGNALS = noise(["A1"], seconds=2)


@pytest.mark.parametrize("name", ["a.EDF", "a.rec", "a", "a.bdf", "脳波 Запись 1.edf"])
def test_a_file_is_recognised_by_content_under_any_name(tmp_path, name):
    original = write_edf(tmp_path / "original", SIGNALS)
    path = shutil.copy(original, tmp_path / name)
    for source in (path, str(path), [path], (str(path), path)):
        recording = open_recording(source)
        assert (recording.format, recording.location) == ("EDF+C", path)
        assert recording.fingerprint == open_recording(original).fingerprint


def test_the_fingerprint_follows_samples_scale_and_timing(tmp_path):
    variants = [{}, {"physical_max": 100}, {"onsets": [0, 5]}, {"duration": 2, "plus": False}]
    variants += [{"plus": False}, {"signals": noise(["A1"], seconds=2, seed=1)}]
    paths = [
        write_edf(tmp_path / f"{n}.edf", **{"signals": SIGNALS} | v) for n, v in enumerate(variants)
    ]
    assert len({open_recording(path).fingerprint for path in paths}) == len(paths)


def test_a_relative_path_outlasts_a_change_of_directory(tmp_path, monkeypatch):
    write_edf(tmp_path / "a.edf", SIGNALS)
    monkeypatch.chdir(tmp_path)
    recording = open_recording("a.edf")
    monkeypatch.chdir(tmp_path.parent)
    assert recording.read().shape == (1, 512)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.edf", b"", "a.edf is empty"),
        ("a.edf", b"%PDF-1.7" * 99, "a.edf is not an EEG recording"),
        ("a.txt", b"0       1\n" * 99, "a.txt is not an EEG recording"),
        ("a.edf", b"0       X X", "a.edf is cut off"),
        ("a.e", b"\1" * 99, "Nicolet .* EDF"),
        ("a.ERD", b"\1" * 99, "Natus .* EDF"),
    ],
)
def test_what_cannot_be_read_gives_one_clear_error(tmp_path, name, content, message):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(IctonetError, match=message):
        open_recording(tmp_path / name)


def test_a_natus_study_is_known_by_its_companions(tmp_path):
    for name in ("study.eeg", "study.erd"):
        (tmp_path / name).write_bytes(b"\1" * 99)
    for source in (tmp_path, tmp_path / "study.eeg"):
        with pytest.raises(IctonetError, match="Natus"):
            open_recording(source)


@pytest.mark.parametrize("source", [[], "", None, 3, [3], "a\0b", "no such file.edf"])
def test_a_source_that_names_nothing_is_an_error(source):
    with pytest.raises(IctonetError):
        open_recording(source)


def test_an_empty_folder_is_an_error(tmp_path):
    with pytest.raises(IctonetError, match="holds no EEG recording"):
        open_recording(tmp_path)


def test_companions_are_found_in_any_letter_case(tmp_path):
    (tmp_path / "da01.21e").touch()
    assert companion(tmp_path / "DA01.EEG", ".21E").samefile(tmp_path / "da01.21e")
    assert companion(tmp_path / "DA01.EEG", ".LOG") is None


def test_reading_an_edf_file_imports_no_heavy_library(tmp_path):
    script = (
        "import sys; from ictonet.io.opening import open_recording as o; o(sys.argv[1]).read(); "
        "print({'mne', 'scipy', 'numba', 'zarr', 'matplotlib'} & set(sys.modules))"
    )
    command = [sys.executable, "-c", script, write_edf(tmp_path / "a.edf", SIGNALS)]
    assert subprocess.check_output(command, text=True).strip() == "set()"


def test_a_seizure_that_begins_outside_the_signal_is_pointed_out(tmp_path):
    markers = [(-20, 0, "sz onset"), (1, 0, "sz end")]
    recording = open_recording(write_edf(tmp_path / "a.edf", SIGNALS, annotations=markers))
    assert recording.seizures == ()
    assert ["outside the signal are not listed: -20 s" in w for w in recording.warnings] == [True]


@pytest.mark.parametrize(("top", "warnings"), [(32768, 0), (65535, 1)])
def test_a_digital_range_that_no_sample_can_hold_is_pointed_out(tmp_path, top, warnings):
    recording = open_recording(write_edf(tmp_path / "a.edf", SIGNALS, digital_max=top))
    assert ["digital range of A1" in w for w in recording.warnings] == [True] * warnings
