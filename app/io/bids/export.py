"""Marks as the BIDS tables `events.tsv` and `channels.tsv`."""

import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from ...model.channels import Channel, Kind
from ...model.electrodes import Shape
from ...model.errors import IctonetError
from ...model.patient import Patient
from ..atomic import cannot_write
from ..channel_types import BIDS_TYPES
from ..tables import read_table, write_tsv
from .contacts import CONFIRMED_KIND
from .events import ANNOTATION, NOTE, ROLE, SEIZURE, StoredTime
from .files import base_name


def export_bids_marks(patient: Patient, folder: Path, *, include_text: bool = False) -> list[Path]:
    """Write `_events.tsv` and `_channels.tsv`, and return their paths.

    Notes and annotations may hold names, so they are left out unless `include_text` is set.
    """
    base = _export_name(patient)
    events, channels = folder / f"{base}_events.tsv", folder / f"{base}_channels.tsv"
    _spare_original(events, ROLE)
    _spare_original(channels, CONFIRMED_KIND)
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise cannot_write(folder, error) from error
    write_tsv(
        events,
        ("onset", "duration", "trial_type", "sample", "end", ROLE),
        sorted(_event_rows(patient, include_text), key=lambda row: row[0]),
    )
    required = ("name", "type", "units", "low_cutoff", "high_cutoff")
    write_tsv(
        channels,
        (*required, "status", "status_description", "soz", "resected", CONFIRMED_KIND),
        _channel_rows(patient),
    )
    return [events, channels]


def _export_name(patient: Patient) -> str:
    """A BIDS run keeps its name. Any other file's name could identify the patient."""
    paths = patient.recording.paths
    if len(paths) == 1 and re.fullmatch(r"sub-\w+(_[a-z]+-\w+)+", base := base_name(paths[0])):
        return base
    return f"sub-{re.sub(r'[^A-Za-z0-9]', '', patient.marks.label) or '01'}_task-monitoring"


def _spare_original(path: Path, own_column: str) -> None:
    """A dataset's own table holds more than marks, so only an earlier export is replaced."""
    if path.exists() and own_column not in read_table(path, {}, {own_column: ()}).columns:
        raise IctonetError(f"{path.name} is there already and is not an export: use another folder")


def _event_rows(
    patient: Patient, include_text: bool
) -> Iterator[tuple[float, float | None, str, int | None, float | None, str]]:
    recording = patient.recording
    time = StoredTime(recording)

    def sample(onset: float) -> int | None:
        stored = time.stored(onset)
        return None if stored is None else round(stored * recording.rate)

    for seizure in patient.seizures:
        duration = None if seizure.end is None else round(seizure.span.duration, 9)
        yield seizure.onset, duration, SEIZURE, sample(seizure.onset), seizure.end, SEIZURE
    if include_text:
        notes = sorted(patient.marks.notes)
        for role, events in ((NOTE, notes), (ANNOTATION, recording.annotations)):
            for onset, duration, text in events:
                # Readers of BIDS split a table at every tab and line break.
                yield onset, duration, " ".join(text.split()), sample(onset), None, role


def _channel_rows(patient: Patient) -> Iterator[tuple[str | None, ...]]:
    marks, channels = patient.marks, patient.recording.channels
    uses = Counter(channel.label.strip() for channel in channels)
    for channel in channels:
        label = channel.label.strip()
        soz, resected = channel.name in marks.soz, channel.name in marks.resected
        yield (
            label if label and uses[label] == 1 else channel.name,
            _bids_type(channel, patient),
            channel.unit,
            None,
            None,
            "bad" if channel.name in marks.bad else "good",
            ",".join(["resect"] * resected + ["soz"] * soz),
            "yes" if soz else "no",
            "yes" if resected else "no",
            channel.kind,
        )


def _bids_type(channel: Channel, patient: Patient) -> str:
    if channel.kind is not Kind.INTRACRANIAL:
        return BIDS_TYPES[channel.kind][0]
    shape = patient.implantation.electrode_of[channel.name].geometry.shape
    return "SEEG" if shape is Shape.DEPTH else "ECOG"
