"""The figures of Geier et al. (2015), for one seizure and across a patient's seizures."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from ...model.regions import Region
from ..charts import (
    Bars,
    Chart,
    ElectrodePanel,
    Heatmap,
    Lines,
    Points,
    Series,
    TimelinePanel,
    in_rows,
)
from ..peri_ictal import shown_span, stem
from ..reductions import nan_mean, ratio
from ..timelines import REGION_INKS, Ink, Timeline
from .estimate import INDICES
from .seizure import BIN_NAMES, ICTAL_BINS, INDEX_PAIRS, TIE, Pass, SeizureCentrality
from .timelines import region_curves

_BIN_LABEL = "Fifth of the seizure"
_MOST_POINTS = 1500


def seizure_charts(own: SeizureCentrality) -> Iterator[Chart]:
    episode, form = own.episode, own.form
    curves = tuple(region_curves(index, own.own, [own]) for index in INDICES)
    timeline = Timeline("regions", "The highest contact of each region", curves)
    electrodes = tuple(
        ElectrodePanel(f"Mean {index}", form.measure(index).quantity, own.means[index])
        for index in ("strength", "betweenness")
    )
    yield Chart(
        f"{stem(episode)}_centrality",
        f"{episode.title}: centrality, {form.name}",
        "Above, each contact's mean from onset to end. Below, for each region, the contact with "
        "the highest such mean, averaged over three windows.",
        (electrodes, (TimelinePanel(timeline, shown_span(own.evidence, episode)),)),
        episode.number or None,
        in_report=True,
    )
    if episode.is_seizure and any(own.leaders["strength"]):
        yield Chart(
            f"{stem(episode)}_regions",
            f"{episode.title}: the regions compared, {form.name}",
            "The third quartile of each region's contacts and windows, in five equal parts of the "
            "seizure and one as long before and after. The highest region counts as leading.",
            in_rows([_quartiles(own, index) for index in INDICES]),
            episode.number,
        )


def _quartiles(own: SeizureCentrality, index: str) -> Lines:
    return Lines(
        title=index.capitalize(),
        x_label=_BIN_LABEL,
        y_label=f"Third quartile, {own.form.name}",
        categories=BIN_NAMES,
        shaded=ICTAL_BINS,
        series=tuple(
            Series(region.caption, values, REGION_INKS[region])
            for region, values in zip(Region, own.third_quartiles[index], strict=True)
            if not np.isnan(values).all()
        ),
    )


def stay_charts(whole: Pass) -> Iterator[Chart]:
    if any(whole.leads("strength")):
        count = len(whole.seizures)
        unended = sum(not own.episode.end_marked for own in whole.seizures)
        yield Chart(
            "leading_regions",
            f"Which region leads, over {count} seizure{'s' * (count > 1)}, {whole.form.name}",
            "The share of seizures in which each region has the highest third quartile, among the "
            "seizures that have windows in that bin."
            + (f" For {unended} of them the end is assumed." if unended else ""),
            in_rows([leading_bars(index, whole.leads(index)) for index in INDICES]),
            in_report=count > 1,
        )
    if not np.isnan(whole.correlations(INDEX_PAIRS[0])).all():
        yield Chart(
            "correlations",
            f"How far the four indices agree, {whole.form.name}",
            "Pearson's correlation over all contacts and windows of a seizure, averaged over "
            f"seizures. Each point is one contact in one window; at most {_MOST_POINTS} are drawn.",
            in_rows([_correlations(whole), *(_scatter(whole, i) for i in INDICES[1:])]),
        )


def leading_bars(index: str, bins: Sequence[Counter[str]]) -> Bars:
    """From how often each region leads in each bin."""
    totals = [counts.total() for counts in bins]
    leaders = [(region.value, region.caption, REGION_INKS[region]) for region in Region]
    if any(counts[TIE] for counts in bins):
        leaders.append((TIE, "Tie", Ink.MUTED))
    return Bars(
        title=index.capitalize(),
        x_label=_BIN_LABEL,
        y_label="Seizures led (%)",
        categories=BIN_NAMES,
        shaded=ICTAL_BINS,
        y_limits=(0, 105),
        series=tuple(
            Series(label, 100 * ratio([counts[leader] for counts in bins], totals), ink)
            for leader, label, ink in leaders
        ),
    )


def _correlations(whole: Pass) -> Heatmap:
    values = np.eye(len(INDICES))
    for pair in INDEX_PAIRS:
        a, b = map(INDICES.index, pair)
        values[a, b] = values[b, a] = nan_mean(whole.correlations(pair))
    names = tuple(index.capitalize() for index in INDICES)
    return Heatmap(
        title="All pairs",
        quantity="Pearson's r",
        values=values,
        x=names,
        y=names,
        signed=True,
        limits=(-1, 1),
    )


def _scatter(whole: Pass, index: str) -> Points:
    x, y = (whole.windows.values[name].ravel() for name in ("strength", index))
    known = np.flatnonzero(~np.isnan(x))
    # At random, since every nth value could be the same few contacts throughout.
    chosen = np.random.default_rng(0).choice(known, min(len(known), _MOST_POINTS), replace=False)
    r = nan_mean(whole.correlations(("strength", index)))
    return Points(
        title=index.capitalize() + ("" if np.isnan(r) else f": r = {r:.2f}"),
        x_label=whole.form.measure("strength").quantity,
        y_label=whole.form.measure(index).quantity,
        series=(Series("", y[chosen], Ink.MUTED, x[chosen]),),
    )
