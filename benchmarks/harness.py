"""What the benchmarks share: a signal, a stopwatch, a check of the answers and a table."""

import sys
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray
from threadpoolctl import threadpool_limits

Answer = TypeVar("Answer")
Row = tuple[str, str, str, str]

# Windows counts CPU time in steps of 16 ms, longer than most kernels run.
_clock = time.perf_counter if sys.platform == "win32" else time.thread_time


@dataclass(frozen=True)
class Comparison:
    """One piece of work, timed for us and for a peer. `target` is the least ratio wanted."""

    work: str
    peer: str
    our_seconds: float
    peer_seconds: float
    target: float | None
    agrees: bool

    @property
    def ratio(self) -> float:
        return self.peer_seconds / self.our_seconds

    @property
    def verdict(self) -> str:
        if not self.agrees:
            return "ANSWERS DIFFER"
        if self.target is None:
            return ""
        return "met" if self.ratio >= self.target else "MISSED"


def agree(ours: ArrayLike, theirs: ArrayLike, tolerance: float = 1e-5) -> bool:
    """Whether two answers have one shape and differ nowhere by more than `tolerance`."""
    same_shape = np.shape(ours) == np.shape(theirs)
    return same_shape and bool(np.allclose(ours, theirs, rtol=0, atol=tolerance))


def best_time(work: Callable[[], Answer], repeats: int = 5) -> tuple[float, Answer]:
    """The least CPU seconds that `work` takes in this thread with one BLAS thread, and its answer.

    A first, untimed call compiles kernels and loads whatever libraries need limiting.
    """
    answer = work()
    seconds = []
    with threadpool_limits(1):
        for _ in range(repeats):
            start = _clock()
            work()
            seconds.append(_clock() - start)
    return min(seconds), answer


def eeg_like(contacts: int, samples: int, rate: float = 200, seed: int = 0) -> NDArray[np.float64]:
    """Simulated contacts x samples in µV: 1/f noise with a 10 Hz peak, shared among neighbours."""
    rng = np.random.default_rng(seed)
    hertz = np.fft.rfftfreq(samples, 1 / rate)
    gain = 1 / np.hypot(hertz, 2) + 0.15 * np.exp(-(((hertz - 10) / 1.5) ** 2))
    sources = np.fft.irfft(np.fft.rfft(rng.normal(size=(contacts, samples))) * gain, samples)
    position = np.arange(contacts)
    x = np.exp(-np.abs(position[:, None] - position) / 2) @ sources
    return 50 * x / x.std()


def print_table(comparisons: Iterable[Comparison]) -> None:
    rows = []
    for c in comparisons:
        ours, theirs = (f"{1000 * seconds:.2f} ms" for seconds in (c.our_seconds, c.peer_seconds))
        target = f"{c.target:g}x" if c.target else ""
        rows.append((c.work, c.peer, ours, theirs, f"{c.ratio:.3g}x", target, c.verdict))
    print_rows(("Work", "Peer", "Ours", "Theirs", "Ratio", "Target", "Verdict"), rows)


def verdict(what: str, measured: str, target: str = "", met: bool = True) -> Row:
    """For a figure that has no peer."""
    return what, measured, target, ("met" if met else "MISSED") if target else ""


def print_verdicts(rows: Sequence[Row]) -> None:
    print_rows(("Work", "Measured", "Target", "Verdict"), rows)


def print_rows(header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    """Print a Markdown table with aligned columns."""
    widths = [max(map(len, column)) for column in zip(header, *rows, strict=True)]
    for row in (header, ["-" * width for width in widths], *rows):
        print("|", " | ".join(map(str.ljust, row, widths)), "|")
