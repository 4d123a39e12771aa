"""What the cohort shows of one method."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np

from ..charts import Chart
from ..summary import Table
from .inference import Trial


@dataclass(eq=False)
class Chapter:
    name: str
    """It leads the names of its files."""
    title: str
    findings: list[str] = field(default_factory=list)
    missing: list[str] = field(default_factory=list)
    """A sentence on each thing that could not be worked out, and what it needs."""
    trials: list[Trial] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    charts: list[Chart] = field(default_factory=list)

    def tell(self, lead: str, trial: Trial) -> None:
        (self.missing if trial.why_not else self.findings).append(f"{lead}: {trial.result}.")


def weighted_mean(pairs: Iterable[tuple[float | None, float]]) -> float | None:
    """Of (value, weight), for joining a patient's recordings. None if no value has weight."""
    usable = [(value, weight) for value, weight in pairs if value is not None and weight > 0]
    if len(usable) < 2:
        return usable[0][0] if usable else None
    values, weights = zip(*usable, strict=True)
    return float(np.average(values, weights=weights))


def differing(trials: Sequence[Trial]) -> str:
    """The comparisons of one family that are significant, for a table's cell."""
    if all(trial.why_not for trial in trials):
        return "not tested"
    return "; ".join(trial.comparison for trial in trials if trial.significant) or "none"


def exceeding(trials: Sequence[Trial]) -> str:
    """As `differing`, for trials of `A > B` or `A − B`: each group with those that it exceeds."""
    lesser: dict[str, list[str]] = {}
    for trial in (trial for trial in trials if trial.significant):
        names = re.split(" [>−] ", trial.comparison)
        high, low = names if trial.statistic > 0 else reversed(names)
        lesser.setdefault(high, []).append(low)
    listed = "; ".join(f"{high} > {', '.join(lows)}" for high, lows in lesser.items())
    return listed or differing(trials)
