"""Input checks shared by the estimators, and the rule for contacts that cannot be used."""

import numpy as np
from numpy.typing import ArrayLike, NDArray


def as_window(x: ArrayLike, min_samples: int = 2) -> NDArray[np.float64]:
    """`x` as C-ordered float64, contacts x samples. It may be `x` itself: do not write to it."""
    window = np.asarray(x)
    if window.dtype.kind not in "biuf":
        raise ValueError(f"The signal must hold real numbers, not {window.dtype}.")
    if window.ndim != 2:
        raise ValueError(f"The signal must be contacts x samples, but has shape {window.shape}.")
    if window.shape[0] == 0:
        raise ValueError("The signal has no contacts.")
    require_samples(window.shape[1], min_samples)
    if isinstance(x, np.ma.MaskedArray):
        window = np.where(np.ma.getmaskarray(x), np.nan, window)
    return np.ascontiguousarray(window, dtype=np.float64)


def require_samples(samples: int, needed: int) -> None:
    """Refuse a window that is too short for an estimator."""
    if samples < needed:
        raise ValueError(
            f"The window is too short: it has {samples} samples and needs at least {needed}."
        )


def whole_number(name: str, value: object, minimum: int = 1, maximum: int | None = None) -> int:
    """The argument called `name` as an int, which must lie between the limits, both included."""
    if isinstance(value, bool) or not isinstance(value, int | np.integer):
        raise ValueError(f"{name} must be a whole number, not {value!r}.")
    if value < minimum:
        raise ValueError(f"{name} must be at least {minimum}, not {value}.")
    if maximum is not None and value > maximum:
        raise ValueError(f"{name} must be at most {maximum}, not {value}.")
    return int(value)


def usable_contacts(window: NDArray[np.floating]) -> NDArray[np.bool_]:
    """Whether each contact is finite throughout the window and not flat."""
    lowest, highest = window.min(axis=1), window.max(axis=1)
    return np.isfinite(lowest) & np.isfinite(highest) & (lowest < highest)


def usable_rows(window: NDArray[np.float64]) -> tuple[NDArray[np.float64], NDArray[np.bool_]]:
    """The signals of the usable contacts, which may be none, and which contacts those are."""
    usable = usable_contacts(window)
    return (window if usable.all() else window[usable]), usable


def full_matrix(
    among_usable: NDArray[np.floating], usable: NDArray[np.bool_]
) -> NDArray[np.float64]:
    """A matrix over all contacts: NaN in the rows and columns of unusable ones, diagonal 0."""
    if usable.all():
        matrix = np.array(among_usable, dtype=np.float64, order="C")
    else:
        matrix = np.full((usable.size, usable.size), np.nan)
        matrix[np.ix_(usable, usable)] = among_usable
    np.fill_diagonal(matrix, 0.0)
    return matrix
