"""One patient's statistics, which findings, tables, charts and the cohort's record all read."""

from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np

from ...model.arrays import Bools, Floats
from ...model.regions import REGION_PAIRS, Region
from ..evidence import Evidence
from ..reductions import nan_mean
from ..summary import Matrix, Measure
from ..timelines import REGION_PAIR_INKS, Ink
from .measures import Approach, approaches
from .moments import Moments
from .pairs import Group, Pairs
from .statistics import (
    Change,
    Rate,
    Top,
    direction_rates,
    most_directed,
    preictal_change,
    significant,
    strongest,
)
from .subsets import Subset
from .workspace import Survey

Case = tuple[Approach, Subset]

_SHORT_S = 3600.0


@dataclass(frozen=True, eq=False)
class Stay:
    evidence: Evidence
    pairs: Pairs
    groups: tuple[Group, ...]
    windows: dict[Subset, int]
    """How many are computed, for the subsets that have any."""
    moments: Moments
    survey: Survey | None
    """None while the run is under way."""

    @property
    def corrected(self) -> bool:
        return self.evidence.settings["corrected"]

    @cached_property
    def approaches(self) -> tuple[Approach, Approach]:
        return approaches(self.corrected)

    @property
    def form(self) -> str:
        return self.approaches[0].form

    @property
    def measures(self) -> list[Measure]:
        return [measure for a in self.approaches for measure in (a.strength, a.index)]

    @property
    def cases(self) -> list[Case]:
        return list(product(self.approaches, self.windows))

    @property
    def between(self) -> list[Group]:
        """The groups that have a direction."""
        return [group for group in self.groups if group.between]

    @property
    def has_regions(self) -> bool:
        return Region.SOZ in self.evidence.network.regions

    @property
    def has_periods(self) -> bool:
        return Subset.PREICTAL in self.windows and Subset.INTERICTAL in self.windows

    @property
    def is_short(self) -> bool:
        """Too short for a course over time, or for directions that are more than chance."""
        return self.seconds(Subset.ALL) < _SHORT_S

    @property
    def distinct_subsets(self) -> list[Subset]:
        """Without those that merely repeat the whole recording."""
        everything = self.windows[Subset.ALL]
        return [s for s, count in self.windows.items() if s is Subset.ALL or count < everything]

    def seconds(self, subset: Subset) -> float:
        windows = self.evidence.windows
        return self.windows[subset] * min(windows.step, windows.duration)

    def label(self, group: Group, *, directed: bool = False) -> str:
        if not self.has_regions and len(self.groups) == 1:
            return "All pairs"
        return group.arrow if directed else group.caption

    def ink(self, group: Group) -> Ink:
        ends = group.source, group.target
        return REGION_PAIR_INKS[ends if ends in REGION_PAIRS else (group.target, group.source)]

    def matrix(self, measure: Measure, subset: Subset) -> Matrix:
        values = self.pairs.matrix(self.moments.mean(measure)[subset], measure)
        return Matrix(f"{measure.caption}: mean, {subset.caption}", measure, values)

    def difference(self, measure: Measure) -> Matrix:
        means = self.moments.mean(measure)
        values = self.pairs.matrix(means[Subset.PREICTAL] - means[Subset.INTERICTAL], measure)
        name, caption = f"{measure.name}_change", f"Change in {measure.caption[0].lower()}"
        signed = Measure(name, caption + measure.caption[1:], measure.unit, measure.directed, True)
        return Matrix(f"{measure.caption}: pre-ictal minus inter-ictal", signed, values)

    def per_node(self, measure: Measure) -> Floats:
        """The mean over time and then over a node's partners: its strength, or its net outflow."""
        values = self.matrix(measure, Subset.ALL).values
        np.fill_diagonal(values, np.nan)
        return nan_mean(values, axis=1)

    @cached_property
    def changes(self) -> dict[tuple[Measure, Group], Change]:
        if not self.has_periods:
            return {}
        return {
            (measure, group): preictal_change(
                self.moments.pooled(measure, Subset.INTERICTAL, group).mean,
                self.moments.pooled(measure, Subset.PREICTAL, group).mean,
                self.evidence.settings["least_change"],
            )
            for measure in self.measures
            for group in (self.between if measure.directed else self.groups)
        }

    @cached_property
    def strongest(self) -> dict[Case, Top]:
        count, seed = self.evidence.settings["top_pairs"], self.evidence.settings["seed"]
        return {
            (a, subset): strongest(self.moments.mean(a.strength)[subset], self.groups, count, seed)
            for a, subset in self.cases
        }

    @cached_property
    def most_directed(self) -> dict[Case, Top]:
        if not self.survey:
            return {}
        directions = self.survey.directions
        return {
            (a, subset): most_directed(
                directions.rate(a.index)[subset],
                directions.votes(a.index)[subset],
                self.moments.mean(a.index)[subset],
                self.groups,
                self.evidence.settings["top_pairs"],
            )
            for a, subset in self.cases
        }

    @cached_property
    def rates(self) -> dict[Case, dict[Group, Rate]]:
        if not (self.survey and self.between):
            return {}
        draws = self.evidence.settings["assignments"], self.evidence.settings["seed"]
        rates = {}
        for approach, subset in self.cases:
            per_pair = self.survey.directions.rate(approach.index)[subset]
            per_group = direction_rates(per_pair, self.between, *draws)
            rates[approach, subset] = dict(zip(self.between, per_group, strict=True))
        return rates

    @cached_property
    def correlations(self) -> Floats:
        """ρ of R and γ: subsets x pairs."""
        return self.moments.correlation()

    @cached_property
    def significant(self) -> Bools:
        return np.array(list(map(significant, self.correlations, self.moments.windows)))

    def correlation(self, subset: Subset, group: Group) -> float:
        """The mean of the group's significant ρ."""
        counted = group.pairs[self.significant[subset, group.pairs]]
        return float(nan_mean(self.correlations[subset, counted]))

    @cached_property
    def agreements(self) -> Floats:
        """The share of time in which d and T agree: subsets x pairs."""
        if not self.survey:
            return np.full_like(self.correlations, np.nan)
        return self.survey.directions.agreement(self.corrected)

    def agreement(self, subset: Subset, group: Group) -> float:
        return float(nan_mean(self.agreements[subset, group.pairs]))

    def median_sign(self, approach: Approach, subset: Subset, group: Group) -> float:
        if not self.survey:
            return np.nan
        return self.survey.directions.median_sign(approach.index, subset, group)
