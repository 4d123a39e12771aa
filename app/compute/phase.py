"""Strength and direction of interaction from the phases of the analytic signal."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.signal import hilbert

from .checks import as_window, full_matrix, require_samples, usable_rows, whole_number
from .forms import BothForms, rolled_by_half
from .phase_fit import TERMS, IncrementFit

# Two contacts this coherent have one phase, up to a constant, and neither can be said to lead.
LOCKED = 1 - 1e-12
# In radians. Influences that add up to less are rounding, as between two pure tones.
NO_INFLUENCE = 1e-9


@dataclass(frozen=True)
class Phases:
    """A window's phases, for the estimators that share them."""

    phasors: NDArray[np.complex128]
    """exp(iφ), usable contacts x samples."""
    coherence: NDArray[np.float64]
    """R among the usable contacts."""
    usable: NDArray[np.bool_]


def analytic_phases(x: ArrayLike) -> Phases:
    """The angle of the analytic signal of the window less its mean, with no padding or taper."""
    signals, usable = usable_rows(as_window(x))
    # Scaled first, so that no amplitude can overflow or underflow.
    signals = signals / np.abs(signals).max(axis=1, keepdims=True)
    analytic = hilbert(signals - signals.mean(axis=1, keepdims=True))
    amplitude = np.abs(analytic)
    phasors = np.divide(analytic, amplitude, out=np.ones_like(analytic), where=amplitude > 0)
    coherence = np.abs(phasors @ phasors.conj().T) / phasors.shape[1]
    return Phases(phasors, np.minimum((coherence + coherence.T) / 2, 1.0), usable)


def mean_phase_coherence(x: ArrayLike) -> NDArray[np.float64]:
    """R = |mean exp(i(φ_i - φ_j))|: 0 for unrelated phases, 1 for locked ones.

    Mormann et al., Physica D 144, 358 (2000).
    """
    return phase_coherence_of(analytic_phases(x))


def phase_coherence_of(phases: Phases) -> NDArray[np.float64]:
    """`mean_phase_coherence` from phases that are already there."""
    return full_matrix(phases.coherence, phases.usable)


def phase_directionality(
    x: ArrayLike, delta: int = 20, corrected: bool = False
) -> NDArray[np.float64]:
    """d, from -1 to 1: positive where contact i drives contact j more than j drives i.

    The unwrapped increment φ_j[t+δ] - φ_j[t], δ in samples, is fitted by least squares to a
    constant and a cos + b sin of μ φ_j + ν φ_i, for (μ, ν) in (1,0) (2,0) (3,0) (0,1) (0,2) (0,3)
    (1,1) (1,-1). Then c[i,j]² = Σ ν² (a² + b²) and d = (c - cᵀ) / (c + cᵀ); locked phases give 0.

    In this form d calls the slower of two independent signals the driver. With `corrected`, the d
    from the source's phases rolled by half their length is subtracted, so the range is -2 to 2.

    Rosenblum and Pikovsky, Phys Rev E 64, 045202 (2001); the correction is Ictonet's.
    """
    phases = analytic_phases(x)
    if corrected:
        return directionality_forms(phases, delta).corrected
    return _index(_fit(phases, delta).own_influence(), phases)


def directionality_forms(phases: Phases, delta: int = 20) -> BothForms:
    """`phase_directionality` in both forms, from phases that are already there."""
    fit = _fit(phases, delta)
    published = _index(fit.own_influence(), phases)
    by_chance = _index(fit.influence_of(rolled_by_half(phases.phasors)), phases)
    return BothForms(published, published - by_chance)


def _fit(phases: Phases, delta: int) -> IncrementFit:
    delta = whole_number("delta", delta)
    require_samples(phases.phasors.shape[1], delta + TERMS + 1)
    return IncrementFit(phases.phasors, delta)


def _index(influence: NDArray[np.float64], phases: Phases) -> NDArray[np.float64]:
    total = influence + influence.T
    defined = (total > NO_INFLUENCE) & (phases.coherence < LOCKED)
    index = np.divide(influence - influence.T, total, out=np.zeros_like(total), where=defined)
    return full_matrix(index, phases.usable)
