"""Recognising a recording again after it has grown, or after its start has moved.

A fingerprint only tells whether anything changed. Landmarks, which are short stretches of the
signal's ups and downs, tell whether it is still the same signal, and where that now lies.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..model.channels import Kind
from ..model.clock import DAY
from ..model.errors import IctonetError
from ..model.recording import Recording
from .reading import CLOCK_RESOLUTION_S, MAX_DAYS
from .stay_source import as_sampled

PATTERN_BITS = 256
_PLACES = (0.02, 0.25, 0.5, 0.75, 0.98)
_MOST_LANDMARKS = 25


class Landmark(NamedTuple):
    channel: str
    time: float
    pattern: str
    """In hexadecimal, one bit for each sample from `time` on: whether the next one is higher."""


class Match(NamedTuple):
    shift: float = 0.0
    """Seconds to add to a stored time."""
    altered: bool = False
    """Whether part of the signal is no longer what it was."""


@dataclass(frozen=True)
class Identity:
    """Holds no name and no date."""

    fingerprint: str
    time_of_day: float | None = None
    """Of the start, in seconds since midnight."""
    landmarks: tuple[Landmark, ...] = ()

    def remembering(self, earlier: "Identity", shift: float) -> "Identity":
        """With earlier landmarks too, so that a window on the shorter recording still knows it."""
        own = {landmark.pattern for landmark in self.landmarks}
        kept = [m._replace(time=m.time + shift) for m in earlier.landmarks if m.pattern not in own]
        return replace(self, landmarks=(*kept[: _MOST_LANDMARKS - len(own)], *self.landmarks))


def identify(recording: Recording) -> Identity:
    channels = [c for c in recording.channels if c.kind is Kind.INTRACRANIAL] or recording.channels
    # Each place has its own channel, so that the loss of an electrode does not take them all.
    names = [channels[int(place * len(channels))].name for place in _PLACES]
    found = (
        _landmark(recording, place, dict.fromkeys(names[k:] + names[:k]))
        for k, place in enumerate(_PLACES)
    )
    return Identity(
        recording.fingerprint,
        recording.clock.since_midnight if recording.clock else None,
        tuple(dict.fromkeys(landmark for landmark in found if landmark)),
    )


def match(stored: Identity, recording: Recording) -> Match | None:
    """Where the stored recording lies in this one. None if this is a different one."""
    if stored.fingerprint == recording.fingerprint:
        return Match()
    for guess in _possible_shifts(stored, recording):
        found: list[float] = []
        missed = 0
        for landmark in stored.landmarks:
            stretches = _around(recording, landmark.channel, landmark.time + guess)
            pattern = np.unpackbits(np.frombuffer(bytes.fromhex(landmark.pattern), np.uint8))
            times = [time for stretch in stretches for time in stretch.find(pattern.tobytes())]
            found += [time - landmark.time for time in times[:1]]
            missed += bool(stretches) and not times
        if len(found) > missed:
            shift = round(sorted(found)[len(found) // 2], 6)
            return Match(shift, altered=missed > 0 or max(found) - min(found) > 0.01)
    return None


def _possible_shifts(stored: Identity, recording: Recording) -> list[float]:
    if stored.time_of_day is None or recording.clock is None:
        return [0.0]
    within_day = stored.time_of_day - recording.clock.since_midnight
    days = range(-MAX_DAYS, MAX_DAYS + 1)
    return sorted({0.0, *(within_day + day * DAY for day in days)}, key=abs)


class _Stretch(NamedTuple):
    start: float
    rate: float
    steps: bytes
    """For each sample: 1 if the next is higher, 0 if not, 2 if either is missing."""

    def find(self, pattern: bytes) -> list[float]:
        """The times of the pattern's first and last occurrence."""
        places = {self.steps.find(pattern), self.steps.rfind(pattern)} - {-1}
        return [self.start + place / self.rate for place in sorted(places)]


def _around(recording: Recording, channel: str, time: float) -> list[_Stretch]:
    """The signal in which to seek a pattern that should begin at this time, if there is any."""
    if channel not in recording.index:
        return []
    row = recording.index[channel]
    stretches = []
    for segment in recording.segments_in(time, time + PATTERN_BITS / recording.channels[row].rate):
        # A pattern must outlast a stay's gaining a file with a higher rate.
        sampled = as_sampled(recording, segment, row, time)
        rate = sampled.channels[row].rate
        stop = time + PATTERN_BITS / rate
        start = recording.segments[segment].start
        first = max(math.floor((time - CLOCK_RESOLUTION_S - start) * rate), 0)
        last = min(
            math.ceil((stop + CLOCK_RESOLUTION_S - start) * rate), recording.length(segment, rate)
        )
        if last - first <= PATTERN_BITS:
            continue
        try:
            change = np.diff(sampled.samples(segment, [row], first, last)[0])
        except (IctonetError, OSError):
            continue
        if not np.isnan(change).all():
            steps = np.where(np.isnan(change), 2, change > 0).astype(np.uint8)
            stretches.append(_Stretch(start + first / rate, rate, steps.tobytes()))
    return stretches


def _landmark(recording: Recording, place: float, channels: Iterable[str]) -> Landmark | None:
    """One at about this share of the duration. Flat and periodic signal is no landmark."""
    time = place * recording.duration
    segment = next((s for s in recording.segments if s.stop > time), recording.segments[-1])
    for channel in channels:
        for stretch in _around(recording, channel, max(time, segment.start)):
            first = (len(stretch.steps) - PATTERN_BITS) // 2
            pattern = stretch.steps[first : first + PATTERN_BITS]
            bits = np.frombuffer(pattern, np.uint8)
            times = stretch.find(pattern)
            if len(times) == 1 and bits.max() == 1 and np.count_nonzero(np.diff(bits)) >= 16:
                return Landmark(channel, times[0], np.packbits(bits).tobytes().hex())
    return None
