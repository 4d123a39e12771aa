"""Distributions of the measures for every pair, and the joint one of γ and T."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ...model.arrays import Bools, Floats, Ints
from ...model.events import Span
from ..summary import Measure
from .measures import GAMMA, MEASURES, T_CORRECTED, R, T
from .pairs import Group
from .series import PairSeries
from .subsets import Subset

BINS = 41
"""Odd, so that 0 lies amid a bin and reversing a pair mirrors its histogram."""

_SAMPLED_CHUNKS = 12
# Windows are counted by period: inter-ictal, pre-ictal, or neither.
_PERIODS = {Subset.INTERICTAL: [0], Subset.PREICTAL: [1], Subset.ALL: [0, 1, 2]}


@dataclass(frozen=True)
class Axis:
    """Equal bins. The outermost also take what lies beyond them."""

    low: float
    width: float

    @property
    def span(self) -> Span:
        return Span(self.low, self.low + BINS * self.width)

    @property
    def centres(self) -> Floats:
        return self.low + (np.arange(BINS) + 0.5) * self.width

    def bins(self, values: Floats) -> Ints:
        """NaN falls in the first."""
        places = (values - self.low) / self.width
        return np.minimum(np.fmax(places, 0, out=places), BINS - 1, out=places).astype(np.intp)


class Histograms:
    def __init__(self, series: PairSeries, tendencies: int) -> None:
        self.axes = {measure: _axis(series, measure, tendencies) for measure in MEASURES}
        shape = (len(series.pairs), 3, BINS)
        self._counts = {measure: np.zeros(shape, np.int32) for measure in MEASURES}
        self._joint = {index: np.zeros((3, BINS, BINS), np.int64) for index in (T_CORRECTED, T)}

    def add(self, values: Mapping[Measure, Floats], masks: Bools, pairs: slice) -> None:
        """As `Moments.add`."""
        periods = np.where(masks[Subset.INTERICTAL], 0, np.where(masks[Subset.PREICTAL], 1, 2))
        # Unknown values go to a fourth period, which is dropped.
        periods = np.where(np.isnan(values[R]), 3, periods)
        count = len(periods)
        by_pair = (4 * np.arange(count)[:, None] + periods) * BINS
        by_strength = (periods * BINS + self.axes[GAMMA].bins(values[GAMMA])) * BINS
        for measure, axis in self.axes.items():
            bins = axis.bins(values[measure])
            self._counts[measure][pairs] += _tally(by_pair + bins, (count, 4, BINS))[:, :3]
            if measure in self._joint:
                self._joint[measure] += _tally(by_strength + bins, (4, BINS, BINS))[:3]

    def counts(self, measure: Measure, subset: Subset, group: Group) -> Ints:
        """For the whole recording, or its inter-ictal or pre-ictal part."""
        forwards, backwards = (
            self._counts[measure][group.pairs[group.signs == sign]].sum(axis=0) for sign in (1, -1)
        )
        both = forwards + (backwards[:, ::-1] if measure.directed else backwards)
        return both[_PERIODS[subset]].sum(axis=0)

    def joint(self, index: Measure, subset: Subset) -> Ints:
        """T x γ over all pairs, each in both directions, since their order means nothing."""
        counts = self._joint[index][_PERIODS[subset]].sum(axis=0).T
        return counts + counts[::-1]


def _tally(cells: Ints, shape: tuple[int, ...]) -> Ints:
    return np.bincount(cells.ravel(), minlength=math.prod(shape)).reshape(shape)


def _axis(series: PairSeries, measure: Measure, tendencies: int) -> Axis:
    """Wide enough for chunks taken evenly over the stay."""
    low, high = math.inf, -math.inf
    for chunk in series.chunks[:: math.ceil(len(series.chunks) / _SAMPLED_CHUNKS)]:
        values = series.read(measure, [chunk])
        known = values[~np.isnan(values)]
        if known.size and measure.directed:
            high = max(high, float(np.quantile(np.abs(known), 0.999)))
        elif known.size:
            low, high = min(low, float(known.min())), max(high, float(known.max()))
    if measure.directed:
        reach = high if high > 0 else 1.0
        return Axis(-reach, 2 * reach / BINS)
    if measure is R or low > high:
        return Axis(0.0, 1 / BINS)
    # γ moves in steps. Bins that held unequal numbers of them would show as a comb.
    step = 2 / tendencies
    return Axis(low - step / 2, step * math.ceil(((high - low) / step + 1) / BINS))
