"""An EDF or BDF file as a recording."""

from dataclasses import replace
from datetime import timedelta
from pathlib import Path

from ...model.clock import DAY, Clock
from ...model.recording import Recording
from ..labels import listing, make_channels
from ..reading import Request, assemble, check_limits
from .annotations import scan
from .records import EdfFile
from .source import EdfSource
from .timing import is_short, read_timing

_LARGEST_ORIGIN_S = 3650 * DAY


def read(path: Path, request: Request) -> Recording:
    file = EdfFile(path)
    header, signals = file.header, file.header.waveforms
    check_limits(
        path.name,
        channels=len(signals),
        rate=float(max(signal.samples for signal in signals) / header.record_seconds),
        seconds=float(header.records * header.record_seconds),
    )
    scanned = request.scan or is_short(header) or not header.annotation_signals
    with file.open() as records:
        timing = read_timing(records, request)
        check_limits(path.name, seconds=timing.segments[-1].stop)
        annotations, from_scan = scan(records, timing, request) if scanned else ([], [])
    channels, from_labels = make_channels(
        [signal.label for signal in signals],
        [float(signal.samples / timing.record_seconds) for signal in signals],
        [signal.unit if signal.scale else "" for signal in signals],
    )
    warnings = [*header.warnings, *timing.warnings, *from_scan, *from_labels]
    if unscaled := [
        c.name for c, signal in zip(channels, signals, strict=True) if not signal.scale
    ]:
        warnings.append(
            f"The header gives no usable scale for {listing(unscaled)}: shown as stored."
        )
    if overflowing := [signal.label for signal in signals if signal.scale and signal.overflows]:
        warnings.append(
            f"The digital range of {listing(overflowing)} does not fit the format's samples, "
            "so amplitudes may be wrong."
        )
    if empty := [signal.label for signal in header.signals if not signal.samples]:
        warnings.append(f"Channels without samples are left out: {listing(empty)}.")
    recording = assemble(
        path,
        header.format,
        EdfSource(file, timing.records),
        channels,
        timing.segments,
        content=file.watched.content,
        clock=_at_first_record(header.clock, timing.origin),
        annotations=annotations,
        identity=header.identity,
        warnings=warnings,
    )
    return replace(recording, scanned=scanned, simulated=header.simulated)


def _at_first_record(clock: Clock | None, origin: float) -> Clock | None:
    if clock is None or abs(origin) > _LARGEST_ORIGIN_S:
        return None
    return replace(clock, start=clock.start + timedelta(seconds=origin))
