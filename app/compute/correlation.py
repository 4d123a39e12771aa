"""Maximum cross-correlation between all pairs of contacts."""

import functools

import numpy as np
from numba import njit
from numpy.typing import ArrayLike, NDArray
from scipy import fft

from .checks import as_window, full_matrix, usable_contacts, usable_rows, whole_number

Floats = NDArray[np.float64]
Singles = NDArray[np.float32]

# The inverse FFTs are nearly all the work. Running this many side by side fills the vector
# registers of any processor, which makes them several times faster than a library's.
# A row of lanes holds the real parts, then the imaginary parts.
_LANES = 32


def max_cross_correlation(x: ArrayLike, max_lag: int | None = None) -> Floats:
    """The largest absolute cross-correlation of each pair of contacts, from 0 to 1.

    With each contact scaled to zero mean and unit variance over its n samples,

        C[i, j] = max over lags of |Σ x_i[t + lag] x_j[t]| / n.

    The correlation is linear, not circular. `max_lag`, in samples, limits lags of both signs;
    by default all are tried. A flat or non-finite contact is NaN in its row and column.

    Geier, Bialonski, Elger and Lehnertz, Seizure 25, 160 (2015).
    """
    signals, usable = usable_rows(as_window(x))
    count, samples = signals.shape
    reach = samples - 1
    if max_lag is not None:
        reach = min(reach, whole_number("max_lag", max_lag, minimum=0))
    size = 1 << (samples + reach - 1).bit_length()

    spectra = fft.rfft(unit_length(signals).astype(np.float32), size).T
    real, imag = np.zeros((2, len(spectra), count + _LANES), dtype=np.float32)
    real[:, :count], imag[:, :count] = spectra.real, spectra.imag
    peaks = np.zeros((count + 1, count + _LANES), dtype=np.float32)
    _fill_peaks(real, imag, *_plan(size, reach), peaks)
    upper = np.triu(peaks[:count, :count], 1).clip(max=1)
    return full_matrix(upper + upper.T, usable)


def prewhiten(x: ArrayLike) -> Floats:
    """The residual of each contact's least-squares fit x[t] = a x[t-1] + b, one sample shorter.

    A contact that is flat, not finite or wholly predicted by the fit becomes NaN.
    """
    window = as_window(x, min_samples=3)
    residuals = np.full((len(window), window.shape[1] - 1), np.nan)
    usable = usable_contacts(window)
    past, present = _centred(window[usable, :-1]), _centred(window[usable, 1:])
    power = np.vecdot(past, past)
    slope = np.divide(np.vecdot(past, present), power, out=np.zeros(len(past)), where=power > 0)
    residual = present - slope[:, None] * past
    # What a ramp or an amplifier's decay leaves is rounding error, which must not pass for signal.
    residual[np.vecdot(residual, residual) <= 1e-20 * power] = np.nan
    residuals[usable] = residual
    return residuals


def unit_length(signals: Floats) -> Floats:
    """Each usable signal less its mean, scaled so that its squares add up to 1."""
    centred = _centred(signals)
    centred /= np.abs(centred).max(axis=1, keepdims=True)  # Keeps the squares in range.
    centred /= np.sqrt(np.vecdot(centred, centred))[:, None]
    return centred


def _centred(signals: Floats) -> Floats:
    return signals - signals.mean(axis=1, keepdims=True)


@functools.lru_cache(maxsize=8)
def _plan(size: int, reach: int) -> tuple[NDArray[np.complex64], NDArray[np.intp]]:
    """The roots of unity for `_inverse_fft`, and the rows where it leaves lags up to `reach`."""
    roots = np.exp(2j * np.pi * np.arange(size) / size).astype(np.complex64)
    bit_reversed = np.arange(size).reshape((2,) * (size.bit_length() - 1)).T.ravel()
    return roots, np.sort(bit_reversed[np.arange(-reach, reach + 1)])


@njit(nogil=True, cache=True, fastmath=True)
def _fill_peaks(
    real: Singles,
    imag: Singles,
    roots: NDArray[np.complex64],
    lags: NDArray[np.intp],
    peaks: Singles,
) -> None:
    """Fill `peaks` above the diagonal from spectra given as frequencies x padded contacts.

    Correlations are real, so one complex transform carries two: that of contact i in its real
    part and that of contact i + 1 in its imaginary part. Each lane has another partner.
    """
    size, count = len(roots), len(peaks) - 1
    work = np.empty((size, 2 * _LANES), dtype=np.float32)
    highest = np.empty(2 * _LANES, dtype=np.float32)
    for i in range(0, count - 1, 2):
        for first in range(i + 1, count, _LANES):
            _cross_spectra(real, imag, i, first, work)
            _inverse_fft(work, roots)
            for lane in range(2 * _LANES):
                highest[lane] = 0
            for lag in lags:
                for lane in range(2 * _LANES):
                    highest[lane] = max(highest[lane], abs(work[lag, lane]))
            for lane in range(_LANES):
                peaks[i, first + lane] = highest[lane] / size
                peaks[i + 1, first + lane] = highest[_LANES + lane] / size


@njit(nogil=True, cache=True, fastmath=True)
def _cross_spectra(real: Singles, imag: Singles, i: int, first: int, work: Singles) -> None:
    """(X[i] + 1j X[i + 1]) conj(X[j]) for each partner j, from the non-negative frequencies."""
    for k in range(len(real)):
        a_re, a_im, b_re, b_im = real[k, i], imag[k, i], real[k, i + 1], imag[k, i + 1]
        partner_re, partner_im = real[k, first:], imag[k, first:]
        positive, negative = work[k], work[-k]
        for lane in range(_LANES):
            re, im = partner_re[lane], partner_im[lane]
            positive[lane] = (a_re - b_im) * re + (a_im + b_re) * im
            positive[_LANES + lane] = (a_im + b_re) * re - (a_re - b_im) * im
        for lane in range(_LANES):
            re, im = partner_re[lane], partner_im[lane]
            negative[lane] = (a_re + b_im) * re - (b_re - a_im) * im
            negative[_LANES + lane] = (b_re - a_im) * re + (a_re + b_im) * im


@njit(nogil=True, cache=True, fastmath=True)
def _inverse_fft(work: Singles, roots: NDArray[np.complex64]) -> None:
    """Radix-2 decimation in frequency down each lane, in place, unscaled, in bit-reversed order."""
    size = len(work)
    half = size // 2
    while half:
        stride = size // (2 * half)
        for start in range(0, size, 2 * half):
            for k in range(half):
                cos, sin = roots[k * stride].real, roots[k * stride].imag
                top, bottom = work[start + k], work[start + k + half]
                for lane in range(_LANES):
                    a_re, a_im = top[lane], top[_LANES + lane]
                    b_re, b_im = bottom[lane], bottom[_LANES + lane]
                    top[lane], top[_LANES + lane] = a_re + b_re, a_im + b_im
                    bottom[lane] = (a_re - b_re) * cos - (a_im - b_im) * sin
                    bottom[_LANES + lane] = (a_re - b_re) * sin + (a_im - b_im) * cos
        half //= 2
