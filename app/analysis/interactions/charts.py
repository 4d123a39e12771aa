"""The figures of the whole stay: timelines, mean matrices and distributions."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ...model.clock import format_duration
from ...model.events import Span
from ..charts import Chart, Heatmap, Lines, MatrixPanel, Panel, Series, TimelinePanel
from ..reductions import nan_max, ratio
from ..summary import Measure
from ..timelines import Timeline
from .histograms import Histograms
from .region_charts import agreement_chart, direction_chart, means_chart, top_chart
from .stay import Stay
from .subsets import Subset

_SIGN = "A positive d or T means that the row drives the column."


def charts(stay: Stay, timelines: Sequence[Timeline]) -> list[Chart]:
    made = [_timelines(stay, timelines), *_matrices(stay), means_chart(stay)]
    if stay.rates:
        made.append(direction_chart(stay))
    if stay.has_regions:
        made.append(top_chart(stay))
    if stay.survey:
        made += [_distributions(stay, stay.survey.histograms), _joint(stay, stay.survey.histograms)]
    if not np.isnan(stay.correlations).all():
        made.append(agreement_chart(stay))
    return made


def _timelines(stay: Stay, timelines: Sequence[Timeline]) -> Chart:
    whole = Span(0.0, stay.evidence.patient.recording.duration)
    return Chart(
        "timelines",
        f"Strength and direction over the stay ({stay.form})",
        "Means over the pairs of each region pair, smoothed over "
        f"{stay.evidence.settings['smoothing']:g} min and broken at gaps. Above zero, the first "
        "region drives the second.",
        tuple((TimelinePanel(timeline, whole),) for timeline in timelines[:2]),
        in_report=not stay.is_short,
    )


def _matrices(stay: Stay) -> Iterator[Chart]:
    def row(measure: Measure, subsets: Sequence[Subset]) -> tuple[Panel, ...]:
        """On one colour scale, so that the subsets can be compared."""
        means = stay.moments.mean(measure)[list(subsets)]
        high = float(nan_max(np.abs(means)))
        low = -high if measure.signed else min(-float(nan_max(-means)), 0.0)
        return tuple(
            MatrixPanel(
                replace(stay.matrix(measure, s), title=_with_length(stay, s)),
                by_region=True,
                limits=(low, high) if high > low else None,
            )
            for s in subsets
        )

    def whole(measure: Measure) -> Panel:
        return MatrixPanel(replace(stay.matrix(measure, Subset.ALL), title=measure.caption), True)

    yield Chart(
        "mean_matrices",
        f"Mean strength and direction of every pair ({stay.form})",
        f"Means over {format_duration(stay.seconds(Subset.ALL))}, ordered by region. {_SIGN}",
        tuple((whole(a.strength), whole(a.index)) for a in stay.approaches),
        in_report=True,
    )
    for approach in stay.approaches:
        measures = approach.strength, approach.index
        symbols = f"{approach.strength_symbol} and {approach.index_label}"
        if Subset.DAY in stay.windows and Subset.NIGHT in stay.windows:
            yield Chart(
                f"day_and_night_{approach.name}",
                f"Day and night: {symbols}",
                f"Means by the clock, which is not sleep scoring. {_SIGN}",
                tuple(row(measure, (Subset.DAY, Subset.NIGHT)) for measure in measures),
            )
        if stay.has_periods:
            changes = (
                replace(stay.difference(m), title="Pre- minus inter-ictal") for m in measures
            )
            yield Chart(
                f"preictal_{approach.name}",
                f"Before and between seizures: {symbols}",
                f"Pre-ictal is the {stay.evidence.settings['preictal']:g} h before an onset. A "
                f"difference may also reflect sleep or medication. {_SIGN}",
                tuple(
                    (*row(measure, (Subset.INTERICTAL, Subset.PREICTAL)), MatrixPanel(change, True))
                    for measure, change in zip(measures, changes, strict=True)
                ),
            )


def _with_length(stay: Stay, subset: Subset) -> str:
    return f"{subset.caption.capitalize()} ({format_duration(stay.seconds(subset))})"


def _distributions(stay: Stay, histograms: Histograms) -> Chart:
    def panel(measure: Measure, subset: Subset) -> Lines:
        series = []
        for group in stay.between if measure.directed else stay.groups:
            counts = histograms.counts(measure, subset, group)
            label = stay.label(group, directed=measure.directed)
            shares = 100 * ratio(counts, counts.sum())
            series.append(Series(label, shares, stay.ink(group), histograms.axes[measure].centres))
        return Lines(
            title=_with_length(stay, subset),
            x_label=measure.quantity,
            y_label="Share of values (%)",
            series=tuple(series),
        )

    def periods(measure: Measure) -> tuple[Panel, ...]:
        """On one scale."""
        both = [panel(measure, subset) for subset in (Subset.INTERICTAL, Subset.PREICTAL)]
        high = float(nan_max([series.y for own in both for series in own.series]))
        return tuple(replace(own, y_limits=(0, high)) for own in both)

    rows: tuple[tuple[Panel, ...], ...]
    if stay.has_periods:
        shown = [measure for measure in stay.measures if stay.between or not measure.directed]
        rows = tuple(map(periods, shown))
    else:
        kinds = ((a.strength, a.index) if stay.between else (a.strength,) for a in stay.approaches)
        rows = tuple(tuple(panel(measure, Subset.ALL) for measure in kind) for kind in kinds)
    return Chart(
        "distributions",
        f"Distributions per region pair ({stay.form})",
        "Every window of every pair. The outermost bins also hold what lies beyond them.",
        rows,
    )


def _joint(stay: Stay, histograms: Histograms) -> Chart:
    approach = stay.approaches[1]
    subset = Subset.INTERICTAL if Subset.INTERICTAL in stay.distinct_subsets else Subset.ALL
    counts = histograms.joint(approach.index, subset)
    heatmap = Heatmap(
        title=_with_length(stay, subset),
        quantity="Number of values (log₁₀)",
        values=np.log10(np.where(counts > 0, counts, np.nan)),
        x=histograms.axes[approach.strength].span,
        y=histograms.axes[approach.index].span,
        x_label=approach.strength.quantity,
        y_label=approach.index.quantity,
    )
    return Chart(
        "strength_against_direction",
        f"Joint histogram of γ and {approach.index_label}",
        "Every window of every pair, in both directions. A direction is expected at moderate "
        "strength only: unrelated signals have none, and neither have locked ones. The "
        "outermost bins also hold what lies beyond them.",
        ((heatmap,),),
    )
