import json
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal, stats

from ictonet import compute
from ictonet.analysis.analysis import prepare
from ictonet.analysis.episodes import Episode
from ictonet.analysis.states import METHOD, clustering, events
from ictonet.analysis.states.epochs import around
from ictonet.analysis.store import Store
from ictonet.analysis.windows import Windows
from ictonet.compute.statistics import auc, edge_scores
from ictonet.io.opening import open_recording
from ictonet.model.electrodes import Geometry, Shape
from ictonet.model.events import Span
from ictonet.model.patient import Patient, first_marks
from tests.analysis.patients import analyse, patient_of, recording_of

pytestmark = pytest.mark.filterwarnings("error")

RATE = 500
SOZ = ["A1", "A2", "A5", "A6"]
# Seconds, and the contacts of a 4 x 4 grid that share a source during them.
PLAN = [(9, [2, 3, 7]), (6, [8, 12, 13]), (9, [2, 3, 7])]
PLAN += [(6, [0, 1, 4, 5]), (10, [10, 11, 14, 15]), (8, [6, 8, 9, 12, 13])]
QUICK = {"runs": 20, "draws": 2000}


def rows_of(analysed, name):
    table = next(table for table in analysed.summary.tables if table.name == name)
    return [dict(zip(table.columns, row, strict=True)) for row in table.rows]


def noise(seconds, contacts=5):
    return np.random.default_rng(seconds).normal(size=(contacts, seconds * RATE))


@pytest.fixture(scope="module")
def planted(tmp_path_factory):
    rng = np.random.default_rng(1)
    parts = []
    for seconds, group in PLAN:
        parts.append(rng.normal(size=(16, seconds * RATE)))
        parts[-1][group] += 1.5 * rng.normal(size=seconds * RATE)
    patient = patient_of(recording_of(np.hstack(parts), RATE), seizures=[(24, 48)], soz=SOZ)
    marks = replace(patient.marks, geometries={"A": Geometry(Shape.GRID, 4)})
    folder = tmp_path_factory.mktemp("planted")
    return analyse(METHOD, replace(patient, marks=marks), folder, reference="recorded", **QUICK)


def test_planted_states_are_recovered(planted):
    ribbon = planted.summary.timelines[0].tracks[0]
    assert [(*interval.span, interval.label) for interval in ribbon.intervals] == [
        (0, 9, "PS0"),
        (9, 15, "PS1"),
        (15, 24, "PS0"),
        (24, 30, "S0"),
        (30, 40, "S1"),
        (40, 48, "S2"),
    ]
    assert [row["duration_s"] for row in rows_of(planted, "states")] == [18, 6, 6, 10, 8]
    assert [row["flexibility"] for row in rows_of(planted, "epochs")] == [2 / 23, 2 / 23]
    assert planted.summary.missing == []


def test_a_window_is_the_cross_correlation_of_ar1_residuals(planted):
    x = planted.evidence.signal(26)
    residuals = [
        b - np.polyval(np.polyfit(a, b, 1), a) for a, b in zip(x[:, :-1], x[:, 1:], strict=True)
    ]
    z = stats.zscore(residuals, axis=1)
    lags = np.abs(signal.correlation_lags(499, 499)) <= 125
    (stored,) = planted.evidence.read("cross_correlation", range(26, 27))
    for i, j in combinations(range(6), 2):
        expected = np.abs(signal.correlate(z[i], z[j])[lags]).max() / 499
        assert stored[i, j] == pytest.approx(expected, abs=1e-5)


def test_measures_of_each_state_agree_with_literal_forms(planted):
    pairs = list(combinations(range(16), 2))
    matrices = planted.evidence.read("cross_correlation", range(48))
    edges = np.array([[matrix[pair] for pair in pairs] for matrix in matrices])
    inside = np.array([sum(f"A{node + 1}" in SOZ for node in pair) for pair in pairs])
    lengths = [(i // 4 - j // 4) ** 2 + (i % 4 - j % 4) ** 2 for i, j in pairs]
    low, high = np.percentile(edges, [5, 95])
    names = np.array([row["state"] for row in rows_of(planted, "sequence")])
    for row in rows_of(planted, "states"):
        own = edges[names == row["state"]]
        strong, weak, mean = (own > high).sum(), (own < low).sum(), own.mean(axis=0)
        wins = stats.mannwhitneyu(mean[inside == 2], mean[inside < 2]).statistic
        expected = {
            "density": own.mean(),
            "type_index": (strong - weak) / (strong + weak),
            "soz_soz": own[:, inside == 2].mean(),
            "soz_out": own[:, inside == 1].mean(),
            "out_out": own[:, inside == 0].mean(),
            "auc": wins / (6 * 114),
            "length_correlation": np.mean([stats.spearmanr(lengths, w)[0] for w in own]),
        }
        assert {name: row[name] for name in expected} == pytest.approx(expected, abs=1e-5)
        assert (row["auc_p"] < 0.005) == (row["state"] == "S0")


def test_scores_come_from_the_mean_matrices(planted):
    before, during = (
        planted.evidence.read("cross_correlation", rows).mean(axis=0)
        for rows in (range(24), range(24, 48))
    )
    expected = [during.max(axis=1), during.sum(axis=1) / 15, (during - before).sum(axis=1) / 15]
    for score, values in zip(planted.summary.scores, expected, strict=True):
        np.testing.assert_allclose([score.values, score.by_seizure[1]], [values] * 2, atol=1e-6)


def test_cohort_values_are_plain_json(planted):
    values = json.loads(json.dumps(planted.summary.for_cohort, allow_nan=False))
    assert values["states"] == rows_of(planted, "states")
    assert values["shares"]["pre_seizure"] == [[0.75, 0.25]]


def test_a_new_soz_changes_the_summary_without_clustering_again(planted, monkeypatch):
    monkeypatch.setattr(clustering, "network_states", None)
    evidence = planted.evidence
    marks = replace(evidence.patient.marks, soz=frozenset({"A11", "A12", "A15", "A16"}))
    patient = replace(evidence.patient, marks=marks)
    moved = replace(evidence, patient=patient, network=replace(evidence.network, patient=patient))
    states = METHOD.summarise(moved).for_cohort["states"]
    assert [row["state"] for row in states if row["auc"] == 1] == ["S1"]


def test_an_epoch_is_clustered_only_when_it_is_whole(planted, tmp_path):
    analysis = prepare(METHOD, planted.evidence.patient, planted.evidence.settings, Store(tmp_path))
    analysis.jobs[0].run(0)
    partial = analysis.summarise()
    states = rows_of(partial, "states")
    assert [(row["state"], row["type_index"]) for row in states] == [("PS0", None), ("PS1", None)]
    assert "once all its windows are computed" in partial.summary.missing[0]


@pytest.mark.parametrize(
    ("pieces", "seizures", "times", "sentence"),
    [
        ({0: 20}, [(3, 9)], [0.5, 1.5, 2.5], "shorter than the seizure's (3 windows against 6)"),
        ({0: 20}, [(2, 8), (10, 14)], [8.5, 9.5], "owing to an earlier seizure"),
        ({0: 9, 30: 9}, [(30, 33)], [6.5, 7.5, 8.5], "ends 21 s before the onset"),
        ({0: 9, 30: 9}, [(31, 34)], [7.5, 8.5, 30.5], "reaches back over a gap"),
        ({0: 9, 300: 9}, [(300, 303)], [], "no pre-seizure epoch"),
    ],
)
def test_the_pre_seizure_epoch_says_how_it_departs(tmp_path, pieces, seizures, times, sentence):
    recording = recording_of([*map(noise, pieces.values())], RATE, starts=list(pieces))
    analysed = analyse(METHOD, patient_of(recording, seizures=seizures), tmp_path, **QUICK)
    last = [row for row in rows_of(analysed, "sequence") if row["seizure"] == len(seizures)]
    assert [row["time_s"] for row in last if row["epoch"] == "pre_seizure"] == times
    assert any(sentence in text for text in analysed.summary.missing)


@given(
    st.lists(st.floats(0.1, 9), min_size=2, max_size=12),
    st.floats(0, 1),
    st.floats(0.5, 20),
    st.sampled_from([0.25, 1, 2]),
)
def test_as_many_windows_are_found_before_a_seizure_as_the_signal_allows(
    steps, where, length, step
):
    edges = np.cumsum([0, *steps]).tolist()
    segments = tuple(map(Span, edges[::2], edges[1::2]))
    recording = replace(recording_of(noise(1), RATE), segments=segments)
    episode = Episode(1, where * recording.duration, where * recording.duration + length)
    windows = Windows(segments, RATE, RATE, round(step * RATE))
    own = windows.within(episode.span)
    analysed = windows.within(around(episode, METHOD.settings({"step": step}), recording))
    assert own.start - analysed.start >= min(len(own), own.start)


def test_too_long_an_epoch_is_refused_with_advice(tmp_path, monkeypatch):
    monkeypatch.setattr(events, "MOST_WINDOWS", 5)
    patient = patient_of(recording_of(noise(12), RATE), seizures=[(6, 12)])
    assert "Raise the step" in analyse(METHOD, patient, tmp_path).summary.missing[0]


def real(shared_data, name, folder):
    recording = open_recording(shared_data / "recordings" / name)
    return analyse(METHOD, Patient(recording, first_marks(recording)), folder)


def test_kramer_density_rises_and_the_clips_separate(shared_data, tmp_path):
    analysed = real(shared_data, "kramer-three-seizures.edf", tmp_path)
    densities = [row["density"] for row in rows_of(analysed, "epochs")]
    assert densities == pytest.approx([0.26, 0.35, 0.28, 0.37, 0.28, 0.39], abs=0.01)
    assert any("1, 2 and 3: the pre-seizure epoch ends 10 s" in s for s in analysed.summary.missing)
    for episode in analysed.evidence.seizures:
        matrices = analysed.evidence.read("cross_correlation", analysed.evidence.rows(episode))
        assert compute.network_states(matrices).labels.tolist() == [0] * 10 + [1] * 10


def test_umf001_soz_connections_are_the_strongest(shared_data, tmp_path):
    analysed = real(shared_data, "umf001-onset.edf", tmp_path)
    mean = next(m for m in analysed.summary.matrices if m.title == "Seizure 1, mean")
    soz = analysed.network.touching({"BTM1", "BTM2", "BTM3", "BTM4"})
    assert auc(*edge_scores(mean.values, soz)) == pytest.approx(1, abs=0.01)
