"""The files of a hospital stay as one recording."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from ..model.clock import format_duration
from ..model.events import Span
from ..model.recording import Recording, Sidecar
from .labels import listing
from .reading import assemble, check_limits, digest
from .stay_channels import StayChannels
from .stay_clocks import file_name, schedule
from .stay_events import with_events
from .stay_patients import DifferentPatients, check_patients
from .stay_source import Piece, StaySource

__all__ = ["DifferentPatients", "join"]


@dataclass(frozen=True)
class _Stretch:
    """A file's segment on the stay's timeline."""

    part: Recording
    segment: int
    whole: Span
    start: float
    """Later than `whole.start` where an earlier file covers the beginning."""


def join(parts: list[Recording], *, different_patients: bool = False) -> Recording:
    """One timeline by the files' clocks. Where files overlap, the one that began first is used."""
    if len(parts) == 1:
        return parts[0]
    warnings = check_patients(parts, allowed=different_patients)
    plan = schedule(_without_copies(parts, warnings))
    check_limits("the stay", seconds=max(start + part.duration for start, part in plan.starts))
    runs = _lay_out(plan.starts)
    shown = {stretch.part for run in runs for stretch in run}
    used = [part for _, part in plan.starts if part in shown]
    merged = StayChannels(used)
    warnings += [*plan.warnings, *_overlaps(plan.starts, runs), *merged.warnings]
    stay = assemble(
        None,
        ", ".join(dict.fromkeys(part.format for part in used)),
        StaySource(
            tuple(channel.rate for channel in merged.channels),
            tuple(tuple(_piece(stretch, run[0].start, merged) for stretch in run) for run in runs),
        ),
        merged.channels,
        [Span(run[0].start, run[-1].whole.stop) for run in runs],
        content=digest([(s.part.fingerprint, round(s.start, 6)) for run in runs for s in run]),
        clock=plan.clock,
        identity=used[0].identity,
        warnings=[*warnings, *_own_warnings(used)],
    )
    return replace(
        with_events(stay, plan.starts),
        paths=tuple(path for part in used for path in part.paths),
        scanned=all(part.scanned for _, part in plan.starts),
        sidecar=_sidecar(used, merged),
        simulated=any(part.simulated for part in used),
    )


def _without_copies(parts: list[Recording], warnings: list[str]) -> list[Recording]:
    originals: dict[object, Recording] = {}
    copies = [
        file_name(part)
        for part in parts
        if originals.setdefault((part.fingerprint, part.clock, part.annotations), part) is not part
    ]
    if copies:
        warnings.append(f"Left out as copies of other files: {listing(copies)}.")
    return list(originals.values())


def _lay_out(starts: list[tuple[float, Recording]]) -> list[list[_Stretch]]:
    """The stretches of each of the stay's segments."""
    stretches = [
        _Stretch(part, index, Span(offset + own.start, offset + own.stop), offset + own.start)
        for offset, part in starts
        for index, own in enumerate(part.segments)
    ]
    first, *rest = sorted(stretches, key=lambda stretch: stretch.start)
    runs = [[first]]
    for stretch in rest:
        reached, tolerance = runs[-1][-1].whole.stop, _tolerance(stretch.part)
        if abs(stretch.start - reached) <= tolerance:
            whole = Span(reached, reached + stretch.whole.duration)
            runs[-1].append(replace(stretch, whole=whole, start=reached))
        elif stretch.start > reached:
            runs.append([stretch])
        elif stretch.whole.stop > reached + tolerance:
            runs[-1].append(replace(stretch, start=reached))
    return runs


def _tolerance(part: Recording) -> float:
    """Half a sample, or the millisecond to which start times are often rounded."""
    return max(0.5 / part.rate, 1e-3)


def _piece(stretch: _Stretch, origin: float, merged: StayChannels) -> Piece:
    whole = Span(stretch.whole.start - origin, stretch.whole.stop - origin)
    part = stretch.part
    return Piece(part.source, merged.wires[part], stretch.segment, whole, stretch.start - origin)


def _overlaps(starts: list[tuple[float, Recording]], runs: list[list[_Stretch]]) -> list[str]:
    shown = {part: 0.0 for _, part in starts}
    for run in runs:
        for stretch in run:
            shown[stretch.part] += stretch.whole.stop - stretch.start
    hidden = {part: sum(s.duration for s in part.segments) - shown[part] for part in shown}
    found = {
        "Where files overlap, the earlier one is shown. Hidden of the later: {}.": [
            f"{format_duration(seconds)} of {file_name(part)}"
            for part, seconds in hidden.items()
            if shown[part] and seconds > _tolerance(part)
        ],
        "Other files overlap all of {}, from which only annotations are taken.": [
            file_name(part) for part in shown if not shown[part]
        ],
    }
    return [text.format(listing(items)) for text, items in found.items() if items]


def _own_warnings(parts: list[Recording]) -> list[str]:
    files: dict[str, list[str]] = {}
    for part in parts:
        for warning in part.warnings:
            files.setdefault(warning, []).append(file_name(part))
    return [
        warning if len(names) == len(parts) else f"{listing(names)}: {warning}"
        for warning, names in files.items()
    ]


def _sidecar(parts: list[Recording], merged: StayChannels) -> Sidecar:
    """What any file's sidecars say. Where they disagree, the earliest file is believed."""
    joined = Sidecar()
    for part in parts:
        own, names = part.sidecar, merged.names(part)
        positions = {names[c]: at for c, at in own.positions.items() if c in names}
        joined = Sidecar(
            joined.soz | _renamed(own.soz, names),
            joined.resected | _renamed(own.resected, names),
            joined.bad | _renamed(own.bad, names),
            {**positions, **joined.positions},
            {**own.geometries, **joined.geometries},
            joined.mains_hz or own.mains_hz,
        )
    return joined


def _renamed(contacts: Iterable[str], names: dict[str, str]) -> set[str]:
    return {names[contact] for contact in contacts if contact in names}
