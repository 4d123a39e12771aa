"""Direction, judged only where a pair's strength lies within its own interquartile range.

Uncoupled and fully locked signals both have no direction (Lehnertz and Dickten 2015, figure 1).
"""

from collections.abc import Mapping

import numpy as np

from ...model.arrays import Bools, Floats
from ..reductions import ratio
from ..summary import Measure
from .measures import GAMMA, STRENGTH_OF, R, approaches
from .pairs import Group
from .subsets import Subset


def within_quartiles(strength: Floats) -> Bools:
    """Pairs x windows. The quartiles are those of `numpy.nanquantile`, and are included."""
    ordered = np.sort(strength, axis=1)
    last = np.maximum(np.count_nonzero(~np.isnan(strength), axis=1, keepdims=True) - 1, 0)
    # No value lies between two neighbours in rank, so the inner one stands for the quartile.
    lower = np.take_along_axis(ordered, (last + 3) // 4, axis=1)
    upper = np.take_along_axis(ordered, 3 * last // 4, axis=1)
    return (lower <= strength) & (strength <= upper)


class Directions:
    """Counts of windows, as subsets x pairs. The quartiles are always the whole recording's."""

    def __init__(self, pairs: int) -> None:
        shape = (len(Subset), pairs)
        self.judged = {strength: np.zeros(shape) for strength in (R, GAMMA)}
        self.positive = {index: np.zeros(shape) for index in STRENGTH_OF}
        self.negative = {index: np.zeros(shape) for index in STRENGTH_OF}
        self._judged_by_both = np.zeros(shape)
        self._agreeing = {corrected: np.zeros(shape) for corrected in (True, False)}

    def add(self, values: Mapping[Measure, Floats], masks: Bools, pairs: slice) -> None:
        """As `Moments.add`, but it takes all of these pairs' windows at once."""
        # float32 counts exactly up to 16 million.
        weights = masks.astype(np.float32)

        def count(windows: Bools) -> Floats:
            return weights @ windows.astype(np.float32).T

        gates = {strength: within_quartiles(values[strength]) for strength in self.judged}
        for strength, gate in gates.items():
            self.judged[strength][:, pairs] = count(gate)
        for index, strength in STRENGTH_OF.items():
            self.positive[index][:, pairs] = count(gates[strength] & (values[index] > 0))
            self.negative[index][:, pairs] = count(gates[strength] & (values[index] < 0))
        both = gates[R] & gates[GAMMA]
        self._judged_by_both[:, pairs] = count(both)
        for corrected, agreeing in self._agreeing.items():
            d, t = (np.sign(values[approach.index]) for approach in approaches(corrected))
            agreeing[:, pairs] = count(both & (d == t))

    def votes(self, index: Measure) -> Floats:
        """The judged windows in which the index is not 0."""
        return self.positive[index] + self.negative[index]

    def rate(self, index: Measure) -> Floats:
        """Δ, the share of those in which it is positive."""
        return ratio(self.positive[index], self.votes(index))

    def agreement(self, corrected: bool) -> Floats:
        """The share of the windows that both approaches judge in which d and T have one sign."""
        return ratio(self._agreeing[corrected], self._judged_by_both)

    def median_sign(self, index: Measure, subset: Subset, group: Group) -> float:
        """Of all the group's judged values. 0 too where half are positive and half negative."""
        cells = subset, group.pairs
        judged = self.judged[STRENGTH_OF[index]][cells].sum()
        positive, negative = self.positive[index][cells], self.negative[index][cells]
        driving = np.where(group.signs > 0, positive, negative).sum()
        driven = np.where(group.signs > 0, negative, positive).sum()
        if not judged:
            return np.nan
        return float(np.sign(driving - driven)) if 2 * max(driving, driven) >= judged else 0.0
