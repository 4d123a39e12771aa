"""The hubs across a patient's seizures: how often, how alike, and whether resected."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ...model.arrays import Bools, Floats
from ..network import Network
from ..reductions import nan_quantile, ratio
from .seizure import BIN_NAMES, KINDS, Definition, Hub, SeizureHubs

KIND_PAIRS = tuple(combinations(KINDS, 2))


class Share(NamedTuple):
    part: int
    whole: int

    @property
    def value(self) -> float | None:
        return self.part / self.whole if self.whole else None


class Quartiles(NamedTuple):
    lower: Floats
    median: Floats
    upper: Floats
    seizures: Floats
    """How many have a value in each bin."""


def quartiles(profiles: Sequence[Floats]) -> Quartiles:
    values = np.reshape(profiles, (-1, len(BIN_NAMES)))
    lower, median, upper = (nan_quantile(values, share) for share in (0.25, 0.5, 0.75))
    return Quartiles(lower, median, upper, (~np.isnan(values)).sum(axis=0))


@dataclass(frozen=True, eq=False)
class Stay:
    network: Network
    seizures: Sequence[SeizureHubs]
    """Those that have hubs."""

    def hubs(self, definition: Definition) -> list[Hub]:
        return [hub for seizure in self.seizures for hub in seizure.hubs[definition]]

    def counted(self, definition: Definition) -> int:
        """The number of seizures to which a definition could be applied."""
        return sum(bool(seizure.hubs[definition]) for seizure in self.seizures)

    def counts(self, definition: Definition) -> Counter[int]:
        """In how many seizures each node is a hub. Of equals, the one with the top peak leads."""
        return Counter(hub.node for hub in sorted(self.hubs(definition), key=lambda h: -h.value))

    def frequency(self, definition: Definition) -> Floats:
        """The share of seizures in which each node is a hub."""
        counts = self.counts(definition)
        return ratio([counts[node] for node in range(len(self.network))], self.counted(definition))

    def electrode(self, node: int) -> str:
        return self.network.implantation.electrode_of[self.network.names[node]].name

    def electrode_counts(self, definition: Definition) -> Counter[str]:
        """In how many seizures each electrode holds a hub."""
        return Counter(
            electrode
            for seizure in self.seizures
            for electrode in dict.fromkeys(self.electrode(h.node) for h in seizure.hubs[definition])
        )

    def principal(self, definition: Definition) -> int:
        """The most frequent hub."""
        return self.counts(definition).most_common(1)[0][0]

    def distance(self, first: str, second: str) -> tuple[float | None, int | None]:
        """Between the most frequent hubs of two kinds: millimetres, and steps on one electrode."""
        a, b = (self.network.names[self.principal(Definition(kind))] for kind in (first, second))
        implantation = self.network.implantation
        return 0.0 if a == b else implantation.distance_mm(a, b), implantation.steps(a, b)

    def same_node(self, *kinds: str) -> Share:
        return _share(len({s.peaks[kind].node for kind in kinds}) == 1 for s in self.seizures)

    def same_time(self, *kinds: str) -> Share:
        return _share(len({s.peaks[kind].time for kind in kinds}) == 1 for s in self.seizures)

    @cached_property
    def near_resection(self) -> Bools:
        """Resected, or next to a resected contact on the same electrode."""
        patient = self.network.patient
        resected = patient.marks.resected
        return self.network.touching(resected | patient.implantation.neighbours(resected, 1))

    def among(self, definition: Definition, nodes: Bools) -> Share:
        """How many of the hubs are among these nodes."""
        return _share(bool(nodes[hub.node]) for hub in self.hubs(definition))

    def hub_times(self, kind: str, *, quiet: bool = False) -> Floats:
        """The number of seizures whose hub falls in each bin."""
        seizures = self.quiet if quiet else self.seizures
        bins = [seizure.bin_of(seizure.peaks[kind].time) for seizure in seizures]
        return np.bincount(np.array(bins, dtype=int), minlength=len(BIN_NAMES)).astype(float)

    @cached_property
    def quiet(self) -> list[SeizureHubs]:
        """The seizures below the 75th percentile of interictal activity."""
        bar = nan_quantile([seizure.slopes.both for seizure in self.seizures], 0.75)
        return [seizure for seizure in self.seizures if seizure.slopes.both < bar]

    @cached_property
    def profiled(self) -> list[SeizureHubs]:
        return [seizure for seizure in self.seizures if seizure.profile]

    def profile(self, whose: str, degree: str) -> Quartiles:
        return quartiles([seizure.profile[whose][degree] for seizure in self.profiled])

    def graph_profile(self, name: str) -> Quartiles:
        return quartiles([seizure.graph_profile[name] for seizure in self.profiled])


def _share(flags: Iterable[bool]) -> Share:
    every = list(flags)
    return Share(sum(every), len(every))
