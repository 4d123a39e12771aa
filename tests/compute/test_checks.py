"""What the phase and symbol estimators have in common: reference values, bad input, invariances."""

from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import pytest
from hypothesis import given

from ictonet import compute
from tests.compute.signals import mixed_noise, seeds

ESTIMATORS = {
    "bit_pattern_flow": compute.bit_pattern_flow,
    "mean_phase_coherence": compute.mean_phase_coherence,
    "order_parameter": compute.order_parameter,
    "phase_directionality": compute.phase_directionality,
    "phase_directionality_corrected": partial(compute.phase_directionality, corrected=True),
    "symbolic_transfer_entropy": compute.symbolic_transfer_entropy,
    "symbolic_transfer_entropy_corrected": partial(
        compute.symbolic_transfer_entropy, corrected=True
    ),
}
SAMPLES = 2300


@pytest.fixture(params=[*ESTIMATORS, "shuffled"])
def estimator(request):
    return ESTIMATORS.get(request.param, partial(compute.bit_pattern_flow, shuffles=3))


@pytest.mark.parametrize("name", ESTIMATORS)
def test_matches_the_reference_on_real_eeg(name, shared_data):
    with np.load(shared_data / "expected" / "estimators.npz") as reference:
        x = reference["x_1024" if name == "bit_pattern_flow" else "x_4096"]
        np.testing.assert_allclose(ESTIMATORS[name](x), reference[name], rtol=0, atol=1e-9)


@pytest.mark.filterwarnings("error")
def test_unusable_contacts_are_nan_and_leave_the_others_alone(estimator):
    x = mixed_noise(7, SAMPLES)
    x[0], x[2, 9], x[3, -1], x[5, 0] = 0.1, np.nan, np.inf, -np.inf
    good = [1, 4, 6]
    expected = np.full((7, 7), np.nan)
    np.fill_diagonal(expected, 0)
    expected[np.ix_(good, good)] = estimator(x[good])
    assert np.isfinite(expected).sum() == 13
    np.testing.assert_array_equal(estimator(x), expected)


@pytest.mark.filterwarnings("error")
def test_fewer_than_two_usable_contacts_are_no_error(estimator):
    x = mixed_noise(2, SAMPLES)
    assert estimator(x[:1]).tolist() == [[0]]
    for scale in ([[1], [0]], 0):
        np.testing.assert_array_equal(estimator(x * scale), [[0, np.nan], [np.nan, 0]])


def test_masked_samples_count_as_missing(estimator):
    x = np.ma.masked_array(mixed_noise(2, SAMPLES))
    x[0, 5] = np.ma.masked
    assert np.isnan(estimator(x)[0, 1])


@given(seed=seeds)
def test_order_gain_and_offset_of_the_contacts_do_not_matter(estimator, seed):
    rng = np.random.default_rng(seed)
    x, order = mixed_noise(3, SAMPLES, seed), rng.permutation(3)
    changed = (x[order] + rng.normal(size=(3, 1))) * 10 ** rng.uniform(-300, 300, (3, 1))
    np.testing.assert_allclose(estimator(changed), estimator(x)[np.ix_(order, order)], atol=1e-9)


def test_any_real_array_gives_the_same_and_is_not_changed(estimator):
    x = np.round(100 * mixed_noise(3, SAMPLES))
    original, expected = x.copy(), estimator(x)
    for other in (x.astype(np.int16), x.astype(np.float32), np.asfortranarray(x), x.tolist()):
        np.testing.assert_array_equal(estimator(other), expected)
    np.testing.assert_array_equal(x, original)


def test_two_threads_give_the_same_as_one(estimator):
    windows = [mixed_noise(4, SAMPLES + 1, seed) for seed in range(6)]
    with ThreadPoolExecutor(2) as pool:
        threaded = list(pool.map(estimator, windows))
    np.testing.assert_array_equal(threaded, [estimator(x) for x in windows])


@pytest.mark.parametrize(
    ("x", "message"),
    [
        (np.ones(SAMPLES), "contacts x samples"),
        (np.ones((2, 2, SAMPLES)), "contacts x samples"),
        (np.ones((0, SAMPLES)), "no contacts"),
        (np.ones((2, 0)), "too short"),
        (np.ones((2, SAMPLES), complex), "real numbers"),
        ([["a", "b"]], "real numbers"),
        (None, "real numbers"),
    ],
)
def test_what_is_not_a_window_is_refused(estimator, x, message):
    with pytest.raises(ValueError, match=message):
        estimator(x)


@pytest.mark.parametrize(
    ("name", "shortest"),
    [
        ("bit_pattern_flow", 18),
        ("mean_phase_coherence", 2),
        ("order_parameter", 2252),
        ("phase_directionality_corrected", 38),
        ("symbolic_transfer_entropy_corrected", 14),
    ],
)
def test_the_shortest_window_works_and_a_shorter_one_names_it(name, shortest):
    x = mixed_noise(3, shortest)
    assert np.isfinite(ESTIMATORS[name](x)).all()
    with pytest.raises(ValueError, match=f"needs at least {shortest}"):
        ESTIMATORS[name](x[:, 1:])


@pytest.mark.parametrize("value", [0, -1, 2.5, "3", True])
@pytest.mark.parametrize(
    ("name", "argument"),
    [
        ("bit_pattern_flow", "tau"),
        ("bit_pattern_flow", "shuffles"),
        ("order_parameter", "stretch"),
        ("order_parameter", "tendencies"),
        ("phase_directionality", "delta"),
        ("symbolic_transfer_entropy", "m"),
        ("symbolic_transfer_entropy", "lag"),
    ],
)
def test_a_bad_argument_is_named(name, argument, value):
    with pytest.raises(ValueError, match=f"^{argument} must be"):
        ESTIMATORS[name](mixed_noise(2, SAMPLES), **{argument: value})


def test_more_orders_than_a_symbol_can_hold_are_refused():
    with pytest.raises(ValueError, match="m must be at most 8"):
        compute.symbolic_transfer_entropy(mixed_noise(2, SAMPLES), m=9)
