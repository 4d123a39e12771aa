"""Marks that stand in for a case's own during one run, and are never saved."""

from collections.abc import Iterable
from dataclasses import replace
from numbers import Real

from ..model.contact_lists import parse_contacts
from ..model.errors import IctonetError
from ..model.events import Seizure
from ..model.marks import Mark, check_seizure
from ..model.patient import Patient

Contacts = str | Iterable[str]
"""A list as clinicians type it, or names one by one."""
Seizures = Iterable[tuple[float, float | None]]
"""Onset and end in seconds. The end may be None."""


def overridden(
    patient: Patient,
    *,
    soz: Contacts | None = None,
    resected: Contacts | None = None,
    bad: Contacts | None = None,
    seizures: Seizures | None = None,
) -> Patient:
    """None keeps the case's marks of that kind. Anything else replaces them, even if empty."""
    marks = patient.marks
    for mark, given in ((Mark.SOZ, soz), (Mark.RESECTED, resected), (Mark.BAD, bad)):
        if given is not None:
            marks = marks.with_contacts(mark, _contacts(mark, given, patient))
    if marks.soz != patient.marks.soz:
        marks = replace(marks, neighbours=None)  # they were chosen for the other SOZ
    if seizures is not None:
        if not isinstance(seizures, Iterable):
            raise IctonetError(f"seizures must be a list of (onset, end), not {seizures!r}")
        duration = patient.recording.duration
        marks = replace(marks, seizures=frozenset(_seizure(times, duration) for times in seizures))
    return Patient(patient.as_read, marks)


def _contacts(mark: Mark, given: Contacts, patient: Patient) -> frozenset[str]:
    recording = patient.recording
    items = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    names: set[str] = set()
    for item in items:
        if not isinstance(item, str):
            raise IctonetError(f"{mark.caption}: contacts are given by name, not as {item!r}")
        try:
            names |= {item} if item in recording.index else parse_contacts(item, recording.channels)
        except IctonetError as error:
            raise IctonetError(f"{mark.caption}: {error}") from None
    outside = names - patient.implantation.electrode_of.keys()
    if outside and mark is not Mark.BAD:
        raise IctonetError(f"{mark.caption}: {min(outside)} is not an intracranial contact")
    return frozenset(names)


def _seizure(times: object, duration: float) -> Seizure:
    match list(times) if isinstance(times, Iterable) else None:
        case [Real() as onset, Real() | None as end]:
            seizure = Seizure(float(onset), None if end is None else float(end))
            check_seizure(seizure, duration)
            return seizure
    raise IctonetError(f"a seizure is (onset, end) in seconds, or (onset, None), not {times!r}")
