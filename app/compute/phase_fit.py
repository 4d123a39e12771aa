"""The least-squares fit behind `phase_directionality`, for all pairs at once.

A product of two of the fit's terms is a sum of two waves in μ φ_target + ν φ_source. So every
entry of a pair's normal equations follows from a few moments, Σ exp(i(μ φ_target + ν φ_source)),
and those are matrix products of the contacts' harmonics. No design matrix is ever built.
"""

import numpy as np
from numba import njit
from numpy.typing import NDArray

# (μ, ν). The terms are the cosine and sine of each mode in turn, and last a constant.
MODES = np.array([(1, 0), (2, 0), (3, 0), (0, 1), (0, 2), (0, 3), (1, 1), (1, -1)])
TERMS = 2 * len(MODES) + 1
# Products of terms reach the sixth harmonic of one phase, but only the fourth along with the other.
HIGHEST = 6
HIGHEST_MIXED = 4
# Relative to the number of samples. It picks the smallest solution where the fit is singular.
RIDGE = 1e-12


class IncrementFit:
    """How the contacts' phase increments over `delta` samples depend on the phases of sources."""

    def __init__(self, phasors: NDArray[np.complex128], delta: int) -> None:
        self._samples = phasors.shape[1] - delta
        self._waves, self._sums = _harmonics(phasors, self._samples)
        increments = _centred_increments(phasors, delta)
        self._increments = increments[np.newaxis]
        self._weighted = self._waves[:2] * increments
        self._own_moments = np.einsum("wct,ct->cw", self._waves[:6], increments, order="C")

    def own_influence(self) -> NDArray[np.float64]:
        """c[source, target] in radians, with the contacts themselves as sources."""
        return self._influence(self._waves, self._sums)

    def influence_of(self, phasors: NDArray[np.complex128]) -> NDArray[np.float64]:
        """c[source, target] with other phases, one series per contact, as sources."""
        return self._influence(*_harmonics(phasors, self._samples))

    def _influence(
        self, waves: NDArray[np.float64], sums: NDArray[np.complex128]
    ) -> NDArray[np.float64]:
        contacts = len(sums)
        # Rows 0-5 are the harmonics 1-3. The fourth is only ever needed with the other's first.
        products = np.zeros((8, contacts, 8, contacts))
        products[:6, :, :6] = _products(waves[:6], self._waves[:6])
        products[6:, :, :2] = _products(waves[6:], self._waves[:2])
        products[:2, :, 6:] = _products(waves[:2], self._waves[6:])
        with_increment = _products(waves[:6], self._increments)
        with_weighted = _products(waves[:2], self._weighted)
        return _solve_pairs(
            products, sums, self._sums, self._own_moments, with_increment, with_weighted
        )


def _centred_increments(phasors: NDArray[np.complex128], delta: int) -> NDArray[np.float64]:
    """φ[t+δ] - φ[t], unwrapped. Taking out the mean changes only the constant term."""
    angles = np.angle(phasors)
    turns = np.rint(np.diff(angles, prepend=angles[:, :1]) / (2 * np.pi))
    unwrapped = angles - 2 * np.pi * np.cumsum(turns, axis=1)
    increments = unwrapped[:, delta:] - unwrapped[:, :-delta]
    return increments - increments.mean(axis=1, keepdims=True)


def _products(source: NDArray[np.float64], target: NDArray[np.float64]) -> NDArray[np.float64]:
    """`[source's row, source, target's row, target]`, summed over time."""
    samples = source.shape[-1]
    flat = source.reshape(-1, samples) @ target.reshape(-1, samples).T
    return flat.reshape(*source.shape[:2], *target.shape[:2])


@njit(nogil=True, cache=True, fastmath={"reassoc", "contract"})
def _harmonics(
    phasors: NDArray[np.complex128], samples: int
) -> tuple[NDArray[np.float64], NDArray[np.complex128]]:
    """cos φ, sin φ, cos 2φ, ... as `[row, contact, time]`, and Σ exp(ikφ) as `[contact, k]`."""
    contacts = len(phasors)
    waves = np.empty((2 * HIGHEST_MIXED, contacts, samples))
    sums = np.empty((contacts, HIGHEST + 1), np.complex128)
    cos, sin = np.empty(samples), np.empty(samples)
    for contact in range(contacts):
        cos[:], sin[:] = 1.0, 0.0
        sums[contact, 0] = samples
        for k in range(HIGHEST):
            total = 0j
            for t in range(samples):
                power = complex(cos[t], sin[t]) * phasors[contact, t]
                cos[t], sin[t] = power.real, power.imag
                total += power
            sums[contact, k + 1] = total
            if k < HIGHEST_MIXED:
                for t in range(samples):
                    waves[2 * k, contact, t] = cos[t]
                    waves[2 * k + 1, contact, t] = sin[t]
    return waves, sums


@njit(nogil=True, cache=True)
def _solve_pairs(
    products: NDArray[np.float64],
    source_sums: NDArray[np.complex128],
    target_sums: NDArray[np.complex128],
    own_moments: NDArray[np.float64],
    with_increment: NDArray[np.float64],
    with_weighted: NDArray[np.float64],
) -> NDArray[np.float64]:
    contacts = len(source_sums)
    influence = np.empty((contacts, contacts))
    # Indexed by (μ, ν), negative ones from the end.
    moments = np.zeros((2 * HIGHEST + 1, 2 * HIGHEST + 1), np.complex128)
    gram = np.empty((TERMS, TERMS))
    for i in range(contacts):
        for j in range(contacts):
            _fill_moments(moments, products[:, i, :, j], source_sums[i], target_sums[j])
            _fill_gram(gram, moments)
            fit = np.zeros(TERMS)
            for row in range(6):
                fit[row] = own_moments[j, row]
                fit[6 + row] = with_increment[row, i, 0, j]
            plus, minus = _sum_and_difference(with_weighted[:, i, :, j], 1, 1)
            fit[12], fit[13], fit[14], fit[15] = plus.real, plus.imag, minus.real, minus.imag
            _solve_in_place(gram, fit, RIDGE * moments[0, 0].real)
            squares = 0.0
            for term in range(TERMS - 1):
                squares += (MODES[term // 2, 1] * fit[term]) ** 2
            influence[i, j] = np.sqrt(squares)
    return influence


@njit(nogil=True, cache=True)
def _sum_and_difference(products: NDArray[np.float64], mu: int, nu: int) -> tuple[complex, complex]:
    """The moments (μ, ν) and (μ, -ν), from a pair's `[source's row, target's row]`."""
    source, target = 2 * nu - 2, 2 * mu - 2
    with_cos = complex(products[source, target], products[source, target + 1])
    with_sin = complex(-products[source + 1, target + 1], products[source + 1, target])
    return with_cos + with_sin, with_cos - with_sin


@njit(nogil=True, cache=True)
def _fill_moments(
    moments: NDArray[np.complex128],
    products: NDArray[np.float64],
    source_sums: NDArray[np.complex128],
    target_sums: NDArray[np.complex128],
) -> None:
    for k in range(HIGHEST + 1):
        moments[k, 0], moments[-k, 0] = target_sums[k], target_sums[k].conjugate()
        moments[0, k], moments[0, -k] = source_sums[k], source_sums[k].conjugate()
    for mu in range(1, HIGHEST_MIXED + 1):
        for nu in range(1, HIGHEST_MIXED + 1):
            plus, minus = _sum_and_difference(products, mu, nu)
            moments[mu, nu], moments[-mu, -nu] = plus, plus.conjugate()
            moments[mu, -nu], moments[-mu, nu] = minus, minus.conjugate()


@njit(nogil=True, cache=True)
def _fill_gram(gram: NDArray[np.float64], moments: NDArray[np.complex128]) -> None:
    """The lower triangle of the normal equations, by the product-to-sum identities."""
    for a in range(len(MODES)):
        mu, nu = MODES[a, 0], MODES[a, 1]
        for b in range(a + 1):
            plus = moments[mu + MODES[b, 0], nu + MODES[b, 1]]
            minus = moments[mu - MODES[b, 0], nu - MODES[b, 1]]
            gram[2 * a, 2 * b] = (minus.real + plus.real) / 2
            gram[2 * a, 2 * b + 1] = (plus.imag - minus.imag) / 2
            gram[2 * a + 1, 2 * b] = (plus.imag + minus.imag) / 2
            gram[2 * a + 1, 2 * b + 1] = (minus.real - plus.real) / 2
        gram[-1, 2 * a], gram[-1, 2 * a + 1] = moments[mu, nu].real, moments[mu, nu].imag
    gram[-1, -1] = moments[0, 0].real


@njit(nogil=True, cache=True, error_model="numpy")
def _solve_in_place(gram: NDArray[np.float64], fit: NDArray[np.float64], ridge: float) -> None:
    """Cholesky's method. LAPACK would spend longer on the call than on so small a system."""
    for column in range(TERMS):
        pivot = gram[column, column] + ridge
        for k in range(column):
            pivot -= gram[column, k] ** 2
            fit[column] -= gram[column, k] * fit[k]
        # The diagonal keeps the reciprocal.
        scale = gram[column, column] = 1 / np.sqrt(max(pivot, ridge))
        fit[column] *= scale
        for row in range(column + 1, TERMS):
            entry = gram[row, column]
            for k in range(column):
                entry -= gram[row, k] * gram[column, k]
            gram[row, column] = entry * scale
    for row in range(TERMS - 1, -1, -1):
        fit[row] *= gram[row, row]
        for k in range(row):
            fit[k] -= gram[row, k] * fit[row]
