"""Pairs of nodes as one axis, and their grouping by region.

Strengths are symmetric and direction indices antisymmetric, so each pair is kept once, from its
lower to its higher node. Where a list must hold both directions, the reversed pairs follow.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...model.arrays import Floats, Ints
from ...model.regions import REGION_PAIRS, Region
from ..summary import Measure


@dataclass(frozen=True, eq=False)
class Group:
    """The pairs from one region to another, or within one."""

    source: Region
    target: Region
    pairs: Ints
    signs: Ints
    """-1 for a pair that is kept the other way round."""

    @property
    def key(self) -> str:
        return f"{self.source}-{self.target}"

    @property
    def between(self) -> bool:
        return self.source is not self.target

    @property
    def caption(self) -> str:
        return f"{self.source.caption}–{self.target.caption}"

    @property
    def arrow(self) -> str:
        return f"{self.source.caption} → {self.target.caption}"

    def reversed(self) -> "Group":
        return Group(self.target, self.source, self.pairs, -self.signs)


@dataclass(frozen=True)
class Pairs:
    nodes: int

    def __len__(self) -> int:
        return self.nodes * (self.nodes - 1) // 2

    @cached_property
    def ends(self) -> tuple[Ints, Ints]:
        """Each pair's lower and higher node."""
        first, second = np.triu_indices(self.nodes, 1)
        return first, second

    def find(self, a: int, b: int) -> int:
        """The pair of two different nodes."""
        low, high = sorted((a, b))
        return low * self.nodes - low * (low + 1) // 2 + high - low - 1

    def nodes_of(self, place: int) -> tuple[int, int]:
        """Source and target at a place in a list of both directions."""
        backwards, pair = divmod(place, len(self))
        low, high = (int(end[pair]) for end in self.ends)
        return (high, low) if backwards else (low, high)

    def matrix(self, values: Floats, measure: Measure) -> Floats:
        matrix = np.zeros((self.nodes, self.nodes))
        matrix[self.ends] = values
        matrix[self.ends[::-1]] = -values if measure.directed else values
        return matrix

    def groups(self, regions: Sequence[Region]) -> tuple[Group, ...]:
        """Those of f-f, f-n, f-o, n-n, n-o and o-o that have a pair."""
        letters = np.array([region.value for region in regions])
        low, high = (letters[end] for end in self.ends)
        groups = []
        for source, target in REGION_PAIRS:
            forwards = (low == source.value) & (high == target.value)
            members = np.flatnonzero(forwards | ((low == target.value) & (high == source.value)))
            if len(members):
                groups.append(Group(source, target, members, np.where(forwards[members], 1, -1)))
        return tuple(groups)
