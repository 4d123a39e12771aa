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
    # Among the contacts themselves H(u, v) is symmetric, and half of it is enough.
    symmetric = sources is targets
    by_time = np.ascontiguousarray(sources.T)
    joint, rest = _all_targets(by_time, np.ascontiguousarray(targets), kinds, growth, symmetric)
    if symmetric:
        joint += np.tril(joint, -1).T
    # Rounding can leave a hair below zero.
    return np.maximum((rest - joint).T / n, 0.0)


@njit(nogil=True, cache=True)
def _all_targets(
    sources: NDArray[np.uint16],
    targets: NDArray[np.uint16],
    kinds: int,
    growth: NDArray[np.float64],
    symmetric: bool,
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """As `[target, source]`, S(u, v) and S(u) + S(u, u', v) - S(u, u'), where S is Σ k log k."""
    contacts = sources.shape[1]
    joint, rest = np.zeros((len(targets), contacts)), np.zeros((len(targets), contacts))
    for target in range(len(targets)):
        now, then = targets[target, :-1], targets[target, 1:]
        order = _sorted_by(now, _sorted_by(then, np.arange(len(now)), kinds), kinds)

        times, starts, of_symbols = _groups(order, now, now, growth)
        wanted = target + 1 if symmetric else contacts
        _count_within_groups(joint[target, :wanted], sources, times, starts, kinds, growth)

        times, starts, of_transitions = _groups(order, now, then, growth)
        rest[target] = of_symbols - of_transitions
        _count_within_groups(rest[target], sources, times, starts, kinds, growth)
    return joint, rest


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
def _groups(
    order: NDArray[np.int64],
    first_key: NDArray[np.uint16],
    second_key: NDArray[np.uint16],
    growth: NDArray[np.float64],
) -> tuple[NDArray[np.uint32], NDArray[np.uint32], float]:
    """Times that agree in both keys, the place where each one's group starts, and Σ k log k.

    Groups of one are left out, since 1 log 1 = 0.
    """
    times, starts = np.empty(len(order), np.uint32), np.empty(len(order), np.uint32)
    place, start, total = 0, 0, 0.0
    previous = order[0]
    for t in order:
        if first_key[t] != first_key[previous] or second_key[t] != second_key[previous]:
            if place - start == 1:
                place = start
            start = place
        times[place], starts[place] = t, start
        total += growth[place - start]
        place, previous = place + 1, t
    return times[:place], starts[:place], total


@njit(nogil=True, cache=True)
def _count_within_groups(
    totals: NDArray[np.float64],
    sources: NDArray[np.uint16],
    times: NDArray[np.uint32],
    starts: NDArray[np.uint32],
    kinds: int,
    growth: NDArray[np.float64],
) -> None:
    """Add to `totals` each source's Σ k log k, over its symbols' counts in every group.

    `growth[k]` is what k log k gains when a count rises from k. A group counts up from the place
    where it starts, which no earlier group can have passed, so the counters are never cleared.
    """
    counters = np.zeros(len(totals) * kinds, np.uint32)
    for place in range(len(times)):
        symbols, zero = sources[times[place]], np.uint64(starts[place])
        for source in range(len(totals)):
            # Unsigned indices spare numba's test for negative ones.
            cell = np.uint64(source * kinds + symbols[source])
            counter = max(np.uint64(counters[cell]), zero)
            counters[cell] = counter + np.uint64(1)
            totals[source] += growth[counter - zero]
