import itertools
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ictonet.compute import order_parameter
from ictonet.compute.ordinal import ordinal_symbols
from tests.compute.signals import entropy, henon_maps, mixed_noise, ordinal_patterns, seeds


@pytest.mark.parametrize("m", [2, 5, 8])
def test_every_order_has_a_symbol_of_its_own(m):
    orders = np.array(list(itertools.permutations(range(m))))
    symbols = ordinal_symbols(np.pad(orders, ((0, 0), (0, 1))), m, lag=1)
    assert sorted(symbols.codes[:, 0].tolist()) == list(range(math.factorial(m)))


def test_ties_go_by_time():
    tied, rising = ordinal_symbols([[1, 1, 1, 0, 0], [1, 2, 3, 0, 0.5]], m=3, lag=1).codes
    assert tied.tolist() == rising.tolist()


@given(seeds, st.integers(2, 6), st.integers(1, 3), st.integers(70, 160), st.integers(1, 20))
def test_order_parameter_follows_the_formula(seed, m, lag, samples, tendencies):
    x = np.round(mixed_noise(2, samples, seed))
    starts = (samples - 50) // tendencies * np.arange(tendencies + 1)
    entropies = [[entropy(ordinal_patterns(row[t : t + 50], m, lag)) for t in starts] for row in x]
    signs = np.where(np.diff(entropies) > 1e-10, 1, -1)
    gamma = order_parameter(x, m, lag, stretch=50, tendencies=tendencies)
    assert gamma[0, 1] == gamma[1, 0] == pytest.approx(np.mean(signs[0] * signs[1]))


def test_order_parameter_is_one_for_synchronised_henon_maps_and_low_for_independent_ones():
    assert order_parameter(henon_maps(0.9), lag=1)[0, 1] == 1
    assert abs(order_parameter(henon_maps(0), lag=1)[0, 1]) < 0.2
