"""The mains frequency: as set, as the sidecar says, or else from the spectrum."""

from weakref import WeakKeyDictionary

import numpy as np

from ..model.channels import Kind
from ..model.patient import Patient
from ..model.recording import Recording

CANDIDATES_HZ = (50.0, 60.0)
_SAMPLE_S = 10.0

_measured: WeakKeyDictionary[Recording, float] = WeakKeyDictionary()


def mains_frequency(patient: Patient) -> float:
    recording = patient.as_read
    if known := patient.marks.mains_hz or recording.sidecar.mains_hz:
        return known
    if recording not in _measured:
        _measured[recording] = _from_spectrum(recording)
    return _measured[recording]


def _from_spectrum(recording: Recording) -> float:
    """The candidate that stands out more from its surroundings, amid the longest segment."""
    contacts = [i for i, c in enumerate(recording.channels) if c.kind is Kind.INTRACRANIAL]
    groups = recording.by_rate(contacts or range(len(recording.channels)))
    rate = max(groups)
    segment = int(np.argmax([span.duration for span in recording.segments]))
    length = recording.length(segment, rate)
    count = min(length, round(_SAMPLE_S * rate))
    if count < rate or rate <= 2 * max(CANDIDATES_HZ) + 10:
        return CANDIDATES_HZ[0]
    first = (length - count) // 2
    x = np.nan_to_num(recording.samples(segment, groups[rate][:128], first, first + count))
    power = np.abs(np.fft.rfft((x - x.mean(axis=1, keepdims=True)) * np.hanning(count))) ** 2
    frequencies = np.fft.rfftfreq(count, 1 / rate)

    def prominence(mains: float) -> float:
        distance = np.abs(frequencies - mains)
        peak = power[:, distance <= 1].max(axis=1)
        around = np.median(power[:, (distance > 1) & (distance <= 5)], axis=1)
        return float(np.log((peak + 1e-30) / (around + 1e-30)).mean())

    return max(CANDIDATES_HZ, key=prominence)
