"""The display's filters: Butterworth and notch, run forwards and backwards so nothing is delayed.

The first page must not wait for numba or scipy, so they are designed here, and can be applied
by FFT as well as by the compiled recursion.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache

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
    compiled: bool = False

    @cached_property
    def sections(self) -> Floats:
        """Second-order sections as scipy writes them, by the bilinear transform."""
        per_hz = 2 * math.pi / self.rate
        sections: list[list[float]] = []
        if self.high_pass and self.fits(self.high_pass):
            sections += _butterworth(self.high_pass * per_hz, HIGH_PASS_ORDER, sign=-1)
        if self.low_pass and self.fits(self.low_pass):
            sections += _butterworth(self.low_pass * per_hz, LOW_PASS_ORDER, sign=1)
        harmonics = self.mains * np.arange(1, NOTCHES + 1) if self.mains else ()
        for notch in filter(self.fits, harmonics):
            cosine, width = math.cos(notch * per_hz), math.tan(NOTCH_WIDTH_HZ * per_hz / 2)
            sections.append([1, -2 * cosine, 1, 1 + width, -2 * cosine, 1 - width])
        table = np.array(sections).reshape(-1, 6)
        return table / table[:, 3:4]

    @cached_property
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
            return np.where(np.isinf(x), np.nan, x)[:, first:stop]
        with np.errstate(invalid="ignore", over="ignore"):
            filtered = self._whole(x, first, stop)
            # Filtering spreads a single NaN over its whole row.
            for row in np.flatnonzero(~np.isfinite(filtered[:, 0])):
                filtered[row] = self._with_holes(x[row])[first:stop]
        return filtered

    def _whole(self, x: Floats, first: int, stop: int) -> Floats:
        before, after = max(self.margin - first, 0), max(stop + self.margin - x.shape[1], 0)
        if before or after:
            x = np.pad(x, ((0, 0), (before, after)), mode="reflect")
        first, stop = first + before, stop + before
        # Both ways filter the signal less its first sample, which fits single precision.
        if self.compiled:
            from ..compute.page_kernels import there_and_back

            filtered = there_and_back(self.sections, np.ascontiguousarray(x), first, stop).T
        else:
            filtered = self._by_fft(x)[:, first:stop]
        return filtered if self.high_pass and self.fits(self.high_pass) else filtered + x[:, :1]

    def _by_fft(self, x: Floats) -> Floats:
        count = x.shape[1]
        size = _quick_size(count)
        centred = np.empty((len(x), size), np.float32)
        np.subtract(x, x[:, :1], out=centred[:, :count], casting="same_kind")
        centred[:, count:] = centred[:, count - 1 : count]
        # With the default norm numpy would transform in double precision, at half the speed.
        spectrum = np.fft.rfft(centred, norm="ortho")
        spectrum *= _gain(self, size)
        return np.fft.irfft(spectrum, size, norm="ortho")

    def _with_holes(self, x: Floats) -> Floats:
        """A brief dropout is bridged, and a longer one is a gap. Both stay NaN."""
        filtered = np.full(len(x), np.nan)
        known = np.flatnonzero(np.isfinite(x))
        breaks = np.flatnonzero(np.diff(known) > 1 + _LONGEST_BRIDGE_S * self.rate) + 1
        for run in np.split(known, breaks) if known.size else ():
            bridged = np.interp(np.arange(run[0], run[-1] + 1), run, x[run])
            filtered[run] = self._whole(bridged[None], 0, len(bridged))[0, run - run[0]]
        return filtered


def _butterworth(angle: float, order: int, sign: int) -> Iterator[list[float]]:
    """A section for each pair of poles: low-pass for a `sign` of 1, high-pass for -1."""
    cosine = math.cos(angle)
    gain = (1 - sign * cosine) / 2
    for pair in range(order // 2):
        damping = math.sin(angle) * math.sin(math.pi * (2 * pair + 1) / (2 * order))
        yield [gain, 2 * sign * gain, gain, 1 + damping, -2 * cosine, 1 - damping]


@lru_cache(maxsize=8)
def _gain(design: PageFilter, size: int) -> Floats:
    """|H|² at the frequencies of a transform."""
    delay = np.exp(-2j * np.pi * np.fft.rfftfreq(size))
    gain = np.ones(len(delay))
    for b0, b1, b2, a0, a1, a2 in design.sections:
        gain *= np.abs((b0 + (b1 + b2 * delay) * delay) / (a0 + (a1 + a2 * delay) * delay)) ** 2
    return gain.astype(np.float32)


def _quick_size(count: int) -> int:
    """The least even length from `count` on that the FFT is quick at."""
    odd_parts = (1, 3, 5, 9, 15, 25, 27, 45, 75, 135)
    return min(odd << max(math.ceil(math.log2(count / odd)), 1) for odd in odd_parts)
