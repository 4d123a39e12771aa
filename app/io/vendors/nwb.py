"""Neurodata Without Borders: the largest `ElectricalSeries` of a file that pynwb reads."""

import warnings
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import timedelta
from pathlib import Path
from typing import Any

import numpy as np

from ...model.arrays import Floats
from ...model.events import Annotation
from ...model.recording import Recording
from ..formats import NotARecording
from ..reading import Request, check_limits, patient_identity, wall_clock
from ..watching import WatchedFile
from .finishing import finish
from .guards import extra, reading
from .stores import StoredSource
from .timeline import Stamp, Timeline, make_timeline

_LABEL_COLUMNS = ("label", "channel_name", "name", "origChannelName")
_TEXT_COLUMNS = ("label", "labels", "tags", "annotation", "trial_type")
_TIMES_AT_ONCE = 2**22


@dataclass(frozen=True, eq=False)
class _Dataset:
    """Samples x channels in an HDF5 file, which is open only while it is read."""

    path: Path
    name: str
    gains: Floats
    offset: float

    def read(self, channels: Sequence[int], first: int, stop: int) -> Floats:
        rows = list(channels)
        low, high = min(rows), max(rows) + 1
        with extra("h5py", self.path).File(self.path, "r") as file:
            data = file[self.name]
            stored = data[first:stop, low:high] if data.ndim == 2 else data[first:stop][:, None]
        values = np.ascontiguousarray(stored.T[np.subtract(rows, low)], dtype=np.float64)
        return values * self.gains[rows, None] + self.offset


def read(path: Path, request: Request) -> Recording:
    with reading(path):
        pynwb = extra("pynwb", path)
        with extra("h5py", path).File(path, "r") as file:
            if "nwb_version" not in file.attrs:
                raise NotARecording(f"{path.name} is an HDF5 file, but not an NWB 2 recording")
        # pynwb warns of every departure from the newest schema, none of which matters here.
        with warnings.catch_warnings(action="ignore"), pynwb.NWBHDF5IO(str(path), "r") as io:
            return _describe(path, io.read(), pynwb, request)


def _describe(path: Path, nwb: Any, pynwb: Any, request: Request) -> Recording:
    candidates = [
        item
        for item in nwb.objects.values()
        if isinstance(item, pynwb.ecephys.ElectricalSeries)
        and not isinstance(item, pynwb.ecephys.SpikeEventSeries)
        and item.data.ndim <= 2
    ]
    if not candidates:
        raise NotARecording(f"{path.name} holds no continuous electrical signal")
    series = max(candidates, key=lambda item: (item.name in nwb.acquisition, item.data.size))
    labels = _labels(series.electrodes)
    check_limits(path.name, channels=len(labels))
    if series.data.size != len(series.data) * len(labels):
        raise ValueError("the series is not samples x electrodes")
    scales = (
        np.ones(len(labels)) if series.channel_conversion is None else series.channel_conversion
    )
    gains = 1e6 * float(series.conversion) * np.asarray(scales[:], dtype=np.float64)
    file = WatchedFile(Path(series.data.file.filename))
    store = _Dataset(file.path, series.data.name, gains, 1e6 * float(series.offset))
    origin, timeline = _timeline(path, series, request)
    others = f"Of {len(candidates)} signals in the file, only '{series.name}' is shown."
    return finish(
        path,
        "NWB",
        StoredSource(store, timeline, [file]),
        labels,
        ["µV"] * len(labels),
        scale=(gains.tolist(), store.offset),
        clock=wall_clock(nwb.timestamps_reference_time + timedelta(seconds=origin)),
        annotations=[
            Annotation(float(start) - origin, float(np.fmax(stop - start, 0)), text)
            for start, stop, text in _events(nwb, pynwb)
        ],
        identity=patient_identity(getattr(nwb.subject, "subject_id", None) or ""),
        warnings=[others] if len(candidates) > 1 else [],
    )


def _labels(region: Any) -> list[str]:
    """NWB has no required label; without one, contacts are counted within their group."""
    table, rows = region.table, region.data[:]
    if column := next((name for name in _LABEL_COLUMNS if name in table.colnames), None):
        labels = [_text(label) for label in table[column][:]]
    else:
        labels, counts = [], Counter[str]()
        for group in table["group"][:]:
            counts[group.name] += 1
            space = " " if group.name[-1].isdigit() else ""
            labels.append(f"{group.name}{space}{counts[group.name]}")
    return [labels[row] for row in rows]


def _text(value: Any) -> str:
    if isinstance(value, list | np.ndarray):
        return ", ".join(map(_text, value))
    return value.decode(errors="replace") if isinstance(value, bytes) else str(value)


def _timeline(path: Path, series: Any, request: Request) -> tuple[float, Timeline]:
    """The session time of the first sample, and the gaps, which only timestamps can show."""
    count = len(series.data)
    if series.timestamps is None:
        return float(series.starting_time), make_timeline(path.name, float(series.rate), count)
    times = series.timestamps
    usual = float(np.median(np.diff(times[:10_000])))
    stamps, steady_s, steady_steps = [Stamp(0, float(times[0]))], 0.0, 0
    for first in range(0, count - 1, _TIMES_AT_ONCE):
        request.check()
        part = np.asarray(times[first : first + _TIMES_AT_ONCE + 1], dtype=np.float64)
        steps = np.diff(part)
        steady = np.abs(steps - usual) < 0.75 * usual
        steady_s += float(steps[steady].sum())
        steady_steps += int(steady.sum())
        stamps += [Stamp(first + int(at), float(part[at])) for at in np.flatnonzero(~steady) + 1]
    rate = float(f"{steady_steps / steady_s:.10g}")
    return float(times[0]), make_timeline(path.name, rate, count, stamps)


def _events(nwb: Any, pynwb: Any) -> Iterator[tuple[float, float, str]]:
    for item in nwb.objects.values():
        if isinstance(item, pynwb.misc.AnnotationSeries):
            for time, text in zip(item.get_timestamps()[:], item.data[:], strict=True):
                yield time, time, _text(text)
        elif isinstance(item, pynwb.epoch.TimeIntervals):
            column = next((name for name in _TEXT_COLUMNS if name in item.colnames), None)
            texts = item[column][:] if column else [item.name] * len(item)
            starts, stops = item["start_time"][:], item["stop_time"][:]
            yield from zip(starts, stops, map(_text, texts), strict=True)
