"""Every cohort statistic, from the entries on, against scipy, statsmodels or a plain count."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats
from statsmodels.formula.api import ols
from statsmodels.stats.anova import anova_lm
from statsmodels.stats.multicomp import pairwise_tukeyhsd
from statsmodels.stats.multitest import multipletests

from ictonet.analysis.cohort import centrality, hubs, inference, interactions, states
from ictonet.analysis.cohort.chapter import exceeding
from ictonet.analysis.cohort.outcomes import Outcome
from ictonet.analysis.cohort.resection import add_resection
from ictonet.analysis.cohort.stays import stays_of
from tests.analysis.cohort.made_up import (
    chapter_of,
    cohort_of,
    hubs_entry,
    interactions_entry,
    shares_entry,
    states_entry,
    table_of,
    trial_of,
)

FREE, NOT_FREE = Outcome.FREE, Outcome.NOT_FREE


@pytest.fixture
def rng():
    return np.random.default_rng(3)


def resection_of(shares, outcomes):
    patients = [[shares_entry(share, [None])] for share in shares]
    return chapter_of(add_resection, cohort_of("hubs", patients, outcomes))


def test_the_share_resected_is_tested_by_patient_in_the_two_groups_only():
    free, other = [0.9, 0.5, 0.2, 0.7], [0.1, 0.5, 0.3]
    outcomes = [FREE] * 4 + [NOT_FREE] * 3 + [Outcome.AMBIGUOUS, Outcome.NO_SURGERY, FREE]
    trial = trial_of(resection_of([*free, *other, 1.0, 1.0, None], outcomes), "Out-hub, resected")
    expected = stats.permutation_test(
        (free, other), lambda a, b: np.mean(a) - np.mean(b), alternative="greater"
    )
    assert (trial.statistic, trial.p) == approx((expected.statistic, expected.pvalue))
    assert trial.p_corrected == approx(4 * expected.pvalue)
    assert (trial.unit, trial.n, trial.groups) == ("patient", 7, (4, 3))


def test_a_patients_recordings_pool_their_seizures():
    pooled = [shares_entry(1.0, [None] * 3), shares_entry(0.0, [None]), shares_entry(None, [None])]
    pooled[0]["hub_counts"]["betweenness_after"] = 1  # two of its seizures lack this hub
    chapter = chapter_of(add_resection, cohort_of("hubs", [pooled], [FREE]))
    for row in table_of(chapter, "resection"):
        assert row["share"] == (0.5 if row["hub"] == "betweenness_after" else 0.75)
    assert "there are 1 seizure-free and 0 not" in chapter.missing[0]


@pytest.mark.parametrize(("patients", "passes"), [(5, False), (6, True)])
def test_too_few_patients_are_not_taken_for_no_difference(patients, passes):
    apart = [(float(100 + n), float(n)) for n in range(patients)]
    best, worst = (
        inference.bonferroni([inference.rank_sum("", "", "patient", own, greater=True)] * 30)
        for own in (apart, [pair[::-1] for pair in apart])
    )
    assert inference.can_pass(worst) == best[0].significant == passes


def test_cohorts_without_an_effect_show_none_beyond_chance(rng):
    outcomes, count = [FREE] * 4 + [NOT_FREE] * 4, 300
    found = [resection_of(rng.random(8), outcomes).trials[0].p for _ in range(count)]
    assert stats.binomtest(sum(p < 0.05 for p in found), count, 3 / 70).pvalue > 0.01
    assert np.mean(found) == approx(0.5, abs=0.05)


def test_hub_times_and_degrees(rng):
    entries = [hubs_entry(rng, count) for count in (3, 2, 5, 4, 1)]
    chapter = chapter_of(hubs.fill, cohort_of("hubs", [entries[:2], *([e] for e in entries[2:])]))
    seizures = [own for entry in entries for own in entry["seizures"]]
    bins = np.array([own["hubs"]["total"]["bin"] for own in seizures])

    trial = trial_of(chapter, "Bin of the total hub")
    assert (trial.statistic, trial.p) == approx(stats.f_oneway(bins[:5], bins[5:10], bins[10:14]))
    assert (trial.unit, trial.n, trial.df) == ("seizure", 14, (2, 11))

    times = [row for row in table_of(chapter, "times") if row["hub"] == "total"]
    assert [row["seizures"] for row in times[:14]] == [sum(bins == b) for b in range(14)]
    quiet = bins[np.argsort([own["slope"] for own in seizures])[:11]]
    assert [row["seizures"] for row in times[14:]] == [sum(quiet == b) for b in range(14)]

    hub, mean = (np.array([s["profile"][w]["out"] for s in seizures]) for w in ("total", "all"))
    for question, p in (
        ("Total hub, out degree", stats.mannwhitneyu(hub[:, 1:], hub[:, :1]).pvalue),
        ("Total hub, out degree, against all contacts", stats.mannwhitneyu(hub, mean).pvalue),
    ):
        family = [trial for trial in chapter.trials if trial.question == question]
        assert [trial.p for trial in family] == approx(p)
        assert [t.p_corrected for t in family] == approx(multipletests(p, method="bonferroni")[1])
    profile = table_of(chapter, "profile")
    medians = [r["median"] for r in profile if (r["whose"], r["quantity"]) == ("total", "out")]
    assert medians == approx(np.median(hub, axis=0))
    assert trial_of(chapter, "Number of links", "i1 vs p1").p == 1
    assert trial_of(chapter, "Spread of degrees (SD / mean)", "i1 vs p1").why_not


def test_leading_regions_are_counted_and_forms_are_not_mixed():
    def entry(corrected, *leaders):
        seizures = [
            {
                "leaders": dict.fromkeys(centrality.INDICES, [None] + [leader] * 6),
                "correlations": {"strength-closeness": r},
            }
            for leader, r in leaders
        ]
        return {"corrected": corrected, "seizures": seizures}

    patients = [[entry(True, ("f", 0.2), ("o", 0.4))], [entry(True, ("f", 0.9), (None, None))]]
    chapter = chapter_of(
        centrality.fill, cohort_of("centrality", [*patients, [entry(False, ("n", 0))]])
    )
    rows = table_of(chapter, "leading_regions")
    assert [(r["seizures"], r["of_seizures"]) for r in rows[:8:2]] == [(0, 0)] * 2 + [
        (2, 3),
        (1, 3),
    ]
    first = table_of(chapter, "correlations")[0]
    assert (first["mean_r"], first["sd"], first["seizures"]) == approx((0.5, 0.13**0.5, 3))
    assert chapter.missing == ["Left out, lacking surrogates: 1 seizure."]


def test_states(rng):
    entries = [states_entry(rng, count) for count in (3, 4, 2)]
    del entries[2]["epochs"][-1]
    chapter = chapter_of(states.fill, cohort_of("states", [entries[:2], entries[2:]]))

    pairs = np.reshape([row["flexibility"] for e in entries for row in e["epochs"]][:-1], (-1, 2))
    trial = trial_of(chapter, "Flexibility")
    assert (trial.statistic, trial.p) == approx(tuple(stats.ttest_rel(*pairs.T)))
    assert (trial.unit, trial.n, trial.df) == ("seizure", 8, (7,))

    frame = pd.DataFrame([row for entry in entries for row in entry["states"]])
    expected = anova_lm(ols("density ~ C(state)", frame).fit()).iloc[0]
    trial = trial_of(chapter, "Density", "between states")
    assert (trial.statistic, trial.p, trial.n) == approx((expected["F"], expected["PR(>F)"], 9))
    hsd = pairwise_tukeyhsd(frame["density"], frame["state"])
    found = [t for t in chapter.trials if t.question == "Density" and t.correction]
    assert [t.p_corrected for t in found] == approx(hsd.pvalues, abs=1e-6)
    assert [-t.statistic for t in found] == approx(hsd.meandiffs)
    assert trial_of(chapter, "Length against weight, in grids").why_not

    long = frame.melt("state", ["soz_soz", "soz_out", "out_out"], "place", "weight")
    fitted = ols("weight ~ C(place) * C(state)", long).fit()
    table = anova_lm(fitted, typ=2)
    for row, effect in enumerate(("geography", "state", "geography × state")):
        trial, expected = trial_of(chapter, "Mean weight", effect), table.iloc[row]
        assert (trial.statistic, trial.p) == approx((expected["F"], expected["PR(>F)"]))
        assert trial.df == (expected["df"], fitted.df_resid)
    contrast = fitted.t_test("C(place)[T.soz_soz] = 0")
    p = stats.studentized_range.sf(abs(contrast.tvalue.item()) * 2**0.5, 18, fitted.df_resid)
    assert trial_of(chapter, "Mean weight", "SOZ-SOZ PS0 − OUT-OUT PS0").p_corrected == approx(p)


def test_interactions(rng):
    entries = [interactions_entry(rng, lift=1.0) for _ in range(9)]
    no_soz = interactions_entry(rng) | {"has_regions": False}
    cohort = cohort_of("interactions", [[entry] for entry in (*entries, no_soz)])
    chapter = chapter_of(interactions.fill, cohort)

    def of(subset, key, pair):
        return np.array([e["subsets"][subset]["approaches"]["phase"][key][pair] for e in entries])

    for question, key, a, b, family in (
        ("Mean R, night", "strength", "f-f", "o-o", 30),
        ("Δ of d, bias-corrected, night", "rate", "f-o", "f-n", 6),
    ):
        u, p = stats.mannwhitneyu(of("night", key, a), of("night", key, b), alternative="greater")
        trial = trial_of(chapter, question, f"{a} > {b}")
        assert (trial.statistic, trial.p, trial.p_corrected) == approx((u, p, min(family * p, 1)))
        assert (trial.unit, trial.n) == ("patient", 9)
    assert "differ: f-f > f-n, f-o, n-n, n-o, o-o (" in chapter.findings[1]

    assert table_of(chapter, "strongest")[0]["patients"] == sum(
        of("all", "strongest_p", "f-f") < 0.05
    )
    reverse = table_of(chapter, "most_directed")[1]
    assert reverse["patients"] == sum(of("all", "most_directed_p", "n-f") < 0.05)
    driving = table_of(chapter, "direction_counts")[0]["driving"]
    assert driving == sum(of("all", "verdict", "f-n") == "driving")
    signs, row = of("preictal", "median_sign", "f-n"), table_of(chapter, "preferred_direction")[1]
    assert (row["driving"], row["responding"]) == (sum(signs > 0), sum(signs < 0))
    changes = [entry["preictal_change"]["R"]["f-n"] for entry in entries]
    row = table_of(chapter, "preictal_change")[0]
    assert row["increase"] == changes.count("increase")
    assert row["else"] == changes.count("none") + changes.count("undefined")
    mean = np.mean([entry["pairs"]["f-f"] for entry in entries])
    assert table_of(chapter, "pair_counts")[0]["mean"] == approx(mean)


def test_a_patients_stays_weigh_by_their_hours(rng):
    short, long = interactions_entry(rng, hours=1), interactions_entry(rng, hours=3)
    (stays,) = stays_of(cohort_of("interactions", [[short, long]]))
    a, b = (entry["subsets"]["day"]["agreement"]["f-o"] for entry in (short, long))
    assert stays.mean("day", "agreement", "f-o") == approx((a + 3 * b) / 4)
    assert stays.longest("day", "agreement", "f-o") == b


def test_rank_sums_without_an_effect_keep_the_family_error_rate(rng):
    def alarm():
        values = {pair: rng.random(12).tolist() for pair in "abc"}
        return any(trial.significant for trial in interactions._tested("", values))

    assert stats.binomtest(sum(alarm() for _ in range(150)), 150, 0.05, "greater").pvalue > 0.01


@pytest.mark.filterwarnings("error")
def test_too_few_or_constant_values_give_a_reason_and_no_number():
    one, flat = np.array([1.0]), np.ones(3)
    trials = [
        inference.permutation("", "", one, np.empty(0)),
        inference.rank_sum("", "", "patient", [(1.0, 2.0), (2.0, None)]),
        inference.paired_t("", "", one, one),
        inference.paired_t("", "", flat, 2 * flat),
        inference.one_way_anova("", "", [one, one], 1),
        inference.one_way_anova("", "", [flat, 2 * flat], 3),
        *inference.two_way_anova("", ("a", "b"), {}, 0),
    ]
    for trial in trials:
        assert np.isnan(trial.p)
        assert not trial.significant
        assert trial.result.startswith("not tested, as ")


def test_differences_are_told_with_the_larger_group_first():
    groups = {"a": np.array([0, 0.1]), "b": np.array([5, 5.1]), "c": np.array([0.1, 0])}
    trials = inference.tukey("", groups, ["ab", "ac", "bc"], 2)
    assert exceeding(trials) == "b > a, c"
