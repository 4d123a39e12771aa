"""The hubs of one seizure, by each of the paper's definitions, and their course over its bins."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...compute.centrality import directed_betweenness
from ...model.arrays import Floats
from ..episodes import Episode
from ..evidence import Evidence
from ..peri_ictal import Bins, Snapshot, inside, mean_matrix, own_windows, snapshot
from ..reductions import nan_max, nan_mean, nan_std, nan_sum, ranked, ratio
from ..windows import nearest
from .estimate import FLOW, IN_DEGREE, LINKS, OUT_DEGREE, SLOPE

KINDS = ("out", "in", "total")
"""The degrees that each have a hub."""
DEGREES = (*KINDS, "net")
"""Net is out minus in."""
HUB_NAMES = {"out": "out-hub", "in": "in-hub", "total": "total hub"}

BIN_NAMES = ("p1", "p2", *(f"i{number}" for number in range(1, 11)), "P1", "P2")
ICTAL_BINS = range(2, 12)

STUDIED_S = (10, 1800)
"""The paper took seizures of these lengths only."""
SHORTEST_PROFILED_S = 20
"""A shorter seizure has bins of fewer than two windows."""


class Definition(StrEnum):
    OUT = "out"
    IN = "in"
    TOTAL = "total"
    THREE_HIGHEST = "three_highest"
    MEAN = "mean"
    BETWEENNESS = "betweenness"
    BETWEENNESS_BEFORE = "betweenness_before"
    BETWEENNESS_AFTER = "betweenness_after"

    @property
    def caption(self) -> str:
        return {
            "out": "Strongest sender",
            "in": "Strongest receiver",
            "total": "Most connected",
            "three_highest": "Among the three most connected",
            "mean": "Most connected on average",
            "betweenness": "Main relay",
            "betweenness_before": "Main relay before onset",
            "betweenness_after": "Main relay after the end",
        }[self.value]


class Hub(NamedTuple):
    node: int
    time: float | None
    """None for a mean over time."""
    value: float
    """Its degree, or its betweenness."""


class Peak(NamedTuple):
    """A node's highest degree."""

    node: int
    time: float
    value: float


class Slopes(NamedTuple):
    """Interictal activity: the mean absolute slope of all contacts in the margins, in µV/ms."""

    before: float
    after: float
    both: float


def read_degrees(evidence: Evidence) -> Snapshot:
    """With `DEGREES`, `links` and `slope` as its values."""
    stored = snapshot(evidence, evidence.results[FLOW.name])
    sent, received = stored.values[OUT_DEGREE.name], stored.values[IN_DEGREE.name]
    values = {"out": sent, "in": received, "total": sent + received, "net": sent - received}
    return replace(stored, values=values | {m.name: stored.values[m.name] for m in (LINKS, SLOPE)})


def graph_measures(degrees: Snapshot) -> dict[str, Floats]:
    """Per window: the number of links, and the total degrees' SD over their mean."""
    total = degrees.values["total"]
    return {
        "links": nan_sum(degrees.values[LINKS.name], axis=1),
        "spread": ratio(nan_std(total, axis=1), nan_mean(total, axis=1)),
    }


@dataclass(frozen=True, eq=False)
class SeizureHubs:
    """Also serves for a stretch without a seizure, which then has no margins."""

    evidence: Evidence
    episode: Episode
    own: Snapshot
    """Of the seizure and its margins."""

    @classmethod
    def of(cls, evidence: Evidence, episode: Episode, degrees: Snapshot) -> "SeizureHubs":
        return cls(evidence, episode, degrees.take(own_windows(evidence, episode, degrees.times)))

    @property
    def margin(self) -> float:
        return self.evidence.settings["margin"]

    @property
    def studied(self) -> bool:
        return STUDIED_S[0] <= self.episode.duration <= STUDIED_S[1]

    @cached_property
    def bins(self) -> Bins:
        return Bins.around(self.episode, len(ICTAL_BINS), ICTAL_BINS.start, self.margin / 2)

    def bin_of(self, time: float) -> int:
        return int(self.bins.of(np.array(time)))

    def highest(self, degree: str) -> Floats:
        """Each node's maximum over the seizure and its margins."""
        return nan_max(self.own.values[degree], axis=0)

    def ictal_mean(self, degree: str) -> Floats:
        return nan_mean(self.own.values[degree][inside(self.own.times, self.episode.span)], axis=0)

    @cached_property
    def peaks(self) -> Mapping[str, Peak]:
        """The out-, in- and total hub. Without any flow there is none."""
        return {kind: peak for kind in KINDS for peak in self._peaks(kind, 1)}

    @cached_property
    def hubs(self) -> Mapping[Definition, tuple[Hub, ...]]:
        """Empty where a definition cannot be applied."""
        hubs: dict[Definition, tuple[Hub, ...]] = dict.fromkeys(Definition, ())
        hubs |= {Definition(kind): (Hub(*peak),) for kind, peak in self.peaks.items()}
        hubs[Definition.THREE_HIGHEST] = tuple(Hub(*peak) for peak in self._peaks("total", 3))
        hubs[Definition.MEAN] = _leader(self.ictal_mean("total"), None)
        return hubs | {name: self._relay(time) for name, time in self.relay_times.items()}

    @property
    def relay_times(self) -> dict[Definition, float]:
        """When the contact of highest betweenness is looked for."""
        times = {Definition.BETWEENNESS: self.peaks["total"].time} if self.peaks else {}
        if self.episode.is_seizure and self.margin:
            times[Definition.BETWEENNESS_BEFORE] = self.episode.onset - self.margin
            if self.episode.end_marked:
                times[Definition.BETWEENNESS_AFTER] = self.episode.end + self.margin
        return times

    def flow_at(self, time: float) -> tuple[float, Floats] | None:
        """The centre and the matrix of the nearest own window, if it is near and computed."""
        windows = self.evidence.windows
        place = nearest(self.own.times, time, max(windows.duration, windows.step))
        if place is None:
            return None
        row = int(self.own.rows[place])
        flow = mean_matrix(self.evidence, FLOW.name, range(row, row + 1))
        return None if flow is None else (float(self.own.times[place]), flow)

    @cached_property
    def slopes(self) -> Slopes:
        times, slope = self.own.times, self.own.values[SLOPE.name]
        before, after = times < self.episode.onset, times >= self.episode.end
        return Slopes(*(float(nan_mean(slope[at])) for at in (before, after, before | after)))

    @cached_property
    def profile(self) -> Mapping[str, Mapping[str, Floats]]:
        """Mean degree per bin over the total hub's peak: by whose (a kind, or `all`), by degree.

        Empty for a seizure that is too short or has no hub.
        """
        if self.episode.duration < SHORTEST_PROFILED_S or not self.peaks:
            return {}
        profile: dict[str, dict[str, Floats]] = {whose: {} for whose in (*KINDS, "all")}
        for degree in DEGREES:
            scaled = self.own.values[degree] / self.peaks["total"].value
            profile["all"][degree] = self.bins.means(self.own.times, nan_mean(scaled, axis=1))
            for kind, peak in self.peaks.items():
                profile[kind][degree] = self.bins.means(self.own.times, scaled[:, peak.node])
        return profile

    @cached_property
    def graph_profile(self) -> Mapping[str, Floats]:
        """`graph_measures` per bin."""
        measures = graph_measures(self.own)
        return {name: self.bins.means(self.own.times, values) for name, values in measures.items()}

    def _peaks(self, kind: str, count: int) -> list[Peak]:
        highest, values = self.highest(kind), self.own.values[kind]
        return [
            Peak(node, float(self.own.times[np.nanargmax(values[:, node])]), float(highest[node]))
            for node in ranked(highest)[:count]
            if highest[node] > 0
        ]

    def _relay(self, time: float) -> tuple[Hub, ...]:
        found = self.flow_at(time)
        return _leader(directed_betweenness(found[1]), found[0]) if found else ()


def _leader(values: Floats, time: float | None) -> tuple[Hub, ...]:
    first = ranked(values)[:1]
    return tuple(Hub(node, time, float(values[node])) for node in first if values[node] > 0)
