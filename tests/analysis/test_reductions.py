import warnings

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays
from scipy.stats import pearsonr

from ictonet.analysis import reductions

pytestmark = pytest.mark.filterwarnings("error")

with_holes = arrays(
    float,
    array_shapes(min_dims=2, max_dims=2, max_side=6),
    elements=st.floats(-100, 100) | st.just(np.nan),
)


@given(with_holes, st.floats(0, 1))
def test_they_agree_with_numpy_without_its_warnings(values, share):
    with warnings.catch_warnings(action="ignore"):
        expected = [f(values, axis=0) for f in (np.nanmean, np.nanstd, np.nanmax)]
        expected.append(np.nanquantile(values, share, axis=0))
    ours = [f(values, 0) for f in (reductions.nan_mean, reductions.nan_std, reductions.nan_max)]
    ours.append(reductions.nan_quantile(values, share))
    np.testing.assert_allclose(ours, expected, atol=1e-9)


@pytest.mark.parametrize("values", [np.empty((0, 2)), np.full((3, 2), np.nan)])
def test_nothing_known_gives_nan(values):
    for name in ("nan_sum", "nan_mean", "nan_std", "nan_max", "nan_quantile"):
        np.testing.assert_array_equal(getattr(reductions, name)(values, 0), [np.nan, np.nan])


def test_ranking_leaves_out_the_unknown_and_keeps_ties_in_order():
    assert reductions.ranked(np.array([1, np.nan, 3, 1])) == [2, 0, 3]


def test_pearson_uses_the_places_where_both_are_known():
    a, b = np.random.default_rng(0).normal(size=(2, 20))
    a[0] = b[1] = np.nan
    assert reductions.pearson(a, b) == pytest.approx(pearsonr(a[2:], b[2:]).statistic)
    assert np.isnan(reductions.pearson(a, np.ones(20)))
