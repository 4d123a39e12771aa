"""The statistics as short sentences, most important first."""

import math
from collections.abc import Iterator

import numpy as np

from ...model.regions import Region
from ..reductions import nan_mean, ranked
from ..summary import Finding
from .measures import Approach
from .pairs import Group
from .statistics import ALPHA, Top
from .stay import Stay
from .subsets import Subset

_PLACES = {
    Region.SOZ: "the SOZ",
    Region.NEIGHBOUR: "its neighbours",
    Region.OTHER: "other contacts",
}
_FEWEST_WINDOWS = 10
"""Below this, direction rates, changes and agreement are tabled but not put into words."""


def findings(stay: Stay) -> list[Finding]:
    enough = stay.windows[Subset.ALL] >= _FEWEST_WINDOWS
    parts = (
        _strongest_region(stay),
        _direction(stay) if enough else (),
        _leading_contacts(stay),
        _top_pairs(stay, directed=enough),
        _preictal(stay),
        _agreement(stay) if enough else (),
    )
    return [finding for part in parts for finding in part]


def _place(region: Region, *, first: bool) -> str:
    return "the SOZ's neighbours" if first and region is Region.NEIGHBOUR else _PLACES[region]


def _where(group: Group, *, directed: bool = False) -> str:
    source = _place(group.source, first=group.source is not Region.SOZ)
    target = _place(group.target, first=group.source is not Region.SOZ)
    if not group.between:
        return f"within {source}" if group.source is Region.SOZ else f"among {source}"
    return f"from {source} to {target}" if directed else f"between {source} and {target}"


def _strongest_region(stay: Stay) -> Iterator[Finding]:
    if len(stay.groups) < 2:
        return
    leaders: dict[Group, list[str]] = {}
    for approach in stay.approaches:
        means = np.array(
            [stay.moments.pooled(approach.strength, Subset.ALL, g).mean for g in stay.groups]
        )
        overall = nan_mean(stay.moments.mean(approach.strength)[Subset.ALL])
        for best in ranked(means)[:1]:
            if round(means[best], 2) <= round(float(overall), 2):
                continue
            leaders.setdefault(stay.groups[best], []).append(
                f"{approach.strength_symbol} {means[best]:.2f} against {overall:.2f} over all pairs"
            )
    for group, values in leaders.items():
        yield Finding(f"Coupling is strongest {_where(group)}: {'; '.join(values)}.")


def _direction(stay: Stay) -> Iterator[Finding]:
    if not stay.rates:
        return
    for group in sorted(stay.between, key=lambda group: group.target is not Region.OTHER):
        rates = {a.index_symbol: stay.rates[a, Subset.ALL][group] for a in stay.approaches}
        rates = {symbol: rate for symbol, rate in rates.items() if rate.verdict}
        verdicts = {rate.verdict for rate in rates.values()}
        if not verdicts:
            continue
        beyond = verdicts - {"neither"}
        flow = group.reversed() if beyond == {"responding"} else group
        where = _where(flow, directed=True)
        shares = ", ".join(
            f"{_percent(rate.value if flow is group else 1 - rate.value)} by {symbol}"
            for symbol, rate in rates.items()
        )
        if not beyond:
            claim = f"Flow {where} is within the chance band"
        elif len(beyond) > 1:
            claim = f"d and T disagree on the flow {where}"
        elif beyond == verdicts:
            claim = f"Flow runs more often {where} than back"
        else:
            alone = next(symbol for symbol, rate in rates.items() if rate.verdict in beyond)
            claim = f"Only {alone} finds more flow {where} than back"
        yield Finding(f"{claim}: {shares} of the judged time ({stay.form}).")


def _percent(share: float) -> str:
    """With a decimal where rounding would hide which way the flow leans."""
    return f"{share:.1%}" if 0 < abs(share - 0.5) < 0.01 else f"{share:.0%}"


def _leading_contacts(stay: Stay) -> Iterator[Finding]:
    network = stay.evidence.network
    for approach in reversed(stay.approaches):
        outflow = stay.per_node(approach.index)
        for node in ranked(outflow)[:1]:
            if outflow[node] > 0:
                value = f"{outflow[node]:.2g} {approach.index.unit}".strip()
                yield Finding(
                    f"Highest net outflow ({approach.index_label}): {network.names[node]}, "
                    f"{value}{network.place(node)}.",
                    nodes=(node,),
                )
    phase = stay.approaches[0]
    top = stay.strongest[phase, Subset.ALL]
    a, b = stay.pairs.nodes_of(int(top.places[0]))
    yield Finding(
        f"Most strongly coupled pair: {network.names[a]} and {network.names[b]}, "
        f"mean R {top.values[0]:.2f}.",
        nodes=(a, b),
    )


def _top_pairs(stay: Stay, *, directed: bool) -> Iterator[Finding]:
    if not stay.has_regions:
        return
    for approach in stay.approaches:
        kind = f"strongest pairs ({approach.strength_symbol})"
        yield from _excess(stay.strongest[approach, Subset.ALL], kind, directed=False)
    for approach in stay.approaches:
        if directed and (top := stay.most_directed.get((approach, Subset.ALL))):
            yield from _excess(top, f"most directed pairs ({approach.index_label})", directed=True)


def _excess(top: Top, kind: str, *, directed: bool) -> Iterator[Finding]:
    share = min(top.shares, key=lambda share: share.p, default=None)
    if share and share.p < ALPHA:
        p = "p < 0.001" if share.p < 0.001 else f"p = {share.p:.3f}"
        yield Finding(
            f"Of the {len(top.places)} {kind}, {share.found} "
            f"{'lies' if share.found == 1 else 'lie'} {_where(share.group, directed=directed)}, "
            f"where chance gives {share.expected:.2g} ({p})."
        )


def _preictal(stay: Stay) -> Iterator[Finding]:
    if min(stay.windows.get(s, 0) for s in (Subset.PREICTAL, Subset.INTERICTAL)) < _FEWEST_WINDOWS:
        return
    # Only strengths: a direction index near 0 makes any change look large.
    for approach in stay.approaches:
        if text := _largest_change(stay, approach):
            yield Finding(text)


def _largest_change(stay: Stay, approach: Approach) -> str:
    changes = {group: stay.changes[approach.strength, group] for group in stay.groups}
    known = {group: change for group, change in changes.items() if not math.isnan(change.percent)}
    if not known:
        return ""
    group, change = max(known.items(), key=lambda item: abs(item[1].percent))
    start = f"Before seizures, mean {approach.strength_symbol}"
    if change.verdict == "none":
        least = stay.evidence.settings["least_change"]
        return f"{start} stays within {least:g}% of its inter-ictal level."
    where = f" most {_where(group)}" if len(stay.groups) > 1 else ""
    return (
        f"{start} changes{where}: from {change.interictal:.3f} to {change.preictal:.3f} "
        f"({change.percent:+.0f}%)."
    )


def _agreement(stay: Stay) -> Iterator[Finding]:
    share = float(nan_mean(stay.agreements[Subset.ALL]))
    if not math.isnan(share):
        yield Finding(
            f"d and T ({stay.form}) point the same way {share:.0%} of the time; chance gives 50%."
        )
