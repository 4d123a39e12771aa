"""Which windows are day or night, and which are pre-ictal or inter-ictal."""

from enum import IntEnum

import numpy as np

from ...model.arrays import Bools
from ...model.clock import DAY
from ..evidence import Evidence


class Subset(IntEnum):
    """Valued by its row in every array of subsets."""

    ALL = 0
    DAY = 1
    NIGHT = 2
    INTERICTAL = 3
    PREICTAL = 4

    @property
    def key(self) -> str:
        return self.name.lower()

    @property
    def caption(self) -> str:
        return ("whole recording", "day", "night", "inter-ictal", "pre-ictal")[self]


def subset_masks(evidence: Evidence) -> Bools:
    """Subsets x windows. Without a clock, no window is day or night.

    A window goes by its centre, except that one which touches a seizure or the time after it is
    neither pre-ictal nor inter-ictal, even if another seizure follows soon.
    """
    settings, times = evidence.settings, evidence.windows.times
    masks = np.zeros((len(Subset), len(times)), dtype=bool)
    masks[Subset.ALL] = True
    if clock := evidence.patient.recording.clock:
        hours = (clock.since_midnight + times) % DAY / 3600
        masks[Subset.DAY] = (settings["day_from"] <= hours) & (hours < settings["day_to"])
        masks[Subset.NIGHT] = ~masks[Subset.DAY]

    before, during = np.zeros((2, len(times)), dtype=bool)
    half = evidence.windows.duration / 2
    for seizure in evidence.seizures:
        recovered = seizure.end + 60 * settings["postictal"]
        before |= (seizure.onset - 3600 * settings["preictal"] <= times) & (times < seizure.onset)
        during |= (seizure.onset < times + half) & (times - half < recovered)
    masks[Subset.PREICTAL] = before & ~during
    masks[Subset.INTERICTAL] = ~before & ~during
    return masks
