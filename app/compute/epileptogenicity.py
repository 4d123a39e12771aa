"""The Epileptogenicity Index: how early, and how strongly, a contact turns to fast activity.

After Bartolomei, Chauvel and Wendling, Brain 131, 1818 (2008).
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft

from ..model.arrays import Floats
from .checks import as_window, usable_rows

Band = tuple[float, float]


def energy_ratio(x: ArrayLike, rate: float, slow: Band, fast: Band) -> Floats:
    """Each contact's energy in the `fast` band over that in the `slow` one.

    Energies are sums of the Hann-tapered periodogram over low <= f < high, in Hz. A contact that
    is flat, not finite or without slow energy is NaN.
    """
    signals, usable = usable_rows(as_window(x))
    samples = signals.shape[1]
    # Untapered, the large slow waves would leak into the fast band.
    taper = np.hanning(samples + 1)[:-1]
    power = np.abs(fft.rfft((signals - signals.mean(axis=1, keepdims=True)) * taper)) ** 2
    hertz = np.arange(power.shape[1]) * rate / samples
    below, above = (power[:, (low <= hertz) & (hertz < high)].sum(1) for low, high in (slow, fast))
    ratios = np.full(len(usable), np.nan)
    ratios[usable] = above / np.where(below > 0, below, np.nan)
    return ratios


def page_hinkley(values: Floats, bias: float) -> Floats:
    """How far each column's cumulative sum stands above its lowest point so far.

        U[n] = Σ over k <= n of (values[k] - mean of values[..k] - bias)

    The result is U[n] - min(0, U[..n]), for times x contacts. A NaN adds nothing to the sum.
    """
    known = ~np.isnan(values)
    filled = np.where(known, values, 0).astype(np.float64)
    means = filled.cumsum(axis=0) / np.maximum(known.cumsum(axis=0), 1)
    sums = np.where(known, filled - means - bias, 0).cumsum(axis=0)
    return sums - np.minimum.accumulate(np.minimum(sums, 0), axis=0)


def detection_times(rise: Floats, times: Floats, threshold: float) -> Floats:
    """For each column of `page_hinkley`, the start of the first rise that passes the threshold.

    That is the first time after the sum's last low point. NaN where no rise passes it.
    """
    passed = np.logical_or.accumulate(rise > threshold, axis=0)
    following = np.arange(1, len(times) + 1)[:, None]
    starts = np.where((rise == 0) & ~passed, following, 0).max(axis=0, initial=0)
    return np.where(passed.any(axis=0), np.append(times, np.nan)[starts], np.nan)


def epileptogenicity_index(
    ratios: Floats, times: Floats, detections: Floats, duration: float, offset: float
) -> Floats:
    """Per contact, from 0 to 1, given energy ratios as times x contacts.

        EI = Σ ratios over `duration` from the detection / (delay after the first + `offset`)

    scaled so that the highest is 1. A contact without a detection has 0, and one without any
    ratio NaN. All are NaN if no contact has a detection.
    """
    detected = ~np.isnan(detections)
    if not detected.any():
        return np.full(len(detections), np.nan)
    since = times[:, None] - detections
    counted = (since >= 0) & (since < duration - 1e-6) & ~np.isnan(ratios)
    energy = np.where(counted, ratios, 0).sum(axis=0, dtype=np.float64)
    index = np.where(detected, energy / (detections - detections[detected].min() + offset), 0)
    return np.where(np.isnan(ratios).all(axis=0), np.nan, index / index.max())
