"""Adding to a recording what the BIDS files beside it say."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from ...model.channels import MICROVOLTS_PER_UNIT, Channel
from ...model.errors import IctonetError
from ...model.events import Annotation
from ...model.recording import Recording
from ..channel_types import declared_kinds
from ..labels import listing, make_channels
from ..reading import with_annotations
from ..units import normalise_unit
from .contacts import ContactTable, read_contacts
from .events import SEIZURE, read_events, repeated
from .files import SidecarFiles, entities, read_json
from .geometries import stated_geometries
from .positions import AXIS_COLUMNS, read_positions
from .scans import with_acquisition_time

_PATIENT_SPACES = ("", "acpc", "scanras", "t1w", "individual")
_SAME_SEIZURE_S = 1.0


def with_sidecars(recording: Recording) -> Recording:
    """For a recording of one file. A sidecar that cannot be read gives a warning that says why."""
    if len(recording.paths) != 1:
        return recording
    files = SidecarFiles(recording.paths[0])
    description: dict[str, Any] = {}
    tables: list[ContactTable] = []
    warnings: list[str] = []
    for path in reversed(files.matching("ieeg.json")):
        with _or_warn(warnings):
            description |= read_json(path)
    recording = _with_description(recording, description)
    if scans := files.nearest("scans.tsv"):
        with _or_warn(warnings):
            recording = with_acquisition_time(recording, scans)
    if channels := files.nearest("channels.tsv"):
        with _or_warn(warnings):
            table = read_contacts(channels, recording.channels)
            recording = _with_marks(_with_channels(recording, table), table)
            tables.append(table)
    if electrodes := min(files.matching("electrodes.tsv"), key=_space_rank, default=None):
        with _or_warn(warnings):
            table = read_contacts(electrodes, recording.channels, AXIS_COLUMNS)
            recording = _with_marks(recording, table)
            tables.append(table)
            recording = _with_positions(recording, table)
    recording = _with_geometries(recording, tables, description)
    if events := files.nearest("events.tsv"):
        with _or_warn(warnings):
            recording = _with_events(recording, events)
    return _warned(recording, warnings)


@contextmanager
def _or_warn(warnings: list[str]) -> Iterator[None]:
    try:
        yield
    except IctonetError as error:
        warnings.append(f"A sidecar was not used: {error}.")


def _warned(recording: Recording, warnings: Sequence[str]) -> Recording:
    return replace(recording, warnings=(*recording.warnings, *warnings))


def _stating(recording: Recording, **facts: Any) -> Recording:
    return replace(recording, sidecar=replace(recording.sidecar, **facts))


def _space_rank(electrodes: Path) -> int:
    """Distances are true only in the patient's own space, and a picture's pixels are no use."""
    space = entities(electrodes.stem).get("space", "").casefold()
    return 0 if space in _PATIENT_SPACES else 2 if space == "pixels" else 1


def _with_description(recording: Recording, description: dict[str, Any]) -> Recording:
    mains, rate = description.get("PowerLineFrequency"), description.get("SamplingFrequency")
    if str(mains).removesuffix(".0") in ("50", "60"):
        recording = _stating(recording, mains_hz=float(str(mains)))
    if isinstance(rate, int | float) and all(
        abs(channel.rate - rate) > 0.01 * channel.rate for channel in recording.channels
    ):
        conflict = f"The sidecar gives {rate:g} Hz, but the file's {recording.rate:g} Hz was used."
        return _warned(recording, [conflict])
    return recording


def _with_channels(recording: Recording, table: ContactTable) -> Recording:
    """With the table's types and, where the signal file gives none, its units."""
    rows, confirmed, channels = dict(table.rows), table.confirmed_kinds(), recording.channels

    def cells(column: str) -> list[str]:
        return [rows[c.name].text(column) if c.name in rows else "" for c in channels]

    labels, rates = [c.label for c in channels], [c.rate for c in channels]
    units = list(map(_unit, channels, cells("units")))
    _, outdated = make_channels(labels, rates, [c.unit for c in channels])
    typed, remarks = make_channels(labels, rates, units, declared_kinds(cells("type"), labels))
    if unlisted := [c.name for c in channels if c.name not in rows]:
        remarks.append(f"{table.table.path.name} does not list {listing(unlisted)}.")
    kept = [warning for warning in recording.warnings if warning not in outdated]
    return replace(
        recording,
        channels=tuple(replace(c, kind=confirmed.get(c.name, c.kind)) for c in typed),
        warnings=tuple(dict.fromkeys([*kept, *remarks])),
    )


def _unit(channel: Channel, stated: str) -> str:
    unit = normalise_unit(stated)
    return unit if not channel.unit and unit in MICROVOLTS_PER_UNIT else channel.unit


def _with_marks(recording: Recording, table: ContactTable) -> Recording:
    marked = {
        mark.value: getattr(recording.sidecar, mark) | {name for name in said if said[name]}
        for mark, said in table.marks().items()
    }
    return _warned(_stating(recording, **marked), table.remarks)


def _with_positions(recording: Recording, table: ContactTable) -> Recording:
    positions, remarks = read_positions(table)
    # Positions from two sources may be in different spaces, so they are never mixed.
    return _warned(_stating(recording, positions=positions or recording.sidecar.positions), remarks)


def _with_geometries(
    recording: Recording, tables: Sequence[ContactTable], description: dict[str, Any]
) -> Recording:
    rows = [row for table in tables for row in table.rows]
    groups = str(description.get("iEEGElectrodeGroups", ""))
    stated = stated_geometries(recording.channels, rows, recording.sidecar.positions, groups)
    return _stating(recording, geometries={**recording.sidecar.geometries, **stated})


def _with_events(recording: Recording, path: Path) -> Recording:
    """The table is the later word: if it marks seizures, the file's others are only suggested."""
    table = read_events(path, recording)
    listed = [*table.annotations]
    if table.complete:
        listed += [Annotation(s.onset, s.span.duration, SEIZURE) for s in table.seizures]
    twice = repeated(recording.annotations, listed)
    own = [annotation for annotation in recording.annotations if annotation not in twice]
    merged = with_annotations(recording, [*own, *listed])
    if table.seizures or table.complete:
        suggested = [
            other
            for other in (*recording.seizures, *merged.possible_seizures)
            if all(abs(other.onset - seizure.onset) > _SAME_SEIZURE_S for seizure in table.seizures)
        ]
        merged = replace(
            merged,
            seizures=tuple(table.seizures),
            possible_seizures=tuple(sorted(suggested, key=lambda seizure: seizure.onset)),
        )
    return _warned(merged, table.remarks)
