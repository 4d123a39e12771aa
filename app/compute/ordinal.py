"""Ordinal symbols, and the strength of interaction that their entropies show."""

import math
from dataclasses import dataclass

import numpy as np
from numba import njit
from numpy.typing import ArrayLike, NDArray

from .checks import as_window, full_matrix, require_samples, usable_rows, whole_number
from .counts import k_log_k

# 8! is the last factorial that fits a 16-bit symbol.
LARGEST_M = 8
# In bits. A smaller rise is rounding, from a stretch whose counts are only reordered.
SMALLEST_RISE = 1e-10


@dataclass(frozen=True)
class OrdinalSymbols:
    """A window's symbols, for the estimators that share them."""

    codes: NDArray[np.uint16]
    """Usable contacts x times; each is below `kinds`."""
    kinds: int
    span: int
    """Samples from a symbol's first value to its last."""
    usable: NDArray[np.bool_]


def ordinal_symbols(x: ArrayLike, m: int = 5, lag: int = 3) -> OrdinalSymbols:
    """The order of x[t], x[t + lag], ..., x[t + (m-1) lag]. In a tie the earlier is lower."""
    m = whole_number("m", m, 2, LARGEST_M)
    lag = whole_number("lag", lag)
    span = (m - 1) * lag
    signals, usable = usable_rows(as_window(x, min_samples=span + 2))
    return OrdinalSymbols(_lehmer_codes(signals, m, lag), math.factorial(m), span, usable)


def order_parameter(
    x: ArrayLike, m: int = 5, lag: int = 3, stretch: int = 2048, tendencies: int = 204
) -> NDArray[np.float64]:
    """γ: how far two contacts' permutation entropies rise and fall in step, from -1 to 1.

    The entropy of the ordinal symbols (`m` values, `lag` samples apart) is taken in
    `tendencies` + 1 stretches of `stretch` samples, (n - stretch) // tendencies apart. A tendency
    S is +1 where it rises from one stretch to the next and -1 otherwise; γ = mean(S_i S_j).

    Liu, Europhys Lett 68, 19 (2004), as used by Dickten et al., Sci Rep 6, 34824 (2016).
    """
    return order_parameter_of(ordinal_symbols(x, m, lag), stretch, tendencies)


def order_parameter_of(
    symbols: OrdinalSymbols, stretch: int = 2048, tendencies: int = 204
) -> NDArray[np.float64]:
    """`order_parameter` from symbols that are already there."""
    stretch = whole_number("stretch", stretch, symbols.span + 2)
    tendencies = whole_number("tendencies", tendencies)
    samples = symbols.codes.shape[1] + symbols.span
    require_samples(samples, stretch + tendencies)
    hop = (samples - stretch) // tendencies
    table = k_log_k(stretch - symbols.span)
    rises = _entropy_rises(symbols.codes, symbols.kinds, table, hop, tendencies)
    signs = np.where(rises > SMALLEST_RISE, 1.0, -1.0)
    return full_matrix(signs @ signs.T / tendencies, symbols.usable)


@njit(nogil=True, cache=True)
def _lehmer_codes(signals: NDArray[np.float64], m: int, lag: int) -> NDArray[np.uint16]:
    """Number each order by its digits in the factorial base: how many later values are lower."""
    n = signals.shape[1] - (m - 1) * lag
    codes = np.zeros((len(signals), n), np.uint16)
    for contact in range(len(signals)):
        code = codes[contact]
        for place in range(m - 1):
            value = signals[contact, place * lag :]
            for t in range(n):
                code[t] *= m - place
            for later_place in range(place + 1, m):
                later = signals[contact, later_place * lag :]
                for t in range(n):
                    code[t] += later[t] < value[t]
    return codes


@njit(nogil=True, cache=True)
def _entropy_rises(
    codes: NDArray[np.uint16], kinds: int, table: NDArray[np.float64], hop: int, tendencies: int
) -> NDArray[np.float64]:
    """The change in bits as a stretch of `len(table) - 1` symbols moves on by each hop."""
    length = len(table) - 1
    rises = np.zeros((len(codes), tendencies))
    for contact in range(len(codes)):
        code = codes[contact]
        counts = np.zeros(kinds, np.int64)
        for t in range(length):
            counts[code[t]] += 1
        for tendency in range(tendencies):
            change = 0.0
            for t in range(tendency * hop, (tendency + 1) * hop):
                leaving, entering = code[t], code[t + length]
                counts[leaving] -= 1
                change += table[counts[leaving] + 1] - table[counts[leaving]]
                counts[entering] += 1
                change -= table[counts[entering]] - table[counts[entering] - 1]
            rises[contact, tendency] = change / length
    return rises
