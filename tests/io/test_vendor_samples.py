"""The public sample files of every format but EDF, against other readers or a direct parse."""

import csv
from datetime import datetime

import edfio
import h5py
import mne
import numpy as np
import pytest
from scipy.io import loadmat

from ictonet.io.opening import open_recording


@pytest.fixture(scope="module")
def formats(shared_data):
    return shared_data / "formats"


def test_every_row_of_the_manifest(formats):
    with (formats / "MANIFEST.tsv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    rows = [row for row in rows if not row["file"].lower().endswith((".edf", ".bdf"))]
    assert len(rows) == 13
    for row in rows:
        recording = open_recording(formats / row["file"])
        # For BrainVision the manifest gives the stored length, and for the rest the elapsed one.
        stored = sum(segment.duration for segment in recording.segments)
        length = stored if row["file"].endswith(".vhdr") else recording.duration
        found = (len(recording.channels), recording.rate, length, len(recording.annotations))
        keys = ("n_channels", "sfreq_hz", "duration_s", "n_annotations")
        assert found == pytest.approx([float(row[key]) for key in keys]), row["file"]


@pytest.mark.parametrize("name", ["test.vhdr", "test_units.vhdr"])
def test_brainvision_in_any_unit(formats, name):
    recording = open_recording(formats / "brainvision" / name)
    stored = np.fromfile(formats / "brainvision/test.eeg", "<i2").reshape(-1, 32).T
    np.testing.assert_allclose(recording.read(), 0.5 * stored)
    assert recording.annotations[0] == (0.486, 0, "S253")


def test_brainvision_stored_channel_by_channel(formats):
    path = formats / "brainvision/test_old_layout_latin1_software_filter.vhdr"
    stored = np.fromfile(path.with_suffix(".eeg"), "<f4").reshape(29, -1)
    np.testing.assert_allclose(open_recording(path).read(), 0.1 * stored, rtol=1e-6)


def test_brainvision_segments_lie_at_their_clock_times(formats):
    path = formats / "brainvision/test_CA_208_start_stop.vhdr"
    recording = open_recording(path)
    assert recording.clock.start == datetime(2024, 8, 14, 10, 45, 58, 343000)
    np.testing.assert_allclose(recording.segments, [(0, 3.827), (12.536, 16.364), (25.664, 29.096)])
    joined = mne.io.read_raw_brainvision(path, verbose="error").get_data()
    np.testing.assert_allclose(recording.read(12.536, 12.636)[:60], joined[:60, 3827:3927] * 1e6)
    assert recording.annotations[-1].onset == pytest.approx(25.664 + (11084 - 7656) / 1000)


def test_nihon_kohden_equals_the_makers_export(formats):
    recording = open_recording(formats / "nihonkohden/MB0400FU.EEG")
    twin = edfio.read_edf(formats / "nihonkohden/MB0400FU.EDF")
    for channel, values, signal in zip(
        recording.channels, recording.read(), twin.signals, strict=True
    ):
        assert channel.label == signal.label[4:].removesuffix("-Ref")
        microvolts = signal.data * (1000 if signal.physical_dimension == "mV" else 1)
        np.testing.assert_allclose(values, microvolts, atol=0.02, rtol=1e-4)
    assert recording.annotations == (
        (0, 0, "REC START ALLE EEG"),
        (pytest.approx(1.14), 0, "A1+A2 OFF"),
    )
    assert recording.clock.start == datetime(2019, 4, 3, 16, 0, 16)
    assert recording.warnings == ()


def test_persyst_equals_mne(formats):
    path = next(formats.glob("persyst/*.lay"))
    recording, raw = open_recording(path), mne.io.read_raw_persyst(path, verbose="error")
    np.testing.assert_allclose(recording.read(), raw.get_data() * 1e6)
    assert [c.label.upper().removesuffix("-REF") for c in recording.channels] == raw.ch_names
    assert (1.0, 0.5, "seizure1,2") in recording.annotations
    assert recording.clock.start == datetime(2014, 12, 19, 2, 37, 48, 360000)


def test_nicolet_equals_mne(formats):
    path = formats / "nicolet/test_nicolet_raw.data"
    recording, raw = open_recording(path), mne.io.read_raw_nicolet(path, "eeg", verbose="error")
    np.testing.assert_allclose(recording.read(), raw.get_data() * 1e6)
    assert [channel.label for channel in recording.channels] == raw.ch_names


def test_fif_equals_its_brainvision_twin(formats):
    stored = np.fromfile(formats / "brainvision/test.eeg", "<i2").reshape(-1, 32).T
    values = open_recording(formats / "fif/test_bin_raw.fif").read()
    np.testing.assert_allclose(values[:26], 0.5 * stored[:26], rtol=1e-6)


def test_eeglab_equals_its_matlab_fields(formats):
    path = next(formats.glob("eeglab/*.set"))
    recording, fields = open_recording(path), loadmat(path, simplify_cells=True)
    np.testing.assert_allclose(recording.read(), fields["data"], rtol=1e-6)
    onsets = sorted((event["latency"] - 1) / 256 for event in fields["event"])
    assert [annotation.onset for annotation in recording.annotations] == pytest.approx(onsets)


def test_micromed_equals_a_direct_parse(formats):
    path = formats / "micromed/File_micromed_1.TRC"
    recording = open_recording(path)
    stored = np.frombuffer(path.read_bytes()[-1000 * 64 * 2 :], "<u2").reshape(-1, 64).T
    np.testing.assert_allclose(recording.read(), (stored - 32768.0) * 6400 / 65536)
    assert [annotation.onset * 256 for annotation in recording.annotations] == [52, 289, 519, 979]
    assert recording.clock.start == datetime(2007, 11, 15, 15, 4, 7)


def test_mef_keeps_its_gap_and_its_spike(formats):
    from pymef.mef_session import MefSession

    path = formats / "synthetic/gap.mefd"
    recording = open_recording(path)
    assert recording.segments == ((0, 10), (15, 25))
    assert np.nanargmax(recording.read()[0]) == 17 * 256
    span = [1583143200 * 10**6, 1583143225 * 10**6]
    by_time = MefSession(str(path), None).read_ts_channels_uutc(["A1", "A2"], span)
    np.testing.assert_allclose(recording.read(), 0.1 * np.array(by_time))


def test_nwb_equals_its_hdf5_dataset(formats):
    path = formats / "synthetic/two_channels.nwb"
    with h5py.File(path, "r") as file:
        stored = file["acquisition/ieeg/data"][:].T
    np.testing.assert_allclose(open_recording(path).read(), 0.1 * stored)
