"""Symbolic transfer entropy, as published and corrected for its bias towards slow sources.

With target symbols u, their successors u' and source symbols v, TE is H(v | u) - H(v | u, u').
So the times are grouped by the target's state once, and every source is counted within the groups.
"""

from collections.abc import Sequence

import numpy as np
from numba import njit
from numpy.typing import ArrayLike, NDArray

from .checks import as_window, full_matrix, require_samples, whole_number
from .counts import k_log_k
from .forms import BothForms, rolled_by_half
from .ordinal import OrdinalSymbols, ordinal_symbols


def symbolic_transfer_entropy(
    x: ArrayLike, m: int = 5, lag: int = 3, corrected: bool = False
) -> NDArray[np.float64]:
    """TE in bits from each contact to each other. The directionality index is T = TE - TEᵀ.

    For the ordinal symbols (`m` values, `lag` samples apart) u of the target and v of the source,

        TE = H(u[t], u[t+1]) + H(u[t], v[t]) - H(u[t]) - H(u[t], u[t+1], v[t])

    In this form T calls the slower of two independent signals the driver. With `corrected`, the
    TE from the source's symbols rolled by half their length is subtracted; that can leave less
    than 0.

    Dickten et al., Sci Rep 6, 34824 (2016); the correction is Ictonet's.
    """
    symbols = ordinal_symbols(x, m, lag)
    if corrected:
        return transfer_entropy_forms(symbols).corrected
    return _among_contacts(symbols.codes, symbols)


def transfer_entropy_forms(symbols: OrdinalSymbols) -> BothForms:
    """`symbolic_transfer_entropy` in both forms, from symbols that are already there."""
    published = _among_contacts(symbols.codes, symbols)
    return BothForms(published, published - _among_contacts(rolled_by_half(symbols.codes), symbols))


def transfer_entropy_by_delay(
    source: ArrayLike, target: ArrayLike, delays: Sequence[int], m: int = 5, lag: int = 3
) -> BothForms:
    """TE in bits from one signal to another, with v[t - delay] for v[t], at each delay in samples.

    Delay 0 is the usual TE. The bias depends on the number of symbols, so all delays count the
    same times: those from the longest delay on. NaN if either signal is flat or not finite.
    """
    if np.ndim(source) != 1 or np.shape(source) != np.shape(target):
        raise ValueError("The source and the target must be single signals of one length.")
    shifts = [whole_number("A delay", delay, 0) for delay in delays]
    if not shifts:
        raise ValueError("At least one delay is needed.")
    pair = as_window(np.stack([source, target]))
    symbols = ordinal_symbols(pair, m, lag)
    longest = max(shifts)
    require_samples(pair.shape[1], symbols.span + longest + 2)
    if not symbols.usable.all():
        return BothForms(np.full(len(shifts), np.nan), np.full(len(shifts), np.nan))

    v, u = symbols.codes
    delayed = [s[longest - d : len(s) - d] for s in (v, rolled_by_half(v)) for d in shifts]
    entropies = _transfer_entropies(np.array(delayed), u[np.newaxis, longest:], symbols.kinds)
    published, by_chance = entropies.reshape(2, len(shifts))
    return BothForms(published, published - by_chance)


def _among_contacts(sources: NDArray[np.uint16], symbols: OrdinalSymbols) -> NDArray[np.float64]:
    return full_matrix(_transfer_entropies(sources, symbols.codes, symbols.kinds), symbols.usable)


def _transfer_entropies(
    sources: NDArray[np.uint16], targets: NDArray[np.uint16], kinds: int
) -> NDArray[np.float64]:
    """`[source, target]`, in bits."""
    n = targets.shape[1] - 1
    growth = np.diff(k_log_k(n))
    by_time = np.ascontiguousarray(sources.T)
    totals = _all_targets(by_time, np.ascontiguousarray(targets), kinds, growth)
    # Rounding can leave a hair below zero.
    return np.maximum(totals.T / n, 0.0)


@njit(nogil=True, cache=True)
def _all_targets(
    sources: NDArray[np.uint16],
    targets: NDArray[np.uint16],
    kinds: int,
    growth: NDArray[np.float64],
) -> NDArray[np.float64]:
    """n TE as `[target, source]`; `sources` is times x contacts."""
    totals = np.zeros((len(targets), sources.shape[1]))
    times = np.arange(len(growth))
    for target in range(len(targets)):
        now, then = targets[target, :-1], targets[target, 1:]
        order = _sorted_by(now, _sorted_by(then, times, kinds), kinds)
        _add_entropy(totals[target], 1.0, sources, order, now, now, kinds, growth)
        _add_entropy(totals[target], -1.0, sources, order, now, then, kinds, growth)
    return totals


@njit(nogil=True, cache=True)
def _sorted_by(keys: NDArray[np.uint16], times: NDArray[np.int64], kinds: int) -> NDArray[np.int64]:
    """`times` in the order of their keys, by a stable counting sort."""
    starts = np.zeros(kinds + 1, np.int64)
    for key in keys:
        starts[key + 1] += 1
    for key in range(kinds):
        starts[key + 1] += starts[key]
    ordered = np.empty_like(times)
    for t in times:
        ordered[starts[keys[t]]] = t
        starts[keys[t]] += 1
    return ordered


@njit(nogil=True, cache=True)
def _add_entropy(
    totals: NDArray[np.float64],
    sign: float,
    sources: NDArray[np.uint16],
    order: NDArray[np.int64],
    now: NDArray[np.uint16],
    then: NDArray[np.uint16],
    kinds: int,
    growth: NDArray[np.float64],
) -> None:
    n, contacts = len(order), sources.shape[1]
    counts = np.zeros((contacts, kinds), np.uint32)
    sums = np.zeros(contacts)
    own = 0.0
    start = 0
    while start < n:
        first = order[start]
        stop = start + 1
        while stop < n and now[order[stop]] == now[first] and then[order[stop]] == then[first]:
            stop += 1
        if stop - start > 1:
            base = np.uint64(start)
            for place in range(start, stop):
                own += growth[place - start]
                row = sources[order[place]]
                for contact in range(contacts):
                    count = max(np.uint64(counts[contact, row[contact]]), base)
                    counts[contact, row[contact]] = count + np.uint64(1)
                    sums[contact] += growth[count - base]
        start = stop
    for contact in range(contacts):
        totals[contact] += sign * (own - sums[contact])
