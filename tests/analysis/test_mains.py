from dataclasses import replace

import numpy as np
import pytest
from scipy import signal

from ictonet.analysis.mains import mains_frequency
from ictonet.io.opening import open_recording
from ictonet.model.marks import Marks
from ictonet.model.patient import Patient
from ictonet.model.recording import Sidecar
from tests.io.edf_files import write_edf

SECONDS = 20


def background(rate):
    """Simulated, with a spectrum that falls as the EEG's does."""
    white = np.random.default_rng(0).normal(0, 50, (6, SECONDS * rate))
    return signal.lfilter([1], [1, -0.95], white)


def hum(hertz, rate, microvolts):
    return microvolts * np.sin(2 * np.pi * hertz * np.arange(SECONDS * rate) / rate)


@pytest.fixture
def recorded(tmp_path):
    def write(x, rate):
        signals = {f"A{number}": row for number, row in enumerate(x, 1)}
        return open_recording(write_edf(tmp_path / "a.edf", signals, rate))

    return write


def found(recording):
    return mains_frequency(Patient(recording, Marks()))


@pytest.mark.parametrize("mains", [50, 60])
class TestEvidence:
    @pytest.mark.parametrize("rate", [128, 512])
    def test_a_line_a_little_off_its_frequency(self, recorded, mains, rate):
        assert found(recorded(background(rate) + hum(mains + 0.2, rate, 50), rate)) == mains

    @pytest.mark.parametrize("width_hz", [1, 4, 10])
    def test_the_dip_of_a_notch_filter(self, recorded, mains, width_hz):
        x = signal.filtfilt(*signal.iirnotch(mains, mains / width_hz, fs=512), background(512))
        assert found(recorded(x, 512)) == mains

    def test_a_harmonic_alone(self, recorded, mains):
        assert found(recorded(background(512) + hum(3 * mains, 512, 15), 512)) == mains

    def test_a_train_of_stimuli_at_the_other_frequency_is_passed_over(self, recorded, mains):
        train = hum(110 - mains, 512, 5000)
        train[: 8 * 512] = train[13 * 512 :] = 0
        assert found(recorded(background(512) + hum(mains, 512, 30) + train, 512)) == mains


@pytest.mark.parametrize("name", ["kramer-three-seizures.edf", "umf001-onset.edf"])
def test_american_recordings_with_a_notch_and_without(shared_data, name):
    assert found(open_recording(shared_data / "recordings" / name)) == 60


def test_the_user_comes_before_the_sidecar_and_that_before_the_signal(recorded):
    recording = recorded(background(512) + hum(50, 512, 50), 512)
    recording = replace(recording, sidecar=Sidecar(mains_hz=60))
    assert found(recording) == 60
    assert mains_frequency(Patient(recording, Marks(mains_hz=50))) == 50


@pytest.mark.parametrize(("samples", "rate"), [(512, 512), (2048, 512), (640, 64)])
def test_flat_short_or_slow_signal_gives_a_candidate(recorded, samples, rate):
    assert found(recorded(np.zeros((2, samples)), rate)) in (50, 60)
