"""Streaming a simulated recording to an EDF+ file (Kemp and Olivan 2003)."""

import shutil
from collections.abc import Callable
from pathlib import Path

import numpy as np

from ...model.arrays import Floats
from ...model.errors import IctonetError
from ..atomic import cannot_write, replacing
from .scenario import CLOCK, ECG, Scenario
from .sidecars import EQUIPMENT, sidecar_paths, write_sidecars
from .signals import blocks

_STEPS_PER_MICROVOLT = 10
_ANNOTATION_BYTES = 48


def write_simulation(
    path: Path,
    scenario: Scenario,
    progress: Callable[[float], object] | None = None,
    *,
    marked: bool = False,
) -> None:
    """Write the recording and its sidecars. Only an earlier simulation is ever replaced.

    `progress` is given the share that is done; if it raises, nothing is left behind.
    With `marked`, the sidecars give the source as the SOZ, and a resection.
    """
    records = int(sum(segment.duration for segment in scenario.segments))
    record_bytes = 2 * (scenario.contacts + 1) * scenario.rate + _ANNOTATION_BYTES
    _check_target(path, records * record_bytes)
    markers = {
        int(time): f"+{time:.2f}\x14{text}\x14\0"
        for event in scenario.events
        for time, text in zip(event.span, ("EEG onset", "EEG end"), strict=True)
    }
    with replacing(path) as temporary:
        with temporary.open("wb") as file:
            file.write(_header(scenario, records))
            done = 0
            for start, block in blocks(scenario):
                done += file.write(_records(start, block, scenario.rate, markers))
                if progress:
                    progress(done / (records * record_bytes))
        # The recording takes its name last, so that it is never seen without its sidecars.
        write_sidecars(path, scenario, marked=marked)


def _check_target(path: Path, size: int) -> None:
    try:
        if path.is_dir():
            raise IctonetError(f"{path} is a folder: give the name of an EDF file to write")
        sidecars = sidecar_paths(path)
        foreign = [] if _is_ours(sidecars[0]) else [other for other in sidecars if other.exists()]
        if path.exists() and not _is_ours(path):
            foreign.insert(0, path)
        if foreign:
            raise IctonetError(
                f"{foreign[0]} exists and is not from an Ictonet simulation: choose another name"
            )
        path.parent.mkdir(parents=True, exist_ok=True)
        free = shutil.disk_usage(path.parent).free
    except OSError as error:
        raise cannot_write(path, error) from error
    if size > free:
        raise IctonetError(f"{path} needs {size / 1e9:,.2f} GB, and {free / 1e9:,.2f} GB is free")


def _is_ours(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return EQUIPMENT.encode() in file.read(256)


def _header(scenario: Scenario, records: int) -> bytes:
    labels = (*scenario.names, ECG)

    def per_signal(
        width: int, signal: object, annotations: object = ""
    ) -> list[tuple[object, int]]:
        return [(signal, width)] * len(labels) + [(annotations, width)]

    fields = [
        (0, 8),
        ("X X X Simulated_patient", 80),
        (f"Startdate X X X {EQUIPMENT}", 80),
        (f"{CLOCK.start:%d.%m.%y%H.%M.%S}", 16),
        (256 * (len(labels) + 2), 8),
        ("EDF+C" if len(scenario.segments) == 1 else "EDF+D", 44),
        (records, 8),
        (1, 8),
        (len(labels) + 1, 4),
        *((label, 16) for label in (*labels, "EDF Annotations")),
        *per_signal(80, "simulated"),
        *per_signal(8, "uV"),
        *per_signal(8, -32768 / _STEPS_PER_MICROVOLT, -1),
        *per_signal(8, 32767 / _STEPS_PER_MICROVOLT, 1),
        *per_signal(8, -32768, -32768),
        *per_signal(8, 32767, 32767),
        *per_signal(80, ""),
        *per_signal(8, scenario.rate, _ANNOTATION_BYTES // 2),
        *per_signal(32, ""),
    ]
    return "".join(str(value).ljust(width) for value, width in fields).encode("ascii")


def _records(start: int, block: Floats, rate: int, markers: dict[int, str]) -> memoryview:
    """One for each second. The block is used up."""
    block *= _STEPS_PER_MICROVOLT
    np.clip(np.rint(block, out=block), -32768, 32767, out=block)
    records = np.empty(
        block.shape[1] // rate,
        [("signals", "<i2", (len(block), rate)), ("annotations", f"S{_ANNOTATION_BYTES}")],
    )
    records["signals"] = block.reshape(len(block), -1, rate).swapaxes(0, 1)
    seconds = range(start, start + len(records))
    records["annotations"] = [f"+{s}\x14\x14\0{markers.get(s, '')}".encode() for s in seconds]
    return records.view(np.uint8).data
