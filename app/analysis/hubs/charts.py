"""The figures of Zubler et al. (2015), for one seizure and across a patient's seizures."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from ...model.arrays import Bools, Floats
from ...model.events import Span
from ..charts import (
    Bars,
    Chart,
    ElectrodePanel,
    Guide,
    Heatmap,
    Lines,
    Panel,
    Series,
    TimelinePanel,
    TracePanel,
)
from ..peri_ictal import shown_span, stem
from ..reductions import nan_max, ranked
from ..summary import Matrix
from ..timelines import Ink, Timeline
from .estimate import FLOW
from .findings import when
from .seizure import BIN_NAMES, HUB_NAMES, ICTAL_BINS, KINDS, Definition, SeizureHubs
from .stay import Quartiles, Stay
from .timelines import GRAPH_QUANTITIES, MEASURES

_PARTNERS = 10
_MOST_BARS = 12
_BIN_LABEL = "Bin (p before, i ictal, P after)"


def seizure_charts(own: SeizureHubs, lines: Mapping[str, Timeline]) -> Iterator[Chart]:
    episode, names = own.episode, own.evidence.network.names
    span, seizure = shown_span(own.evidence, episode), episode.number or None

    def panel(degree: str) -> TimelinePanel:
        return TimelinePanel(_of_episode(lines[degree], own), span)

    electrodes = tuple(
        ElectrodePanel(
            f"{HUB_NAMES[kind].capitalize()}: {names[peak.node]}",
            f"Peak {MEASURES[kind].caption.lower()}",
            own.highest(kind),
        )
        for kind, peak in own.peaks.items()
    )
    yield Chart(
        f"{stem(episode)}_hubs",
        f"{episode.title}: hubs",
        "Out-degree is the information that a contact sends to all others, in-degree what it "
        "receives, and total degree their sum. Each hub is the contact and time of the maximum. "
        "Below, each contact's own maximum.",
        ((panel("out"),), (panel("total"),), electrodes),
        seizure,
    )
    yield Chart(
        f"{stem(episode)}_flow",
        f"{episode.title}: inflow, balance and the whole network",
        "Where out minus in is positive, a contact sends more than it receives. A link is a flow "
        "above chance. The spread rises when a few contacts carry most of the flow, and the slope "
        "with spikes and fast activity.",
        ((panel("in"),), (panel("net"),), (panel("graph"),)),
        seizure,
    )
    yield Chart(
        f"{stem(episode)}_network",
        f"{episode.title}: the network of the total hub, {names[own.peaks['total'].node]}",
        "The EEG of single windows; the flow among the total hub and its strongest partners, from "
        "row to column; and the strongest links of the whole network.",
        tuple(zip(*_moments(own), strict=True)),
        seizure,
    )


def _of_episode(timeline: Timeline, own: SeizureHubs) -> Timeline:
    """With the marks of this episode's hubs only."""
    if (node_map := timeline.node_map) is None:
        return timeline
    peaks = {(Ink(kind), peak.node, peak.time) for kind, peak in own.peaks.items()}
    markers = tuple(m for m in node_map.markers if (m.ink, m.node, m.time) in peaks)
    return replace(timeline, tracks=(replace(node_map, markers=markers), *timeline.tracks[1:]))


def _moments(own: SeizureHubs) -> Iterator[tuple[Panel, Panel, Panel]]:
    """Just after onset, at the total hub, and just before the end."""
    episode, hub = own.episode, own.peaks["total"]
    reach = own.evidence.windows.duration / 2
    times = (episode.onset + reach, hub.time, episode.end - reach)
    flows = dict(filter(None, map(own.flow_at, times)))
    if hub.time not in flows:
        return
    partners = ranked(flows[hub.time][hub.node] + flows[hub.time][:, hub.node])
    nodes = [hub.node, *(node for node in partners if node != hub.node)][: _PARTNERS + 1]
    names = tuple(own.evidence.network.names[node] for node in nodes)
    among = np.ix_(nodes, nodes)
    limits = (0.0, float(nan_max([flow[among] for flow in flows.values()])))
    for time, flow in sorted(flows.items()):
        title = when(time, episode) + (" (hub)" if time == hub.time else "")
        total = own.own.values["total"][np.searchsorted(own.own.times, time)]
        yield (
            TracePanel(title, Span(time - reach, time + reach)),
            Heatmap(
                title=title,
                quantity=FLOW.caption,
                values=flow[among],
                x=names,
                y=names,
                x_label="To",
                y_label="From",
                limits=limits,
            ),
            ElectrodePanel(title, "Total degree", total, Matrix(title, FLOW, flow), 20),
        )


def stay_charts(stay: Stay, definition: Definition) -> Iterator[Chart]:
    if stay.counted(definition):
        yield _frequency(stay, definition)
    if stay.seizures:
        yield _times(stay)
    if stay.profiled:
        yield from _profiles(stay)
    if stay.seizures and stay.network.patient.marks.resected:
        yield _resection(stay)


def _frequency(stay: Stay, definition: Definition) -> Chart:
    def bars(title: str, counts: Mapping[str, Mapping[str, int]]) -> Bars:
        every = dict.fromkeys(name for own in counts.values() for name in own)
        names = sorted(every, key=lambda name: -sum(own.get(name, 0) for own in counts.values()))
        shown = tuple(names[:_MOST_BARS])
        series = tuple(
            Series(
                HUB_NAMES[kind].capitalize(), np.array([own.get(n, 0) for n in shown]), Ink(kind)
            )
            for kind, own in counts.items()
        )
        cut = f" (the {_MOST_BARS} most frequent)" if len(names) > _MOST_BARS else ""
        return Bars(title=title + cut, y_label="Seizures", categories=shown, series=series)

    names = stay.network.names
    contacts = {k: {names[n]: c for n, c in stay.counts(Definition(k)).items()} for k in KINDS}
    electrodes = {kind: stay.electrode_counts(Definition(kind)) for kind in KINDS}
    return Chart(
        "hub_frequency",
        f"How often each contact is a hub, in {_seizures(len(stay.seizures))}",
        "A hub that recurs on one contact, or on one electrode, says more than a single seizure's.",
        (
            (ElectrodePanel(definition.caption, "Share of seizures", stay.frequency(definition)),),
            (bars("By contact", contacts), bars("By electrode", electrodes)),
        ),
    )


def _times(stay: Stay) -> Chart:
    def bars(title: str, kind: str, counts: Floats) -> Bars:
        return Bars(
            title=title,
            x_label=_BIN_LABEL,
            y_label="Seizures",
            categories=BIN_NAMES,
            shaded=ICTAL_BINS,
            series=(Series(HUB_NAMES[kind].capitalize(), counts, Ink(kind)),),
        )

    panels = [bars(HUB_NAMES[kind].capitalize(), kind, stay.hub_times(kind)) for kind in KINDS]
    caption = "Each seizure is cut into ten equal bins, with two before and two after it."
    if stay.quiet:
        title = f"Total hub, {_seizures(len(stay.quiet))} with least spiking"
        panels.append(bars(title, "total", stay.hub_times("total", quiet=True)))
        caption += (
            " Interictal spikes can put a hub outside the seizure, so the last panel keeps the "
            "seizures whose mean absolute slope before and after is below the 75th percentile."
        )
    rows = (tuple(panels[:2]), tuple(panels[2:]))
    return Chart("hub_times", "When the hubs occur", caption, rows)


def _profiles(stay: Stay) -> Iterator[Chart]:
    def lines(title: str, y_label: str, *series: tuple[str, Quartiles, Ink]) -> Lines:
        return Lines(
            title=title,
            x_label=_BIN_LABEL,
            y_label=y_label,
            categories=BIN_NAMES,
            shaded=ICTAL_BINS,
            series=tuple(
                Series(label, own.median, ink, spread=(own.lower, own.upper))
                for label, own, ink in series
            ),
        )

    def degrees(degree: str) -> Lines:
        series = [(HUB_NAMES[k].capitalize(), stay.profile(k, degree), Ink(k)) for k in KINDS]
        # Over all contacts, out minus in is zero by definition.
        if degree != "net":
            series.append(("All contacts", stay.profile("all", degree), Ink.FOURTH))
        panel = lines(MEASURES[degree].caption, "Share of the total hub's peak", *series)
        return replace(panel, guides=(Guide("", 0, 0),)) if degree == "net" else panel

    links, spread = (
        lines(
            quantity.partition(" (")[0],
            quantity,
            ("All contacts", stay.graph_profile(name), Ink.FOURTH),
        )
        for name, quantity in GRAPH_QUANTITIES.items()
    )
    unended = sum(not own.episode.end_marked for own in stay.profiled)
    yield Chart(
        "degree_profile",
        f"Degrees through the seizure, over {_seizures(len(stay.profiled))}",
        "Median and quartiles over seizures of each bin's mean, for the hub contacts and for all "
        "contacts. Seizures under 20 s are left out."
        + (f" The bins of {_seizures(unended)} rest on an assumed end." if unended else ""),
        ((degrees("total"), degrees("out")), (degrees("in"), degrees("net")), (links, spread)),
    )


def _resection(stay: Stay) -> Chart:
    definitions = [definition for definition in Definition if stay.counted(definition)]

    def bars(title: str, nodes: Bools) -> Bars:
        shares = np.array([stay.among(definition, nodes).value for definition in definitions])
        chance = 100 * float(nodes.mean())
        return Bars(
            title=title,
            x_label="Definition of a hub",
            y_label="Hubs (%)",
            categories=tuple(d.value.replace("_", " ") for d in definitions),
            guides=(Guide("All contacts", chance, chance),),
            y_limits=(0, 105),
            series=(Series("Hubs", 100 * shares, Ink.RESECTED),),
        )

    return Chart(
        "resection",
        f"Hubs and the resection, over {_seizures(len(stay.seizures))}",
        "The share of hubs on resected contacts. The line is the share of all contacts, which a "
        "hub placed at random would reach. One patient's share predicts no outcome.",
        (
            (bars("Resected", stay.network.resected),),
            (bars("Resected, or next to a resected contact", stay.near_resection),),
        ),
    )


def _seizures(count: int) -> str:
    return f"{count} seizure" + "s" * (count != 1)
