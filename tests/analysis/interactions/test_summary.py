"""Every statistic against a literal form that holds the whole stay in memory."""

import json
import math
from collections import Counter
from itertools import combinations, permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from ictonet.analysis.interactions import METHOD
from ictonet.analysis.interactions.gating import within_quartiles
from ictonet.analysis.interactions.measures import GAMMA, R, approaches
from ictonet.analysis.interactions.pairs import Pairs
from ictonet.analysis.interactions.statistics import direction_rates, preictal_change, strongest
from ictonet.model.regions import Region
from tests.analysis.interactions.planted import LETTERS, NAMES, TIMES, VALUES, planted, rows_of

pytestmark = pytest.mark.filterwarnings("error")

NODES = [node for node in range(len(NAMES)) if node != 7]
X = {name: values.astype(float) for name, values in VALUES.items()}
DISTURBED = ((TIMES + 10.24 > 5400) & (TIMES - 10.24 < 6090)) | (
    (TIMES + 10.24 > 6500) & (TIMES - 10.24 < 7150)
)
BEFORE = (TIMES >= 3600) & (TIMES < 6500)
SUBSETS = {
    "all": TIMES > 0,
    "day": TIMES < 2700,
    "night": TIMES >= 2700,
    "interictal": ~BEFORE & ~DISTURBED,
    "preictal": BEFORE & ~DISTURBED,
}
STRENGTH = {a.index.name: a.strength.name for form in (True, False) for a in approaches(form)}


@pytest.fixture(scope="module", params=[True, False], ids=["corrected", "published"])
def analysed(request, tmp_path_factory):
    return planted(tmp_path_factory.mktemp("planted"), corrected=request.param).summarise()


@pytest.fixture
def summary(analysed):
    return analysed.summary


def pairs_of(key):
    source, target = key.split("-")
    every = combinations(NODES, 2) if source == target else permutations(NODES, 2)
    return [(i, j) for i, j in every if (LETTERS[i], LETTERS[j]) == (source, target)]


def pooled(measure, subset, key):
    values = np.concatenate([X[measure][SUBSETS[subset], i, j] for i, j in pairs_of(key)])
    return values[~np.isnan(values)]


def gate(strength, i, j):
    x = X[strength][:, i, j]
    low, high = np.quantile(x[~np.isnan(x)], (0.25, 0.75))
    return (low <= x) & (x <= high)


def judged(index, subset, i, j):
    return X[index][gate(STRENGTH[index], i, j) & SUBSETS[subset], i, j]


def rate(index, subset, i, j):
    values = judged(index, subset, i, j)
    return np.sum(values > 0) / np.sum(values != 0)


def hamming(values):
    smoothed = np.full(len(values), np.nan)
    for row in np.flatnonzero(~np.isnan(values)):
        steps = (TIMES - TIMES[row]) / 20.48
        near = (np.abs(steps) < 7.01) & ~np.isnan(values)
        smoothed[row] = np.average(
            values[near], weights=0.54 + 0.46 * np.cos(np.pi * steps[near] / 7)
        )
    return smoothed


def known_mean(x, axis):
    return np.ma.masked_invalid(x).mean(axis=axis).filled(np.nan)


def chart(summary, name):
    return next(chart for chart in summary.charts if chart.name == name)


def test_region_means(summary):
    rows = rows_of(summary, "region_means")
    assert len(rows) == 5 * 4 * 6
    for row in rows:
        values = pooled(row["measure"], row["subset"], row["regions"])
        assert row["windows"] == SUBSETS[row["subset"]].sum()
        assert row["mean_absolute"] == pytest.approx(np.abs(values).mean())
        if row["measure"] in STRENGTH and row["regions"][0] == row["regions"][2]:
            assert row["mean"] is None
        else:
            assert (row["mean"], row["sd"]) == pytest.approx((values.mean(), values.std()))


def test_mean_matrices_and_their_preictal_difference(summary):
    assert len(summary.matrices) == 6 * 4
    for matrix, subset in zip(summary.matrices, np.repeat(list(SUBSETS), 4), strict=False):
        expected = known_mean(X[matrix.measure.name][SUBSETS[subset]], 0)
        np.testing.assert_allclose(matrix.values, expected, atol=1e-12)
    for matrix in summary.matrices[-4:]:
        x = X[matrix.measure.name.removesuffix("_change")]
        expected = known_mean(x[SUBSETS["preictal"]], 0) - known_mean(x[SUBSETS["interictal"]], 0)
        np.testing.assert_allclose(matrix.values, expected, atol=1e-12)
        assert matrix.measure.signed


def test_timelines_of_regions_and_contacts_and_scores(analysed, summary):
    for place, approach in enumerate(approaches(analysed.settings["corrected"])):
        regions, contacts = summary.timelines[place], summary.timelines[2 + place]
        keys = (("f-f", "f-n", "f-o", "n-n", "n-o", "o-o"), ("f-n", "f-o", "n-o"))
        for kind, measure in enumerate((approach.strength, approach.index)):
            x = X[measure.name]
            for curve, key in zip(regions.tracks[kind].curves, keys[kind], strict=True):
                means = known_mean([x[:, i, j] for i, j in pairs_of(key)], 0)
                np.testing.assert_allclose(curve.times, TIMES)
                np.testing.assert_allclose(curve.values, hamming(means), atol=1e-6)
            x = np.where(np.eye(len(NAMES)), np.nan, x)
            np.testing.assert_allclose(contacts.tracks[kind].values, known_mean(x, 2), atol=1e-6)
            score = summary.scores[2 * place + kind].values
            np.testing.assert_allclose(score, known_mean(known_mean(x, 0), 1), atol=1e-12)


def test_a_pairs_timelines(analysed):
    measures = [
        m for a in approaches(analysed.settings["corrected"]) for m in (a.strength, a.index)
    ]
    for source, target in ((3, 9), (9, 3)):
        timeline = METHOD.pair_timeline(analysed.evidence, source, target)
        for track, measure in zip(timeline.tracks, measures, strict=True):
            expected = hamming(X[measure.name][:, source, target])
            np.testing.assert_allclose(track.curves[0].values, expected, atol=1e-9)


def test_gated_rates_and_the_sign_of_the_median(analysed, summary):
    rows = rows_of(summary, "direction_rates")
    assert len(rows) == 2 * 5 * 3
    for row in rows:
        case, pairs = (row["measure"], row["subset"]), pairs_of(row["regions"])
        assert row["rate"] == pytest.approx(np.mean([rate(*case, *pair) for pair in pairs]))
        median = np.median(np.concatenate([judged(*case, *pair) for pair in pairs]))
        assert row["median_sign"] == np.sign(median)
        if row["regions"].startswith("f"):
            assert row["verdict"] == ("driving" if analysed.settings["corrected"] else "responding")


def test_top_pairs_and_their_tests(summary):
    listed = rows_of(summary, "top_pairs")
    for (subset, measure), count in Counter((r["subset"], r["measure"]) for r in listed).items():
        if directed := measure in STRENGTH:
            values = {pair: rate(measure, subset, *pair) for pair in permutations(NODES, 2)}
        else:
            means = known_mean(X[measure][SUBSETS[subset]], 0)
            values = {pair: means[pair] for pair in combinations(NODES, 2)}

        def own(rows, case=(subset, measure)):
            return [row for row in rows if (row["subset"], row["measure"]) == case]

        def key(pair, directed=directed):
            return "-".join(LETTERS[list(pair)] if directed else sorted(LETTERS[list(pair)]))

        top = [(NAMES.index(row["source"]), NAMES.index(row["target"])) for row in own(listed)]
        assert count == 8
        assert [values[pair] for pair in top] == pytest.approx(sorted(values.values())[:-9:-1])
        tests = own(rows_of(summary, "top_pair_tests"))
        assert len(tests) == (9 if directed else 6)
        for row in tests:
            found, size = (sum(key(p) == row["regions"] for p in some) for some in (top, values))
            null = stats.hypergeom(len(values), size, 8)
            assert (row["found"], row["p"]) == (found, pytest.approx(null.sf(found - 1)))
            assert row["expected"] == pytest.approx(8 * size / len(values))


def test_agreement_of_the_approaches(analysed, summary):
    d, t = (np.sign(X[a.index.name]) for a in approaches(analysed.settings["corrected"]))
    for row in rows_of(summary, "approach_agreement"):
        rhos, shares = [], []
        for i, j in pairs_of(row["regions"]):
            rows = SUBSETS[row["subset"]] & ~np.isnan(d[:, i, j])
            rho, p = stats.pearsonr(X[R.name][rows, i, j], X[GAMMA.name][rows, i, j])
            rhos += [rho] if p < 0.05 / math.comb(len(NODES), 2) else []
            rows &= gate(R.name, i, j) & gate(GAMMA.name, i, j)
            shares.append(np.mean(d[rows, i, j] == t[rows, i, j]))
        assert row["significant_pairs"] == len(rhos)
        assert row["mean_rho"] == (pytest.approx(np.mean(rhos)) if rhos else None)
        assert row["direction_agreement"] == pytest.approx(np.mean(shares))


def test_preictal_change(summary):
    rows = rows_of(summary, "preictal_change")
    for row in rows:
        means = [
            pooled(row["measure"], s, row["regions"]).mean() for s in ("interictal", "preictal")
        ]
        assert [row["interictal"], row["preictal"]] == pytest.approx(means)
        if row["measure"] == R.name:
            assert row["verdict"] == ("increase" if means[1] >= 1.05 * means[0] else "none")


@pytest.mark.parametrize(
    ("before", "after", "verdict"),
    [
        (0.2, 0.209, "none"),
        (0.2, 0.211, "increase"),
        (0.2, 0.189, "decrease"),
        (-0.09, -0.15, "increase"),
        (0.1, -0.1, "undefined"),
        (0.0, 0.1, "undefined"),
        (math.nan, 0.1, None),
    ],
)
def test_a_change_counts_from_five_percent(before, after, verdict):
    assert preictal_change(before, after, 5).verdict == verdict


def test_distributions(analysed, summary):
    def edges(centres):
        return [-9, *(centres[1:] + centres[:-1]) / 2, 9]

    measures = [
        m for a in approaches(analysed.settings["corrected"]) for m in (a.strength, a.index)
    ]
    for measure, panels in zip(measures, chart(summary, "distributions").rows, strict=True):
        keys = ("f-n", "f-o", "n-o") if measure.directed else ("f-f", "f-n", "f-o", "n-n")
        for subset, panel in zip(("interictal", "preictal"), panels, strict=True):
            for key, series in zip(keys, panel.series, strict=False):
                counts, _ = np.histogram(pooled(measure.name, subset, key), edges(series.x))
                np.testing.assert_allclose(series.y, 100 * counts / counts.sum())

    ((joint,),) = chart(summary, "strength_against_direction").rows
    gamma, t = (X[m.name][SUBSETS["interictal"]][:, ~np.eye(11, dtype=bool)] for m in measures[2:])
    bins = [[-9, *np.linspace(*span, 42)[1:-1], 9] for span in (joint.y, joint.x)]
    counts, *_ = np.histogram2d(t[~np.isnan(t)], gamma[~np.isnan(t)], bins)
    np.testing.assert_allclose(np.nan_to_num(10**joint.values), counts)


def test_the_form_is_named_everywhere(analysed, summary):
    form, other = ("bias-corrected", "as published")[:: 1 if analysed.settings["corrected"] else -1]
    titles = [item.title for item in (*summary.charts, *summary.tables, *summary.timelines)]
    titles += [matrix.title for matrix in summary.matrices if matrix.measure.directed]
    titles += [score.measure.caption for score in summary.scores if score.measure.signed]
    assert all(form in title and other not in title for title in titles)
    flows = [finding.text for finding in summary.findings if "flow" in finding.text.lower()]
    assert flows
    assert all(form in text for text in flows)


def test_findings_say_what_was_planted(analysed, summary):
    first, second = (finding.text for finding in summary.findings[:2])
    assert first.startswith("Coupling is strongest within the SOZ")
    ends = ("the SOZ", "other contacts")[:: 1 if analysed.settings["corrected"] else -1]
    assert second.startswith("Flow runs more often from {} to {} ".format(*ends))
    assert summary.missing == ["Left out as flat or missing throughout: A8."]


def test_the_cohorts_record_is_plain_and_matches_the_tables(summary):
    record = json.loads(json.dumps(summary.for_cohort, allow_nan=False))
    assert record["pairs"] == {"f-f": 1, "f-n": 8, "f-o": 10, "n-n": 6, "n-o": 20, "o-o": 10}
    night = record["subsets"]["night"]
    assert night["hours"] == pytest.approx(SUBSETS["night"].sum() * 20.48 / 3600)
    phase = night["approaches"]["phase"]
    assert phase["strength"]["f-n"] == pytest.approx(pooled(R.name, "night", "f-n").mean())
    rates = [row["rate"] for row in rows_of(summary, "direction_rates") if row["subset"] == "night"]
    assert list(phase["rate"].values()) == rates[:3]
    assert {"f-o", "o-f"} <= phase["most_directed_p"].keys()
    assert record["preictal_change"]["R"]["f-o"] == "increase"


def test_the_chance_band_is_that_of_a_random_mean():
    pairs = Pairs(40)
    rates = np.random.default_rng(1).uniform(0.5, 0.9, len(pairs))
    (_, group, _) = pairs.groups([Region.SOZ] * 2 + [Region.OTHER] * 38)
    (found,) = direction_rates(rates, [group], assignments=1000, seed=0)
    sd = math.sqrt(np.mean((rates - 0.5) ** 2) / len(group.pairs))
    assert (found.chance_low, found.chance_high) == pytest.approx((0.5 - sd, 0.5 + sd), abs=sd / 8)
    assert found.verdict == "driving"


def test_equal_strengths_favour_no_region():
    pairs = Pairs(40)
    groups = pairs.groups([Region.SOZ] * 4 + [Region.OTHER] * 36)
    tops = [strongest(np.ones(len(pairs)), groups, 20, seed) for seed in range(200)]
    found = np.mean([[share.found for share in top.shares] for top in tops], axis=0)
    assert found == pytest.approx([share.expected for share in tops[0].shares], abs=0.4)


@given(st.lists(st.sampled_from([math.nan, 0, 0.25, 0.5, 1, 2, 3]), min_size=1, max_size=14))
def test_the_gate_is_numpys_interquartile_range(values):
    x = np.array(values, np.float32)
    known = x[~np.isnan(x)]
    low, high = np.quantile(known, (0.25, 0.75)) if len(known) else (0, 0)
    np.testing.assert_array_equal(within_quartiles(x[None])[0], (low <= x) & (x <= high))
