"""What the analyses around seizures share: each episode's own windows, and bins of time."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from ..model.arrays import Bools, Floats, Ints
from ..model.events import Span
from .episodes import Episode
from .evidence import Evidence
from .reductions import nan_mean, ratio
from .remarks import Remarks
from .result import Result


@dataclass(frozen=True, eq=False)
class Snapshot:
    """One stage's vectors as they stood at one moment, so that they agree with each other."""

    rows: Ints
    times: Floats
    done: Bools
    values: Mapping[str, Floats]
    """Windows x nodes, by output."""

    def take(self, chosen: Bools) -> "Snapshot":
        values = {output: own[chosen] for output, own in self.values.items()}
        return Snapshot(self.rows[chosen], self.times[chosen], self.done[chosen], values)


@dataclass(frozen=True, eq=False)
class Bins:
    """Equal parts of a seizure, so that seizures of different lengths can be compared."""

    edges: Floats

    @classmethod
    def around(cls, episode: Episode, ictal: int, outer: int, outer_s: float) -> "Bins":
        """`ictal` bins from onset to end, with `outer` bins of `outer_s` on either side."""
        reach = outer_s * np.arange(1, outer + 1)
        inner = np.linspace(episode.onset, episode.end, ictal + 1)
        return cls(np.concatenate([episode.onset - reach[::-1], inner, episode.end + reach]))

    def __len__(self) -> int:
        return len(self.edges) - 1

    def of(self, times: Floats) -> Ints:
        """The bin of each time: -1 before the first, and `len(self)` after the last."""
        return np.searchsorted(self.edges, times, side="right") - 1

    def means(self, times: Floats, values: Floats) -> Floats:
        """Of one value per time. NaN for a bin without any."""
        bins = self.of(times)
        known = ~np.isnan(values) & (bins >= 0) & (bins < len(self))
        sums = np.bincount(bins[known], values[known], len(self))
        return ratio(sums, np.bincount(bins[known], minlength=len(self)))


def with_margin(episode: Episode, seconds: float) -> Span:
    """Where no end is marked, nothing is known to come after the seizure."""
    return Span(episode.onset - seconds, episode.end + (seconds if episode.end_marked else 0))


def snapshot(evidence: Evidence, result: Result) -> Snapshot:
    """All the stage's vectors, at every analysed window."""
    outputs = [measure.name for measure in result.stage.vectors]

    def read(rows: range, done: Bools) -> Floats:
        values = np.stack([result.read(output, rows) for output in outputs])
        values[:, ~done] = np.nan
        return values

    parts, flags = [], []
    for rows in evidence.stretches or [range(0)]:
        flags.append(result.done(rows))
        work = partial(read, rows, flags[-1])
        parts.append(result.memo(("vectors", rows), work) if flags[-1].all() else work())
    values = dict(zip(outputs, np.concatenate(parts, axis=1), strict=True))
    every = evidence.all_rows
    return Snapshot(every, evidence.windows.times[every], np.concatenate(flags), values)


def inside(times: Floats, span: Span) -> Bools:
    return (times >= span.start) & (times < span.stop)


def own_windows(evidence: Evidence, episode: Episode, times: Floats) -> Bools:
    """The episode with its margins, less what belongs to another seizure."""
    own = inside(times, evidence.spans[evidence.episodes.index(episode)])
    for other in intruders(evidence, episode):
        own &= ~inside(times, other.span) | inside(times, episode.span)
    return own


def intruders(evidence: Evidence, episode: Episode) -> list[Episode]:
    """The other seizures that are known to reach into an episode or its margins."""
    start, stop = evidence.spans[evidence.episodes.index(episode)]
    return [
        other
        for other in evidence.seizures
        if other != episode
        and other.onset < stop
        and (other.end if other.end_marked else other.onset) >= start
    ]


def follow(times: Floats, values: Floats, nodes: Mapping[Episode, int | None]) -> Floats:
    """One curve from windows x nodes, which follows the node given for the nearest episode."""
    curve, nearest = np.full(len(times), np.nan), np.full(len(times), np.inf)
    for episode, node in nodes.items():
        distance = np.maximum(episode.onset - times, times - episode.end)
        nearer = distance < nearest
        nearest[nearer] = distance[nearer]
        curve[nearer] = np.nan if node is None else values[nearer, node]
    return curve


def mean_matrix(evidence: Evidence, output: str, rows: range) -> Floats | None:
    """None until all these windows are computed."""
    result = evidence.results[output]
    if not rows or not result.done(rows).all():
        return None

    def work() -> Floats:
        sums, counts = np.zeros((2, *result.shapes[output]))
        # A chunk at a time: a long seizure's matrices could fill the memory.
        for held in map(result.rows, result.chunks(rows)):
            part = result.read(output, range(max(held[0], rows[0]), min(held.stop, rows.stop)))
            sums += np.nansum(part, axis=0, dtype=np.float64)
            counts += (~np.isnan(part)).sum(axis=0)
        return ratio(sums, counts).astype(np.float32)

    return result.memo(("mean", output, rows), work)


def over_episodes(values: Mapping[Episode, Floats], nodes: int) -> tuple[Floats, dict[int, Floats]]:
    """A score's mean, in which each seizure counts once, and its values by seizure."""
    by_seizure = {episode.number: own for episode, own in values.items() if episode.is_seizure}
    return nan_mean(np.reshape(list(values.values()), (-1, nodes)), axis=0), by_seizure


def shown_span(evidence: Evidence, episode: Episode) -> Span:
    """As much of an episode and its margins as has windows. It must have one."""
    times, reach = evidence.times(evidence.rows(episode)), evidence.windows.step / 2
    return Span(float(times[0]) - reach, float(times[-1]) + reach)


def stem(episode: Episode) -> str:
    """The start of the names of an episode's charts."""
    return f"seizure_{episode.number}" if episode.is_seizure else "stretch"


def listed(words: Sequence[str], most: int = 6) -> str:
    """'A, B and C'."""
    if len(words) > most:
        words = [*words[: most - 1], f"{len(words) - most + 1} more"]
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def coverage_notes(evidence: Evidence, taken: Snapshot, output: str) -> list[str]:
    """A sentence on each way in which the windows fall short of what a summary needs."""
    notes = []
    if not taken.done.all():
        notes.append(
            f"{taken.done.sum()} of {len(taken.done)} windows are computed so far, "
            "so the findings may still change."
        )
    absent = np.isnan(taken.values[output][taken.done])
    if len(evidence.network) < 2 or (absent.size and absent.all()):
        notes.append("A network needs at least two contacts with signal, and there are fewer.")
    elif absent.any():
        names = [evidence.network.names[node] for node in np.flatnonzero(absent.any(axis=0))]
        notes.append(f"Left out of the windows without usable signal (flat): {listed(names)}.")
    remarks = Remarks()
    for episode in evidence.seizures:
        if not inside(taken.times, episode.span).any():
            remarks.add(episode, "no window lies between onset and end (too brief, or in a gap).")
        if intruders(evidence, episode):
            remarks.add(episode, "another seizure is close by, and is left out of the margins.")
    return notes + remarks.sentences()
