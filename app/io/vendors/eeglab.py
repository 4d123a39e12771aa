"""EEGLAB: a MATLAB `.set` file, with the samples inside it or in a `.fdt` file."""

import math
import shutil
from dataclasses import replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import mne
import numpy as np
from pymatreader import read_mat

from ...model.errors import IctonetError
from ...model.recording import Recording
from ..formats import NotARecording
from ..reading import Request, companion, patient_identity, with_annotations
from .guards import LIBRARY_LOCK, reading
from .mne_raw import adapt
from .stores import whole_frames
from .timeline import Stamp, make_timeline


def read(path: Path, _request: Request) -> Recording:
    with reading(path), LIBRARY_LOCK:
        fields = read_mat(path, variable_names=["EEG", "srate", "trials", "event", "subject"])
        fields = fields.get("EEG", fields)
        if not isinstance(fields, dict) or "srate" not in fields:
            raise NotARecording(f"{path.name} is a MATLAB file, but not an EEGLAB recording")
        if fields.get("trials", 1) > 1:
            raise IctonetError(f"{path.name} holds epochs: open the continuous recording")
        reopen = partial(_open, path.absolute())
        raw = reopen()
        count, warnings = int(raw.n_times), list[str]()
        if (samples := Path(raw.filenames[0])).suffix.lower() == ".fdt":
            count, warnings = whole_frames(samples.stat().st_size, 4 * len(raw.ch_names), count)
        events, rate = _events(fields.get("event")), float(raw.info["sfreq"])
        timeline = make_timeline(path.name, rate, count, _stamps(events, rate))
        recording = adapt(raw, path, "EEGLAB", reopen, timeline)
    subject = fields.get("subject")
    recording = replace(
        recording,
        identity=patient_identity(subject if isinstance(subject, str) else ""),
        warnings=(*recording.warnings, *warnings),
    )
    notes = [
        timeline.annotation(at, 0 if text == "boundary" else n, text) for at, n, text in events
    ]
    return with_annotations(recording, notes)


def _open(path: Path) -> Any:
    samples = companion(path, ".fdt")
    if samples is None or path.with_suffix(".fdt").exists():
        # MNE can put off reading embedded samples only under the usual extension.
        at_once = samples is None and path.suffix != ".set"
        return mne.io.read_raw_eeglab(path, preload=at_once, verbose="error")
    # MNE would miss a companion in another letter case, so it opens a copy beside a stand-in.
    with TemporaryDirectory() as folder:
        copy = Path(shutil.copyfile(path, Path(folder) / "copy.set"))
        copy.with_suffix(".fdt").touch()
        raw = mne.io.read_raw_eeglab(copy, verbose="error")
    raw.filenames = [samples]
    return raw


def _events(table: Any) -> list[tuple[float, float, str]]:
    """Position and length in stored samples, and text. MNE would crop the lengths."""
    if not isinstance(table, dict) or "latency" not in table:
        return []
    if not isinstance(table["latency"], list):
        table = {key: [value] for key, value in table.items()}
    lengths = table.get("duration", [math.nan] * len(table["latency"]))
    return [
        (
            _scalar(latency) - 1,
            _scalar(length),
            f"{kind:g}" if isinstance(kind, float) else str(kind),
        )
        for latency, length, kind in zip(table["latency"], lengths, table["type"], strict=True)
        if math.isfinite(_scalar(latency))
    ]


def _scalar(value: Any) -> float:
    return float(value) if value is not None and np.size(value) == 1 else math.nan


def _stamps(events: list[tuple[float, float, str]], rate: float) -> list[Stamp]:
    """A boundary lies between two samples, and its length is the number cut out there."""
    stamps, removed = [Stamp(0, 0.0)], 0.0
    for position, length, text in sorted(events):
        if text == "boundary" and (sample := math.ceil(position)) > 0:
            if length > 0:
                removed += length
            else:
                stamps.append(Stamp(sample, None))
            stamps.append(Stamp(sample, (sample + removed) / rate))
    return stamps
