"""The adapter over MNE's `Raw`, which decodes BrainVision, EEGLAB and FIF samples."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

import numpy as np

from ...model.arrays import Floats
from ...model.clock import Clock
from ...model.recording import Recording, Sidecar
from ..reading import digest, patient_identity, wall_clock
from ..watching import WatchedFile
from .finishing import finish
from .guards import LIBRARY_LOCK, reading
from .stores import StoredSource
from .timeline import Stamp, Timeline, make_timeline

_FIFF_VOLT = 107


class RawStore:
    """Given a way to open the `Raw` again, it is pickled without it."""

    def __init__(self, raw: Any, gains: Floats, reopen: Callable[[], Any] | None) -> None:
        self._raw, self._gains, self._reopen = raw, gains, reopen

    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__ | {"_raw": None} if self._reopen else self.__dict__

    def read(self, channels: Sequence[int], first: int, stop: int) -> Floats:
        rows = list(channels)
        with LIBRARY_LOCK:
            if self._raw is None and self._reopen:
                self._raw = self._reopen()
            values = self._raw.get_data(rows, first, stop, verbose="error")
        return np.asarray(values * self._gains[rows, None], dtype=np.float64)


def from_raw(raw: Any) -> Recording:
    """A recording of an `mne.io.Raw` as it is now: later changes to it have no effect."""
    with reading(None), LIBRARY_LOCK:
        return adapt(raw.copy(), None, "MNE Raw", None)


def adapt(
    raw: Any,
    path: Path | None,
    format: str,
    reopen: Callable[[], Any] | None,
    timeline: Timeline | None = None,
) -> Recording:
    """With MNE's labels, types and, unless a timeline is given, breaks and annotations."""
    volts = [
        channel["unit"] == _FIFF_VOLT and kind != "stim"
        for channel, kind in zip(raw.info["chs"], raw.get_channel_types(), strict=True)
    ]
    store = RawStore(raw, np.where(volts, 1e6, 1.0), reopen)
    lazy = reopen or not raw.preload
    files = [WatchedFile(Path(name)) for name in raw.filenames if name and lazy]
    events = [] if timeline else _events(raw)
    timeline = timeline or _timeline(raw, path, events)
    subject = raw.info["subject_info"] or {}
    who = (str(subject.get(key) or "") for key in ("his_id", "first_name", "last_name", "birthday"))
    recording = finish(
        path,
        format,
        StoredSource(store, timeline, files),
        raw.ch_names,
        ["µV" if volt else "a.u." for volt in volts],
        types=raw.get_channel_types(),
        scale=None if path else _content(raw),
        clock=_clock(raw),
        annotations=[timeline.annotation(*event) for event in events],
        identity=patient_identity(*who),
    )
    return replace(recording, sidecar=_sidecar(raw, recording))


def _events(raw: Any) -> list[tuple[float, float, str]]:
    """Position and length in stored samples, and text."""
    rate = raw.info["sfreq"]
    notes = raw.annotations
    return [
        (float(onset - raw.first_time) * rate, float(duration) * rate, str(text))
        for onset, duration, text in zip(
            notes.onset, notes.duration, notes.description, strict=True
        )
    ]


def _timeline(raw: Any, path: Path | None, events: list[tuple[float, float, str]]) -> Timeline:
    """MNE marks where it joined recordings, and where it filled a pause with zeros."""
    joins = [
        Stamp(int(np.ceil(sample - 0.25)), None)
        for sample, _, text in events
        if text in ("EDGE boundary", "boundary", "New Segment/")
    ]
    name = path.name if path else "the recording"
    timeline = make_timeline(name, float(raw.info["sfreq"]), int(raw.n_times), joins)
    for sample, samples, text in events:
        if text == "BAD_ACQ_SKIP" and round(sample) > 0:
            timeline = timeline.skipping(round(sample), round(sample + samples))
    return timeline


def _content(raw: Any) -> str:
    """A `Raw` may have been edited anywhere, so all that is in memory counts."""
    if raw.preload:
        rows = range(len(raw.ch_names))
        return digest(*(digest(raw.get_data([row], verbose="error").tobytes()) for row in rows))
    return digest(int(raw.first_samp), raw.get_data(stop=1000, verbose="error").tobytes())


def _clock(raw: Any) -> Clock | None:
    if (start := raw.info["meas_date"]) is None:
        return None
    if offset := raw.info.get("utc_offset"):
        start = start.astimezone(datetime.strptime(offset, "%z").tzinfo)
    return wall_clock(start + timedelta(seconds=raw.first_time))


def _sidecar(raw: Any, recording: Recording) -> Sidecar:
    names = dict(zip(raw.ch_names, recording.index, strict=True))
    positions = {}
    for channel, kind in zip(raw.info["chs"], raw.get_channel_types(), strict=True):
        x, y, z = metres = channel["loc"][:3]
        if kind in ("seeg", "ecog", "dbs") and np.isfinite(metres).all() and metres.any():
            positions[names[channel["ch_name"]]] = (1e3 * float(x), 1e3 * float(y), 1e3 * float(z))
    return Sidecar(
        bad=frozenset(names[label] for label in raw.info["bads"]),
        positions=positions,
        mains_hz=raw.info["line_freq"],
    )
