"""Nihon Kohden: samples in `.EEG`, labels in `.21E`, events in `.LOG`, the patient in `.PNT`.

The maker publishes no layout. The addresses are those that MNE and Brainstorm use.
"""

import struct
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import BinaryIO, NamedTuple

import numpy as np

from ...model.errors import IctonetError
from ...model.events import Annotation
from ...model.recording import Recording
from ..reading import (
    CLOCK_RESOLUTION_S,
    Request,
    check_limits,
    companion,
    patient_identity,
    wall_clock,
)
from ..text_files import decode_field
from ..watching import WatchedFile
from .finishing import finish
from .guards import reading
from .headers import read_sections, settings
from .stores import Block, Interleaved, StoredSource, whole_frames
from .timeline import Stamp, Timeline, make_timeline

_DIRECTORY = 0x91
_EXTENSION = 0x3EE
_ENTRY_BYTES = 20
_INPUT_BYTES = 10
_EVENT_BYTES = 45
_FINE_LOG = 22
"""The log block that continues the first: each event's fraction of a second and further text."""
_ZERO = 32768
_DC_INPUTS = {*range(42, 74), 76, 77}
_FULL_SCALE = {"µV": 3200.0, "mV": 12002.9}


class _Waveform(NamedTuple):
    start: datetime
    rate: int
    inputs: tuple[int, ...]
    address: int
    frames: int | None
    """None where the samples run to the end of the file."""


def read(path: Path, _request: Request) -> Recording:
    with reading(path):
        file = WatchedFile(path)
        waveforms, warnings = _waveforms(path)
        start, rate, inputs, _, _ = waveforms[0]
        if any((other.rate, other.inputs) != (rate, inputs) for other in waveforms):
            raise IctonetError(f"{path.name} changes its channels or rate: export it as EDF+")
        check_limits(path.name, channels=len(inputs), rate=rate)
        width = len(inputs) + 1  # Each frame ends with the state of the marker buttons.
        blocks, stamps, count = [], [], 0
        for waveform in waveforms:
            frames, cut = whole_frames(file.size - waveform.address, 2 * width, waveform.frames)
            blocks.append(Block(waveform.address, frames))
            stamps.append(Stamp(count, (waveform.start - start).total_seconds()))
            warnings += cut
            count += frames
        units = ["mV" if number in _DC_INPUTS else "µV" for number in inputs]
        gains = np.array([_FULL_SCALE[unit] / _ZERO for unit in units])
        store = Interleaved(file.path, "<u2", width, blocks, gains, -_ZERO * gains)
        timeline = make_timeline(path.name, rate, count, stamps, CLOCK_RESOLUTION_S)
        labels, unlabelled = _labels(path, inputs)
        annotations, unlogged = _events(path, timeline)
        return finish(
            path,
            "Nihon Kohden",
            StoredSource(store, timeline, [file]),
            labels,
            units,
            clock=wall_clock(start),
            annotations=annotations,
            identity=_identity(path),
            warnings=[*unlabelled, *unlogged, *warnings],
        )


def _bytes(file: BinaryIO, address: int, count: int) -> bytes:
    file.seek(address)
    return file.read(count)


def _number(file: BinaryIO, address: int, form: str) -> int:
    return int(struct.unpack(f"<{form}", _bytes(file, address, struct.calcsize(form)))[0])


def _addresses(file: BinaryIO, directory: int) -> list[int]:
    """A directory is a count, then an entry for each block, which starts with its address."""
    entries = range(_number(file, directory, "B"))
    return [_number(file, directory + 1 + _ENTRY_BYTES * entry, "I") for entry in entries]


def _inputs(file: BinaryIO, address: int, count: int, form: str) -> tuple[int, ...]:
    return tuple(_number(file, address + _INPUT_BYTES * row, form) for row in range(count))


def _waveforms(path: Path) -> tuple[list[_Waveform], list[str]]:
    waveforms, warnings = [], []
    with path.open("rb") as file:
        try:
            for control in _addresses(file, _DIRECTORY):
                for address in _addresses(file, control + 17):
                    waveforms.append(_waveform(file, address))
        except (struct.error, ValueError):
            warnings.append("The file is cut short or damaged: its last blocks are missing.")
        if not waveforms:
            raise IctonetError(f"{path.name} holds no readable block of samples")
        extension = _number(file, _EXTENSION, "I")
        if not (_bytes(file, 0, 8) == b"EEG-1200" and extension):
            return waveforms, warnings
        if len(waveforms) > 1:
            raise IctonetError(f"{path.name} is an EEG-1200 file with pauses: export it as EDF+")
        # These systems keep their real samples in a further block, with room for more inputs.
        block = _number(file, _number(file, extension + 18, "I") + 20, "I")
        inputs = _inputs(file, block + 72, _number(file, block + 68, "H"), "H")
    address = block + 72 + _INPUT_BYTES * len(inputs)
    warnings.append("EEG-1200 files are untested: compare this one with the maker's viewer.")
    return [waveforms[0]._replace(inputs=inputs, address=address, frames=None)], warnings


def _waveform(file: BinaryIO, address: int) -> _Waveform:
    start = datetime.strptime(_bytes(file, address + 20, 6).hex(), "%y%m%d%H%M%S")
    rate = _number(file, address + 26, "H") & 0x3FFF
    tenths = _number(file, address + 28, "I")
    inputs = _inputs(file, address + 39, _number(file, address + 38, "B"), "B")
    samples = address + 39 + _INPUT_BYTES * len(inputs)
    return _Waveform(start, rate, inputs, samples, tenths * rate // 10)


def _labels(path: Path, inputs: tuple[int, ...]) -> tuple[list[str], list[str]]:
    """Hospitals rewire the inputs, so the maker's default labels could name the wrong side."""
    source = companion(path, ".21E")
    sections = read_sections(source) if source else {}
    names = settings(sections.get("electrode", []) + sections.get("reference", []))
    labels = [names.get(f"{number:04d}") or f"Input{number + 1}" for number in inputs]
    if names:
        return labels, []
    return labels, [
        "THE CHANNELS' NAMES AND SIDES ARE UNKNOWN, because the .21E file that holds them is "
        "missing or empty: channels are numbered by amplifier input."
    ]


def _events(path: Path, timeline: Timeline) -> tuple[list[Annotation], list[str]]:
    if not (log := companion(path, ".LOG")):
        return [], ["The .LOG file is missing, and with it all annotations and seizure markers."]
    annotations = []
    with log.open("rb") as file:
        try:
            for seconds, text in _log_entries(file):
                annotations.append(timeline.annotation(seconds * timeline.rate, 0, text))
        except (struct.error, ValueError):
            return annotations, ["The .LOG file is damaged, so later annotations are missing."]
    return annotations, []


def _log_entries(file: BinaryIO) -> Iterator[tuple[float, str]]:
    """Seconds of stored signal, and text."""
    blocks = _number(file, _DIRECTORY, "B")
    for block in range(blocks):
        events, details = _log_block(file, block), []
        if blocks < _FINE_LOG:
            with suppress(struct.error):
                details = _log_block(file, _FINE_LOG + block)
        if len(details) != len(events):
            details = [b""] * len(events)
        for event, detail in zip(events, details, strict=True):
            seconds = 3600 * int(event[20:22]) + 60 * int(event[22:24]) + int(event[24:26])
            micro = int(detail[24:30]) if detail[24:30].isdigit() else 0
            yield seconds + micro / 1e6, decode_field(event[:20] + detail[:20])


def _log_block(file: BinaryIO, block: int) -> list[bytes]:
    address = _number(file, _DIRECTORY + 1 + _ENTRY_BYTES * block, "I")
    rows = range(_number(file, address + 18, "B") if address else 0)
    return [_bytes(file, address + 20 + _EVENT_BYTES * row, _EVENT_BYTES) for row in rows]


def _identity(path: Path) -> str:
    if not (patient := companion(path, ".PNT")):
        return ""
    with patient.open("rb") as file:
        name, birth = _bytes(file, 1582, 20), _bytes(file, 1632, 10)
    return patient_identity(decode_field(name), decode_field(birth))
