"""Reductions that skip NaN and give NaN where nothing is known, without a warning.

numpy's own warn on an empty slice, and silencing warnings is not safe between threads.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from ..model.arrays import Floats


def nan_sum(values: ArrayLike, axis: int | None = None) -> Floats:
    x = np.asarray(values, dtype=np.float64)
    return np.where(np.isnan(x).all(axis=axis), np.nan, np.nansum(x, axis=axis))


def nan_mean(values: ArrayLike, axis: int | None = None) -> Floats:
    x = np.asarray(values, dtype=np.float64)
    return ratio(np.nansum(x, axis=axis), (~np.isnan(x)).sum(axis=axis))


def nan_std(values: ArrayLike, axis: int = 0, ddof: int = 0) -> Floats:
    x = np.asarray(values, dtype=np.float64)
    squares = np.nansum((x - np.expand_dims(nan_mean(x, axis), axis)) ** 2, axis=axis)
    return np.sqrt(ratio(squares, np.maximum((~np.isnan(x)).sum(axis=axis) - ddof, 0)))


def nan_max(values: ArrayLike, axis: int | None = None) -> Floats:
    return np.fmax.reduce(np.asarray(values, dtype=np.float64), axis=axis, initial=np.nan)


def nan_quantile(values: ArrayLike, share: float) -> Floats:
    """Along the first axis, interpolated linearly."""
    ordered = np.sort(np.asarray(values, dtype=np.float64), axis=0)
    if not len(ordered):
        return np.full(ordered.shape[1:], np.nan)
    place = share * np.maximum((~np.isnan(ordered)).sum(axis=0, keepdims=True) - 1, 0)
    low, high = (
        np.take_along_axis(ordered, rounded(place).astype(np.intp), axis=0)
        for rounded in (np.floor, np.ceil)
    )
    return (low + (high - low) * (place % 1))[0]


def ranked(values: Floats) -> list[int]:
    """The indices of the known values, highest first. Ties keep their order."""
    return np.argsort(-values, kind="stable")[: np.count_nonzero(~np.isnan(values))].tolist()


def ratio(above: ArrayLike, below: ArrayLike) -> Floats:
    """NaN where `below` is 0."""
    return np.asarray(above) / np.where(np.asarray(below) == 0, np.nan, below)


def pearson(first: Floats, second: Floats) -> float:
    """Over the places where both are known. NaN for under three, or where either is constant."""
    known = ~(np.isnan(first) | np.isnan(second))
    a, b = first[known].astype(np.float64), second[known].astype(np.float64)
    if len(a) < 3 or not np.ptp(a) or not np.ptp(b):
        return math.nan
    return float(np.corrcoef(a, b)[0, 1])


def number(value: float | Floats) -> float | None:
    """For tables and JSON, where an undefined number is None."""
    return float(value) if math.isfinite(value) else None


def numbers(values: Floats) -> list[float | None]:
    return [number(value) for value in values.tolist()]
