"""What one patient adds to a cohort's statistics of hubs. These types document its keys."""

from typing import TypedDict

from ..reductions import number, numbers
from .seizure import Definition, SeizureHubs
from .stay import KIND_PAIRS, Stay

Profile = list[float | None]
"""A value for each of the fourteen `BIN_NAMES`. None for a bin without a window."""


class HubEntry(TypedDict):
    contact: str
    electrode: str
    time: float
    bin: int
    """An index into `BIN_NAMES`."""


class SeizureEntry(TypedDict):
    number: int
    duration: float
    end_marked: bool
    studied: bool
    """Lasts 10 s to 30 min, as the paper's seizures did."""
    slope: float | None
    """Interictal activity, in µV/ms."""
    hubs: dict[str, HubEntry]
    """By `out`, `in`, `total`."""
    profile: dict[str, dict[str, Profile]]
    """Degree over the total hub's peak, by whose (the `out`, `in` or `total` hub, or the mean of
    `all` contacts) and then by degree (`out`, `in`, `total`, `net`). Empty under 20 s."""
    graph: dict[str, Profile]
    """By `links`, `spread`."""


class PatientEntry(TypedDict):
    seizures: list[SeizureEntry]
    """Those that have hubs."""
    resected: dict[str, float | None]
    """By `Definition`: the share of hubs that are resected. None if no resection is marked."""
    resected_or_adjacent: dict[str, float | None]
    hub_counts: dict[str, int]
    """By `Definition`: the number of hubs of which those are shares."""
    distances_mm: dict[str, float | None]
    """Between the most frequent hubs, by `out-in`, `out-total`, `in-total`."""


def for_cohort(stay: Stay) -> PatientEntry:
    marked = bool(stay.network.patient.marks.resected)
    resected, near = (
        {d.value: stay.among(d, nodes).value if marked else None for d in Definition}
        for nodes in (stay.network.resected, stay.near_resection)
    )
    return {
        "seizures": [_seizure(own, stay) for own in stay.seizures],
        "resected": resected,
        "resected_or_adjacent": near,
        "hub_counts": {d.value: stay.among(d, stay.network.resected).whole for d in Definition},
        "distances_mm": {
            "-".join(pair): stay.distance(*pair)[0] if stay.seizures else None
            for pair in KIND_PAIRS
        },
    }


def _seizure(own: SeizureHubs, stay: Stay) -> SeizureEntry:
    return {
        "number": own.episode.number,
        "duration": own.episode.duration,
        "end_marked": own.episode.end_marked,
        "studied": own.studied,
        "slope": number(own.slopes.both),
        "hubs": {
            kind: {
                "contact": stay.network.names[node],
                "electrode": stay.electrode(node),
                "time": time,
                "bin": own.bin_of(time),
            }
            for kind, (node, time, _) in own.peaks.items()
        },
        "profile": {
            whose: {degree: numbers(values) for degree, values in by_degree.items()}
            for whose, by_degree in own.profile.items()
        },
        "graph": {name: numbers(values) for name, values in own.graph_profile.items()},
    }
