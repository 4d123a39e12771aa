"""The centralities over time."""

from collections.abc import Sequence

import numpy as np

from ...model.arrays import Floats
from ...model.regions import Region
from ..evidence import Evidence
from ..peri_ictal import Snapshot, follow
from ..reductions import nan_mean
from ..timelines import REGION_INKS, Curve, Curves, Ink, NodeMap, Timeline
from ..windows import unbroken
from .estimate import INDICES
from .seizure import Pass, SeizureCentrality


def timelines(evidence: Evidence, first: Pass, second: Pass | None) -> list[Timeline]:
    """While the correction runs, its map fills in below the uncorrected one, on its own scale."""

    def node_map(whole: Pass, index: str) -> NodeMap:
        measure, windows = whole.form.measure(index), whole.windows
        step = evidence.windows.step
        return NodeMap(measure.quantity, windows.times, step, windows.values[index], measure.signed)

    def timeline(name: str, whole: Pass, index: str, *arriving: Pass) -> Timeline:
        maps = (node_map(own, index) for own in (whole, *arriving))
        curves = region_curves(index, whole.windows, whole.episodes)
        return Timeline(name, whole.form.measure(index).caption, (*maps, curves))

    if second and second.complete:
        return [
            *(timeline(index, second, index) for index in INDICES),
            *(timeline(first.form.measure(index).name, first, index) for index in INDICES),
        ]
    arriving = [second] if second and second.windows.done.any() else []
    return [timeline(index, first, index, *arriving) for index in INDICES]


def region_curves(index: str, windows: Snapshot, episodes: Sequence[SeizureCentrality]) -> Curves:
    """For each region, the smoothed course of its contact with the highest ictal mean."""
    evidence, form = episodes[0].evidence, episodes[0].form
    network, step = evidence.network, evidence.windows.step
    smooth = moving_average(windows.times, windows.values[index], step)
    curves = []
    for region in Region:
        nodes = {own.episode: own.highest(index, region) for own in episodes}
        if names := {network.names[node] for node in nodes.values() if node is not None}:
            whose = names.pop() if len(names) == 1 else "highest in each seizure"
            label, ink = f"{region.caption}: {whose}", REGION_INKS[region]
            if network.region(region).all() and region is Region.OTHER:
                label, ink = f"All contacts: {whose}", Ink.TEXT
            curves.append(Curve(label, windows.times, follow(windows.times, smooth, nodes), ink))
    baseline = 0.0 if form.corrected else None
    return Curves(form.measure(index).quantity, step, tuple(curves), baseline)


def moving_average(times: Floats, values: Floats, step: float) -> Floats:
    """Of three windows, or of those that there are beside a gap. An unknown value stays so."""
    smooth = np.empty(values.shape)
    for run in unbroken(times, step):
        padded = np.pad(values[run], ((1, 1), (0, 0)), constant_values=np.nan)
        smooth[run] = nan_mean([padded[:-2], padded[1:-1], padded[2:]], axis=0)
    return np.where(np.isnan(values), np.nan, smooth)
