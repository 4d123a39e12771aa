"""One value per patient of each result of `interactions`, however many recordings there are."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ...model.regions import REGION_PAIRS
from .chapter import weighted_mean
from .members import Cohort

PAIRS = tuple(f"{source}-{target}" for source, target in REGION_PAIRS)
BETWEEN = tuple(pair for pair in PAIRS if pair[0] != pair[-1])
DIRECTED = tuple(key for pair in BETWEEN for key in (pair, pair[::-1]))
APPROACHES = {"phase": ("R", "d"), "information": ("γ", "T")}
"""The symbols of each one's strength and direction."""
KEY = "f is the SOZ, n its neighbours, o the other contacts."


@dataclass(frozen=True)
class Stays:
    """A patient's recordings that have a SOZ, each as a `PatientRecord`."""

    label: str
    records: Sequence[Any]

    def mean(self, subset: str, *keys: str) -> float | None:
        """Of a number in a subset's record, each recording weighing by its hours in that subset."""
        return weighted_mean(self._found(subset, ("subsets", subset, *keys)))

    def longest(self, subset: str, *keys: str) -> Any:
        """A verdict or a p cannot be averaged, so it is that of the longest recording with one."""
        return self.overall(subset, "subsets", subset, *keys)

    def overall(self, subset: str, *keys: str) -> Any:
        """As `longest`, but with keys from the record's top."""
        return max(self._found(subset, keys), key=lambda found: found[1], default=(None,))[0]

    def _found(self, subset: str, keys: Sequence[str]) -> list[tuple[Any, float]]:
        found = []
        for record in (own for own in self.records if subset in own["subsets"]):
            value = record
            for key in keys:
                value = None if value is None else value.get(key)
            if value is not None:
                found.append((value, record["subsets"][subset]["hours"]))
        return found


def stays_of(cohort: Cohort) -> list[Stays]:
    every = (
        Stays(m.label, [own for own in m.entries("interactions").values() if own["has_regions"]])
        for m in cohort.members
    )
    return [stays for stays in every if stays.records]
