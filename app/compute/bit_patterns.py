"""Directed information flow between patterns of rises and falls (Zubler et al. 2015).

A symbol is three bits, one of 8. A target's transition (u[t], u[t+τ]) adds only one new bit,
so it is one of 16: the symbol, plus 8 if the signal rises at t+τ. The times at which each
occurs are kept as a bitset, and a joint count is the number of bits two sets have in common.
"""

from functools import lru_cache
from typing import Any

import numpy as np
from numba import njit
from numba.extending import intrinsic
from numpy.typing import ArrayLike, NDArray

from .checks import as_window, full_matrix, usable_rows, whole_number
from .counts import k_log_k

SYMBOLS = 8
TRANSITIONS = 16
# Words of a bitset that are counted in one pass over the sources.
WORDS_AT_ONCE = 4
# Expectations for counts below this are remembered from one window to the next, in 8 MB.
REMEMBERED_COUNTS = 1024
# A hypergeometric tail is dropped once it is this much less likely than the mode.
NEGLIGIBLE = 1e-17


def bit_pattern_flow(
    x: ArrayLike, tau: int = 5, shuffles: int | None = None
) -> NDArray[np.float64]:
    """The relative explanation added (REA) by each contact to each other, from 0 to 1.

    With b[t] = x[t] > x[t-1], a contact's symbol is (b[t], b[t-τ], b[t-2τ]), τ in samples.
    For target symbols u and source symbols v,

        TE  = H(u[t], u[t+τ]) + H(u[t], v[t]) - H(u[t]) - H(u[t], u[t+τ], v[t])
        REA = max(TE - E[TE with v shuffled], 0) / H(u[t], u[t+τ])

    The expectation is exact by default. `shuffles=30` estimates it from that many shuffles, as
    the paper does, with a fixed seed. A target that only rises or only falls has REA 0.

    Zubler et al., "Detecting functional hubs of ictogenic networks", Brain Topography (2015).
    """
    return seeded_bit_pattern_flow(x, tau, shuffles, np.random.default_rng(0))


def seeded_bit_pattern_flow(
    x: ArrayLike, tau: int, shuffles: int | None, rng: np.random.Generator
) -> NDArray[np.float64]:
    """`bit_pattern_flow` with the shuffles, if there are any, drawn from `rng`."""
    tau = whole_number("tau", tau)
    if shuffles is not None:
        shuffles = whole_number("shuffles", shuffles)
    signals, usable = usable_rows(as_window(x, min_samples=3 * tau + 3))

    transitions = _transitions(signals, tau)
    n = transitions.shape[1]
    table = k_log_k(n)
    targets = _bitsets(transitions, TRANSITIONS)
    transition_counts = np.bitwise_count(targets).sum(axis=2, dtype=np.int64)

    observed = _joint_terms(targets[:, :SYMBOLS] | targets[:, SYMBOLS:], targets, table)
    if shuffles is None:
        by_chance = _expected_joint_terms(transition_counts, table)
    else:
        symbols = transitions % SYMBOLS
        by_chance = np.zeros_like(observed)
        for _ in range(shuffles):
            shuffled = _bitsets(symbols.take(rng.permutation(n), axis=1), SYMBOLS)
            by_chance += _joint_terms(shuffled, targets, table) / shuffles

    excess = np.maximum(observed - by_chance, 0.0)
    entropy = table[n] - table[transition_counts].sum(axis=1)
    flow = np.divide(excess, entropy, out=np.zeros_like(excess), where=entropy > 0)
    return full_matrix(flow, usable)


def _transitions(signals: NDArray[np.float64], tau: int) -> NDArray[np.uint8]:
    """The bits b[t-2τ], b[t-τ], b[t] and b[t+τ], lowest first, at every t that has all four."""
    rises = (signals[:, 1:] > signals[:, :-1]).view(np.uint8)
    n = rises.shape[1] - 3 * tau
    codes = np.zeros((len(signals), n), np.uint8)
    for bit in range(4):
        codes += rises[:, bit * tau : bit * tau + n] * np.uint8(1 << bit)
    return codes


def _expected_joint_terms(
    transition_counts: NDArray[np.int64], table: NDArray[np.float64]
) -> NDArray[np.float64]:
    """The mean of `_joint_terms` over all shuffles of the source, which only counts decide."""
    symbol_counts = transition_counts[:, :SYMBOLS] + transition_counts[:, SYMBOLS:]
    source_counts, source_index = np.unique(symbol_counts, return_inverse=True)
    remembered = _remembered_expectations(len(table) - 1)
    per_count = _expected_per_count(transition_counts, source_counts, table, remembered)
    return per_count.T[source_index].sum(axis=1)


@lru_cache(maxsize=4)
def _remembered_expectations(n: int) -> NDArray[np.float64]:
    """E[k log k] by pair of counts among `n`; NaN until needed. Racing threads write the same."""
    size = min(n + 1, REMEMBERED_COUNTS)
    return np.full((size, size), np.nan)


@intrinsic
def _popcount(typing_context: Any, word: Any) -> Any:
    """The number of set bits, by whichever instruction the processor has for it."""
    return word(word), lambda context, builder, signature, args: builder.ctpop(args[0])


@njit(nogil=True, cache=True)
def _bitsets(codes: NDArray[np.uint8], kinds: int) -> NDArray[np.uint64]:
    """`[contact, code, word]`: one bit per time, set where the contact shows that code."""
    contacts, n = codes.shape
    blocks = -(-n // (64 * WORDS_AT_ONCE))
    sets = np.zeros((contacts, kinds, blocks * WORDS_AT_ONCE), np.uint64)
    for contact in range(contacts):
        for t in range(n):
            sets[contact, codes[contact, t], t >> 6] |= np.uint64(1) << np.uint64(t & 63)
    return sets


def _joint_terms(
    sources: NDArray[np.uint64], targets: NDArray[np.uint64], table: NDArray[np.float64]
) -> NDArray[np.float64]:
    """`[source, target]`: n (H(u, v) - H(u, u', v)), the part of n TE that the source affects."""
    contacts, _, words = sources.shape
    by_word = np.ascontiguousarray(sources.reshape(contacts * SYMBOLS, words).T)
    return _count_all_pairs(by_word, targets, table)


@njit(nogil=True, cache=True)
def _count_all_pairs(
    sources: NDArray[np.uint64], targets: NDArray[np.uint64], table: NDArray[np.float64]
) -> NDArray[np.float64]:
    """Each target against every symbol of every source; those are the columns of `sources`."""
    words, columns = sources.shape
    terms = np.zeros((len(targets), len(targets)))
    falls, rises = np.empty(columns, np.uint64), np.empty(columns, np.uint64)
    for target in range(len(targets)):
        for symbol in range(SYMBOLS):
            then_falls, then_rises = targets[target, symbol], targets[target, symbol + SYMBOLS]
            falls[:], rises[:] = 0, 0
            for block in range(words // WORDS_AT_ONCE):
                for column in range(columns):
                    a, b = falls[column], rises[column]
                    for k in range(WORDS_AT_ONCE):
                        # Unsigned indices spare numba's test for negative ones.
                        word = np.uint64(block * WORDS_AT_ONCE + k)
                        a += _popcount(sources[word, column] & then_falls[word])
                        b += _popcount(sources[word, column] & then_rises[word])
                    falls[column], rises[column] = a, b
            for source in range(len(targets)):
                total = 0.0
                for k in range(SYMBOLS):
                    cell = np.uint64(source * SYMBOLS + k)
                    a, b = falls[cell], rises[cell]
                    total += table[a] + table[b] - table[a + b]
                terms[target, source] += total
    return terms.T


@njit(nogil=True, cache=True)
def _expected_per_count(
    transition_counts: NDArray[np.int64],
    source_counts: NDArray[np.int64],
    table: NDArray[np.float64],
    remembered: NDArray[np.float64],
) -> NDArray[np.float64]:
    """`[target, count]`: what a source symbol seen that often adds to `_joint_terms` by chance."""
    terms = np.zeros((len(transition_counts), len(source_counts)))
    for target in range(len(transition_counts)):
        for symbol in range(SYMBOLS):
            falls = transition_counts[target, symbol]
            rises = transition_counts[target, symbol + SYMBOLS]
            for b, sign in ((falls, 1.0), (rises, 1.0), (falls + rises, -1.0)):
                for column, a in enumerate(source_counts):
                    fits = a < len(remembered) and b < len(remembered)
                    expected = remembered[b, a] if fits else np.nan
                    if np.isnan(expected):
                        expected = _hypergeometric_mean(a, b, table)
                        if fits:
                            remembered[b, a] = expected
                    terms[target, column] += sign * expected
    return terms


@njit(nogil=True, cache=True, error_model="numpy")
def _hypergeometric_mean(a: int, b: int, table: NDArray[np.float64]) -> float:
    """The mean of `table[k]`, where k is the overlap of random sets of `a` and `b` among n.

    Probabilities follow from their neighbours', outwards from the mode, so nothing overflows.
    """
    n = len(table) - 1
    mode = (a + 1) * (b + 1) // (n + 2)
    total, weighted = 1.0, table[mode]
    k, weight = mode, 1.0
    while k < a and k < b and weight > NEGLIGIBLE:
        weight *= (a - k) * (b - k) / ((k + 1) * (n - a - b + k + 1))
        k += 1
        total += weight
        weighted += weight * table[k]
    k, weight = mode, 1.0
    while k > 0 and k > a + b - n and weight > NEGLIGIBLE:
        weight *= k * (n - a - b + k) / ((a - k + 1) * (b - k + 1))
        k -= 1
        total += weight
        weighted += weight * table[k]
    return weighted / total
