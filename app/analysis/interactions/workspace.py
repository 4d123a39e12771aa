"""The passes over the stored values, each kept until what it depends on changes.

Only the means per region depend on the SOZ, so a click on it repeats that pass alone. While the
job runs, every pass takes in just the new chunks.
"""

import threading
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

import numpy as np
from scipy.sparse import csr_array

from ...model.arrays import Bools, Floats
from ..result import Stamp
from ..summary import Measure
from .gating import Directions
from .histograms import Histograms
from .measures import MEASURES
from .moments import Moments
from .pairs import Group
from .series import EVERY_PAIR, PairSeries
from .traces import group_weights, node_weights, weighted_means

SLAB_VALUES = 2**19
"""Values of one measure that are held while whole series are worked on. This bounds the memory."""

T = TypeVar("T")


class Survey(NamedTuple):
    """All that needs each pair's whole series."""

    moments: Moments
    directions: Directions
    histograms: Histograms


@dataclass
class _Growing:
    key: Hashable
    value: Any
    taken: dict[int, Stamp] = field(default_factory=dict)


class Workspace:
    """One for each stored result. It holds the latest outcome of each pass and no other."""

    def __init__(self) -> None:
        self.lock = threading.Lock()
        """To be held while its methods are called and their outcomes are read."""
        self._growing: dict[Hashable, _Growing] = {}
        self._survey: tuple[Hashable, Survey] | None = None

    def survey(self, series: PairSeries, masks: Bools, tendencies: int) -> Survey:
        key = masks.tobytes(), tuple(series.stamps.items())
        if self._survey is None or self._survey[0] != key:
            self._survey = None  # frees its memory first
            self._survey = key, _survey(series, masks, tendencies)
        return self._survey[1]

    def moments(self, series: PairSeries, masks: Bools) -> Moments:
        """Those of a run that is under way."""
        moments, runs = self._resume(
            "moments", masks.tobytes(), series, lambda: Moments.empty(len(series.pairs))
        )
        for chunks in runs:
            values = {measure: series.read(measure, chunks) for measure in MEASURES}
            moments.add(values, masks[:, series.rows(chunks)], EVERY_PAIR)
        return moments

    def by_group(self, series: PairSeries, measure: Measure, groups: Sequence[Group]) -> Floats:
        """Groups x windows: the mean over each group's pairs."""
        weights = group_weights(groups, series.pairs, directed=measure.directed)
        return self._means(("groups", measure), series, measure, weights)

    def by_node(self, series: PairSeries, measure: Measure) -> Floats:
        """Nodes x windows: the mean from each node to all others."""
        weights = node_weights(series.pairs, directed=measure.directed)
        return self._means(("nodes", measure), series, measure, weights)

    def _means(
        self, name: Hashable, series: PairSeries, measure: Measure, weights: csr_array
    ) -> Floats:
        key = tuple(part.tobytes() for part in (weights.indptr, weights.indices, weights.data))
        shape = weights.shape[0], series.result.windows
        means, runs = self._resume(name, key, series, lambda: np.full(shape, np.nan, np.float32))
        for chunks in runs:
            means[:, series.rows(chunks)] = weighted_means(weights, series.read(measure, chunks))
        return means.copy()

    def _resume(
        self, name: Hashable, key: Hashable, series: PairSeries, fresh: Callable[[], T]
    ) -> tuple[T, Iterator[list[int]]]:
        """What a pass has so far, and the chunks that it lacks, which count once they are used."""
        kept = self._growing.get(name)
        if kept is None or kept.key != key or not kept.taken.items() <= series.stamps.items():
            kept = self._growing[name] = _Growing(key, fresh())
        taken = kept.taken

        def runs() -> Iterator[list[int]]:
            for chunks in series.by_block([c for c in series.chunks if c not in taken]):
                yield chunks
                taken.update((chunk, series.stamps[chunk]) for chunk in chunks)

        return kept.value, runs()


def _survey(series: PairSeries, masks: Bools, tendencies: int) -> Survey:
    count = len(series.pairs)
    survey = Survey(Moments.empty(count), Directions(count), Histograms(series, tendencies))
    masks = masks[:, series.rows(series.chunks)]
    at_once = max(SLAB_VALUES // masks.shape[1], 1)
    for first in range(0, count, at_once):
        pairs = slice(first, first + at_once)
        values: Mapping[Measure, Floats] = {m: series.whole(m, pairs) for m in MEASURES}
        for part in survey:
            part.add(values, masks, pairs)
    return survey
