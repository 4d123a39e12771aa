"""The summary of centrality against literal forms on planted values, and the method on signals."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import signal, stats

from ictonet import compute
from ictonet.analysis.centrality import METHOD
from ictonet.analysis.centrality.timelines import moving_average
from ictonet.analysis.timelines import NodeMap
from ictonet.compute.statistics import auc
from ictonet.io.opening import open_recording
from ictonet.model.patient import Patient, first_marks
from tests.analysis.patients import analyse, patient_of, recording_of
from tests.analysis.planted_results import NAMES, plant, score, table, unstarted

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

INDICES = ("strength", "closeness", "betweenness", "eigenvector")
SEIZURES = [(100, 150), (400, 800)]
SPANS = [(40, 210), (320, 880)]
"""A margin of 60 s, or of one bin where that is longer."""
TIMES = 1.25 + 2.5 * np.arange(400)
REGIONS = {"f": [0, 1], "n": [2, 3], "o": [4, 5, 6, 7]}
RANDOM = np.random.default_rng(2).random((2, 4, 400, 8), dtype=np.float32)
VALUES = {
    "uncorrected": dict(zip(INDICES, 10 + RANDOM[0] + RANDOM[0, 0], strict=True)),
    "corrected": dict(zip(INDICES, RANDOM[1] - RANDOM[1, 0] / 2, strict=True)),
}


def planted(folder, corrected_chunks=None, values=VALUES, **changes):
    analysis = unstarted(METHOD, folder, 1000, SEIZURES, marks={"soz": ["A1", "A2"]}, **changes)
    for job, chunks in zip(analysis.jobs, (None, corrected_chunks), strict=False):
        form = job.result.stage.name
        stored = {f"{index}_{form}": own for index, own in values[form].items()}
        plant(job.result, stored | {"cross_correlation": np.zeros((400, 8, 8))}, chunks)
    return analysis.summarise().summary


@pytest.fixture(scope="module")
def summary(tmp_path_factory):
    return planted(tmp_path_factory.mktemp("centrality"))


def between(start, stop):
    return (start <= TIMES) & (stop > TIMES)


def ictal_mean(form, index):
    return np.mean([VALUES[form][index][between(*seizure)].mean(0) for seizure in SEIZURES], 0)


def literal_quartiles(index, onset, end):
    fifth, values = (end - onset) / 5, VALUES["corrected"][index]
    bins = [between(onset + k * fifth, onset + (k + 1) * fifth) for k in range(-1, 6)]
    return [
        {region: np.percentile(values[b][:, nodes], 75) for region, nodes in REGIONS.items()}
        for b in bins
    ]


def test_scores_are_ictal_means_in_both_forms(summary):
    for index in INDICES:
        for name, form in ((index, "corrected"), (f"{index}_uncorrected", "uncorrected")):
            own = score(summary, name)
            np.testing.assert_allclose(own.values, ictal_mean(form, index), atol=1e-5)
            assert own.measure.caption.endswith(f", {form}")


@pytest.mark.parametrize("index", INDICES)
def test_the_region_with_the_highest_third_quartile_leads(summary, index):
    leaders = []
    for number, seizure in enumerate(SEIZURES, start=1):
        expected = literal_quartiles(index, *seizure)
        rows = table(summary, "regions", form="corrected", seizure=number, index=index)
        found = [[row[f"{r}_quartile"] for r in ("soz", "neighbour", "other")] for row in rows]
        np.testing.assert_allclose(found, [list(own.values()) for own in expected], atol=1e-6)
        leaders.append([max(own, key=own.get) for own in expected])
    assert [own["leaders"][index] for own in summary.for_cohort["seizures"]] == leaders
    rows = table(summary, "leading_regions", form="corrected", index=index)
    for row, own in zip(rows, zip(*leaders, strict=True), strict=True):
        assert [row["soz"], row["neighbour"], row["other"]] == [own.count(r) for r in "fno"]


def test_a_tie_goes_to_no_region(tmp_path):
    values = {"uncorrected": VALUES["uncorrected"] | {"betweenness": np.zeros((400, 8))}}
    summary = planted(tmp_path, values=values, corrected=False)
    assert summary.for_cohort["seizures"][0]["leaders"]["betweenness"] == ["tie"] * 7
    texts = [finding.text for finding in summary.findings]
    assert "No region is more central than another (betweenness, uncorrected)" in texts
    assert not any(text.startswith("Main bridge") for text in texts)


def test_findings_name_the_contact_and_the_region(tmp_path):
    strength = VALUES["uncorrected"]["strength"].copy()
    strength[:, 2] += 5
    values = {"uncorrected": VALUES["uncorrected"] | {"strength": strength}}
    assert [f.text for f in planted(tmp_path, values=values, corrected=False).findings[:2]] == [
        "Most in step with the rest, on average over 2 seizures: A3, next to the marked SOZ "
        "(strength, uncorrected)",
        "Most central region: the SOZ's neighbours in 10 of 10 parts of the seizures "
        "(strength, uncorrected)",
    ]


def test_correlations_pool_a_seizures_contacts_and_windows(summary):
    for own, span in zip(summary.for_cohort["seizures"], SPANS, strict=True):
        assert len(own["correlations"]) == 6
        for pair, found in own["correlations"].items():
            a, b = (VALUES["corrected"][i][between(*span)].ravel() for i in pair.split("-"))
            assert found == pytest.approx(stats.pearsonr(a, b).statistic, abs=1e-5)


def test_each_regions_curve_is_its_highest_contact_smoothed(summary):
    node_map, curves = summary.timelines[1].tracks
    np.testing.assert_array_equal(node_map.times, TIMES[between(*SPANS[0]) | between(*SPANS[1])])
    values = VALUES["corrected"]["closeness"]
    for curve, nodes in zip(curves.curves, REGIONS.values(), strict=True):
        for seizure, (start, stop) in zip(SEIZURES, SPANS, strict=True):
            node = nodes[values[between(*seizure)][:, nodes].mean(0).argmax()]
            expected = np.convolve(values[between(start, stop), node], np.ones(3) / 3, "valid")
            found = curve.values[(curve.times >= start) & (curve.times < stop)]
            np.testing.assert_allclose(found[1:-1], expected, atol=1e-6)
    chart = next(chart for chart in summary.charts if chart.name == "seizure_1_centrality")
    best = NAMES[values[between(*SEIZURES[0])][:, :2].mean(0).argmax()]
    assert chart.rows[1][0].timeline.tracks[1].curves[0].label == f"SOZ: {best}"


def test_smoothing_crosses_no_gap_and_fills_no_hole():
    values = np.array([[1, 2, 6, 10, np.nan, 30]]).T
    smooth = moving_average(np.array([0, 1, 2, 9, 10, 11.0]), values, 1)
    np.testing.assert_array_equal(smooth[:, 0], [1.5, 3, 4, 10, np.nan, 30])


def test_forms_are_labelled_and_never_mixed_while_the_correction_runs(tmp_path):
    summary = planted(tmp_path, corrected_chunks=range(20))
    for finding in summary.findings:
        assert ("uncorrected" in finding.text) == (finding.seizure != 1)
        assert "corrected" in finding.text
    for chart in summary.charts:
        assert chart.title.endswith(", corrected" if chart.seizure == 1 else ", uncorrected")
    assert [own.measure.name for own in summary.scores] == list(INDICES)
    np.testing.assert_allclose(
        summary.scores[0].values, ictal_mean("uncorrected", "strength"), 1e-6
    )
    assert not summary.for_cohort["corrected"]
    first, second = (t for t in summary.timelines[0].tracks if isinstance(t, NodeMap))
    assert (first.quantity, second.quantity) == ("Strength, uncorrected", "Strength, corrected")
    assert first.values.min() > 10 > np.nanmax(second.values)
    np.testing.assert_array_equal(np.isnan(second.values[:, 0]), second.times > 400)


def test_the_longest_lag_is_in_seconds(tmp_path):
    x = np.random.default_rng(0).normal(size=(4, 1000))
    patient = patient_of(recording_of(x, 200.0), seizures=[(1, 4)])
    evidence = analyse(METHOD, patient, tmp_path, max_lag=0.05, corrected=False).evidence
    matrix = compute.max_cross_correlation(evidence.signal(0), max_lag=10)
    np.testing.assert_allclose(evidence.read("cross_correlation", range(1))[0], matrix, atol=1e-6)
    for index in INDICES:
        expected = getattr(compute.centralities(matrix), index)
        np.testing.assert_allclose(
            evidence.read_all(f"{index}_uncorrected")[0], expected, atol=1e-6
        )


def test_the_correction_removes_the_lead_of_slow_independent_contacts(tmp_path):
    x = np.random.default_rng(0).normal(size=(8, 200 * 60))
    x[:4] = signal.lfilter([1], [1, -0.9], x[:4])
    summary = analyse(METHOD, patient_of(recording_of(x, 200.0)), tmp_path).summary
    before, after = (score(summary, name).values for name in ("strength_uncorrected", "strength"))
    assert before[:4].min() - before[4:].max() > 0.1
    assert np.abs(after).max() < 0.05


def test_the_real_onset(shared_data, tmp_path):
    recording = open_recording(shared_data / "recordings" / "umf001-onset.edf")
    marks = replace(first_marks(recording), soz=frozenset(f"BTM{n}" for n in range(1, 5)))
    analysed = analyse(METHOD, Patient(recording, marks), tmp_path, corrected=False)
    found = analysed.summary.for_cohort["seizures"][0]["correlations"]
    for other, expected in {"eigenvector": 1.0, "closeness": 0.97, "betweenness": 0.25}.items():
        assert found[f"strength-{other}"] == pytest.approx(expected, abs=0.02)
    # Only four contacts in four windows. Plain scipy gives 0.21 with its default padding, 0.15
    # with padding as long as ours, and from 0.09 to 0.26 as the windows' offset changes.
    strength = score(analysed.summary, "strength").values
    assert auc(strength, analysed.network.soz) == pytest.approx(0.21, abs=0.08)
