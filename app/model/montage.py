"""Montages: what each displayed or analysed signal is measured against."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from itertools import pairwise

import numpy as np

from .arrays import Floats
from .errors import IctonetError
from .patient import Patient


class Reference(StrEnum):
    RECORDED = "recorded"
    BIPOLAR = "bipolar"
    AVERAGE = "average"
    MEDIAN = "median"
    ELECTRODE = "electrode"
    CONTACTS = "contacts"

    @property
    def caption(self) -> str:
        return {
            "recorded": "As recorded",
            "bipolar": "Bipolar",
            "average": "Common average",
            "median": "Median",
            "electrode": "Electrode average",
            "contacts": "Chosen contacts",
        }[self.value]


@dataclass(frozen=True)
class Montage:
    reference: Reference = Reference.RECORDED
    contacts: tuple[str, ...] = ()
    """Those whose mean is the reference, for `Reference.CONTACTS`."""


@dataclass(frozen=True)
class Derivation:
    """One contact minus the mean, or the median, of others."""

    contact: str
    against: tuple[str, ...] = ()
    is_pair: bool = False

    @property
    def contacts(self) -> tuple[str, ...]:
        """Those whose marks it carries: both of a bipolar pair, else the one."""
        return (self.contact, *self.against) if self.is_pair else (self.contact,)

    @property
    def name(self) -> str:
        return "-".join(self.contacts)


@dataclass(frozen=True)
class Wiring:
    """A montage worked out for one patient."""

    derivations: tuple[Derivation, ...]
    median: bool = False

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(derivation.name for derivation in self.derivations)

    @cached_property
    def inputs(self) -> tuple[str, ...]:
        """The contacts that `apply` needs, in the order of its rows."""
        own = [derivation.contact for derivation in self.derivations]
        groups = dict.fromkeys(derivation.against for derivation in self.derivations)
        return tuple(dict.fromkeys([*own, *(contact for group in groups for contact in group)]))

    def apply(self, x: Floats) -> Floats:
        """Derivations x samples from inputs x samples. NaN stays out of the references."""
        derived = x[: len(self.derivations)].copy()
        for outputs, against in self._groups:
            derived[outputs] -= _centre(x[against], median=self.median)
        return derived

    @cached_property
    def _groups(self) -> list[tuple[list[int], list[int]]]:
        row = {contact: index for index, contact in enumerate(self.inputs)}
        groups: dict[tuple[str, ...], list[int]] = {}
        for output, derivation in enumerate(self.derivations):
            if derivation.against:
                groups.setdefault(derivation.against, []).append(output)
        return [(outputs, [row[c] for c in against]) for against, outputs in groups.items()]


def wire(montage: Montage, patient: Patient, contacts: Sequence[str]) -> Wiring:
    """Derivations for these contacts. Bad ones are never part of a shared reference."""
    good = patient.good_contacts
    electrode_of = patient.implantation.electrode_of
    match montage.reference:
        case Reference.BIPOLAR:
            return Wiring(_pairs(patient, set(contacts)))
        case Reference.ELECTRODE:
            # A contact less its own mean is zero, so one without company stays as recorded.
            mates = {c: tuple(m for m in good if m in electrode_of[c].cells) for c in contacts}
            return Wiring(tuple(Derivation(c, () if m == (c,) else m) for c, m in mates.items()))
        case Reference.CONTACTS:
            against = _chosen(montage.contacts, patient)
        case Reference.AVERAGE | Reference.MEDIAN:
            against = good
        case Reference.RECORDED:
            against = ()
    derivations = tuple(Derivation(contact, against) for contact in contacts)
    return Wiring(derivations, median=montage.reference is Reference.MEDIAN)


def _pairs(patient: Patient, contacts: set[str]) -> tuple[Derivation, ...]:
    """Each contact against the next in its row: never across a hole or a grid's edge."""
    return tuple(
        Derivation(a, (b,), is_pair=True)
        for electrode in patient.implantation.electrodes
        for (a, (row, column)), (b, cell) in pairwise(electrode.cells.items())
        if cell == (row, column + 1) and {a, b} <= contacts
    )


def _chosen(contacts: tuple[str, ...], patient: Patient) -> tuple[str, ...]:
    usable = tuple(contact for contact in patient.good_contacts if contact in contacts)
    if not usable:
        raise IctonetError("the reference needs at least one chosen contact that is not marked bad")
    return usable


def _centre(x: Floats, *, median: bool) -> Floats:
    if median:
        # Sorting puts NaN last, and is faster here than either of numpy's medians.
        known = np.isfinite(x)
        values = x if known.all() else np.where(known, x, np.nan)
        ordered = np.sort(np.ascontiguousarray(values.T), axis=1)
        count = known.sum(axis=0)
        samples = np.arange(x.shape[1])
        return (ordered[samples, (count - 1) // 2] + ordered[samples, count // 2]) / 2
    mean = x.mean(axis=0)
    if np.isfinite(mean).all():
        return mean
    known = np.isfinite(x)
    with np.errstate(invalid="ignore"):
        return np.where(known, x, 0).sum(axis=0) / known.sum(axis=0)
