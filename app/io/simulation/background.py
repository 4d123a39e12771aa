"""The signal between seizures: 1/f activity, rhythms, sleep, coupling and spikes."""

import math

import numpy as np

from ...model.arrays import Floats
from ...model.clock import DAY, NIGHT_HOURS
from .network import Network
from .scenario import CLOCK, Scenario
from .waveforms import bump, spike_and_wave

_CORRELATION_MM = 7
_SPIKES_A_SECOND = 0.18
_SLEEP_CYCLE_S = 90 * 60


class Background:
    """Drawn in the frequency domain, block by block. Each block fades into the next over 1 s."""

    def __init__(self, scenario: Scenario, network: Network, block_s: int) -> None:
        self._network = network
        self._seizures = [event.span for event in scenario.events]
        self._rate = scenario.rate
        self._block_s = block_s
        self._samples = (block_s + 1) * scenario.rate
        # The duration is part of the seed, so that no recording is the beginning of another.
        self._random = scenario.random("background", scenario.duration)
        hertz = np.fft.rfftfreq(self._samples, 1 / scenario.rate)
        self._awake, self._asleep = _spectra(scenario, hertz)
        self._mixing = _mixing(scenario.positions)
        self._drive = _drive(network, hertz)
        self._spike_field = np.where(
            network.is_source, network.gain, network.gain * np.exp(-scenario.mm_from_source / 14)
        )
        quarter = np.linspace(0, np.pi / 2, scenario.rate, dtype=np.float32)
        self._fade_in, self._fade_out = np.sin(quarter), np.cos(quarter)
        self._tail = self._activity(0)[:, : self._rate] * self._fade_out

    def next_block(self, start: float) -> Floats:
        """Contacts x samples in µV."""
        sleep = sleep_depth(start)
        x = self._activity(sleep)
        x[:, : self._rate] *= self._fade_in
        x[:, : self._rate] += self._tail
        x[:, -self._rate :] *= self._fade_out
        for _ in range(self._random.poisson(_SPIKES_A_SECOND * (1 + sleep) * self._block_s)):
            first = int(self._random.integers(self._block_s * self._rate))
            time = start + first / self._rate
            if not any(onset - 1 < time < end + 5 for onset, end in self._seizures):
                self._add_spike(x[:, first : first + self._rate])
        self._tail = x[:, -self._rate :]
        return x[:, : -self._rate]

    def _activity(self, sleep: float) -> Floats:
        contacts, bins = self._awake.shape
        # Uniform coefficients are quicker to draw, and their sum is Gaussian all the same.
        noise = self._random.random((contacts, 2 * bins), dtype=np.float32)
        noise -= 0.5
        spectrum = noise.view(np.complex64)
        spectrum *= self._awake + sleep * (self._asleep - self._awake) if sleep else self._awake
        spectrum *= self._random.lognormal(0, 0.1, (contacts, 1)).astype(np.float32)
        spectrum = (self._mixing @ noise).view(np.complex64)
        spectrum += self._drive * spectrum[self._network.is_source].mean(axis=0)
        return np.fft.irfft(spectrum, self._samples, norm="forward")

    def _add_spike(self, x: Floats) -> None:
        time = np.arange(self._rate) / self._rate - 0.1 - self._network.lag_s[:, None]
        heights = 380 * self._random.lognormal(0, 0.3) * self._random.lognormal(0, 0.2, len(x))
        shape = spike_and_wave(time / self._random.uniform(0.8, 1.3))
        x += (heights * self._spike_field)[:, None] * shape


def sleep_depth(time: float) -> float:
    """0 by day. By night it rises and falls in cycles, up to 1."""
    dusk, dawn = (hour * 3600 for hour in NIGHT_HOURS)
    since_dusk = (CLOCK.since_midnight + time - dusk) % DAY
    settled = min(since_dusk, (dawn - dusk) % DAY - since_dusk) / 1200
    cycle = 0.7 - 0.3 * math.cos(2 * math.pi * since_dusk / _SLEEP_CYCLE_S)
    return min(max(settled, 0), 1) * cycle


def _spectra(scenario: Scenario, hertz: Floats) -> tuple[Floats, Floats]:
    """Contacts x frequencies, awake and in deep sleep: the scale of each Fourier coefficient."""
    random = scenario.random("spectra")

    def each(low: float, high: float) -> Floats:
        return random.uniform(low, high, (scenario.contacts, 1))

    def near(place: tuple[float, float, float], reach_mm: float) -> Floats:
        x, y, z = scenario.positions.T
        distance = np.linalg.norm(np.array([abs(x), y, z]).T - place, axis=1, keepdims=True)
        return bump(distance, 0, reach_mm) * each(0.6, 1.3)

    def power(shape: Floats, microvolts: Floats | float) -> Floats:
        return shape / shape.sum(axis=-1, keepdims=True) * np.square(microvolts)

    passband = hertz**2 / (hertz**2 + 0.4**2) / (1 + (hertz / min(hertz[-1] * 0.8, 250)) ** 8)
    aperiodic = passband / (1 + (hertz / each(2.5, 5)) ** each(2.3, 2.8))
    always = (
        power(aperiodic, each(32, 52))
        + power(passband, 1.0)
        + power(bump(hertz, each(4.5, 6.5), 0.9), 30 * near((26, -20, -16), 14))
    )
    alpha = power(bump(hertz, each(9, 10), 0.6), 4 + 42 * near((58, -55, 5), 26))
    beta = power(bump(hertz, each(18, 24), 3), 2 + 15 * near((58, 5, 25), 24))
    delta = power(passband * bump(hertz, 1, 1), each(55, 90))
    spindles = power(bump(hertz, each(12, 14), 0.5), 5 + 18 * near((55, -10, 30), 35))
    # A coefficient of two uniform parts has a variance of 1/6, and counts twice in a real signal.
    awake, asleep = 3 * (always + alpha + beta), 3 * (always + delta + spindles)
    return np.sqrt(awake).astype(np.float32), np.sqrt(asleep).astype(np.float32)


def _mixing(positions: Floats) -> Floats:
    """Volume conduction: each contact also picks up its neighbours, without delay."""
    weights = np.exp(-np.linalg.norm(positions[:, None] - positions, axis=2) / _CORRELATION_MM)
    return (weights / np.linalg.norm(weights, axis=1, keepdims=True)).astype(np.float32)


def _drive(network: Network, hertz: Floats) -> Floats:
    """Contacts x frequencies: how the source's background reaches each other contact."""
    gain = np.where(network.is_source, 0, 0.65 * network.gain)[:, None]
    return (gain * np.exp(-2j * np.pi * hertz * network.lag_s[:, None])).astype(np.complex64)
