"""The times of a recording's annotations as arrays, since there may be a million."""

from operator import itemgetter
from weakref import WeakKeyDictionary

import numpy as np

from ..model.arrays import Floats
from ..model.recording import Recording

_known: WeakKeyDictionary[Recording, tuple[Floats, Floats]] = WeakKeyDictionary()


def annotation_times(recording: Recording) -> tuple[Floats, Floats]:
    """Onsets, which ascend, and ends."""
    if recording not in _known:
        annotations = recording.annotations
        onsets, durations = (
            np.fromiter(map(itemgetter(field), annotations), float, len(annotations))
            for field in (0, 1)
        )
        _known[recording] = onsets, onsets + durations
    return _known[recording]
