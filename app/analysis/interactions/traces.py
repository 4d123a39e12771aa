"""Means over chosen pairs in every window, and their smoothing."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from scipy.ndimage import convolve1d
from scipy.sparse import csr_array

from ...model.arrays import Floats
from ..reductions import ratio
from ..windows import Windows
from .pairs import Group, Pairs


def group_weights(groups: Sequence[Group], pairs: Pairs, *, directed: bool) -> csr_array:
    """Groups x pairs."""
    weights = np.zeros((len(groups), len(pairs)), np.float32)
    for row, group in zip(weights, groups, strict=True):
        row[group.pairs] = group.signs if directed else 1
    return csr_array(weights)


def node_weights(pairs: Pairs, *, directed: bool) -> csr_array:
    """Nodes x pairs: all the pairs of each node, leading away from it."""
    signs = np.repeat(np.array([1, -1 if directed else 1], np.float32), len(pairs))
    cells = np.concatenate(pairs.ends), np.tile(np.arange(len(pairs)), 2)
    return csr_array((signs, cells), shape=(pairs.nodes, len(pairs)))


def weighted_means(weights: csr_array, values: Floats) -> Floats:
    """Rows of weights x windows, from pairs x windows, leaving out the unknown pairs."""
    sums = weights @ values
    if not np.isnan(sums).any():
        return ratio(sums, np.diff(weights.indptr)[:, None])
    known = ~np.isnan(values)
    return ratio(weights @ np.where(known, values, 0), abs(weights) @ known.astype(np.float32))


def smooth(values: Floats, windows: Windows, minutes: float) -> Floats:
    """Curves x windows under a Hamming window, never across a gap. Unknown values stay so.

    Its length is the odd number of windows that is nearest. Weights that fall on nothing are
    left out, so the ends of a curve do not sag.
    """
    kernel = np.hamming(2 * int(60 * minutes / windows.step / 2) + 1)
    known = ~np.isnan(values)
    layers = np.array([np.where(known, values, 0), known], dtype=np.float64)
    for first, stop in pairwise(windows.first_rows):
        if stop > first:
            layers[..., first:stop] = convolve1d(layers[..., first:stop], kernel, mode="constant")
    return np.where(known, ratio(layers[0], layers[1]), np.nan)
