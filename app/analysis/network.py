"""The nodes of an analysis, and the marks that they carry."""

import math
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..model.arrays import Bools, Floats, Ints
from ..model.electrodes import Electrode, Implantation
from ..model.montage import Wiring
from ..model.patient import Patient
from ..model.regions import Region


@dataclass(frozen=True, eq=False)
class Network:
    """A node is a good contact or, in a bipolar montage, a pair of them.

    A pair is in the SOZ, or resected, if either of its contacts is.
    """

    patient: Patient
    wiring: Wiring

    def __len__(self) -> int:
        return len(self.names)

    @property
    def names(self) -> tuple[str, ...]:
        return self.wiring.names

    @cached_property
    def contacts(self) -> tuple[tuple[str, ...], ...]:
        return tuple(derivation.contacts for derivation in self.wiring.derivations)

    @cached_property
    def regions(self) -> tuple[Region, ...]:
        return tuple(self.patient.region(*contacts) for contacts in self.contacts)

    @property
    def soz(self) -> Bools:
        return self.region(Region.SOZ)

    @property
    def resected(self) -> Bools:
        return self.touching(self.patient.marks.resected)

    def region(self, region: Region) -> Bools:
        return np.array([own is region for own in self.regions], dtype=bool)

    def touching(self, contacts: Collection[str]) -> Bools:
        """Which nodes have one of these contacts."""
        return np.array([any(c in contacts for c in own) for own in self.contacts], dtype=bool)

    def contacts_of(self, nodes: Iterable[int]) -> tuple[str, ...]:
        return tuple(dict.fromkeys(contact for node in nodes for contact in self.contacts[node]))

    @property
    def by_region(self) -> Ints:
        """The nodes in the order SOZ, neighbours, others."""
        return np.concatenate([np.flatnonzero(self.region(region)) for region in Region])

    @cached_property
    def implantation(self) -> Implantation:
        """With nodes in place of contacts. A pair has its first cell, and lies midway."""
        whole = self.patient.implantation
        name_of = {own[0]: name for own, name in zip(self.contacts, self.names, strict=True)}
        electrodes = (
            Electrode(e.name, e.geometry, {name_of[c]: e.cells[c] for c in e.cells if c in name_of})
            for e in whole.electrodes
        )
        positions = {
            name: tuple(np.mean([whole.positions[contact] for contact in own], axis=0).tolist())
            for own, name in zip(self.contacts, self.names, strict=True)
            if all(contact in whole.positions for contact in own)
        }
        return Implantation(tuple(e for e in electrodes if e.cells), positions)

    def per_contact(self, values: Floats) -> dict[str, float]:
        """A value per node as a value per contact: the higher, for a contact in two pairs."""
        result: dict[str, float] = {}
        for contacts, value in zip(self.contacts, np.asarray(values, float).tolist(), strict=True):
            for contact in contacts:
                held = result.get(contact, math.nan)
                result[contact] = value if math.isnan(held) or value > held else held
        return result

    def place(self, node: int) -> str:
        """Where a node lies, as the end of a finding: ', inside the marked SOZ'."""
        if not self.patient.marks.soz:
            return ""
        words = {Region.SOZ: "inside", Region.NEIGHBOUR: "next to", Region.OTHER: "outside"}
        return f", {words[self.regions[node]]} the marked SOZ"
