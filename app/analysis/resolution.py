"""Fitting a value per window to the columns of a picture."""

import numpy as np

from ..model.arrays import Floats
from ..model.events import Span
from .timelines import NodeMap


def map_columns(node_map: NodeMap, span: Span, count: int) -> Floats:
    """Columns x nodes over a span, NaN where there is no window.

    A column that holds several windows shows their extreme, so that no peak is lost.
    """
    times, values = node_map.times, node_map.values
    columns = np.full((count, values.shape[1]), np.nan)
    if not len(times):
        return columns
    edges = np.linspace(span.start, span.stop, count + 1)
    middles = (edges[:-1] + edges[1:]) / 2
    nearest = np.searchsorted((times[:-1] + times[1:]) / 2, middles)
    covered = np.abs(times[nearest] - middles) <= node_map.step / 2 + 1e-9
    columns[covered] = values[nearest[covered]]

    bounds = np.searchsorted(times, edges)
    if len(held := np.flatnonzero(np.diff(bounds))):
        inside, starts = values[: bounds[-1]], bounds[held]
        extreme = np.fmax.reduceat(inside, starts)
        if node_map.signed:
            lowest = np.fmin.reduceat(inside, starts)
            extreme = np.where(-lowest > extreme, lowest, extreme)
        columns[held] = extreme
    return columns
