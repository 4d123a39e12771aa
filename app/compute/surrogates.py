"""Surrogate signals, and centralities freed of what each contact's own spectrum explains."""

from collections.abc import Iterator

import numpy as np
from numba import njit
from numpy.typing import ArrayLike, NDArray
from scipy import fft

from .centrality import Centralities, centralities
from .checks import as_window, usable_rows, whole_number
from .correlation import max_cross_correlation, unit_length

Floats = NDArray[np.float64]
Singles = NDArray[np.float32]
Indices = NDArray[np.intp]
Times = NDArray[np.signedinteger]

_MOST_ROUNDS = 100
# A round that lowers the squared spectral error by less than this share has not improved it.
_LEAST_IMPROVEMENT = 0.01
# Surrogates are made together, in few long calls that leave the GIL to other threads.
_BATCH_SAMPLES = 2**19


def corrected_centralities(
    x: ArrayLike, rng: np.random.Generator, surrogates: int = 20, max_lag: int | None = None
) -> Centralities:
    """The centralities of a window's `max_cross_correlation`, less their mean over surrogates.

    Slow or rhythmic signals correlate by chance more than fast ones do. Independent surrogates
    keep that and lose all coupling, so a contact with no real links scores 0 on average.

    Geier, Bialonski, Elger and Lehnertz, Seizure 25, 160 (2015).
    """
    window, surrogates = as_window(x), whole_number("surrogates", surrogates)

    def measure(signals: Floats) -> Floats:
        found = centralities(max_cross_correlation(signals, max_lag))
        return np.array([found.strength, found.closeness, found.betweenness, found.eigenvector])

    chance = np.mean([measure(one) for one in _surrogates(window, surrogates, rng)], axis=0)
    return Centralities(*(measure(window) - chance))


def iaaft(x: ArrayLike, rng: np.random.Generator) -> Floats:
    """An independent surrogate of each contact: its own samples, in an order with its spectrum.

    From a random shuffle, each round imposes the contact's Fourier amplitudes and then, by rank,
    its values. A contact is done when its spectral error stops improving. A flat or non-finite
    contact is returned as it is.

    Schreiber and Schmitz, Phys Rev Lett 77, 635 (1996).
    """
    return next(_surrogates(as_window(x), 1, rng))


def _surrogates(window: Floats, count: int, rng: np.random.Generator) -> Iterator[Floats]:
    signals, usable = usable_rows(window)
    scaled = unit_length(signals).astype(np.float32)
    ascending, amplitudes = np.sort(scaled, axis=1), np.abs(fft.rfft(scaled))
    values, rows = np.sort(signals, axis=1), np.arange(len(signals))
    at_once = 1 + _BATCH_SAMPLES // window.size
    for done in range(0, count, at_once):
        copies = min(at_once, count - done)
        orders = _surrogate_order(ascending, amplitudes, np.tile(rows, copies), rng)
        for order in np.split(orders, copies):
            surrogate = window.copy()
            surrogate[usable] = _arrange(values, rows, order)
            yield surrogate


def _surrogate_order(
    ascending: Singles, amplitudes: Singles, rows: Indices, rng: np.random.Generator
) -> Times:
    """For a surrogate of each of `rows`, the times at which it takes that row's sorted values.

    `ascending` and `amplitudes` are the values and the spectra of signals of unit length.
    """
    count, samples = len(rows), ascending.shape[1]
    candidates = rng.random((count, samples), dtype=np.float32)
    order = np.empty((count, samples), dtype=_key_type(samples))
    active, errors = np.arange(count), np.full(count, np.inf)
    for remaining in reversed(range(_MOST_ROUNDS)):
        times = _argsort(candidates)
        spectra = fft.rfft(_arrange(ascending, rows, times))
        previous, errors = errors, _impose(amplitudes, rows, spectra.view(np.float32))
        going = (errors < previous * (1 - _LEAST_IMPROVEMENT)) & (remaining > 0)
        if not going.all():
            order[active[~going]] = times[~going]
            active, rows, errors, spectra = (a[going] for a in (active, rows, errors, spectra))
        if not len(active):
            break
        candidates = fft.irfft(spectra, samples)
    return order


def _key_type(samples: int) -> type[np.signedinteger]:
    return np.int32 if samples <= 4096 else np.int64


def _argsort(values: Singles) -> Times:
    """The order of each row of values within ±1, told apart to 2⁻¹⁸ or better.

    Sorting integers that hold a value in their high bits and its time in the low ones is several
    times faster than `np.argsort`.
    """
    samples = values.shape[1]
    keys = np.empty(values.shape, dtype=_key_type(samples))
    time_mask = (1 << (samples - 1).bit_length()) - 1
    _pack(values, np.float32(np.iinfo(keys.dtype).max / 2), time_mask, keys)
    keys.sort(axis=1)
    keys &= time_mask
    return keys


@njit(nogil=True, cache=True)
def _pack(values: Singles, gain: np.float32, time_mask: int, keys: Times) -> None:
    for row in range(len(values)):
        for time in range(values.shape[1]):
            keys[row, time] = int(values[row, time] * gain) & ~time_mask | time


@njit(nogil=True, cache=True)
def _arrange(ascending: NDArray, rows: Indices, times: Times) -> NDArray:
    """Put the values in each of the `rows` of `ascending` at the matching row of `times`."""
    arranged = np.empty(times.shape, dtype=ascending.dtype)
    for row in range(len(rows)):
        values = ascending[rows[row]]
        for rank in range(len(values)):
            arranged[row, np.uintp(times[row, rank])] = values[rank]
    return arranged


@njit(nogil=True, cache=True, fastmath=True, error_model="numpy")
def _impose(amplitudes: Singles, rows: Indices, spectra: Singles) -> Floats:
    """Give `spectra` (real and imaginary parts in turn) those `rows` of `amplitudes`, in place.

    Returns the squared error that each row had.
    """
    errors = np.empty(len(rows))
    for row in range(len(rows)):
        wanted, spectrum = amplitudes[rows[row]], spectra[row]
        error = np.float32(0)
        for k in range(len(wanted)):
            # The nudge gives a phase to a frequency that has no power.
            re, im = spectrum[2 * k] + np.float32(1e-12), spectrum[2 * k + 1]
            amplitude = np.sqrt(re * re + im * im)
            error += (amplitude - wanted[k]) * (amplitude - wanted[k])
            factor = wanted[k] / max(amplitude, np.float32(1e-12))
            spectrum[2 * k], spectrum[2 * k + 1] = re * factor, im * factor
        errors[row] = error
    return errors
