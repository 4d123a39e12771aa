"""How one trace's power is spread over frequency as time passes."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..model.arrays import Floats
from ..model.display import Display
from ..model.events import Span
from ..model.patient import Patient
from .row_signals import RowSignals
from .rows import TraceRow

HIGHEST_HZ = 500.0
_COLUMNS = 300
_CHUNK_VALUES = 2**22
_SHORTEST_WINDOW = 8


@dataclass(frozen=True, eq=False)
class Spectrogram:
    row: TraceRow
    span: Span
    """Divided into equal columns, each with a window centred on it."""
    frequencies: Floats
    """In Hz, evenly spaced from 0."""
    decibels: Floats
    """Columns x frequencies. NaN where the window meets a gap or the signal is flat."""
    window_s: float

    @property
    def quantity(self) -> str:
        return f"Power (dB re 1 {self.row.unit or 'unit'}²/Hz)"


def spectrogram(patient: Patient, display: Display, row: TraceRow, span: Span) -> Spectrogram:
    """One-sided power density in Hann windows, each less its mean (Welch 1967, unaveraged).

    The row is taken under its montage but without the display's filters, which would hide what
    a spectrogram is consulted for. Windows overlap by half at least, so no burst is missed.
    """
    unfiltered = replace(display, high_pass=None, low_pass=None, notch=False)
    signals = RowSignals(patient, unfiltered, [row])
    size = max(round(min(max(span.duration / 20, 0.25), 1.0) * row.rate), _SHORTEST_WINDOW)
    columns = max(_COLUMNS, math.ceil(2 * span.duration * row.rate / size))
    centres = span.start + (np.arange(columns) + 0.5) * span.duration / columns
    frequencies = np.fft.rfftfreq(size, 1 / row.rate)
    frequencies = frequencies[frequencies <= HIGHEST_HZ]
    power = np.full((columns, len(frequencies)), np.nan)
    together = max(_CHUNK_VALUES // (size * signals.values_per_sample), 1)
    recording = patient.recording
    for segment in recording.segments_in(*span):
        positions = (centres - recording.segments[segment].start) * row.rate
        firsts = np.round(positions - size / 2).astype(np.intp)
        whole = (firsts >= 0) & (firsts + size <= recording.length(segment, row.rate))
        inside = np.flatnonzero(whole)
        for batch in (inside[at : at + together] for at in range(0, len(inside), together)):
            first = int(firsts[batch[0]])
            x = signals.read(segment, first, int(firsts[batch[-1]]) + size)[:, 0]
            windows = sliding_window_view(x.astype(float), size)[firsts[batch] - first]
            power[batch] = _density(windows, row.rate)[:, : len(frequencies)]
    decibels = 10 * np.log10(np.where(power > 0, power, np.nan))
    return Spectrogram(row, span, frequencies, decibels, size / row.rate)


def _density(windows: Floats, rate: float) -> Floats:
    size = windows.shape[1]
    taper = np.hanning(size + 1)[:-1]
    spectra = np.fft.rfft((windows - windows.mean(axis=1, keepdims=True)) * taper)
    power = np.abs(spectra) ** 2 / (rate * (taper**2).sum())
    power[:, 1 : (size + 1) // 2] *= 2
    return power
