"""BrainVision: a `.vhdr` header, `.vmrk` markers, and a file of samples that MNE decodes."""

from datetime import datetime
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import mne
import numpy as np

from ...model.errors import IctonetError
from ...model.recording import Recording
from ..reading import Request, check_limits, wall_clock
from ..watching import WatchedFile
from .finishing import finish
from .guards import LIBRARY_LOCK, reading
from .headers import data_file, decimal, named_file, read_sections, settings
from .mne_raw import RawStore
from .stores import StoredSource, whole_frames
from .timeline import Stamp, make_timeline

_SAMPLE_BYTES = {"INT_16": 2, "INT_32": 4, "IEEE_FLOAT_32": 4}
_STAMP_JITTER_S = 0.01


class _Marker(NamedTuple):
    kind: str
    text: str
    sample: int
    samples: int
    clock: datetime | None


def read(path: Path, _request: Request) -> Recording:
    with reading(path):
        sections = read_sections(path)
        common = settings(sections["common infos"])
        width, rate = int(common["numberofchannels"]), 1e6 / decimal(common["samplinginterval"])
        check_limits(path.name, channels=width, rate=rate)
        entries = settings(sections["channel infos"])
        fields = [_fields(entries[f"ch{row + 1}"], 4) for row in range(width)]
        gains = np.array([decimal(resolution or "1") for _, _, resolution, _ in fields])
        file = WatchedFile(data_file(path, common.get("datafile", ""), ".eeg"))
        warnings = _check_layout(path, sections, file.size, width)
        reopen = partial(_open, _plain_header(sections, file.path, width))
        with LIBRARY_LOCK:
            raw = reopen()
        count = int(raw.n_times)
        markers, unread = _markers(path, common.get("markerfile", ""))
        breaks = [marker for marker in markers if marker.kind == "New Segment"]
        start = next((marker.clock for marker in breaks if marker.sample <= 0), None)
        stamps = [_stamp(marker, start) for marker in breaks]
        timeline = make_timeline(path.name, rate, count, stamps, _STAMP_JITTER_S)
        if late := sum(marker.sample > count for marker in markers):
            warnings.append(f"{late} markers lie after the end of the signal and were left out.")
        return finish(
            path,
            "BrainVision",
            StoredSource(RawStore(raw, gains, reopen), timeline, [file]),
            [label for label, _, _, _ in fields],
            [unit or "µV" for _, _, _, unit in fields],
            scale=(gains.tolist(), common.get("dataorientation"), sections.get("binary infos")),
            clock=wall_clock(start) if start else None,
            annotations=[
                # A marker of one sample is a point in time.
                timeline.annotation(max(sample, 0), samples if samples > 1 else 0, text or kind)
                for kind, text, sample, samples, _ in markers
                if sample <= count and not (kind == "New Segment" and sample <= 0)
            ],
            warnings=[*warnings, *unread],
        )


def _fields(entry: str, count: int) -> list[str]:
    fields = [field.strip().replace("\\1", ",") for field in entry.split(",")]
    return (fields + [""] * count)[:count]


def _check_layout(path: Path, sections: dict[str, list[str]], size: int, width: int) -> list[str]:
    """Refuse what MNE would misread, and warn of a cut."""
    common, binary = settings(sections["common infos"]), settings(sections.get("binary infos", []))
    if common.get("datatype", "TIMEDOMAIN").upper() != "TIMEDOMAIN":
        raise IctonetError(f"{path.name} holds spectra, not a recording")
    if binary.get("usebigendianorder", "").upper() == "YES":
        raise IctonetError(f"{path.name} has big-endian samples, which cannot be read")
    if common.get("dataformat", "").upper() != "BINARY":
        return []
    declared = int(common.get("datapoints") or 0) or None
    frame_bytes = width * _SAMPLE_BYTES[binary["binaryformat"].upper()]
    count, warnings = whole_frames(size, frame_bytes, declared)
    if common.get("dataorientation", "").upper() == "VECTORIZED" and (
        warnings or count * frame_bytes != size
    ):
        raise IctonetError(f"{path.name} does not fit the size of its file of samples")
    return warnings


def _plain_header(sections: dict[str, list[str]], samples: Path, width: int) -> str:
    """Only the layout of the samples, under which MNE returns them unscaled.

    The real header would stop MNE at a repeated label, a decimal comma or a renamed companion.
    """
    common = settings(sections["common infos"])
    lines = [
        "Brain Vision Data Exchange Header File Version 1.0",
        "[Common Infos]",
        f"DataFile={samples}",
        "MarkerFile=",
        f"DataFormat={common['dataformat'].upper()}",
        f"DataOrientation={common.get('dataorientation', 'MULTIPLEXED').upper()}",
        f"NumberOfChannels={width}",
        "SamplingInterval=1000",
        "[Binary Infos]",
        *(line.upper() for line in sections.get("binary infos", [])),
        "[ASCII Infos]",
        *sections.get("ascii infos", []),
        "[Channel Infos]",
        *(f"Ch{number}={number},,1,V" for number in range(1, width + 1)),
    ]
    return "\n".join(lines)


def _open(header: str) -> Any:
    with TemporaryDirectory() as folder:
        path = Path(folder) / "plain.vhdr"
        path.write_text(header, encoding="utf-8")
        return mne.io.read_raw_brainvision(path, verbose="error")


def _markers(path: Path, name: str) -> tuple[list[_Marker], list[str]]:
    if not (source := named_file(path, name, ".vmrk")):
        lost = "The marker file is missing, and with it all annotations, gaps and clock times."
        return [], [lost] if name else []
    markers, lines = [], read_sections(source).get("marker infos", [])
    for line in lines:
        kind, text, position, size, _, stamp = _fields(line.partition("=")[2], 6)
        if position.isdecimal():
            samples = int(size) if size.isdecimal() else 0
            markers.append(_Marker(kind, text, int(position) - 1, samples, _moment(stamp)))
    unread = len(lines) - len(markers)
    return markers, [f"{unread} markers have no readable time and were left out."] if unread else []


def _moment(stamp: str) -> datetime | None:
    try:
        return datetime.strptime(stamp, "%Y%m%d%H%M%S%f")
    except ValueError:
        return None


def _stamp(marker: _Marker, start: datetime | None) -> Stamp:
    seconds = (marker.clock - start).total_seconds() if marker.clock and start else None
    return Stamp(max(marker.sample, 0), seconds)
