"""Sums over time for every subset and pair, from which means, SDs and correlations follow."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ...model.arrays import Bools, Floats
from ..reductions import ratio
from ..summary import Measure
from .measures import GAMMA, MEASURES, R
from .pairs import Group
from .subsets import Subset

# A variance this small against the mean square is rounding: the values are constant.
_CONSTANT = 1e-12


class Spread(NamedTuple):
    mean: float
    sd: float


class Moments(NamedTuple):
    """Every array ends in subsets x pairs. Those of three dimensions begin with `MEASURES`."""

    windows: Floats
    """Those in which both nodes were usable."""
    sums: Floats
    squares: Floats
    magnitudes: Floats
    """Sums of absolute values."""
    products: Floats
    """Sums of R times γ."""

    @classmethod
    def empty(cls, pairs: int) -> "Moments":
        one, each = (len(Subset), pairs), (len(MEASURES), len(Subset), pairs)
        return cls(*(np.zeros(shape) for shape in (one, each, each, each, one)))

    def add(self, values: Mapping[Measure, Floats], masks: Bools, pairs: slice) -> None:
        """Count in some pairs x windows, whose subsets x windows are `masks`."""
        weights = masks.astype(np.float64)
        unknown = np.isnan(values[R])
        self.windows[:, pairs] += weights @ ~unknown.T
        for place, measure in enumerate(MEASURES):
            x = values[measure].astype(np.float64)
            x[unknown] = 0
            self.sums[place, :, pairs] += weights @ x.T
            self.magnitudes[place, :, pairs] += weights @ np.abs(x, out=x).T
            self.squares[place, :, pairs] += weights @ np.square(x, out=x).T
        x = np.multiply(values[R], values[GAMMA], dtype=np.float64)
        x[unknown] = 0
        self.products[:, pairs] += weights @ x.T

    def mean(self, measure: Measure) -> Floats:
        """Over time: subsets x pairs."""
        return ratio(self.sums[MEASURES.index(measure)], self.windows)

    def pooled(
        self, measure: Measure, subset: Subset, group: Group, *, absolute: bool = False
    ) -> Spread:
        """Over time and a group's pairs. A direction index runs from its source to its target."""
        cells = MEASURES.index(measure), subset, group.pairs
        signed = self.sums[cells] * (group.signs if measure.directed else 1)
        windows = self.windows[subset, group.pairs].sum()
        mean = ratio((self.magnitudes[cells] if absolute else signed).sum(), windows)
        variance = ratio(self.squares[cells].sum(), windows) - mean**2
        return Spread(float(mean), float(np.sqrt(np.maximum(variance, 0))))

    def correlation(self) -> Floats:
        """Pearson's ρ of R and γ over time: subsets x pairs. NaN for under three windows."""
        scatter = np.ones_like(self.windows)
        for measure in (R, GAMMA):
            squares = self.squares[MEASURES.index(measure)]
            centred = squares - self.windows * self.mean(measure) ** 2
            scatter *= np.where(centred > _CONSTANT * squares, centred, np.nan)
        shared = self.products - self.windows * self.mean(R) * self.mean(GAMMA)
        return np.where(self.windows > 2, np.clip(shared / np.sqrt(scatter), -1, 1), np.nan)
