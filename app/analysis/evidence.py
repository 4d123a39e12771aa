"""What a summary is made from: one method's stored results, and the patient's marks."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ..model.arrays import Bools, Floats, Ints
from ..model.events import Span
from ..model.patient import Patient
from .episodes import Episode
from .network import Network
from .parameters import Settings
from .preprocess import read_windows
from .recipe import Recipe
from .result import Result
from .windows import Windows


@dataclass(frozen=True, eq=False)
class Evidence:
    """Windows that are not computed yet read as NaN, and may arrive at any moment."""

    patient: Patient
    settings: Settings
    recipe: Recipe
    network: Network
    episodes: tuple[Episode, ...]
    spans: tuple[Span, ...]
    """What is analysed: one for each episode, or the whole recording."""
    results: Mapping[str, Result]
    """By output. Those of a stage that is switched off are absent."""
    growing: bool = False
    """More is being computed, so a summary may put off what is costly and soon outdated."""

    @property
    def windows(self) -> Windows:
        return self.recipe.windows

    @property
    def seizures(self) -> tuple[Episode, ...]:
        return tuple(episode for episode in self.episodes if episode.is_seizure)

    def rows(self, episode: Episode) -> range:
        """The windows analysed for an episode, with those before and after it."""
        return self.windows.within(self.spans[self.episodes.index(episode)])

    def rows_before(self, episode: Episode) -> range:
        """Those of `rows` that precede the onset, and follow every earlier seizure's end."""
        ends = [earlier.end for earlier in self.episodes[: self.episodes.index(episode)]]
        start = max([self.spans[self.episodes.index(episode)].start, *ends])
        return self.windows.within(Span(min(start, episode.onset), episode.onset))

    def times(self, rows: range) -> Floats:
        return self.windows.times[rows.start : rows.stop]

    def read(self, output: str, rows: range) -> Floats:
        """Windows x nodes (x nodes)."""
        return self.results[output].read(output, rows)

    def done(self, output: str, rows: range) -> Bools:
        return self.results[output].done(rows)

    @property
    def stretches(self) -> list[range]:
        """The rows of all spans, with overlapping ones joined."""
        joined: list[range] = []
        for rows in sorted(filter(None, map(self.windows.within, self.spans)), key=min):
            if joined and rows.start <= joined[-1].stop:
                joined[-1] = range(joined[-1].start, max(joined[-1].stop, rows.stop))
            else:
                joined.append(rows)
        return joined

    @property
    def all_rows(self) -> Ints:
        """Every analysed window once, in order: the time axis of a timeline."""
        return np.array([row for rows in self.stretches for row in rows], dtype=np.int64)

    def read_all(self, output: str) -> Floats:
        """The values at `all_rows`. For vectors: the matrices of a stay would not fit in memory."""
        return np.concatenate([self.read(output, rows) for rows in self.stretches or [range(0)]])

    def signal(self, row: int) -> Floats:
        """One window as the estimators saw it, read afresh from the recording."""
        return next(read_windows(self.patient.recording, self.recipe, range(row, row + 1)))
