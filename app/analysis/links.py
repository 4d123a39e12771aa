"""The strongest links of a matrix, as the graph view and its figure draw them."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from .summary import Matrix


class Link(NamedTuple):
    source: int
    target: int
    weight: float


def strongest_links(matrix: Matrix, count: int) -> list[Link]:
    """Strongest first. Only positive weights count, so a net flow points the way it runs."""
    values = np.nan_to_num(matrix.values, nan=0.0)
    np.fill_diagonal(values, 0)
    flat = (values if matrix.measure.directed else np.triu(values)).ravel()
    top = np.argpartition(flat, -count)[-count:] if 0 < count < flat.size else np.arange(flat.size)
    top = top[np.argsort(-flat[top], kind="stable")][:count]
    return [Link(*divmod(int(i), len(values)), float(flat[i])) for i in top if flat[i] > 0]


def link_limits(matrices: Iterable[Matrix], count: int) -> tuple[float, float] | None:
    """The range of the strongest links of them all, for graphs that are to be compared."""
    weights = [link.weight for matrix in matrices for link in strongest_links(matrix, count)]
    return (min(weights), max(weights)) if weights else None
