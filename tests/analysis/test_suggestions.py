from dataclasses import replace

import numpy as np
import pytest

from ictonet.analysis.analysis import prepare
from ictonet.analysis.store import Store
from ictonet.analysis.suggestions import METHOD, activity, summary
from ictonet.io.opening import open_recording
from ictonet.io.simulation import DEMO, write_simulation
from ictonet.model.events import Seizure
from tests.analysis.patients import analyse, patient_of, recording_of

pytestmark = pytest.mark.filterwarnings("error")

RATE = 100
PLAIN = {"rate": RATE, "low_pass": 40, "notch": False, "reference": "recorded"}


def bursts(seconds, *spans, contacts=5):
    """Six contacts of noise, some of them three times as large within the spans."""
    x = np.random.default_rng(seconds).normal(size=(6, seconds * RATE))
    for start, stop in spans:
        x[:contacts, start * RATE : stop * RATE] *= 3
    return x


def spans_of(analysed):
    return [(seizure.onset, seizure.end) for seizure in analysed.summary.suggestions]


def suggested(x, folder, *, starts=(0.0,), **changes):
    patient = patient_of(recording_of(x, RATE, starts=starts))
    return spans_of(analyse(METHOD, patient, folder, **PLAIN, **changes))


def test_enough_contacts_for_long_enough_make_a_suggestion(tmp_path):
    x = bursts(300, (100, 120), (126, 140), (200, 203), (250, 270))
    assert suggested(x, tmp_path) == [(100, 140), (250, 270)]
    assert suggested(bursts(300, (100, 140), contacts=4), tmp_path) == []


def focal_then_spreading():
    """Two contacts change at 100 s, after a spike, and the rest follow at 125 s."""
    x = bursts(300, (125, 150))
    x[:2, 100 * RATE : 125 * RATE] *= 2
    x[:, 90 * RATE : 91 * RATE] *= 2
    return x


@pytest.mark.parametrize(("look_back", "onset"), [(60, 100), (10, 114), (0, 124)])
def test_the_onset_is_traced_back_to_the_first_contacts(tmp_path, look_back, onset):
    found = suggested(focal_then_spreading(), tmp_path, look_back=look_back)
    assert found == [pytest.approx((onset, 150), abs=1 if look_back < 60 else 0.1)]


def test_the_onset_is_not_traced_into_a_marked_seizure(tmp_path):
    patient = patient_of(recording_of(focal_then_spreading(), RATE), seizures=[(95, 110.2)])
    analysed = analyse(METHOD, patient, tmp_path, **PLAIN)
    assert spans_of(analysed) == [(111, 150)]
    assert set(analysed.summary.findings[1].nodes) == {0, 1}


def test_the_baseline_follows_a_drifting_signal(tmp_path):
    x = bursts(1200, (1000, 1020)) * np.geomspace(1, 6, 1200 * RATE)
    ((onset, end),) = suggested(x, tmp_path, baseline=120)
    assert (onset, end) == pytest.approx((1000, 1020), abs=1)


def test_nothing_spans_a_gap(tmp_path):
    pieces = [bursts(100, (80, 100)), bursts(60, (0, 20))]
    before, after = suggested(pieces, tmp_path, starts=(0, 102))
    assert before == (80, None)
    # Smoothing brings a burst's last window close to the threshold.
    assert after == (102, pytest.approx(122, abs=1))


def test_a_new_gain_after_a_long_gap_is_no_seizure(tmp_path):
    pieces = [bursts(100), 5 * bursts(200, (150, 170))]
    assert suggested(pieces, tmp_path, starts=(0, 90_000)) == [(90_150, 90_170)]


@pytest.mark.parametrize(
    ("marks", "status"),
    [
        ({"seizures": frozenset({Seizure(90, 105)})}, "marked"),
        ({"seizures": frozenset({Seizure(70)})}, "marked"),
        ({"rejected": frozenset({97.0})}, "rejected"),
        ({"rejected": frozenset({104.0})}, "rejected"),
        ({"rejected": frozenset({60.0}), "seizures": frozenset({Seizure(10, 30)})}, "open"),
    ],
)
def test_marked_and_rejected_seizures_are_not_suggested(tmp_path, marks, status):
    patient = patient_of(recording_of(bursts(300, (100, 120), (250, 270)), RATE))
    patient = replace(patient, marks=replace(patient.marks, **marks))
    analysed = analyse(METHOD, patient, tmp_path, **PLAIN)
    assert [row[-1] for row in analysed.summary.tables[0].rows] == [status, "open"]
    assert spans_of(analysed) == [(100, 120)] * (status == "open") + [(250, 270)]


def test_only_stretches_with_a_computed_baseline_are_suggested(tmp_path):
    x = bursts(1500, (530, 550), (800, 820), (1010, 1040))
    settings = METHOD.settings({**PLAIN, "baseline": 100})
    analysis = prepare(METHOD, patient_of(recording_of(x, RATE)), settings, Store(tmp_path))
    found = []
    for chunk in (1, 0, 2):  # of 512 s each
        analysis.jobs[0].run(chunk)
        found.append([onset for onset, _ in spans_of(analysis.summarise())])
    assert found == [[800], [530, 800], [530, 800, 1010]]


def test_working_in_parts_changes_nothing_and_thinning_keeps_the_peaks(tmp_path, monkeypatch):
    recording = recording_of([bursts(400, (190, 215)), bursts(90)], RATE, starts=(0, 433.3))
    analysed = analyse(METHOD, patient_of(recording), tmp_path, **PLAIN, baseline=60)
    evidence = analysed.evidence
    whole, counts = activity.activity(evidence, range(490)), activity.active_counts(evidence)
    parts = [activity.activity(evidence, range(a, a + 7)) for a in range(0, 490, 7)]
    np.testing.assert_array_equal(np.concatenate(parts), whole)
    monkeypatch.setattr(activity, "_ROWS_AT_ONCE", 50)
    np.testing.assert_array_equal(activity.active_counts(evidence), counts)
    monkeypatch.setattr(summary, "_MOST_POINTS", 10)
    (curve,) = METHOD.summarise(evidence).timelines[0].tracks[1].curves
    assert len(curve.values) <= 11
    assert curve.values[np.abs(curve.times - 205).argmin()] == 5


@pytest.mark.parametrize("seed", range(3))
def test_each_simulated_seizure_is_found_and_nothing_else(tmp_path, seed):
    scenario = replace(DEMO, contacts=32, rate=256, seed=seed)
    write_simulation(tmp_path / "patient.edf", scenario)
    patient = patient_of(open_recording(tmp_path / "patient.edf"))
    found = spans_of(analyse(METHOD, patient, tmp_path))
    assert len(found) == len(scenario.events)
    for (onset, end), event in zip(found, scenario.events, strict=True):
        assert event.onset - 1 <= onset <= event.onset + 6
        assert onset < end <= event.end + 3
