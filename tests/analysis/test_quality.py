import numpy as np

from ictonet.analysis.quality import suggest_bad
from ictonet.io.opening import open_recording
from tests.analysis.patients import patient_of, recording_of

HUM = np.sin(2 * np.pi * 60 * np.arange(60 * 256) / 256)


def healthy():
    return np.random.default_rng(0).normal(size=(12, len(HUM))) * 40


def faults(x, **marks):
    suggestions = suggest_bad(patient_of(recording_of(x, 256.0), **marks))
    return {contact: reason.split(":")[0] for contact, reason in suggestions}


def test_each_fault_is_named():
    x = healthy()
    x[0], x[1], x[2], x[5] = 1234, x[1] / 200, np.nan, 0
    x[3] = np.clip(x[3], -30, 30)
    x[4] += 200 * HUM
    expected = {"A1": "Flat", "A2": "Flat", "A3": "Flat", "A4": "Clipped", "A5": "Mains hum"}
    assert faults(x, bad=["A6"]) == expected


def test_shared_hum_and_passing_saturation_are_no_contacts_fault():
    x = healthy() + 200 * HUM
    x[0, :2000] = np.clip(x[0, :2000], -20, 20)
    assert faults(x) == {}


def test_a_very_short_recording_gives_no_verdict():
    assert faults(healthy()[:, :10]) == {}


def test_real_seizures_are_not_taken_for_faults(shared_data):
    recording = open_recording(shared_data / "recordings" / "kramer-three-seizures.edf")
    assert suggest_bad(patient_of(recording)) == []
