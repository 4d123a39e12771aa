"""Keeping Python's garbage collector from stalling the window.

A full collection stops every thread while it looks at every object, and the compiler and the
scientific libraries make half a million that live for ever.
"""

import gc
import time

_TOLERABLE_S = 0.012


class _Watch:
    """Sets aside whatever survives a slow collection, so that the next one is quick."""

    def __init__(self) -> None:
        self._started = 0.0

    def __call__(self, phase: str, about: dict[str, int]) -> None:
        if phase == "start":
            self._started = time.perf_counter()
        elif about["generation"] == 2 and time.perf_counter() - self._started > _TOLERABLE_S:
            gc.freeze()


def keep_collections_short() -> None:
    gc.callbacks.append(_Watch())


def collect_everything() -> None:
    """What was set aside too. For when a recording has been closed, and a pause is natural."""
    if gc.get_freeze_count():
        gc.unfreeze()
        gc.collect()
