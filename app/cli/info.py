"""`ictonet info`: what a recording holds."""

import json
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from typing import Any

from ..io.case import Case
from ..io.opening import open_recording
from ..model.channels import Kind, natural_key
from ..model.clock import format_duration, format_elapsed
from ..model.contact_lists import format_contacts
from ..model.electrodes import Electrode, Shape
from ..model.events import Seizure
from ..model.patient import Patient

_KIND_TITLES = {
    Kind.SCALP: "Scalp",
    Kind.EYE: "Eye",
    Kind.ECG: "ECG",
    Kind.EMG: "EMG",
    Kind.OTHER: "Other",
}


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "paths", nargs="+", metavar="PATH", help="a recording, or the files or folder of a stay"
    )
    parser.add_argument("--json", action="store_true", help="print JSON, with every annotation")


def run(arguments: Namespace) -> None:
    recording = open_recording(arguments.paths)
    case = Case(recording)
    patient = Patient(recording, case.marks)
    warnings = [*recording.warnings, *case.warnings]
    if arguments.json:
        print(json.dumps(_as_data(patient, warnings), indent=2))
        return
    text = "\n".join(f"{title:<13}{value}" for title, value in _as_rows(patient, warnings))
    # A console with a narrow code page must not turn a label into an error.
    encoding = sys.stdout.encoding or "utf-8"
    print(text.encode(encoding, "backslashreplace").decode(encoding))


def _as_data(patient: Patient, warnings: list[str]) -> dict[str, Any]:
    recording = patient.recording
    return {
        "channels": [
            {"label": c.label, "name": c.name, "kind": c.kind.value, "rate": c.rate}
            for c in recording.channels
        ],
        "duration": recording.duration,
        "segments": recording.segments,
        "annotations": [annotation._asdict() for annotation in recording.annotations],
        "seizures": [{"onset": s.onset, "end": s.end} for s in patient.seizures],
        "soz": sorted(patient.marks.soz, key=natural_key),
        "warnings": warnings,
    }


def _as_rows(patient: Patient, warnings: list[str]) -> Iterator[tuple[str, str]]:
    yield from _timeline(patient)
    recording, marks = patient.recording, patient.marks
    yield "Contacts", f"{len(patient.implantation.contacts)} intracranial"
    for electrode in patient.implantation.electrodes:
        yield "", f"{format_contacts(electrode.contacts, recording.channels)} ({_shape(electrode)})"
    for kind, title in _KIND_TITLES.items():
        if names := [channel.name for channel in recording.channels if channel.kind is kind]:
            yield title, format_contacts(names, recording.channels)
    yield "Annotations", f"{len(recording.annotations):,}"
    for number, seizure in enumerate(patient.seizures, 1):
        yield f"Seizure {number}", _when(seizure)
    if not patient.seizures:
        yield "Seizures", "none marked"
    for seizure in recording.possible_seizures:
        if seizure.onset not in marks.rejected | marks.adopted:
            yield "Suggested", _when(seizure)
    yield "SOZ", format_contacts(marks.soz, recording.channels) or "not marked"
    for title, contacts in (("Resected", marks.resected), ("Bad", marks.bad)):
        if contacts:
            yield title, format_contacts(contacts, recording.channels)
    for warning in warnings:
        yield "Warning", warning


def _timeline(patient: Patient) -> Iterator[tuple[str, str]]:
    recording = patient.recording
    files = f", {len(recording.paths)} files" if len(recording.paths) > 1 else ""
    yield "Format", recording.format + files + (", simulated" if recording.simulated else "")
    if clock := recording.clock:
        yield "Start", f"{clock.day(0) if clock.dated else 'undated'}, {clock.time_of_day(0, 3)}"
    yield "Duration", f"{format_elapsed(recording.duration, 3)} ({recording.duration:.3f} s)"
    if gaps := recording.gaps:
        yield "Gaps", f"{len(gaps)}, in all {format_duration(sum(gap.duration for gap in gaps))}"
    rates = sorted({channel.rate for channel in recording.channels}, reverse=True)
    yield "Channels", f"{len(recording.channels)} at {', '.join(f'{r:g}' for r in rates)} Hz"


def _shape(electrode: Electrode) -> str:
    shape, columns = electrode.geometry
    return f"grid, rows of {columns}" if shape is Shape.GRID else shape.value


def _when(seizure: Seizure) -> str:
    end = ", end not marked" if seizure.end is None else f" to {seizure.end:.3f} s"
    return f"{seizure.onset:.3f} s{end}"
