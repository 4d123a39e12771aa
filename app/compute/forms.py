"""The two forms of a directed measure: as published, and corrected for bias."""

from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

Value = TypeVar("Value", bound=np.generic)


class BothForms(NamedTuple):
    published: NDArray[np.float64]
    corrected: NDArray[np.float64]
    """Less what the same sources give when rolled by half their length."""


def rolled_by_half(series: NDArray[Value]) -> NDArray[Value]:
    """Shift in time, wrapping round: a source keeps its own rhythm but loses its coupling."""
    return np.roll(series, series.shape[-1] // 2, axis=-1)
