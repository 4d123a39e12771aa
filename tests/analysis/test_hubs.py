"""The summary of hubs against literal forms on planted flow, and the method on signals."""

from collections import Counter
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

from ictonet import compute
from ictonet.analysis.hubs import METHOD
from ictonet.compute.statistics import auc
from ictonet.io.opening import open_recording
from ictonet.io.simulation import Scenario, write_simulation
from ictonet.model.errors import IctonetError
from ictonet.model.patient import Patient, first_marks
from tests.analysis.patients import analyse, patient_of, recording_of
from tests.analysis.planted_results import NAMES, plant, score, table, unstarted

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

SEIZURES = [(70, 110), (270, 300), (470, 520), (670, 685)]
SENDERS = {92: "A2", 280: "A2", 440: "A4", 675: "B1"}
"""By time. The third lies before its seizure."""
TIMES = np.arange(1, 800)
BINS = ["p1", "p2", *(f"i{n}" for n in range(1, 11)), "P1", "P2"]
MARKS = {"soz": ["A1", "A2"], "resected": ["A2", "A3"]}


@pytest.fixture(scope="module")
def stored():
    rng = np.random.default_rng(1)
    flow = rng.random((len(TIMES), 8, 8)) ** 4 * (rng.random((len(TIMES), 8, 8)) > 0.2)
    for time, name in SENDERS.items():
        flow[time - 1, NAMES.index(name)] += 1
    flow = (flow * (1 - np.eye(8))).astype(np.float32)
    sums = {"out_degree": flow.sum(2), "in_degree": flow.sum(1), "links": (flow > 0).sum(2)}
    return {"flow": flow, "slope": rng.random((len(TIMES), 8)) + TIMES[:, None] / 100, **sums}


def summary_of(stored, folder, seizures=SEIZURES, **changes):
    positions = {name: (10.0 * place, 0.0, 0.0) for place, name in enumerate(NAMES)}
    analysis = unstarted(METHOD, folder, 800, seizures, marks=MARKS, positions=positions, **changes)
    plant(analysis.jobs[0].result, stored)
    return analysis.summarise().summary


@pytest.fixture(scope="module")
def summary(stored, tmp_path_factory):
    return summary_of(stored, tmp_path_factory.mktemp("hubs"))


def degree(stored, kind):
    out, into = stored["out_degree"], stored["in_degree"]
    return {"out": out, "in": into, "total": out + into, "net": out - into}[kind]


def between(start, stop):
    return (start <= TIMES) & (stop > TIMES)


def literal_hub(stored, kind, onset, end):
    values = degree(stored, kind)
    candidates = [
        (values[time - 1, node], node, time)
        for time in range(onset - 60, end + 60)
        for node in range(8)
    ]
    return max(candidates)


def literal_bins(onset, end):
    tenth = (end - onset) / 10
    ictal = [between(onset + k * tenth, onset + (k + 1) * tenth) for k in range(10)]
    before = [between(onset - 60, onset - 30), between(onset - 30, onset)]
    return [*before, *ictal, between(end, end + 30), between(end + 30, end + 60)]


def test_each_hub_is_the_maximum_over_contacts_and_windows(stored, summary):
    for record, seizure in zip(summary.record["seizures"], SEIZURES, strict=True):
        for kind in ("in", "out", "total"):
            _, node, time = literal_hub(stored, kind, *seizure)
            assert record[kind] == {"contact": NAMES[node], "time": time}
    assert {r["out"]["time"]: r["out"]["contact"] for r in summary.record["seizures"]} == SENDERS


def test_scores_average_the_seizures(stored, summary):
    peaks = [degree(stored, "out")[between(a - 60, b + 60)].max(0) for a, b in SEIZURES]
    np.testing.assert_allclose(score(summary, "peak_out_degree").values, np.mean(peaks, 0), 1e-6)
    np.testing.assert_allclose(score(summary, "peak_out_degree").by_seizure[2], peaks[1])
    net = np.mean([degree(stored, "net")[between(*s)].mean(0) for s in SEIZURES], 0)
    np.testing.assert_allclose(score(summary, "mean_net_degree").values, net, atol=1e-6)
    assert score(summary, "hub_frequency").values.tolist() == [0, 0.5, 0, 0.25, 0, 0, 0.25, 0]


def test_the_other_definitions(stored, summary):
    total = degree(stored, "total")
    for number, (onset, end) in enumerate(SEIZURES, start=1):

        def contacts(definition, number=number):
            rows = table(summary, "hubs", seizure=number, definition=definition)
            return [NAMES.index(row["contact"]) for row in rows]

        peaks = total[between(onset - 60, end + 60)].max(0)
        assert contacts("three_highest") == list(np.argsort(-peaks)[:3])
        assert contacts("mean") == [total[between(onset, end)].mean(0).argmax()]
        hub_time = literal_hub(stored, "total", onset, end)[2]
        for side, time in {"": hub_time, "_before": onset - 60, "_after": end + 59}.items():
            graph = nx.from_numpy_array(stored["flow"][time - 1], create_using=nx.DiGraph)
            for *_, link in graph.edges(data=True):
                link["length"] = 1 / link["weight"]
            shares = nx.betweenness_centrality(graph, weight="length")
            (node,) = contacts("betweenness" + side)
            assert shares[node] == pytest.approx(max(shares.values()))


@pytest.mark.parametrize("kind", ["out", "in", "total", "net"])
def test_the_profile_is_scaled_to_the_total_hub_and_omits_short_seizures(stored, summary, kind):
    values, profiles = degree(stored, kind), {"total_hub": [], "all_contacts": []}
    for seizure in SEIZURES[:3]:
        peak, node, _ = literal_hub(stored, "total", *seizure)
        profiles["total_hub"].append(
            [values[b, node].mean() / peak for b in literal_bins(*seizure)]
        )
        profiles["all_contacts"].append([values[b].mean() / peak for b in literal_bins(*seizure)])
    for whose, expected in profiles.items():
        rows = table(summary, "profile", of=whose, quantity=f"{kind}_degree")
        assert [(row["bin"], row["seizures"]) for row in rows] == [(name, 3) for name in BINS]
        found = [
            [row[key] for row in rows] for key in ("lower_quartile", "median", "upper_quartile")
        ]
        np.testing.assert_allclose(found, np.percentile(expected, [25, 50, 75], axis=0), atol=1e-6)
    for_cohort = [own["profile"] for own in summary.for_cohort["seizures"]]
    np.testing.assert_allclose(for_cohort[1]["total"][kind], profiles["total_hub"][1], atol=1e-6)
    assert for_cohort[3] == {}


def test_links_spread_and_slope(stored, summary):
    total, first = degree(stored, "total"), summary.for_cohort["seizures"][0]
    links, spread = (stored["flow"] > 0).sum((1, 2)), total.std(1) / total.mean(1)
    for name, values in (("links", links), ("spread", spread)):
        expected = [values[b].mean() for b in literal_bins(70, 110)]
        np.testing.assert_allclose(first["graph"][name], expected, 1e-5)
    margins = between(10, 70) | between(110, 170)
    assert first["slope"] == pytest.approx(stored["slope"][margins].mean())


def test_hub_times_per_bin(stored, summary):
    rows = table(summary, "hub_times")
    assert {row["bin"]: row["out"] for row in rows if row["out"]} == {"p2": 1, "i4": 2, "i6": 1}
    # The planted slope rises with time, so the last seizure has the most interictal activity.
    quiet = np.zeros(14)
    for seizure in SEIZURES[:3]:
        quiet += [b[literal_hub(stored, "total", *seizure)[2] - 1] for b in literal_bins(*seizure)]
    assert [row["total_in_quieter_seizures"] for row in rows] == quiet.tolist()


def test_frequency_coincidence_and_distance(stored, summary):
    counts = {r["name"]: r["seizures"] for r in table(summary, "frequency", definition="out")}
    assert counts == {"A2": 2, "A4": 1, "B1": 1, "A": 3, "B": 1}
    out, into = ([literal_hub(stored, kind, *s) for s in SEIZURES] for kind in ("out", "in"))
    (row,) = table(summary, "coincidence", hubs="out-in")
    assert row["same_contact"] == sum(a[1] == b[1] for a, b in zip(out, into, strict=True))
    assert row["same_time"] == sum(a[2] == b[2] for a, b in zip(out, into, strict=True))
    often = Counter(node for _, node, _ in into)
    receiver = max(into, key=lambda hub: (often[hub[1]], hub[0]))[1]
    assert summary.for_cohort["distances_mm"]["out-in"] == 10 * abs(receiver - 1)


def test_shares_resected(summary):
    assert summary.for_cohort["resected"]["out"] == 0.5
    assert summary.for_cohort["resected_or_adjacent"]["out"] == 0.75
    assert [summary.for_cohort["hub_counts"][d] for d in ("out", "three_highest")] == [4, 12]
    (row,) = table(summary, "overlap", definition="three_highest", zone="resected")
    hubs = table(summary, "hubs", definition="three_highest")
    assert row["share"] == sum(hub["contact"] in MARKS["resected"] for hub in hubs) / 12


def test_findings_lead_with_the_sender(summary):
    assert [finding.text for finding in summary.findings[:7]] == [
        "Strongest sender in 2 of 4 seizures: A2, inside the marked SOZ",
        "Strongest sender: on electrode A in 3 of 4 seizures",
        "Strongest sender: A2, 22.0 s after onset, inside the marked SOZ",
        "Strongest sender: A2, 10.0 s after onset, inside the marked SOZ",
        "Strongest sender: A4, 30.0 s before onset, next to the marked SOZ",
        "Strongest sender: B1, 5.0 s after onset, outside the marked SOZ",
        "Strongest sender: 2 of 4 inside the resection, 1 more next to it "
        "(25% of contacts are resected)",
    ]
    assert (summary.findings[4].time, summary.findings[4].nodes) == (440, (3,))


def test_the_hubs_curve_follows_each_seizures_own_hub(stored, summary):
    node_map, curves = summary.timelines[0].tracks
    assert [(m.time, NAMES[m.node]) for m in node_map.markers[:4]] == list(SENDERS.items())
    hub, highest, mean = (curve.values for curve in curves.curves)
    for time, name in {20: "A2", 500: "A4", 740: "B1"}.items():
        place, values = list(node_map.times).index(time), stored["out_degree"][time - 1]
        expected = values[NAMES.index(name)], values.max(), values.mean()
        assert (hub[place], highest[place], mean[place]) == pytest.approx(expected)


def test_the_mean_ictal_matrix(stored, summary):
    expected = stored["flow"][between(70, 110)].mean(0)
    np.testing.assert_allclose(summary.matrices[0].values, expected, atol=1e-6)


def test_another_definition_changes_what_is_counted_but_not_the_record(stored, summary, tmp_path):
    other = summary_of(stored, tmp_path, hub_definition="three_highest")
    assert score(other, "hub_frequency").values.sum() == pytest.approx(3)
    assert other.findings[0].text.startswith("Among the three most connected")
    assert other.record == summary.record


@pytest.mark.parametrize("first_end", [100, None])
def test_a_seizure_does_not_take_its_neighbours_hub(stored, tmp_path, first_end):
    later = summary_of(stored, tmp_path, [(80, first_end), (130, 160)])
    assert [record["out"]["time"] == 92 for record in later.record["seizures"]] == [True, False]
    earlier = summary_of(stored, tmp_path, [(40, 60), (80, first_end)])
    assert earlier.record["seizures"][0]["out"]["time"] != 92


def test_a_partial_result_says_so_and_is_not_remembered(stored, summary, tmp_path):
    analysis = unstarted(METHOD, tmp_path, 800, SEIZURES)
    plant(analysis.jobs[0].result, stored, [0])
    early = analysis.summarise().summary
    assert early.findings[0].text.startswith("Strongest sender so far")
    assert early.record["seizures"][1]["out"] == {"contact": None, "time": None}
    assert early.for_cohort["resected"]["out"] is None
    plant(analysis.jobs[0].result, stored)
    assert analysis.summarise().summary.record == summary.record


def driven(seconds=12):
    """A1 drives the three others, 5 samples later."""
    x = np.random.default_rng(0).normal(size=(4, 512 * seconds))
    x[1:] += 2 * np.roll(x[0], 5)
    return patient_of(recording_of(x, 512.0), seizures=[(4, 8)])


def test_stored_vectors_are_the_sums_of_the_matrix_and_the_driver_sends(tmp_path):
    analysed = analyse(METHOD, driven(), tmp_path, reference="recorded", tau=4)
    evidence, x = analysed.evidence, analysed.evidence.signal(3)
    flow = compute.bit_pattern_flow(x, tau=4)
    expected = {"flow": flow, "out_degree": flow.sum(1), "in_degree": flow.sum(0)}
    expected |= {"links": (flow > 0).sum(1), "slope": np.abs(np.diff(x)).mean(1) * 0.512}
    for name, values in expected.items():
        np.testing.assert_allclose(evidence.read(name, range(3, 4))[0], values, atol=1e-5)
    assert analysed.summary.record["seizures"][0]["out"]["contact"] == "A1"


def test_the_shuffled_form_converges_on_the_exact_one(tmp_path):
    exact, *shuffled = (
        analyse(METHOD, driven(), tmp_path, shuffles=count).evidence.read_all("out_degree")
        for count in (None, 3, 30, 300)
    )
    few, paper, many = (np.sqrt(np.mean((own - exact) ** 2)) for own in shuffled)
    assert 0 < many < paper / 2 < few / 4
    assert paper < 0.05 * exact.mean()


def test_a_lag_too_long_for_the_window_is_refused():
    with pytest.raises(IctonetError, match="tau of 100 needs windows of 303 samples"):
        METHOD.settings({"tau": 100, "window": 0.5})


@pytest.mark.parametrize("seed", range(4))
def test_the_out_hub_lies_in_the_simulated_source(tmp_path, seed):
    scenario = Scenario(contacts=32, hours=0.06, rate=256, seizures=1, seed=seed)
    write_simulation(tmp_path / "patient.edf", scenario)
    recording = open_recording(tmp_path / "patient.edf")
    analysed = analyse(METHOD, Patient(recording, first_marks(recording)), tmp_path)
    (seizure,) = analysed.summary.record["seizures"]
    assert seizure["out"]["contact"] in scenario.source


def test_the_real_onset(shared_data, tmp_path):
    recording = open_recording(shared_data / "recordings" / "umf001-onset.edf")
    marks = replace(first_marks(recording), soz=frozenset(f"BTM{n}" for n in range(1, 5)))
    analysed = analyse(METHOD, Patient(recording, marks), tmp_path)
    hub = analysed.summary.record["seizures"][0]["out"]
    assert hub["contact"] in ("BTM3", "BTM4")
    assert 13 <= hub["time"] <= 14
    peaks = score(analysed.summary, "peak_out_degree").values
    assert auc(peaks, analysed.network.soz) == pytest.approx(0.98, abs=0.02)
