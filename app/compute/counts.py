"""Entropies from counts: n H = n log n - Σ k log k, over the counts k of n observations."""

import numpy as np
from numpy.typing import NDArray


def k_log_k(largest: int) -> NDArray[np.float64]:
    """The table of k log₂ k for k from 0 to `largest`, with 0 log 0 = 0."""
    k = np.arange(largest + 1, dtype=np.float64)
    return k * np.log2(np.maximum(k, 1.0))
