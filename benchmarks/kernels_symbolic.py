"""The directed estimators against pyinform and `numpy.linalg.lstsq`, called once per pair.

Our times include making the symbols and phases. The peers get theirs ready-made, and for lstsq
each contact's harmonics too.
"""

import itertools

import numpy as np
import pyinform
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from scipy import signal, stats

from benchmarks.harness import Comparison, agree, best_time, eeg_like
from ictonet.compute import bit_pattern_flow, phase_directionality, symbolic_transfer_entropy

Floats = NDArray[np.float64]
Symbols = NDArray[np.int32]
Waves = NDArray[np.complex128]

TAU, DELTA = 5, 20
MU, NU = np.array([(1, 0), (2, 0), (3, 0), (0, 1), (0, 2), (0, 3), (1, 1), (1, -1)]).T


def run(contacts: int) -> list[Comparison]:
    x = eeg_like(contacts, 4096)
    return [
        _compare_transfer_entropy(x),
        _compare_bit_patterns(eeg_like(contacts, 1024, rate=512)),
        _compare_directionality(x),
    ]


def _compare_transfer_entropy(x: Floats) -> Comparison:
    orders = np.argsort(sliding_window_view(x, 13, axis=1)[..., ::3], kind="stable")
    symbols = np.unique(orders @ 5 ** np.arange(5), return_inverse=True)[1].astype(np.int32)
    our_seconds, ours = best_time(lambda: symbolic_transfer_entropy(x), repeats=20)
    peer_seconds, theirs = best_time(lambda: _pyinform_pairs(symbols), repeats=2)
    work = "symbolic_transfer_entropy"
    return Comparison(work, "pyinform", our_seconds, peer_seconds, 80, agree(ours, theirs))


def _compare_bit_patterns(x: Floats) -> Comparison:
    rises = sliding_window_view(np.diff(x) > 0, 2 * TAU + 1, axis=1)[..., ::TAU]
    symbols = (rises @ [1, 2, 4]).astype(np.int32)
    our_seconds, _ = best_time(lambda: bit_pattern_flow(x, TAU), repeats=50)
    # pyinform looks one step ahead. One plain series per pair is its fastest call, so that is
    # timed; the answer is checked with the τ interleaved series that look τ steps ahead.
    peer_seconds, _ = best_time(lambda: _pyinform_pairs(symbols))
    whole = symbols.shape[1] // TAU * TAU
    ours = bit_pattern_flow(x[:, : whole + 2 * TAU + 1], TAU)
    agrees = agree(ours, _pyinform_flow(symbols[:, :whole]))
    return Comparison("bit_pattern_flow", "pyinform", our_seconds, peer_seconds, 50, agrees)


def _compare_directionality(x: Floats) -> Comparison:
    our_seconds, ours = best_time(lambda: phase_directionality(x, DELTA), repeats=10)
    phases = np.unwrap(np.angle(signal.hilbert(x - x.mean(axis=1, keepdims=True))))
    increments = phases[:, DELTA:] - phases[:, :-DELTA]
    as_target = np.exp(1j * MU[:, None] * phases[:, None, :-DELTA])
    as_source = np.exp(1j * NU[:, None] * phases[:, None, :-DELTA])

    peer_seconds, theirs = best_time(lambda: _lstsq_pairs(as_source, as_target, increments), 1)
    peer, agrees = "numpy.linalg.lstsq", agree(ours, theirs)
    return Comparison("phase_directionality", peer, our_seconds, peer_seconds, 20, agrees)


def _lstsq_pairs(as_source: Waves, as_target: Waves, increments: Floats) -> Floats:
    c = np.eye(len(increments))
    design = np.ones((17, increments.shape[1]))
    for i, j in itertools.permutations(range(len(increments)), 2):
        waves = as_source[i] * as_target[j]
        design[:8], design[8:16] = waves.real, waves.imag
        terms = np.linalg.lstsq(design.T, increments[j])[0]
        c[i, j] = np.linalg.norm(NU * terms[:16].reshape(2, 8))
    return (c - c.T) / (c + c.T)


def _pyinform_pairs(symbols: Symbols) -> Floats:
    entropies = np.zeros((len(symbols), len(symbols)))
    for i, j in itertools.permutations(range(len(symbols)), 2):
        entropies[i, j] = pyinform.transfer_entropy(symbols[i], symbols[j], k=1)
    return entropies


def _pyinform_flow(symbols: Symbols) -> Floats:
    """REA from pyinform's TE and scipy's hypergeometric distribution."""
    interleaved = np.ascontiguousarray(symbols.reshape(len(symbols), -1, TAU).swapaxes(1, 2))
    now, then = symbols[:, :-TAU], symbols[:, TAU:]
    n = now.shape[1]
    states = np.array([np.bincount(row, minlength=8) for row in now])
    transitions = np.array([np.bincount(row, minlength=16) for row in now + 8 * (then // 4)])

    a, columns = np.unique(states, return_inverse=True)
    k = np.arange(1, a.max() + 1)[:, None]
    k_log_k = np.append(0, k * np.log2(k))
    expected = np.zeros((a.max() + 1, len(a)))
    for b in np.union1d(states, transitions):
        chance = np.exp(stats.hypergeom.logpmf(k[:b], n, a, b))
        expected[b] = k_log_k[1 : b + 1] @ chance
    joint = (expected[transitions].sum(axis=1) - expected[states].sum(axis=1))[:, columns]
    own = k_log_k[states].sum(axis=1) - k_log_k[transitions].sum(axis=1)
    by_chance = (own + joint.sum(axis=2).T) / n
    excess = np.maximum(_pyinform_pairs(interleaved) - by_chance, 0)
    return excess / stats.entropy(transitions, base=2, axis=1)
