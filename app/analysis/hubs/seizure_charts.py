"""The figures of one seizure's hubs, after figures 2 and 3 of Zubler et al. (2015)."""

from collections.abc import Iterator

import numpy as np

from ...model.events import Span
from ..charts import Chart, ElectrodePanel, Heatmap, Panel, TimelinePanel, TracePanel
from ..links import link_limits
from ..peri_ictal import shown_span, stem
from ..reductions import nan_max, ranked
from ..summary import Matrix
from .estimate import FLOW
from .findings import when
from .seizure import HUB_NAMES, SeizureHubs
from .timelines import MEASURES, timelines

_PARTNERS = 10
_LINKS = 20


def seizure_charts(own: SeizureHubs) -> Iterator[Chart]:
    episode, names = own.episode, own.evidence.network.names
    span = shown_span(own.evidence, episode)
    rows = {
        key: (TimelinePanel(timeline, span),)
        for key, timeline in timelines(own.evidence, own.own, [own]).items()
    }
    electrodes = tuple(
        ElectrodePanel(
            f"{HUB_NAMES[kind].capitalize()}: {names[peak.node]}",
            f"Peak {MEASURES[kind].caption.lower()}",
            own.highest(kind),
        )
        for kind, peak in own.peaks.items()
    )

    def chart(name: str, title: str, caption: str, *panels: tuple[Panel, ...]) -> Chart:
        heading = f"{episode.title}: {title}"
        number, main = episode.number or None, name == "hubs"
        return Chart(f"{stem(episode)}_{name}", heading, caption, panels, number, in_report=main)

    yield chart(
        "hubs",
        "hubs",
        "Out-degree is the information that a contact sends to all others, in-degree what it "
        "receives, and total degree their sum. Each hub is the contact and time of the maximum. "
        "Below, each contact's own maximum.",
        rows["out"],
        electrodes,
    )
    yield chart(
        "degrees",
        "total degree and in-degree",
        "Under each map, the hub contact against the highest and the mean of all contacts.",
        rows["total"],
        rows["in"],
    )
    yield chart(
        "balance",
        "balance of flow, and the whole network",
        "Where out minus in is positive, a contact sends more than it receives. A link is any "
        "flow above 0. The spread rises when a few contacts carry most of the flow.",
        rows["net"],
        rows["graph"],
    )
    if moments := list(_moments(own)):
        yield chart(
            "network",
            f"the network of the total hub, {names[own.peaks['total'].node]}",
            "The EEG of single windows; the flow among the total hub and its strongest partners, "
            "from row to column; and the strongest links of all. The windows share their scales.",
            *zip(*moments, strict=True),
        )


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
    totals = {t: own.own.values["total"][np.searchsorted(own.own.times, t)] for t in flows}
    degrees = (0.0, float(nan_max(list(totals.values()))))
    weights = link_limits([Matrix("", FLOW, flow) for flow in flows.values()], _LINKS)
    for time, flow in sorted(flows.items()):
        title = when(time, episode) + (" (hub)" if time == hub.time else "")
        links = Matrix(title, FLOW, flow)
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
            ElectrodePanel(title, "Total degree", totals[time], links, _LINKS, degrees, weights),
        )
