"""The statistics as tidy tables."""

from collections.abc import Iterator, Sequence

from ..reductions import number, numbers
from ..summary import Cell, Table
from .statistics import Top
from .stay import Case, Stay
from .subsets import Subset

Rows = Iterator[Sequence[Cell]]


def tables(stay: Stay) -> list[Table]:
    """Those that have rows. A `measure` is named as it is stored, which tells its form."""
    form, top = f"({stay.form})", stay.evidence.settings["top_pairs"]
    described = (
        (
            "region_means",
            f"Mean and SD per region pair {form}",
            "subset measure regions pairs windows mean sd mean_absolute",
            _region_means(stay),
        ),
        (
            "direction_rates",
            f"How often the first region drives the second {form}",
            "subset measure regions rate chance_low chance_high verdict median_sign",
            _rates(stay),
        ),
        (
            "preictal_change",
            f"Pre-ictal against inter-ictal means {form}",
            "measure regions interictal preictal percent verdict",
            _changes(stay),
        ),
        (
            "top_pairs",
            f"The {top} strongest and the {top} most directed pairs {form}",
            "subset measure rank source target regions mean_or_rate",
            _top_pairs(stay),
        ),
        (
            "top_pair_tests",
            f"Hypergeometric tests of the top pairs {form}",
            "subset measure regions found expected p",
            _top_tests(stay),
        ),
        (
            "approach_agreement",
            f"Agreement of the phase and information approaches {form}",
            "subset regions pairs significant_pairs mean_rho form direction_agreement",
            _agreement(stay),
        ),
    )
    made = [Table(name, title, tuple(c.split()), list(rows)) for name, title, c, rows in described]
    return [table for table in (*made, _pairs(stay)) if table.rows]


def _region_means(stay: Stay) -> Rows:
    for subset, windows in stay.windows.items():
        for measure in stay.measures:
            for group in stay.groups:
                mean, sd = map(number, stay.moments.pooled(measure, subset, group))
                if measure.directed and not group.between:
                    mean = sd = None  # within a region, the sign only tells the contacts' order
                size = number(stay.moments.pooled(measure, subset, group, absolute=True).mean)
                yield subset.key, measure.name, group.key, len(group.pairs), windows, mean, sd, size


def _rates(stay: Stay) -> Rows:
    for (approach, subset), rates in stay.rates.items():
        for group, rate in rates.items():
            sign = number(stay.median_sign(approach, subset, group))
            yield subset.key, approach.index.name, group.key, *map(number, rate), rate.verdict, sign


def _changes(stay: Stay) -> Rows:
    for (measure, group), change in stay.changes.items():
        yield measure.name, group.key, *map(number, change[:3]), change.verdict


def _tops(stay: Stay) -> Iterator[tuple[str, str, Top]]:
    def named(tops: dict[Case, Top], *, directed: bool) -> Iterator[tuple[str, str, Top]]:
        for (approach, subset), top in tops.items():
            yield subset.key, (approach.index if directed else approach.strength).name, top

    yield from named(stay.strongest, directed=False)
    yield from named(stay.most_directed, directed=True)


def _top_pairs(stay: Stay) -> Rows:
    names, regions = stay.evidence.network.names, stay.evidence.network.regions
    for subset, measure, top in _tops(stay):
        for rank, (place, value) in enumerate(zip(top.places, top.values, strict=True), start=1):
            a, b = stay.pairs.nodes_of(int(place))
            ends = f"{regions[a]}-{regions[b]}"
            yield subset, measure, rank, names[a], names[b], ends, float(value)


def _top_tests(stay: Stay) -> Rows:
    if stay.has_regions:
        for subset, measure, top in _tops(stay):
            for share in top.shares:
                yield subset, measure, share.group.key, share.found, share.expected, share.p


def _agreement(stay: Stay) -> Rows:
    for subset in stay.windows:
        for group in stay.groups:
            counts = len(group.pairs), int(stay.significant[subset, group.pairs].sum())
            rho, share = stay.correlation(subset, group), stay.agreement(subset, group)
            yield subset.key, group.key, *counts, number(rho), stay.form, number(share)


def _pairs(stay: Stay) -> Table:
    network, whole = stay.evidence.network, Subset.ALL
    low, high = (end.tolist() for end in stay.pairs.ends)
    letters = [region.value for region in network.regions]
    columns: dict[str, Sequence[Cell]] = {
        "source": [network.names[node] for node in low],
        "target": [network.names[node] for node in high],
        "regions": [f"{letters[a]}-{letters[b]}" for a, b in zip(low, high, strict=True)],
        "windows": stay.moments.windows[whole].astype(int).tolist(),
        **{measure.name: numbers(stay.moments.mean(measure)[whole]) for measure in stay.measures},
        "rho": numbers(stay.correlations[whole]),
        "rho_significant": stay.significant[whole].tolist(),
    }
    if stay.survey:
        for approach in stay.approaches:
            rates = stay.survey.directions.rate(approach.index)[whole]
            columns[f"{approach.index.name}_rate"] = numbers(rates)
        columns["direction_agreement"] = numbers(stay.agreements[whole])
    title = f"Every pair over the whole recording ({stay.form})"
    return Table("pairs", title, tuple(columns), list(zip(*columns.values(), strict=True)))
