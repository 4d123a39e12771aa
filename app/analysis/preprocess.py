"""From a recording to the windows that an estimator sees."""

import math
from collections.abc import Iterator
from functools import lru_cache

import numpy as np
from scipy.signal import butter

from ..compute.filters import settling_samples, zero_phase
from ..compute.resampling import resample, resampling_margin
from ..model.arrays import Bools, Floats
from ..model.recording import Recording
from .recipe import Recipe

VERSION = 1
"""Part of every result's key. Raise it whenever the windows' values change."""

_ORDER = 4
_NOTCH_HALF_WIDTH_HZ = 1.0
# A chunk is read with so much signal either side that its ends leave no more trace than this.
_EDGE_TOLERANCE = 1e-10
_BLOCK_SAMPLES = 2**22
# Resampled values that are held at once, so that long windows or steps cannot fill the memory.
_STRETCH_SAMPLES = 2**23


def read_windows(recording: Recording, recipe: Recipe, rows: range) -> Iterator[Floats]:
    """Each window in turn, as nodes x samples. A node that is flat or not finite is NaN."""
    windows = recipe.windows
    channels = [recording.index[name] for name in recipe.wiring.inputs]
    at_once = max(_STRETCH_SAMPLES // (len(channels) * windows.stride), 1)
    stretches = (
        (segment, places[first : first + at_once])
        for segment, places in windows.by_segment(rows)
        for first in range(0, len(places), at_once)
    )
    for segment, places in stretches:
        signal, usable = _read_stretch(recording, recipe, channels, segment, places)
        for index in range(len(places)):
            x = signal[:, index * windows.stride :][:, : windows.length]
            x = recipe.wiring.apply(np.where(usable[:, index, None], x, np.nan))
            # A contact that is its own reference comes out flat.
            x[~(np.ptp(x, axis=1) > 0)] = np.nan
            yield x


def _read_stretch(
    recording: Recording, recipe: Recipe, channels: list[int], segment: int, places: range
) -> tuple[Floats, Bools]:
    """The filtered, resampled signal under some windows, and who is usable in each of them."""
    windows = recipe.windows
    count = (len(places) - 1) * windows.stride + windows.length
    signal = np.full((len(channels), count), np.nan)
    usable = np.zeros((len(channels), len(places)), dtype=bool)
    row_of = {channel: row for row, channel in enumerate(channels)}
    for rate, group in recording.by_rate(channels).items():
        sos, settling = _design(recipe.high_pass, recipe.low_pass, recipe.mains, rate)
        step = rate / windows.rate
        # Counted from the segment's start, so that nothing drifts over days.
        start = places.start * windows.stride * step
        margin = settling + resampling_margin(step)
        first = max(math.floor(start) - margin, 0)
        stop = min(math.ceil(start + count * step) + margin, recording.length(segment, rate))
        lefts = np.array(places) * windows.stride * step
        edges = np.ceil(np.array([lefts, lefts + windows.length * step]).T - 1e-6) - first
        at_once = max(_BLOCK_SAMPLES // (stop - first), 8)
        for offset in range(0, len(group), at_once):
            some = group[offset : offset + at_once]
            raw = recording.samples(segment, some, first, stop)
            rows = [row_of[channel] for channel in some]
            usable[rows] = np.array([_varies(raw[:, a:b]) for a, b in edges.astype(int)]).T
            signal[rows] = _condition(raw, sos, settling, start - first, step, count)
    return signal, usable


def _varies(raw: Floats) -> Bools:
    # Judged before filtering, since a filter rings on into a flat stretch.
    if raw.shape[1] < 2:
        return np.zeros(len(raw), dtype=bool)
    with np.errstate(invalid="ignore"):
        spread = np.ptp(raw, axis=1)
    return np.isfinite(spread) & (spread > 0)


def _condition(
    raw: Floats, sos: Floats, settling: int, start: float, step: float, count: int
) -> Floats:
    """Filter and resample. In a contact with missing values, each finite run stands alone."""

    def conditioned(x: Floats, position: float, samples: int) -> Floats:
        return resample(zero_phase(sos, x, settling // 8), position, step, samples)

    finite = np.isfinite(raw)
    whole = finite.all(axis=1)
    if whole.all():
        return conditioned(raw, start, count)
    signal = np.full((len(raw), count), np.nan)
    if whole.any():
        signal[whole] = conditioned(raw[whole], start, count)
    for row in np.flatnonzero(~whole):
        runs = np.flatnonzero(np.diff(finite[row], prepend=False, append=False)).reshape(-1, 2)
        for a, b in runs:
            low = max(math.ceil((a - start) / step - 1e-6), 0)
            high = min(math.ceil((b - start) / step - 1e-6), count)
            if high > low and b - a > 1:
                position = start + low * step - a
                signal[row, low:high] = conditioned(raw[row : row + 1, a:b], position, high - low)
    return signal


@lru_cache(maxsize=32)
def _design(
    high_pass: float, low_pass: float, mains: float | None, rate: float
) -> tuple[Floats, int]:
    """The filter's sections, and the samples that it takes to settle."""
    sections = [butter(_ORDER, (high_pass, low_pass), "bandpass", fs=rate, output="sos")]
    if mains:
        # Harmonics a little above the low-pass edge would still leak through it.
        highest = min(1.4 * low_pass, rate / 2 - 2 * _NOTCH_HALF_WIDTH_HZ)
        for harmonic in np.arange(mains, highest, mains):
            band = (harmonic - _NOTCH_HALF_WIDTH_HZ, harmonic + _NOTCH_HALF_WIDTH_HZ)
            sections.append(butter(_ORDER, band, "bandstop", fs=rate, output="sos"))
    sos = np.concatenate(sections)
    return sos, settling_samples(sos, _EDGE_TOLERANCE)
