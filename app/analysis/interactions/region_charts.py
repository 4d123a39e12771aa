"""The figures of the statistics per region pair."""

from collections.abc import Callable, Sequence

import numpy as np

from ..charts import Bars, Chart, Guide, Panel, Points, Series
from ..reductions import nan_max
from ..summary import Measure
from ..timelines import Ink
from .measures import Approach
from .pairs import Group
from .statistics import ALPHA, Top
from .stay import Stay
from .subsets import Subset

_INKS = dict(zip(Subset, (Ink.MUTED, Ink.SECOND, Ink.SIXTH, Ink.FOURTH, Ink.THIRD), strict=True))
_LETTERS = "f: SOZ; n: its neighbours; o: other contacts."


def _letters(stay: Stay, groups: Sequence[Group], *, directed: bool = False) -> tuple[str, ...]:
    if len(stay.groups) == 1 and not stay.has_regions:
        return ("All pairs",)
    return tuple(g.key.replace("-", "→" if directed and g.between else "–") for g in groups)


def _by_subset(
    stay: Stay, groups: Sequence[Group], value: Callable[[Subset, Group], Sequence[float]]
) -> tuple[Series, ...]:
    """`value` gives a height and, for an error bar, its half-length."""
    series = []
    for subset in stay.distinct_subsets:
        height, *reach = np.array([value(subset, group) for group in groups]).T
        spread = (height - reach[0], height + reach[0]) if reach else None
        series.append(Series(subset.caption.capitalize(), height, _INKS[subset], spread=spread))
    return tuple(series)


def means_chart(stay: Stay) -> Chart:
    def bars(title: str, measure: Measure, groups: Sequence[Group], absolute: bool) -> Panel:
        return Bars(
            title=title,
            y_label=title.split()[-1] + (f" ({measure.unit})" if measure.unit else ""),
            categories=_letters(stay, groups, directed=measure.directed and not absolute),
            series=_by_subset(
                stay, groups, lambda s, g: stay.moments.pooled(measure, s, g, absolute=absolute)
            ),
        )

    both, form = stay.approaches, stay.form.capitalize()
    rows = [
        tuple(bars(f"Strength {a.strength_symbol}", a.strength, stay.groups, False) for a in both),
        tuple(bars(f"{form}: size |{a.index_symbol}|", a.index, stay.groups, True) for a in both),
    ]
    if between := stay.between:
        rows.append(
            tuple(
                bars(f"{form}: direction {a.index_symbol}", a.index, between, False) for a in both
            )
        )
    return Chart(
        "region_means",
        f"Strength and direction per region pair ({stay.form})",
        f"Mean and SD over time and pairs. {_LETTERS}",
        tuple(rows),
    )


def direction_chart(stay: Stay) -> Chart:
    subsets = stay.distinct_subsets

    def panel(approach: Approach, group: Group) -> Panel:
        # One scale for an approach's panels, so that they can be compared.
        shown = np.array([list(stay.rates[approach, s].values()) for s in subsets])
        reach = float(np.fmax(nan_max(np.abs(shown - 0.5)) + 0.03, 0.15))
        value, low, high = np.array([stay.rates[approach, s][group] for s in subsets]).T
        return Points(
            title=group.arrow,
            y_label=f"Δ of {approach.index_label}",
            categories=tuple("all" if s is Subset.ALL else s.caption for s in subsets),
            guides=(Guide("", 0.5, 0.5),),
            y_limits=(0.5 - reach, 0.5 + reach),
            series=(
                Series("Chance band", (low + high) / 2, Ink.MUTED, spread=(low, high)),
                Series("Observed", value, Ink.FIRST),
            ),
        )

    return Chart(
        "direction_rates",
        f"Who drives whom ({stay.form})",
        "Δ is the share of time in which the first region drives the second, among the windows "
        "in which a pair's strength lies within its interquartile range. The chance band is the "
        f"mean ± SD over {stay.evidence.settings['assignments']} random assignments of pairs to "
        "regions: a guide, not a test of significance.",
        tuple(tuple(panel(approach, g) for g in stay.between) for approach in stay.approaches),
        in_report=not stay.is_short,
    )


def top_chart(stay: Stay) -> Chart:
    def bars(title: str, top: Top, *, directed: bool) -> Panel:
        names = _letters(stay, [share.group for share in top.shares], directed=directed)
        stars = ("*" if share.p < ALPHA else "" for share in top.shares)
        return Bars(
            title=title,
            y_label="Pairs",
            categories=tuple(map(str.__add__, names, stars)),
            series=(
                Series("Found", np.array([float(s.found) for s in top.shares]), Ink.FIRST),
                Series("By chance", np.array([s.expected for s in top.shares]), Ink.MUTED),
            ),
        )

    rows = []
    for a in stay.approaches:
        case = a, Subset.ALL
        row = [bars(f"Highest mean {a.strength_symbol}", stay.strongest[case], directed=False)]
        if (top := stay.most_directed.get(case)) and top.shares:
            row.append(bars(f"Highest Δ of {a.index_label}", top, directed=True))
        rows.append(tuple(row))
    return Chart(
        "top_pairs",
        f"Where the top {stay.evidence.settings['top_pairs']} pairs lie ({stay.form})",
        f"A star marks more than chance gives (hypergeometric test, p < {ALPHA}). Contacts that "
        f"lie close together are strongly coupled in any tissue. {_LETTERS}",
        tuple(rows),
    )


def agreement_chart(stay: Stay) -> Chart:
    rho, counted = stay.correlations[Subset.ALL], stay.significant[Subset.ALL]

    def scatter(approach: Approach) -> Panel:
        means = stay.moments.mean(approach.strength)[Subset.ALL]
        kinds = (("Not significant", ~counted, Ink.MUTED), ("Significant", counted, Ink.SIXTH))
        return Points(
            title=f"ρ against mean {approach.strength_symbol}, for every pair",
            x_label=f"Mean {approach.strength_symbol}",
            y_label="ρ of R and γ",
            series=tuple(
                Series(n, rho[own], ink, means[own]) for n, own, ink in kinds if own.any()
            ),
        )

    letters, bars = _letters(stay, stay.groups), []
    if stay.significant.any():
        series = _by_subset(stay, stay.groups, lambda s, g: [stay.correlation(s, g)])
        title = "Mean significant ρ"
        bars.append(Bars(title=title, y_label="ρ of R and γ", categories=letters, series=series))
    if not np.isnan(stay.agreements).all():
        bars.append(
            Bars(
                title=f"d and T agree ({stay.form})",
                y_label="Share of the time",
                categories=letters,
                guides=(Guide("Chance", 0.5, 0.5),),
                y_limits=(0, 1),
                series=_by_subset(stay, stay.groups, lambda s, g: [stay.agreement(s, g)]),
            )
        )
    return Chart(
        "approach_agreement",
        f"Do the phase and information approaches agree? ({stay.form})",
        f"ρ is Pearson's correlation over time, significant at p < {ALPHA} after Bonferroni's "
        "correction. In a short subset only high ρ are significant, and no bar means that none is. "
        f"Directions are compared where both are judged. {_LETTERS}",
        tuple(row for row in (tuple(map(scatter, stay.approaches)), tuple(bars)) if row),
    )
