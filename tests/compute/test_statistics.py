import itertools
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import stats

from ictonet.compute.statistics import (
    auc,
    auc_chance_level,
    auc_p,
    edge_auc,
    edge_scores,
    permutation_test,
    roc_curve,
)


def contact_driven_weights(rng, count):
    """Edges of one contact resemble each other, as they do in a recording."""
    level = rng.normal(size=count)
    noise = rng.normal(size=(count, count))
    return level[:, None] + level + 0.3 * (noise + noise.T)


def test_import_needs_only_numpy():
    code = "import sys, ictonet.compute.statistics; assert not {'scipy', 'numba'} & {*sys.modules}"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


@given(*[st.lists(st.integers(0, 5), min_size=1, max_size=12)] * 2)
def test_auc_and_roc_count_wins_with_ties(positives, negatives):
    expected = np.mean([(p > n) + (p == n) / 2 for p in positives for n in negatives])
    scores = [np.nan, *positives, *negatives, np.nan]
    positive = np.arange(len(scores)) <= len(positives)
    assert auc(scores, positive) == pytest.approx(expected)
    false, true = roc_curve(scores, positive)
    assert (false[0], true[0], false[-1], true[-1]) == (0, 0, 1, 1)
    assert np.trapezoid(true, false) == pytest.approx(expected)


def test_an_empty_group_gives_nan():
    assert np.isnan(auc([np.nan, 1, 2], [True, False, False]))
    assert np.isnan(auc([], []))
    assert roc_curve([1, 2], [True, True])[0].size == 0
    assert np.isnan([auc_chance_level(0, 5), auc_p(0.5, 5, 0), auc_p(np.nan, 3, 3)]).all()
    assert np.isnan(edge_auc(np.ones((4, 4)), [True, False, False, False])).all()
    assert np.isnan(permutation_test([np.nan], [1, 2])).all()


def test_mismatched_labels_are_refused():
    with pytest.raises(ValueError, match="3 scores but 2 labels"):
        auc([1, 2, 3], [True, False])
    with pytest.raises(ValueError, match="2 contacts"):
        edge_auc(np.ones((3, 3)), [True, True])


@pytest.mark.parametrize("sizes", [(1, 1), (1, 30), (4, 72), (9, 5), (40, 216), (41, 60)])
@pytest.mark.parametrize("shift", [-1, 0, 0.5, 9])
def test_auc_p_is_the_mann_whitney_test(sizes, shift):
    positive = np.arange(sum(sizes)) < sizes[0]
    scores = np.random.default_rng(0).normal(size=sum(sizes)) + shift * positive
    method = "exact" if min(sizes) <= 40 else "asymptotic"
    peer = stats.mannwhitneyu(
        scores[positive], scores[~positive], alternative="greater", method=method
    )
    assert auc_p(auc(scores, positive), *sizes) == pytest.approx(peer.pvalue, rel=1e-6, abs=1e-12)


@pytest.mark.parametrize("sizes", [(1, 3), (1, 19), (3, 9), (8, 4)])
def test_chance_level_is_the_95th_percentile_of_every_assignment(sizes):
    scores = np.arange(sum(sizes))
    null = [auc(scores, np.isin(scores, c)) for c in itertools.combinations(scores, sizes[0])]
    assert auc_chance_level(*sizes) == pytest.approx(np.quantile(null, 0.95, method="inverted_cdf"))


@pytest.mark.parametrize("missing_edges", [[], [(0, 5), (3, 4), (1, 2)]])
def test_edge_p_approaches_that_of_every_assignment(missing_edges):
    weights = contact_driven_weights(np.random.default_rng(1), 9).round()
    for i, j in missing_edges:
        weights[i, j] = weights[j, i] = np.nan
    contacts = np.arange(9)
    null = np.array(
        [
            auc(*edge_scores(weights, np.isin(contacts, c)))
            for c in itertools.combinations(contacts, 3)
        ]
    )
    result = edge_auc(weights, contacts < 3)
    assert result.value == null[0]
    assert result.p == pytest.approx(np.mean(null >= null[0]), abs=0.015)


def test_edge_auc_finds_a_planted_zone_and_ignores_nan_contacts():
    weights = contact_driven_weights(np.random.default_rng(0), 60)
    soz = np.arange(60) < 6
    weights[:6, :6] += 20
    assert edge_auc(weights, soz, draws=999) == (1, 0.001)
    soz = np.roll(soz, 20)
    holed = np.pad(weights, (1, 0), constant_values=np.nan)
    assert edge_auc(holed, [True, *soz], draws=999) == edge_auc(weights, soz, draws=999)


def test_edge_p_is_uniform_under_the_null():
    rng = np.random.default_rng(0)
    soz = np.arange(24) < 5
    p = [edge_auc(contact_driven_weights(rng, 24), soz, draws=999).p for _ in range(600)]
    assert stats.kstest(p, "uniform").pvalue > 0.01
    assert np.mean(np.less_equal(p, 0.05)) == pytest.approx(0.05, abs=0.025)


@pytest.mark.parametrize(("draws", "tolerance"), [(10_000, 1e-12), (1500, 0.03)])
def test_permutation_test_agrees_with_scipy(draws, tolerance):
    first, second = [0.1, 0.3, 0.2, 1, 0.7, 0.3], [0, 0.1, 0.2, 0.3, 0.4, 0, 0.6]
    peer = stats.permutation_test(
        (first, second), lambda a, b: a.mean() - b.mean(), alternative="greater"
    )
    result = permutation_test([*first, np.nan], second, draws=draws)
    assert_allclose(result, (peer.statistic, peer.pvalue), atol=tolerance)
