"""The degrees over time."""

from collections.abc import Sequence

from ..evidence import Evidence
from ..peri_ictal import Snapshot, follow
from ..reductions import nan_max, nan_mean
from ..summary import Measure
from ..timelines import Curve, Curves, Ink, Marker, NodeMap, Timeline
from .estimate import IN_DEGREE, OUT_DEGREE, SLOPE
from .seizure import HUB_NAMES, KINDS, SeizureHubs, graph_measures

MEASURES = {
    "out": OUT_DEGREE,
    "in": IN_DEGREE,
    "total": Measure("total_degree", "Total degree", "sent + received"),
    "net": Measure("net_degree", "Out minus in", "sent − received", signed=True),
}
GRAPH_QUANTITIES = {"links": "Number of links", "spread": "Spread of degrees (SD / mean)"}


def timelines(
    evidence: Evidence, degrees: Snapshot, episodes: Sequence[SeizureHubs]
) -> dict[str, Timeline]:
    """By degree, and then `graph`."""
    times, step = degrees.times, evidence.windows.step
    markers = tuple(
        Marker(peak.time, peak.node, HUB_NAMES[kind].capitalize(), Ink(kind))
        for kind in KINDS
        for own in episodes
        if (peak := own.peaks.get(kind))
    )

    def hub_curve(kind: str, degree: str) -> Curve:
        nodes = {own.episode: own.peaks[kind].node if own.peaks else None for own in episodes}
        names = {evidence.network.names[node] for node in nodes.values() if node is not None}
        label = HUB_NAMES[kind].capitalize()
        label += f" {names.pop()}" if len(names) == 1 else " of each seizure" if names else ""
        return Curve(label, times, follow(times, degrees.values[degree], nodes), Ink(kind))

    lines = {}
    for degree, measure in MEASURES.items():
        values = degrees.values[degree]
        if measure.signed:
            hubs = tuple(hub_curve(kind, degree) for kind in KINDS)
            curves = Curves(measure.caption, step, hubs, baseline=0)
        else:
            highest = Curve("Highest contact", times, nan_max(values, axis=1), Ink.MUTED)
            mean = Curve("Mean of contacts", times, nan_mean(values, axis=1), Ink.FOURTH)
            curves = Curves(measure.caption, step, (hub_curve(degree, degree), highest, mean))
        node_map = NodeMap(measure.quantity, times, step, values, measure.signed, markers)
        lines[degree] = Timeline(measure.name, measure.quantity, (node_map, curves))
    return lines | {"graph": _graph_timeline(degrees, step)}


def _graph_timeline(degrees: Snapshot, step: float) -> Timeline:
    series = {GRAPH_QUANTITIES[name]: values for name, values in graph_measures(degrees).items()}
    series[SLOPE.quantity] = nan_mean(degrees.values[SLOPE.name], axis=1)
    tracks = tuple(
        Curves(quantity, step, (Curve("All contacts", degrees.times, values, Ink.TEXT),))
        for quantity, values in series.items()
    )
    return Timeline("whole_network", "Links, spread and slope", tracks)
