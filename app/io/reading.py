"""What every reader shares: the request, limits, fingerprints, and finishing a `Recording`."""

import hashlib
import math
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime
from operator import attrgetter
from pathlib import Path

from ..model.channels import Channel
from ..model.clock import DAY, Clock
from ..model.errors import IctonetError
from ..model.events import Annotation, Span
from ..model.recording import Recording, Source
from .markers import find_seizures

MAX_CHANNELS = 2048
MAX_RATE_HZ = 100_000
MAX_DAYS = 90
MAX_ANNOTATIONS = 1_000_000
MAX_SEGMENTS = 100_000
CLOCK_RESOLUTION_S = 1.0
"""Most headers give their start only to the second."""

_LAST_ANONYMOUS_YEAR = 1985
_MNE_ANONYMOUS_DATE = date(2000, 1, 1)
_PLACEHOLDERS = {"x", "no", "name", "noname", "unknown", "anonymous", "anonymized", "anonymised"}


class Cancelled(IctonetError):
    """The caller no longer wants the recording."""


@dataclass(frozen=True)
class Request:
    scan: bool = True
    """False lets a reader leave the annotations of a long file unread."""
    cancelled: Callable[[], bool] | None = None

    def check(self) -> None:
        """To be called now and then during slow work."""
        if self.cancelled and self.cancelled():
            raise Cancelled("opening the recording was cancelled")


def cannot_read(path: Path, cause: OSError) -> IctonetError:
    return IctonetError(f"cannot read {path}: {cause.strerror or cause}")


def companion(path: Path, suffix: str) -> Path | None:
    """The file beside `path` with the same stem and this suffix, in any letter case."""
    return find_file(path.parent, path.stem + suffix)


def find_file(folder: Path, name: str) -> Path | None:
    """A folder's file of this name, in any letter case. The exact spelling is preferred."""
    try:
        if (folder / name).exists():
            return folder / name
        wanted = name.casefold()
        return min((p for p in folder.iterdir() if p.name.casefold() == wanted), default=None)
    except (OSError, ValueError):
        return None


def digest(*parts: object) -> str:
    """A short hash of bytes, and of plain values by their `repr`."""
    state = hashlib.sha256()
    for part in parts:
        data = part if isinstance(part, bytes) else repr(part).encode()
        state.update(len(data).to_bytes(8, "little") + data)
    return state.hexdigest()[:32]


def wall_clock(start: datetime) -> Clock:
    """Without its time zone, and undated if the date is one that anonymisers put in."""
    anonymous = start.year <= _LAST_ANONYMOUS_YEAR or start.date() == _MNE_ANONYMOUS_DATE
    return Clock(start.replace(tzinfo=None), dated=not anonymous)


def patient_identity(*fields: str) -> str:
    """A hash of a header's patient code, name and birth date; empty if they say nothing."""
    words = re.findall(r"[^\W_]+", " ".join(fields).casefold())
    telling = sorted(word for word in words if word not in _PLACEHOLDERS)
    return digest(*telling) if telling else ""


def check_limits(
    name: str, *, channels: int = 1, rate: float = 1, seconds: float = 0, annotations: int = 0
) -> None:
    """Refuse a recording past the limits. Call it with a header's counts before allocating."""
    for amount, limit, unit in (
        (channels, MAX_CHANNELS, "channels"),
        (rate, MAX_RATE_HZ, "samples a second"),
        (seconds / DAY, MAX_DAYS, "days"),
        (annotations, MAX_ANNOTATIONS, "annotations"),
    ):
        if not amount <= limit:
            raise IctonetError(f"{name} has {amount:,.7g} {unit}, and the limit is {limit:,}")


def assemble(
    path: Path | None,
    format: str,
    source: Source,
    channels: Sequence[Channel],
    segments: Sequence[Span],
    *,
    content: str,
    clock: Clock | None = None,
    annotations: Iterable[Annotation] = (),
    identity: str = "",
    warnings: Iterable[str] = (),
) -> Recording:
    """A checked recording with its fingerprint and seizures. `path` is None for one in memory.

    `content` is a hash that changes with the samples or their scale: see `WatchedFile` and
    `digest`. `identity` comes from `patient_identity`. Warnings name no file: a stay adds that.
    """
    name = path.name if path else "the recording"
    if not channels or not segments:
        raise IctonetError(f"{name} holds no signal")
    if not all(0 < channel.rate < math.inf for channel in channels):
        raise IctonetError(f"{name} does not give a valid sampling rate")
    rate = max(channel.rate for channel in channels)
    check_limits(name, channels=len(channels), rate=rate, seconds=segments[-1].stop)
    layout = [(channel.label, float(channel.rate), channel.unit) for channel in channels]
    times = [(round(float(start), 6), round(float(stop), 6)) for start, stop in segments]
    recording = Recording(
        source,
        tuple(channels),
        tuple(segments),
        format,
        paths=(path,) if path else (),
        location=path,
        fingerprint=digest(content, layout, times),
        clock=clock,
        identity=identity,
        warnings=tuple(warnings),
    )
    return with_annotations(recording, annotations)


def with_annotations(recording: Recording, annotations: Iterable[Annotation]) -> Recording:
    """With these annotations in place of its own, and the seizures that they mark."""
    ordered = tuple(sorted(annotations, key=attrgetter("onset")))
    name = recording.location.name if recording.location else "the recording"
    check_limits(name, annotations=len(ordered))
    seizures, possible = (
        tuple(seizure for seizure in found if 0 <= seizure.onset < recording.duration)
        for found in find_seizures(ordered)
    )
    return replace(recording, annotations=ordered, seizures=seizures, possible_seizures=possible)
