"""Contacts that look flat, clipped or mains-ridden. They are suggestions: the user decides."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..model.arrays import Floats
from ..model.patient import Patient
from ..model.recording import Recording
from .mains import mains_frequency

_EXCERPTS = 16
_EXCERPT_S = 2.0
_MOST_SAMPLES = 8192
# A fault must show in most excerpts, so that a seizure which saturates a contact is none.
_MOST = 0.6
_FLAT_SHARE = 0.02
"""Of the typical contact's amplitude."""
_CLIPPED_SHARE = 0.02
"""Of the samples."""
_MAINS_SHARE = 0.5
"""Of the contact's power from 1 Hz up."""
_MAINS_EXCESS = 3.0
"""Times the typical contact's hum. Hum that all share comes from the reference."""


class Suggestion(NamedTuple):
    contact: str
    reason: str


class _Measures(NamedTuple):
    """Each is excerpts x contacts."""

    amplitude: Floats
    pinned: Floats
    hum: Floats
    hum_share: Floats


def suggest_bad(patient: Patient) -> list[Suggestion]:
    """Among the contacts not yet marked bad, from short excerpts spread over the recording."""
    recording = patient.recording
    reasons: dict[str, str] = {}
    channels = [recording.index[contact] for contact in patient.good_contacts]
    # Amplitudes are compared, which means nothing between voltages and unknown units.
    for is_voltage in (True, False):
        alike = [c for c in channels if recording.channels[c].is_voltage == is_voltage]
        for rate, group in recording.by_rate(alike).items():
            mains = mains_frequency(patient)
            measured = [_measure(x, rate, mains) for x in _excerpts(recording, group, rate)]
            if measured:
                found = _reasons(_Measures(*np.stack(measured, axis=1)), mains)
                reasons |= {recording.channels[group[at]].name: why for at, why in found}
    return [Suggestion(c, reasons[c]) for c in patient.good_contacts if c in reasons]


def _excerpts(recording: Recording, channels: list[int], rate: float) -> Iterator[Floats]:
    size = min(round(_EXCERPT_S * rate), _MOST_SAMPLES)
    lengths = [recording.length(segment, rate) for segment in range(len(recording.segments))]
    ends = np.cumsum(lengths)
    count = int(np.clip(ends[-1] // max(size, 1), 1, _EXCERPTS))
    for middle in (np.arange(count) + 0.5) * ends[-1] / count:
        segment = int(np.searchsorted(ends, middle))
        length = lengths[segment]
        first = max(min(int(middle - ends[segment] + length - size / 2), length - size), 0)
        if min(size, length) >= 32:
            yield recording.samples(segment, channels, first, min(first + size, length))


def _measure(x: Floats, rate: float, mains: float) -> Floats:
    """The fields of `_Measures` x contacts. Missing samples count as neither signal nor fault."""
    known = np.isfinite(x)
    x = np.where(known, x, np.nan)
    low, high = (f.reduce(x, axis=1, keepdims=True) for f in (np.fmin, np.fmax))
    held = ((x == low) | (x == high))[:, 1:] & (np.diff(x) == 0)
    mean = np.nansum(x, axis=1, keepdims=True) / np.maximum(known.sum(axis=1, keepdims=True), 1)
    x = np.where(known & (high > low), x - mean, 0)
    power = np.abs(np.fft.rfft(x * np.hanning(x.shape[1]))) ** 2
    frequencies = np.fft.rfftfreq(x.shape[1], 1 / rate)
    hum = power[:, np.abs(frequencies - mains) <= max(1.0, 2 * frequencies[1])].sum(axis=1)
    total = power[:, frequencies >= 1].sum(axis=1)
    share = hum / np.where(total > 0, total, 1)
    return np.array([x.std(axis=1), held.mean(axis=1), np.sqrt(hum), share])


def _reasons(measures: _Measures, mains: float) -> Iterator[tuple[int, str]]:
    def typical(values: Floats) -> Floats:
        return np.median(values, axis=1, keepdims=True)

    flat = measures.amplitude <= _FLAT_SHARE * typical(measures.amplitude)
    clipped = measures.pinned >= _CLIPPED_SHARE
    humming = (measures.hum_share >= _MAINS_SHARE) & (
        measures.hum >= _MAINS_EXCESS * typical(measures.hum)
    )
    for contact in range(flat.shape[1]):
        if flat[:, contact].mean() >= _MOST:
            yield contact, f"Flat: at most {_FLAT_SHARE:.0%} of the typical contact's amplitude"
        elif clipped[:, contact].mean() >= _MOST:
            share = np.median(measures.pinned[:, contact])
            yield contact, f"Clipped: {share:.0%} of the samples are stuck at its limits"
        elif humming[:, contact].mean() >= _MOST:
            share = np.median(measures.hum_share[:, contact])
            yield contact, f"Mains hum: {share:.0%} of its power lies at {mains:g} Hz"
