import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal

from ictonet.compute import mean_phase_coherence, phase_directionality
from ictonet.compute.phase import analytic_phases, directionality_forms
from tests.compute.signals import mixed_noise, rossler_systems, seeds, slow_and_fast_noise

MODES = [(1, 0), (2, 0), (3, 0), (0, 1), (0, 2), (0, 3), (1, 1), (1, -1)]


def literal_phases(x):
    return np.angle(signal.hilbert(x - x.mean(axis=1, keepdims=True)))


def literal_index(sources, targets, delta):
    c = np.eye(len(targets))
    for i, j in itertools.permutations(range(len(targets)), 2):
        unwrapped = np.unwrap(targets[j])
        angles = np.array([mu * targets[j] + nu * sources[i] for mu, nu in MODES])[:, :-delta]
        design = np.vstack([np.cos(angles), np.sin(angles), np.ones(angles.shape[1])]).T
        fit = np.linalg.lstsq(design, unwrapped[delta:] - unwrapped[:-delta])[0]
        c[i, j] = np.sqrt(
            sum(nu**2 * (fit[k] ** 2 + fit[8 + k] ** 2) for k, (_, nu) in enumerate(MODES))
        )
    return (c - c.T) / (c + c.T)


def tones(*cycles):
    return np.cos(2 * np.pi * np.outer(cycles, np.arange(1024)) / 1024 + np.c_[: len(cycles)])


@given(seeds, st.integers(2, 300))
def test_coherence_follows_the_formula(seed, samples):
    x = np.random.default_rng(seed).normal(size=(2, samples))
    first, second = literal_phases(x)
    expected = abs(np.mean(np.exp(1j * (first - second))))
    np.testing.assert_allclose(mean_phase_coherence(x), [[0, expected], [expected, 0]], atol=1e-12)


def test_coherence_is_one_for_a_shifted_tone_and_zero_for_another():
    np.testing.assert_allclose(mean_phase_coherence(tones(50, 50, 77))[0], [0, 1, 0], atol=1e-12)


@given(seeds, st.integers(1, 30), st.integers(200, 500))
def test_both_forms_of_directionality_follow_the_formula(seed, delta, samples):
    x = mixed_noise(3, samples, seed)
    phases = literal_phases(x)
    published = literal_index(phases, phases, delta)
    by_chance = literal_index(np.roll(phases, samples // 2, axis=1), phases, delta)
    forms = directionality_forms(analytic_phases(x), delta)
    np.testing.assert_allclose(forms, [published, published - by_chance], atol=1e-7)


@pytest.mark.parametrize("difference", [0.1, 0.01, 0.001])
def test_nearly_identical_contacts_still_follow_the_formula(difference):
    first, second = mixed_noise(2, 4096)
    x = np.array([first, first + difference * second])
    phases = literal_phases(x)
    np.testing.assert_allclose(
        phase_directionality(x), literal_index(phases, phases, 20), atol=1e-3
    )


@pytest.mark.parametrize("corrected", [False, True])
def test_copies_of_one_signal_and_pure_tones_have_no_direction(corrected):
    copies = np.outer([1, 1, 3.7, -1], mixed_noise(1, 1024))
    assert not phase_directionality(copies, corrected=corrected).any()
    assert not phase_directionality(tones(50, 50, 100, 77), corrected=corrected).any()


def test_singular_fits_stay_finite_and_in_range():
    noise = mixed_noise(2, 1024)
    steps = np.arange(1024)
    regular = [steps, steps % 2, steps % 4, steps == 500, steps > 500]
    x = np.vstack([noise[0], noise[0] + 1e-5 * noise[1], tones(50.5, 50.5, 101), regular])
    assert np.abs(phase_directionality(x)).max() <= 1
    assert np.abs(phase_directionality(x, corrected=True)).max() <= 2


def test_rossler_systems_show_the_driver_and_grow_coherent_with_the_coupling():
    systems = {coupling: rossler_systems(coupling) for coupling in (0, 0.05, 0.1)}
    assert phase_directionality(systems[0.05])[0, 1] == pytest.approx(0.7, abs=0.15)
    none, weak, strong = (mean_phase_coherence(x)[0, 1] for x in systems.values())
    assert none < weak < strong


def test_correction_stops_the_slower_of_two_independent_signals_from_driving():
    forms = [directionality_forms(analytic_phases(slow_and_fast_noise(s))) for s in range(60)]
    published, corrected = np.mean(forms, axis=0)[:, 0, 1]
    assert published == pytest.approx(0.55, abs=0.05)
    assert corrected == pytest.approx(0, abs=0.05)
