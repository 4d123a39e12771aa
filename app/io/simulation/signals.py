"""The simulated recording as a stream of blocks."""

from collections import deque
from collections.abc import Iterator

import numpy as np

from ...model.arrays import Floats
from .background import Background, sleep_depth
from .network import connect
from .scenario import MAINS_HZ, Scenario
from .seizure import Discharge
from .waveforms import heartbeat

_BLOCK_VALUES = 2**20


def blocks(scenario: Scenario) -> Iterator[tuple[int, Floats]]:
    """Each block's start, and whole seconds of the contacts and then the ECG, in µV."""
    rate = scenario.rate
    # With the second of overlap, each of these lengths suits the Fourier transform.
    block_s = next((s for s in (15, 7) if s * rate * scenario.contacts <= _BLOCK_VALUES), 3)
    network = connect(scenario)
    background = Background(scenario, network, block_s)
    heart = _Heart(rate)
    hum = _hum(scenario, block_s)
    coming = deque(Discharge(scenario, network, index) for index in range(scenario.seizures))
    active: list[Discharge] = []
    for segment in scenario.segments:
        for start in range(int(segment.start), int(segment.stop), block_s):
            while coming and coming[0].start < start + block_s:
                active.append(coming.popleft())
            active = [discharge for discharge in active if discharge.stop > start]
            time = start + np.arange(block_s * rate) / rate
            x = background.next_block(start)
            beats_a_minute = np.full(len(time), 72 - 14 * sleep_depth(start))
            for discharge in active:
                discharge.impose(x, time)
                beats_a_minute += 42 * discharge.arousal(time)
            block = np.empty((len(x) + 1, len(time)), np.float32)
            np.add(x, hum, out=block[:-1])
            block[-1] = heart.next_block(time, beats_a_minute)
            yield start, block[:, : int(segment.stop - start) * rate]


def _hum(scenario: Scenario, seconds: int) -> Floats:
    """Mains interference, which is the same in every block since each starts on a second."""
    heights = scenario.random("mains").lognormal(0.3, 0.5, (scenario.contacts, 1))
    time = np.arange(seconds * scenario.rate) / scenario.rate
    return (heights * np.sin(2 * np.pi * MAINS_HZ * time)).astype(np.float32)


class _Heart:
    def __init__(self, rate: int) -> None:
        self._rate = rate
        self._beats = 0.0
        self._since_r = np.linspace(-0.5, 0.8, 1301)
        self._shape = 900 * heartbeat(self._since_r)

    def next_block(self, time: Floats, beats_a_minute: Floats) -> Floats:
        breath = np.sin(2 * np.pi * 0.23 * time)
        hertz = beats_a_minute / 60 * (1 + 0.04 * breath)
        beats = self._beats + np.cumsum(hertz) / self._rate
        self._beats = beats[-1] % 1
        since_r = (beats % 1 - 0.38) / hertz
        return np.interp(since_r, self._since_r, self._shape) * (1 + 0.05 * breath) + 20 * breath
