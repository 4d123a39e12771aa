"""Persyst: a `.lay` text that describes a `.dat` file of interleaved samples."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np

from ...model.clock import DAY, Clock
from ...model.errors import IctonetError
from ...model.events import Annotation
from ...model.recording import Recording
from ..reading import Request, check_limits, patient_identity, wall_clock
from ..watching import WatchedFile
from .finishing import finish
from .guards import reading
from .headers import data_file, decimal, read_sections, settings
from .stores import Block, Interleaved, StoredSource, whole_frames
from .timeline import Stamp, Timeline, make_timeline

_SAMPLE_TYPES = {"0": "<i2", "7": "<i4"}
_DATE_FORMS = ("%Y.%m.%d", "%Y/%m/%d", "%Y-%m-%d", "%m/%d/%Y", "%m/%d/%y", "%d-%m-%Y")
_STAMP_JITTER_S = 0.05


def read(path: Path, _request: Request) -> Recording:
    with reading(path):
        sections = read_sections(path)
        info, patient = settings(sections["fileinfo"]), settings(sections.get("patient", []))
        if info.get("filetype", "interleaved").casefold() != "interleaved":
            raise IctonetError(
                f"{path.name} only points to a recording of type {info['filetype']}: open that"
            )
        width, rate = int(info["waveformcount"]), decimal(info["samplingrate"])
        check_limits(path.name, channels=width, rate=rate)
        file = WatchedFile(data_file(path, info.get("file", ""), ".dat"))
        dtype, address = _SAMPLE_TYPES[info["datatype"]], int(info.get("headerlength") or 0)
        count, warnings = whole_frames(file.size - address, width * np.dtype(dtype).itemsize)
        gain = decimal(info["calibration"])
        store = Interleaved(
            file.path, dtype, width, [Block(address, count)], np.full(width, gain), np.zeros(width)
        )
        stamps = list(_stamps(sections.get("sampletimes", [])))
        timeline = make_timeline(path.name, rate, count, stamps, _STAMP_JITTER_S)
        comments = sections.get("comments", [])
        annotations = list(_comments(comments, timeline))
        if lost := len(comments) - len(annotations):
            warnings.append(f"{lost} of the comments have no readable time and were left out.")
        who = ("id", "first", "last", "fullname", "birthdate")
        return finish(
            path,
            "Persyst",
            StoredSource(store, timeline, [file]),
            _labels(sections.get("channelmap", []), width),
            ["µV"] * width,
            scale=(gain, dtype, address),
            clock=_clock(patient, stamps),
            annotations=annotations,
            identity=patient_identity(*(patient.get(key, "") for key in who)),
            warnings=warnings,
        )


def _labels(lines: list[str], width: int) -> list[str]:
    """Each line gives its channel's place, which need not be the line's own."""
    places = {int(place): label for label, _, place in (line.rpartition("=") for line in lines)}
    return [places.get(place, "") for place in range(1, width + 1)]


def _stamps(lines: list[str]) -> Iterator[Stamp]:
    """Seconds since midnight, which some writers start again each day."""
    previous = days = 0.0
    for sample, seconds in settings(lines).items():
        time = decimal(seconds)
        days += previous - time > DAY / 2
        previous = time
        yield Stamp(int(sample), time + days * DAY)


def _comments(lines: list[str], timeline: Timeline) -> Iterator[Annotation]:
    """Their seconds count stored samples."""
    for line in lines:
        with suppress(ValueError):
            onset, duration, _, _, text = line.split(",", 4)
            sample, samples = float(onset) * timeline.rate, float(duration) * timeline.rate
            yield timeline.annotation(sample, samples, text)


def _clock(patient: dict[str, str], stamps: list[Stamp]) -> Clock | None:
    try:
        time = datetime.strptime(patient.get("testtime", "").partition(".")[0], "%H:%M:%S")
    except ValueError:
        return None
    for form in _DATE_FORMS:
        with suppress(ValueError):
            time = datetime.combine(
                datetime.strptime(patient.get("testdate", ""), form), time.time()
            )
            break
    clock = wall_clock(time)
    # The first stamp is more exact, unless it counts from the start and not from midnight.
    if stamps and stamps[0].sample == 0 and stamps[0].time:
        return wall_clock(time + timedelta(seconds=stamps[0].time - clock.since_midnight))
    return clock
