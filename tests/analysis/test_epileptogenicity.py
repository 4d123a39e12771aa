import numpy as np
import pytest

from ictonet.analysis.analysis import prepare
from ictonet.analysis.epileptogenicity import METHOD
from ictonet.analysis.store import Store
from ictonet.io.opening import open_recording
from ictonet.model.errors import IctonetError
from tests.analysis.patients import analyse, patient_of, recording_of

pytestmark = pytest.mark.filterwarnings("error")

RATE = 400
TIME = np.arange(60 * RATE) / RATE


def turning_fast(*starts):
    """A theta rhythm that 30 Hz of three times its amplitude joins, for an energy ratio of 9."""
    fast = 3 * np.sin(2 * np.pi * 30 * TIME) * (np.array(starts)[:, None] <= TIME)
    return np.sin(2 * np.pi * 7 * TIME) + fast


def summary_of(x, folder, *, starts=(0.0,), seizure=(30, 50), **changes):
    patient = patient_of(recording_of(x, RATE, starts=starts), seizures=[seizure], soz=["A2"])
    return analyse(METHOD, patient, folder, reference="recorded", **changes).summary


def test_equal_discharges_score_by_their_delay(tmp_path):
    summary = summary_of(turning_fast(33, 30, 99, 39), tmp_path)
    assert summary.scores[0].values == pytest.approx([1 / 4, 1, 0, 1 / 10], abs=0.01)
    markers = summary.timelines[0].node_map.markers
    assert {m.node: m.time for m in markers} == pytest.approx({1: 30, 0: 33, 3: 39}, abs=0.26)
    assert [row[-1] for row in summary.tables[0].rows] == [3, 0, None, 9]
    assert "highest at A2, inside the marked SOZ; then A1 (0.25)" in summary.findings[0].text
    assert summary.missing == []


def test_the_sliders_change_the_result_without_computing(tmp_path):
    x = turning_fast(30, 33)
    x[0] = np.where(TIME < 32, x[0], turning_fast(99)[0])
    patient = patient_of(recording_of(x, RATE), seizures=[(30, 50)])
    assert analyse(METHOD, patient, tmp_path, reference="recorded").scores[
        "epileptogenicity_index"
    ]["A1"] == pytest.approx(1)
    for change in ({"threshold": 100}, {"bias": 5, "threshold": 35}):
        settings = METHOD.settings({"reference": "recorded", **change})
        analysis = prepare(METHOD, patient, settings, Store(tmp_path))
        assert not analysis.tasks()
        assert analysis.summarise().summary.scores[0].values[0] != 1
    assert [p.name for p in METHOD.parameters if p.live] == ["bias", "threshold"]


def test_no_detection_gives_no_index(tmp_path):
    summary = summary_of(turning_fast(99, 99), tmp_path)
    assert np.isnan(summary.scores[0].values).all()
    assert "no contact turns to fast activity" in summary.missing[0]


@pytest.mark.parametrize(
    ("start", "seizure", "sentence"),
    [
        (15, (30, 50), "over 10 s before the marked onset"),
        (57, (56, 60), "breaks off soon after"),
        (4, (2, 20), "little or no baseline"),
    ],
)
def test_doubtful_detections_are_flagged(tmp_path, start, seizure, sentence):
    assert sentence in summary_of(turning_fast(start, 99), tmp_path, seizure=seizure).missing[0]


def test_an_onset_hidden_in_a_gap_is_flagged(tmp_path):
    x = turning_fast(27, 29)
    summary = summary_of([x[:, TIME < 25], x[:, TIME >= 30]], tmp_path, starts=(0, 30))
    assert [row[3] for row in summary.tables[0].rows] == [30.5, 30.5]
    assert "after a gap" in summary.missing[0]


@pytest.mark.parametrize("change", [{"fast_from": 3}, {"fast_to": 160}, {"window": 0.1}])
def test_bands_that_cannot_be_measured_are_refused(change):
    with pytest.raises(IctonetError, match="fast_to"):
        METHOD.settings(change)


def test_the_simulated_source_has_the_highest_index(simulated, tmp_path):
    path, scenario = simulated
    patient = patient_of(open_recording(path), seizures=[event.span for event in scenario.events])
    index = analyse(METHOD, patient, tmp_path).scores["epileptogenicity_index"]
    assert max(index, key=index.get) in scenario.source
