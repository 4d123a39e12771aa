"""The numbers behind the findings and charts of centrality. Seizure 0 is a stretch without one."""

from collections.abc import Iterator, Sequence

from ...model.regions import Region
from ..reductions import number, numbers
from ..summary import Cell, Table
from .estimate import INDICES
from .seizure import BIN_NAMES, TIE, Pass

_LEADERS = {region.value: region.caption for region in Region} | {TIE: "Tie"}
Rows = Iterator[tuple[Cell, ...]]


def tables(passes: Sequence[Pass]) -> list[Table]:
    """Every row starts with its form."""
    quartiles = ("soz_quartile", "neighbour_quartile", "other_quartile")
    layouts = {
        "contacts": (
            "Mean ictal centralities",
            ("seizure", "contact", "region", *INDICES),
            _contacts,
        ),
        "regions": (
            "Third quartile of each region per bin",
            ("seizure", "index", "bin", *quartiles, "leader"),
            _regions,
        ),
        "leading_regions": (
            "Seizures in which each region leads",
            ("index", "bin", "soz", "neighbour", "other", "tie", "of_seizures"),
            _leading,
        ),
        "correlations": (
            "Correlations between the indices",
            ("seizure", "first", "second", "pearson"),
            _correlations,
        ),
    }
    return [
        Table(name, title, ("form", *columns), rows)
        for name, (title, columns, make) in layouts.items()
        if (rows := [(whole.form.name, *row) for whole in passes for row in make(whole)])
    ]


def _contacts(whole: Pass) -> Rows:
    for own in whole.episodes:
        if own.has_values:
            network = own.evidence.network
            means = (numbers(own.means[index]) for index in INDICES)
            for name, region, *values in zip(network.names, network.regions, *means, strict=True):
                yield own.episode.number, name, region.caption, *values


def _regions(whole: Pass) -> Rows:
    for own in whole.seizures:
        for index in INDICES:
            bins = zip(BIN_NAMES, own.third_quartiles[index].T, own.leaders[index], strict=True)
            for name, quartiles, leader in bins:
                yield (
                    own.episode.number,
                    index,
                    name,
                    *numbers(quartiles),
                    leader and _LEADERS[leader],
                )


def _leading(whole: Pass) -> Rows:
    for index in INDICES:
        for name, counts in zip(BIN_NAMES, whole.leads(index), strict=True):
            if counts:
                yield index, name, *(counts[leader] for leader in (*Region, TIE)), counts.total()


def _correlations(whole: Pass) -> Rows:
    for own in whole.episodes:
        if own.has_values:
            for pair, value in own.correlations.items():
                yield own.episode.number, *pair, number(value)
