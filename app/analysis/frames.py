"""A stored matrix as the frames of an animation."""

from typing import TYPE_CHECKING

import numpy as np

from ..model.arrays import Floats
from .summary import Matrix, Measure

if TYPE_CHECKING:
    from .evidence import Evidence

_SAMPLE_VALUES = 2_000_000


class Frames:
    """One measure over time. It keeps the chunk last read, since playback stays in it a while."""

    def __init__(self, evidence: "Evidence", measure: Measure) -> None:
        self.measure = measure
        self.windows = evidence.windows
        self._result = evidence.results[measure.name]
        self._held: tuple[range, Floats] = (range(0), np.empty(0))

    def at(self, time: float) -> Matrix | None:
        """None where no window holds this time, or that window is not computed."""
        row = self.windows.at(time)
        if row is None:
            return None
        rows, values = self._held
        if row not in rows:
            chunk = row // self._result.stage.chunk_windows
            if chunk not in self._result.computed:
                return None
            rows = self._result.rows(chunk)
            values = self._result.read(self.measure.name, rows)
            self._held = rows, values
        return Matrix(self.measure.caption, self.measure, values[row - rows.start])

    def sample(self) -> Floats:
        """Off-diagonal values from all over what is computed, to fix one colour scale by."""
        result = self._result
        chunks = sorted(result.computed)
        if not chunks:
            return np.empty(0)
        count = max(_SAMPLE_VALUES // (result.stage.chunk_windows * result.nodes**2), 6)
        chosen = chunks[:: -(-len(chunks) // min(count, 64))]
        links = ~np.eye(result.nodes, dtype=bool)
        parts = (result.read(self.measure.name, result.rows(chunk))[:, links] for chunk in chosen)
        return np.concatenate([part.ravel() for part in parts])


def animated_measures(evidence: "Evidence") -> list[Measure]:
    """The measures that are stored as a matrix per window."""
    stages = dict.fromkeys(result.stage for result in evidence.results.values())
    return [measure for stage in stages for measure in stage.matrices]
