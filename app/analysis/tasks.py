"""The unit of work: one chunk of one stage. The same on a thread and on a cluster."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from ..model.arrays import Floats
from ..model.events import Span
from ..model.recording import Recording
from .method import Window
from .parameters import Settings
from .preprocess import read_windows
from .recipe import Recipe
from .result import Result


@dataclass(frozen=True, eq=False)
class Job:
    """One stage on one recording. It holds no marks, and can be pickled."""

    recording: Recording
    recipe: Recipe
    settings: Settings
    seed: int
    result: Result
    tier: int
    """Lower tiers run first."""

    def estimates(self, rows: range) -> Iterator[Mapping[str, Floats]]:
        signals = read_windows(self.recording, self.recipe, rows)
        for row, x in zip(rows, signals, strict=True):
            rng = np.random.default_rng([self.seed, row])
            yield self.result.stage.estimate(
                Window(x, self.recipe.windows.rate, self.settings, rng)
            )

    def run(self, chunk: int, wanted: Callable[[], bool] = lambda: True) -> bool:
        """Compute and store a chunk. False, with nothing stored, if it ceased to be wanted."""
        rows = self.result.rows(chunk)
        values = {
            output: np.empty((len(rows), *shape), dtype=np.float32)
            for output, shape in self.result.shapes.items()
        }
        for index, estimate in enumerate(self.estimates(rows)):
            if not wanted():
                return False
            for output in values:
                values[output][index] = estimate[output]
        self.result.write(chunk, values)
        return True


@dataclass(frozen=True, eq=False)
class Task:
    job: Job
    chunk: int

    @cached_property
    def key(self) -> tuple[Path, int]:
        """Equal for tasks that would write the same numbers to the same place."""
        return self.job.result.path, self.chunk

    @cached_property
    def pieces(self) -> list[Span]:
        """The time that it covers, in each segment that it reaches into."""
        windows = self.job.recipe.windows
        pieces = []
        for segment, places in windows.by_segment(self.job.result.rows(self.chunk)):
            first = windows.segments[segment].start + (windows.duration - windows.step) / 2
            pieces.append(Span(*(first + n * windows.step for n in (places.start, places.stop))))
        return pieces
