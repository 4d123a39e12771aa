"""One seizure: fast activity, then rhythmic spikes, then slowing bursts, then suppression."""

from functools import cached_property

import numpy as np

from ...model.arrays import Floats
from .network import Network
from .scenario import Scenario
from .waveforms import bump, ramp, spike, spike_and_wave

# Shares of the seizure's length at which the rhythmic spikes, and then the bursts, take over.
_RHYTHMIC, _BURSTS = 0.2, 0.6
_MARGIN_S = 1


class Discharge:
    """The source makes one waveform. Each other contact repeats it late, once it is recruited."""

    def __init__(self, scenario: Scenario, network: Network, index: int) -> None:
        self._scenario = scenario
        self._network = network
        self._index = index
        self._span = scenario.events[index].span
        self._length = self._span.duration
        random = scenario.random("spread", index)
        count = scenario.contacts
        delay = (0.07 + random.uniform(0.3, 0.42) * network.order) * random.uniform(0.9, 1.1, count)
        self._recruited = np.where(network.is_source, 0, delay * self._length)
        self._gain = network.gain * random.lognormal(0, 0.1, count) * random.uniform(0.85, 1.15)
        self._wave_share = random.uniform(0.5, 1.4, count)
        self._own_delay = random.uniform(0.004, 0.02, count) * self._length
        self._sway_hz = random.uniform(0.1, 1.3, (count, 4, 1))
        self._sway_phase = random.uniform(0, 2 * np.pi, (count, 4, 1))
        self._recovery_s = 0.4 * self._length

    @property
    def start(self) -> float:
        return self._span.start - _MARGIN_S

    @property
    def stop(self) -> float:
        """When the background has recovered."""
        return self._span.stop + 3 * self._recovery_s

    def arousal(self, time: Floats) -> Floats:
        """From 0 to 1: how far the heart has quickened."""
        since = time - self._span.start
        return ramp(since, 0, 0.4 * self._length) * ramp(time, self.stop, self._span.stop)

    def impose(self, x: Floats, time: Floats) -> None:
        """Change the background `x`, contacts x samples, whose samples lie at these times."""
        since = time - self._span.start
        after = since - self._length
        suppression = (
            ramp(after, -0.3 * self._length, 0) * ramp(after, 3 * self._recovery_s, 0) ** 2
        )
        flattening = ramp(since, 0, 0.3) * ramp(
            since / self._length, 1.5 * _RHYTHMIC, _RHYTHMIC / 2
        )
        for row in np.flatnonzero(self._gain).tolist():
            roughness = self._roughness(x[row])
            depth = 0.82 - 0.3 * self._network.order[row]
            x[row] *= 1 - depth * suppression
            if self._network.is_source[row]:
                x[row] *= 1 - 0.7 * flattening
            if after[0] < _MARGIN_S:
                x[row] += self._at_contact(row, since, roughness)

    def _roughness(self, background: Floats) -> Floats:
        """The fast part of a contact's own background, with an SD of 1."""
        reach = max(round(0.006 * self._scenario.rate), 1)
        ahead, behind = np.roll(background, -reach), np.roll(background, reach)
        curvature = ahead + behind - 2 * background
        # The ends have no neighbour on one side.
        curvature[:reach] = curvature[-reach:] = 0
        return curvature / curvature.std()

    def _at_contact(self, row: int, since: Floats, roughness: Floats) -> Floats:
        clock, fast, spikes, waves, vigour = self._waveforms
        sway = np.sin(2 * np.pi * self._sway_hz[row] * since + self._sway_phase[row])

        def heard(delay: float) -> Floats:
            quick, sharp, slow = (
                np.interp(since - delay, clock, part, 0, 0) for part in (fast, spikes, waves)
            )
            return quick + sharp * (1 + 0.15 * sway[0]) + slow * self._wave_share[row]

        signal = heard(self._network.lag_s[row]) * (1 + 0.12 * sway[1] + 0.1 * sway[2])
        # Local firing gives each discharge a different shape at each contact.
        firing = roughness * np.interp(since - self._network.lag_s[row], clock, vigour, 0, 0)
        if self._network.is_source[row]:
            signal += 0.17 * firing
        else:
            # Recruited tissue also discharges out of step, until the bursts draw it together.
            independence = ramp(since / self._length, _BURSTS + 0.1, _BURSTS - 0.2)
            signal += (0.4 + 0.2 * sway[3]) * independence * heard(self._own_delay[row])
            recruited = ramp(since - self._recruited[row], 0, 0.08 * self._length)
            conducted = np.exp(-self._scenario.mm_from_source[row] / 3.5)
            signal = (signal + 0.35 * firing) * np.maximum(recruited, conducted)
        return self._gain[row] * signal

    @cached_property
    def _waveforms(self) -> tuple[Floats, ...]:
        """Seconds since the onset; then, in µV, the source's fast activity, its spikes, its slow
        waves, and the running size of the first two.
        """
        random = self._scenario.random("discharge", self._index)
        rate = self._scenario.rate
        clock = np.arange(-_MARGIN_S * rate, (self._length + _MARGIN_S) * rate) / rate
        spikes, waves = self._spike_train(clock, random)
        # A large spike and a slow shift herald the fast activity.
        spikes += random.uniform(300, 550) * spike_and_wave(clock - 0.03)
        waves -= 90 * ramp(clock, 0, 0.5) * np.exp(-abs(clock) / 1.5)
        fast = self._fast_activity(clock, random)
        window = np.hanning(round(0.12 * rate))
        vigour = np.convolve(2 * abs(fast) + abs(spikes), window / window.sum(), "same")
        return clock, fast, spikes, waves, vigour

    def _fast_activity(self, clock: Floats, random: np.random.Generator) -> Floats:
        def wander(step_s: float) -> Floats:
            knots = np.arange(clock[0], clock[-1] + step_s, step_s)
            return np.interp(clock, knots, random.normal(size=len(knots)))

        rate = self._scenario.rate
        progress = clock / self._length / _RHYTHMIC
        hertz = np.interp(progress, (0, 0.5, 1.5), (38, 28, 17)) * random.uniform(0.9, 1.1)
        phase = 2 * np.pi * np.cumsum(hertz * (1 + 0.13 * wander(0.04))) / rate
        beta = np.interp(progress, (0, 0.4, 1, 1.6), (28, 48, 95, 0)) * np.sin(phase)
        gamma = np.interp(progress, (0, 0.3, 1), (20, 18, 0)) * np.sin(2.3 * phase)
        # The gamma activity is left out where it would alias.
        mixture = beta + gamma if rate >= 250 else beta
        return mixture * np.exp(0.3 * wander(0.09)) * ramp(clock, 0.05, 0.3)

    def _spike_train(self, clock: Floats, random: np.random.Generator) -> tuple[Floats, Floats]:
        spikes, waves = np.zeros((2, len(clock)))
        stages = (0.7 * _RHYTHMIC, 1.5 * _RHYTHMIC, _BURSTS, 0.8, 1)
        hertz = np.array([13, 9, 5.5, 2.4, 0.9]) * random.uniform(0.88, 1.12)
        last = self._length - 0.35
        time = stages[0] * self._length
        while time <= last:
            progress = time / self._length
            period = 1 / np.interp(progress, stages, hertz)
            height = np.interp(progress, stages, (20, 340, 560, 620, 620))
            near = slice(*np.searchsorted(clock, (time - 0.1, time + 1)))
            since = clock[near] - time
            delay = 0.0
            for _ in range(1 + random.binomial(4, np.clip(1.6 * period - 0.28, 0, 0.75))):
                size = height * random.lognormal(0, 0.2) * np.exp(-3 * delay)
                spikes[near] += size * spike((since - delay) / random.uniform(0.7, 1.15))
                delay += random.uniform(0.04, 0.065)
            width = min(0.2 * period, 0.08)
            swing = bump(since, delay + width, width) - 0.6 * bump(since, delay / 3, width)
            waves[near] += 0.45 * height * random.lognormal(0, 0.2) * swing
            following = time + period * random.lognormal(0, 0.13)
            # The last burst is at the marked end.
            time = last if time < last < following + period / 2 else following
        return spikes, waves
