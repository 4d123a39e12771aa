"""MEF3: a folder with compressed files for each channel, which pymef decodes."""

import warnings
import weakref
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

import numpy as np

from ...model.arrays import Floats
from ...model.channels import natural_key
from ...model.clock import DAY
from ...model.errors import IctonetError
from ...model.events import Annotation, Span, joined
from ...model.recording import Recording, Sidecar
from ..labels import make_channels
from ..reading import Request, assemble, check_limits, digest, patient_identity, wall_clock
from ..text_files import decode_field
from ..watching import WatchedFile
from .guards import LIBRARY_LOCK, extra, reading
from .timeline import Stamp, Timeline, make_timeline

_EPOCH = datetime(1970, 1, 1)
_STAMP_JITTER_S = 0.005
_HEADER_BYTES = 1024
_METADATA_BYTES = 16384
_INDEX_ENTRY = np.dtype(
    {
        "names": ["address", "time", "first", "count", "size"],
        "formats": ["<i8", "<i8", "<i8", "<u4", "<u4"],
        "offsets": [0, 8, 16, 24, 28],
        "itemsize": 56,
    }
)


@dataclass(frozen=True)
class _Track:
    """Each channel has a clock, gaps and files of its own."""

    label: str
    unit: str
    gain: float
    start_us: int
    timeline: Timeline
    files: tuple[WatchedFile, ...]

    def spans(self, origin_us: int) -> list[Span]:
        lag = (self.start_us - origin_us) / 1e6
        return [Span(lag + start, lag + stop) for start, stop in self.timeline.segments]


class MefSource:
    def __init__(self, path: Path, tracks: Sequence[_Track]) -> None:
        self.path, self.tracks = path, tracks
        self.origin_us = min(track.start_us for track in tracks)
        self.segments = joined(span for track in tracks for span in track.spans(self.origin_us))
        self._session: Any = None

    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__ | {"_session": None}

    def read(self, segment: int, channels: Sequence[int], first: int, stop: int) -> Floats:
        values = np.full((len(channels), stop - first), np.nan)
        with reading(self.path), LIBRARY_LOCK:
            for row, channel in zip(values, channels, strict=True):
                self._fill(row, self.tracks[channel], self.segments[segment].start, first)
        return values

    def _fill(self, row: Floats, track: _Track, start: float, first: int) -> None:
        for file in track.files:
            file.check()
        if self._session is None:
            self._session = _open(self.path)
            weakref.finalize(self, self._session.close)
        lag = (track.start_us - self.origin_us) / 1e6 - start
        for piece in track.timeline.pieces:
            # Adding this to a stored position gives the place in the row.
            shift = round((lag + piece.time) * track.timeline.rate) - piece.first - first
            low, high = max(piece.first, -shift), min(piece.stop, len(row) - shift)
            if low < high:
                row[low + shift : high + shift] = self._decode(track.label, low, high) * track.gain

    def _decode(self, label: str, first: int, stop: int) -> Floats:
        # pymef only warns of a damaged block, and moves the later samples into its place.
        warnings.filterwarnings("error", category=RuntimeWarning, module="pymef")
        try:
            return np.asarray(self._session.read_ts_channels_sample(label, [first, stop]))
        except (RuntimeWarning, SystemError) as error:
            raise IctonetError(f"{self.path.name} has damaged samples of {label} here") from error


def read(path: Path, request: Request) -> Recording:
    with reading(path), LIBRARY_LOCK:
        session = _open(path)
        try:
            return _describe(path, session, request)
        finally:
            session.close()


def _open(path: Path) -> Any:
    pymef = extra("pymef.mef_session", path)
    if path.suffix != ".mefd":
        raise IctonetError(f"{path.name} is a MEF3 folder, whose name must end in .mefd to be read")
    _check_files(path)
    try:
        return pymef.MefSession(str(path), None)
    except RuntimeError as error:
        raise IctonetError(f"{path.name} is encrypted or damaged, and cannot be read") from error


def _check_files(path: Path) -> None:
    """The C library crashes, or returns nonsense, when a file is missing, cut or inconsistent."""
    for channel in path.glob("*.timd"):
        segments = list(channel.glob("*.segd"))
        if not segments or not all(map(_is_whole, segments)):
            raise IctonetError(
                f"{path.name} is incomplete: {channel.name} has missing or damaged files"
            )


def _is_whole(segment: Path) -> bool:
    metadata, index, data = (segment / f"{segment.stem}.t{end}" for end in ("met", "idx", "dat"))
    try:
        content = index.read_bytes()
        count = int.from_bytes(content[32:40], "little")
        blocks = np.frombuffer(content, _INDEX_ENTRY, count, _HEADER_BYTES)
        ends = blocks["address"] + blocks["size"]
        with metadata.open("rb") as file:
            types = file.read(12)[8:] + content[8:12]
        return bool(
            types == b"tmettidx"
            # Times that are stored relative to the recording's offset are negated.
            and (np.diff(np.abs(blocks["time"])) > 0).all()
            and metadata.stat().st_size >= _METADATA_BYTES
            and data.stat().st_size >= ends[-1]
            and np.array_equal(blocks["address"][1:], ends[:-1])
            and np.array_equal(np.diff(blocks["first"]), blocks["count"][:-1])
        )
    except (FileNotFoundError, IndexError, OverflowError, ValueError):
        return False


def _describe(path: Path, session: Any, request: Request) -> Recording:
    metadata = session.session_md["time_series_channels"]
    check_limits(path.name, channels=len(metadata))
    numbers = {
        label: int(about["section_2"]["acquisition_channel_number"][0])
        for label, about in metadata.items()
    }
    tracks = []
    for label in sorted(metadata, key=lambda label: (numbers[label], natural_key(label))):
        request.check()
        tracks.append(_track(path, session, label))
    source = MefSource(path.absolute(), tracks)
    channels, remarks = make_channels(
        [track.label for track in tracks],
        [track.timeline.rate for track in tracks],
        [track.unit for track in tracks],
    )
    first = metadata[tracks[0].label]
    subject = first["section_3"][0]
    zone_s = int(subject["GMT_offset"])
    if abs(zone_s) >= DAY:
        zone_s = 0
        remarks.append("The file gives no time zone, so clock times are UTC.")
    who = (decode_field(subject[key]) for key in ("subject_ID", "subject_name_1", "subject_name_2"))
    recording = assemble(
        path,
        "MEF3",
        source,
        channels,
        source.segments,
        content=digest([(track.gain, [file.content for file in track.files]) for track in tracks]),
        clock=wall_clock(_EPOCH + timedelta(seconds=zone_s, microseconds=source.origin_us)),
        annotations=set(_records(session, source.origin_us)),
        identity=patient_identity(*who),
        warnings=dict.fromkeys(remarks + [w for track in tracks for w in track.timeline.warnings]),
    )
    mains = float(first["section_2"]["AC_line_frequency"][0])
    return replace(recording, sidecar=Sidecar(mains_hz=mains if mains in (50, 60) else None))


def _track(path: Path, session: Any, label: str) -> _Track:
    about = session.session_md["time_series_channels"][label]["section_2"][0]
    _, counts, _, times_us = session.get_channel_toc(label)
    firsts, seconds = np.cumsum(counts) - counts, (times_us - times_us[0]) / 1e6
    stamps = map(Stamp, firsts.tolist(), seconds.tolist())
    rate = float(about["sampling_frequency"])
    return _Track(
        label,
        decode_field(about["units_description"]),
        float(about["units_conversion_factor"]) or 1.0,
        int(times_us[0]),
        make_timeline(path.name, rate, int(counts.sum()), stamps, _STAMP_JITTER_S),
        tuple(map(WatchedFile, sorted((path / f"{label}.timd").glob("*.segd/*.tdat")))),
    )


def _records(session: Any, origin_us: int) -> Iterator[Annotation]:
    """Notes and seizures, which may be kept with the session, a channel or a segment."""
    places: list[tuple[Any, tuple[Any, ...]]] = [(session.session_md, ())]
    for label, about in session.session_md["time_series_channels"].items():
        places.append((about, (label,)))
        places += [(part, (label, int(name[-6:]))) for name, part in about["segments"].items()]
    for about, address in places:
        for record in session.read_records(*address) if "records_info" in about else ():
            if record["type"] == "Seiz":
                onset_us, end_us = record["earliest_onset"], record["latest_offset"]
                length_us, text = int(end_us) - int(onset_us), "Seizure"
            else:
                onset_us, length_us = record["time"], int(record.get("duration", 0))
                text = record.get("text") or record["type"]
            yield Annotation((int(onset_us) - origin_us) / 1e6, max(length_us, 0) / 1e6, str(text))
