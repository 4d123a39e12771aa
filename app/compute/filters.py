"""Zero-phase filtering by second-order sections, all contacts at once."""

import math

import numpy as np
from numba import njit
from numpy.typing import ArrayLike, NDArray
from scipy.signal import sosfilt_zi

from .checks import as_window, whole_number

# Samples that are turned to time x contacts together; few enough to stay in the cache.
TILE = 128


def zero_phase(sos: ArrayLike, x: ArrayLike, padlen: int | None = None) -> NDArray[np.float64]:
    """Filter `x` (contacts x samples) forwards and then backwards, as `scipy.signal.sosfiltfilt`.

    Each end is extended by `padlen` samples of odd reflection, or by as many as there are. The
    default is scipy's, three times the number of taps; `settling_samples` gives a safer one.
    A contact with a sample that is not finite comes out not finite, and affects no other.
    """
    sections = _as_sections(sos)
    signals = as_window(x, min_samples=1)
    padlen = _default_padding(sections) if padlen is None else whole_number("padlen", padlen, 0)
    padlen = min(padlen, signals.shape[1] - 1)
    steady = sosfilt_zi(sections)[:, :, np.newaxis]
    filtered = np.empty_like(signals)

    with np.errstate(invalid="ignore"):
        before = 2 * signals[:, :1] - signals[:, padlen:0:-1]
        after = 2 * signals[:, -1:] - signals[:, -2 : -padlen - 2 : -1]
        state = steady * (before if padlen else signals)[:, 0]
        for source, target in ((before, before), (signals, filtered), (after, after)):
            _run(sections, state, source, target, False)
        state = steady * (after if padlen else filtered)[:, -1]
        for part in (after, filtered):
            _run(sections, state, part, part, True)
    return filtered


def settling_samples(sos: ArrayLike, tolerance: float) -> int:
    """Samples after which the filter's slowest mode has decayed to `tolerance` of its start."""
    if not 0 < tolerance < 1:
        raise ValueError(f"tolerance must lie between 0 and 1, not {tolerance!r}.")
    sections = _as_sections(sos)
    radius = max(np.abs(np.roots(section[3:])).max() for section in sections)
    if radius >= 1:
        raise ValueError("The filter is unstable and never settles.")
    decay = math.ceil(math.log(tolerance) / math.log(radius)) if radius > 0 else 0
    # Each section also remembers two samples of its input.
    return decay + 2 * len(sections)


def _as_sections(sos: ArrayLike) -> NDArray[np.float64]:
    sections = np.array(sos, dtype=np.float64, order="C", ndmin=2)
    if sections.ndim != 2 or sections.shape[1] != 6 or len(sections) == 0:
        raise ValueError(f"The filter must be sections x 6, but has shape {sections.shape}.")
    if not np.isfinite(sections).all() or (sections[:, 3] != 1).any():
        raise ValueError("The filter's coefficients must be finite, with a0 = 1 in each section.")
    return sections


def _default_padding(sections: NDArray[np.float64]) -> int:
    first_order = min(np.sum(sections[:, 2] == 0), np.sum(sections[:, 5] == 0))
    return 3 * (2 * len(sections) + 1 - int(first_order))


@njit(nogil=True, cache=True)
def _run(
    sections: NDArray[np.float64],
    state: NDArray[np.float64],
    source: NDArray[np.float64],
    target: NDArray[np.float64],
    backwards: bool,
) -> None:
    """One pass from `source` to `target`, which may be the same array; `state` carries on."""
    contacts, n = source.shape
    # Rows a power of two apart would all compete for the same few lines of the cache.
    tile = np.empty((TILE, (contacts + 7) // 16 * 16 + 8))
    for done in range(0, n, TILE):
        length = min(TILE, n - done)
        start = n - done - length if backwards else done
        for contact in range(contacts):
            incoming = source[contact, start:]
            for t in range(length):
                tile[t, contact] = incoming[t]
        _filter_tile(sections, state, tile, length, backwards)
        for contact in range(contacts):
            outgoing = target[contact, start:]
            for t in range(length):
                outgoing[t] = tile[t, contact]


@njit(nogil=True, cache=True)
def _filter_tile(
    sections: NDArray[np.float64],
    state: NDArray[np.float64],
    tile: NDArray[np.float64],
    length: int,
    backwards: bool,
) -> None:
    """Transposed direct form II. Time is a recursion, so the vector loop is over contacts."""
    for section in range(len(sections)):
        b0, b1, b2 = sections[section, 0], sections[section, 1], sections[section, 2]
        a1, a2 = sections[section, 4], sections[section, 5]
        first, second = state[section, 0], state[section, 1]
        for step in range(length):
            row = tile[length - 1 - step if backwards else step]
            for contact in range(len(first)):
                value = row[contact]
                filtered = b0 * value + first[contact]
                first[contact] = b1 * value - a1 * filtered + second[contact]
                second[contact] = b2 * value - a2 * filtered
                row[contact] = filtered
