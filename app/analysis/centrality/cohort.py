"""What one patient adds to a cohort's statistics of centrality. These types document its keys."""

from typing import TypedDict

from ..reductions import number
from .seizure import Pass


class SeizureEntry(TypedDict):
    number: int
    duration: float
    end_marked: bool
    leaders: dict[str, list[str | None]]
    """By index, for each of the seven `BIN_NAMES`: the leading region (`f`, `n` or `o`), `tie`,
    or None where fewer than two regions have values, as without a SOZ."""
    correlations: dict[str, float | None]
    """Pearson's, by pair of `INDEX_PAIRS`, such as `strength-closeness`."""


class PatientEntry(TypedDict):
    corrected: bool
    """The form of all the values. Patients that differ in it must not be pooled."""
    seizures: list[SeizureEntry]
    """Those that have ictal values."""


def for_cohort(whole: Pass) -> PatientEntry:
    seizures: list[SeizureEntry] = [
        {
            "number": own.episode.number,
            "duration": own.episode.duration,
            "end_marked": own.episode.end_marked,
            "leaders": dict(own.leaders),
            "correlations": {"-".join(pair): number(r) for pair, r in own.correlations.items()},
        }
        for own in whole.seizures
    ]
    return {"corrected": whole.form.corrected, "seizures": seizures}
