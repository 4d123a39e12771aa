"""One seizure's centralities in one form: their means, the leading region, their correlations."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations

import numpy as np

from ...model.arrays import Floats
from ...model.regions import Region
from ..episodes import Episode
from ..evidence import Evidence
from ..peri_ictal import Bins, Snapshot, inside, own_windows, snapshot
from ..reductions import nan_mean, nan_quantile, pearson, ranked
from .estimate import INDICES, Form

BIN_NAMES = ("before", "1", "2", "3", "4", "5", "after")
ICTAL_BINS = range(1, 6)
INDEX_PAIRS = tuple(combinations(INDICES, 2))

TIE = "tie"
"""In place of a leading region. Betweenness is 0 for most contacts, so it often ties."""

# Below this, a difference is the rounding of the stored single-precision values.
_LEAST_LEAD = 1e-6


@dataclass(frozen=True, eq=False)
class SeizureCentrality:
    """Also serves for a stretch without a seizure."""

    evidence: Evidence
    episode: Episode
    form: Form
    own: Snapshot
    """Of the seizure and its margins, by index."""

    @property
    def complete(self) -> bool:
        return bool(self.own.done.all())

    @cached_property
    def means(self) -> Mapping[str, Floats]:
        """Each node's mean from onset to end, by index."""
        ictal = inside(self.own.times, self.episode.span)
        return {index: nan_mean(values[ictal], axis=0) for index, values in self.own.values.items()}

    @property
    def has_values(self) -> bool:
        return not np.isnan(self.means["strength"]).all()

    def highest(self, index: str, region: Region) -> int | None:
        """The region's node with the highest ictal mean."""
        members = self.evidence.network.region(region)
        return next(iter(ranked(np.where(members, self.means[index], np.nan))), None)

    @cached_property
    def third_quartiles(self) -> Mapping[str, Floats]:
        """Of all a region's contacts and windows in a bin: regions x bins, by index."""
        length = self.episode.duration / len(ICTAL_BINS)
        bins = Bins.around(self.episode, len(ICTAL_BINS), 1, length).of(self.own.times)
        values = np.stack([self.own.values[index] for index in INDICES], axis=-1)
        quartiles = [
            [
                nan_quantile(values[bins == place][:, members].reshape(-1, len(INDICES)), 0.75)
                for place in range(len(BIN_NAMES))
            ]
            for members in map(self.evidence.network.region, Region)
        ]
        return dict(zip(INDICES, np.moveaxis(np.array(quartiles), -1, 0), strict=True))

    @cached_property
    def leaders(self) -> Mapping[str, list[str | None]]:
        """Per bin a region's letter, `TIE`, or None with fewer than two regions to compare."""
        return {index: list(map(_leader, own.T)) for index, own in self.third_quartiles.items()}

    @cached_property
    def correlations(self) -> Mapping[tuple[str, str], float]:
        """Pearson's, over all contacts and windows."""
        values = self.own.values
        return {(a, b): pearson(values[a], values[b]) for a, b in INDEX_PAIRS}


@dataclass(frozen=True, eq=False)
class Pass:
    """Everything analysed, in one form."""

    form: Form
    windows: Snapshot
    """By index."""
    episodes: Sequence[SeizureCentrality]

    @classmethod
    def read(cls, evidence: Evidence, form: Form) -> "Pass":
        stored = snapshot(evidence, evidence.results[form.measures[0].name])
        windows = replace(stored, values={i: stored.values[form.measure(i).name] for i in INDICES})
        episodes = [
            SeizureCentrality(
                evidence, e, form, windows.take(own_windows(evidence, e, windows.times))
            )
            for e in evidence.episodes
        ]
        return cls(form, windows, episodes)

    @property
    def complete(self) -> bool:
        return bool(self.windows.done.all())

    @cached_property
    def seizures(self) -> list[SeizureCentrality]:
        """Those that have ictal values."""
        return [own for own in self.episodes if own.episode.is_seizure and own.has_values]

    def leads(self, index: str) -> list[Counter[str]]:
        """For each bin, in how many seizures each region leads, or none does."""
        return [
            Counter(filter(None, (own.leaders[index][place] for own in self.seizures)))
            for place in range(len(BIN_NAMES))
        ]

    def correlations(self, pair: tuple[str, str]) -> Floats:
        return np.array([own.correlations[pair] for own in self.episodes])


def _leader(quartiles: Floats) -> str | None:
    order = ranked(quartiles)
    if len(order) < 2:
        return None
    if quartiles[order[0]] - quartiles[order[1]] < _LEAST_LEAD:
        return TIE
    return list(Region)[order[0]].value
