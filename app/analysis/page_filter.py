"""The display's filters, applied by FFT so that the first page needs nothing but numpy.

The gain is that of the digital filter run forwards and backwards, so nothing is delayed.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ..model.arrays import Floats

HIGH_PASS_ORDER = 2
"""Gentler than the analyses' filters: a steep high-pass rings for seconds around each spike."""
LOW_PASS_ORDER = 4
NOTCH_WIDTH_HZ = 2.0
NOTCHES = 5
"""The mains frequency and its first harmonics."""

_HIGHEST_EDGE = 0.45
_SETTLED = 1e-3
_LONGEST_BRIDGE_S = 0.05


@dataclass(frozen=True)
class PageFilter:
    """Frequencies are in Hz. An edge too high for the rate is left out, as is None."""

    rate: float
    high_pass: float | None = None
    low_pass: float | None = None
    mains: float | None = None

    @property
    def margin(self) -> int:
        """The samples needed on either side for the result not to depend on what lies beyond."""
        edges = ((self.high_pass, HIGH_PASS_ORDER), (self.low_pass, LOW_PASS_ORDER))
        decays = [
            2 * math.pi * edge * math.sin(math.pi / (2 * order))
            for edge, order in edges
            if edge and self.fits(edge)
        ]
        if self.mains and self.fits(self.mains):
            decays.append(math.pi * NOTCH_WIDTH_HZ)
        # Near the Nyquist frequency a digital filter rings for longer than its analogue model.
        return math.ceil(-math.log(_SETTLED) / min(decays) * self.rate) + 64 if decays else 0

    def fits(self, edge: float) -> bool:
        return edge <= _HIGHEST_EDGE * self.rate

    def apply(self, x: Floats, first: int, stop: int) -> Floats:
        """Samples `first` to `stop` of channels x samples, filtered.

        Where `x` has less than `margin` beyond them, the signal is taken to end and is mirrored.
        """
        if not self.margin:
            return x[:, first:stop]
        with np.errstate(invalid="ignore", over="ignore"):
            filtered = self._whole(x, first, stop)
            # The transform spreads a single NaN over its whole row.
            for row in np.flatnonzero(~np.isfinite(filtered[:, 0])):
                filtered[row] = self._with_holes(x[row])[first:stop]
        return filtered

    def _whole(self, x: Floats, first: int, stop: int) -> Floats:
        before, after = max(self.margin - first, 0), max(stop + self.margin - x.shape[1], 0)
        if before or after:
            x = np.pad(x, ((0, 0), (before, after)), mode="reflect")
        count = x.shape[1]
        size = _quick_size(count)
        # Without its offset, the signal fits single precision.
        offset = x[:, :1]
        centred = np.empty((len(x), size), np.float32)
        np.subtract(x, offset, out=centred[:, :count], casting="same_kind")
        centred[:, count:] = centred[:, count - 1 : count]
        # With the default norm numpy would transform in double precision, at half the speed.
        spectrum = np.fft.rfft(centred, norm="ortho")
        gain = _gain(self, size)
        spectrum *= gain
        filtered = np.fft.irfft(spectrum, size, norm="ortho", out=centred)
        wanted = filtered[:, before + first : before + stop]
        return wanted + offset if gain[0] else wanted

    def _with_holes(self, x: Floats) -> Floats:
        """A brief dropout is bridged, and a longer one is a gap. Both stay NaN."""
        filtered = np.full(len(x), np.nan)
        known = np.flatnonzero(np.isfinite(x))
        breaks = np.flatnonzero(np.diff(known) > 1 + _LONGEST_BRIDGE_S * self.rate) + 1
        for run in np.split(known, breaks) if known.size else ():
            bridged = np.interp(np.arange(run[0], run[-1] + 1), run, x[run])
            filtered[run] = self._whole(bridged[None], 0, len(bridged))[0, run - run[0]]
        return filtered


@lru_cache(maxsize=8)
def _gain(design: PageFilter, size: int) -> Floats:
    """|H|² at the frequencies of a transform, by the bilinear forms of Butterworth and notch."""
    angle = 2 * np.pi * np.fft.rfftfreq(size)
    per_hz = 2 * np.pi / design.rate
    gain = np.ones(len(angle))

    def steepness(edge: float, order: int) -> Floats:
        return (np.tan(angle / 2) / np.tan(edge * per_hz / 2)) ** (2 * order)

    if design.high_pass and design.fits(design.high_pass):
        gain *= 1 - 1 / (1 + steepness(design.high_pass, HIGH_PASS_ORDER))
    if design.low_pass and design.fits(design.low_pass):
        gain /= 1 + steepness(design.low_pass, LOW_PASS_ORDER)
    harmonics = design.mains * np.arange(1, NOTCHES + 1) if design.mains else ()
    for notch in filter(design.fits, harmonics):
        distance = (np.cos(angle) - np.cos(notch * per_hz)) ** 2
        gain *= distance / (distance + (np.tan(NOTCH_WIDTH_HZ * per_hz / 2) * np.sin(angle)) ** 2)
    return gain.astype(np.float32)


def _quick_size(count: int) -> int:
    """The least even length from `count` on that the FFT is quick at."""
    odd_parts = (1, 3, 5, 9, 15, 25, 27, 45, 75, 135)
    return min(odd << max(math.ceil(math.log2(count / odd)), 1) for odd in odd_parts)
