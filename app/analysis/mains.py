"""The mains frequency: as set, as the sidecar says, or else from the spectrum."""

from collections.abc import Iterator
from weakref import WeakKeyDictionary

import numpy as np

from ..model.arrays import Floats
from ..model.channels import Kind
from ..model.patient import Patient
from ..model.recording import Recording

CANDIDATES_HZ = (50.0, 60.0)
_HARMONICS = (1, 2, 3)
_WINDOW_S = 2.0
_WINDOWS = 16
_MOST_CHANNELS = 64
_LINE_HZ = 0.6
"""How far from its nominal frequency a line, or the bottom of a notch, is sought."""
_FLANK_HZ = (2.0, 5.0)

_measured: WeakKeyDictionary[Recording, float] = WeakKeyDictionary()


def mains_frequency(patient: Patient) -> float:
    recording = patient.as_read
    if known := patient.marks.mains_hz or recording.sidecar.mains_hz:
        return known
    if recording not in _measured:
        _measured[recording] = _from_spectrum(recording)
    return _measured[recording]


def _from_spectrum(recording: Recording) -> float:
    """The candidate at whose harmonics the spectrum departs further from its surroundings.

    A dip counts as a peak does, since it shows where a notch filter has been. With no evidence
    either way the choice is arbitrary, but then there is no interference to remove.
    """
    contacts = [i for i, c in enumerate(recording.channels) if c.kind is Kind.INTRACRANIAL]
    groups = recording.by_rate(contacts or range(len(recording.channels)))
    rate = max(groups)
    rows = groups[rate][:: -(-len(groups[rate]) // _MOST_CHANNELS)]
    longest = max(recording.length(segment, rate) for segment in range(len(recording.segments)))
    count = min(longest, round(_WINDOW_S * rate))
    if count < rate or rate / 2 < max(CANDIDATES_HZ) + _FLANK_HZ[0] + 1:
        return CANDIDATES_HZ[0]
    # The median passes over a seizure's or a stimulator's rhythm in some of the windows.
    spectrum = np.median([_decibels(x) for x in _windows(recording, rows, count)], axis=0)
    frequencies = np.fft.rfftfreq(count, 1 / rate)
    # Both are judged by the same harmonics, so that neither gathers more noise.
    orders = [1, *(n for n in _HARMONICS[1:] if n * max(CANDIDATES_HZ) + _FLANK_HZ[1] < rate / 2)]

    def evidence(mains: float) -> float:
        return sum(_departure(spectrum, frequencies - n * mains) ** 2 / n for n in orders)

    return max(CANDIDATES_HZ, key=evidence)


def _windows(recording: Recording, rows: list[int], count: int) -> Iterator[Floats]:
    """Stretches of `count` samples, spread evenly over the signal."""
    rate = recording.channels[rows[0]].rate
    room = np.array([recording.length(s, rate) // count for s in range(len(recording.segments))])
    ends = np.cumsum(room)
    for window in np.unique(((np.arange(_WINDOWS) + 0.5) * ends[-1] / _WINDOWS).astype(int)):
        segment = int(np.searchsorted(ends, window, side="right"))
        first = int(window - ends[segment] + room[segment]) * count
        yield np.nan_to_num(recording.samples(segment, rows, first, first + count))


def _decibels(x: Floats) -> Floats:
    """The mean of the channels' log spectra, in which a loud channel counts as any other."""
    tapered = (x - x.mean(axis=1, keepdims=True)) * np.hanning(x.shape[1])
    return np.asarray(20 * np.log10(np.abs(np.fft.rfft(tapered)) + 1e-15).mean(axis=0))


def _departure(spectrum: Floats, offsets_hz: Floats) -> float:
    """Decibels above the mean of the two flanks, which cancels the spectrum's slope."""
    near, far = _FLANK_HZ
    flanks = [spectrum[(side >= near) & (side <= far)] for side in (offsets_hz, -offsets_hz)]
    level = np.mean([np.median(flank) for flank in flanks])
    return float(spectrum[np.abs(offsets_hz) <= _LINE_HZ].mean() - level)
