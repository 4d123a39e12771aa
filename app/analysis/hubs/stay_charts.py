"""The figures across a patient's seizures, after figures 4 to 6 of Zubler et al. (2015)."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from ...model.arrays import Bools, Floats
from ..charts import (
    Bars,
    Chart,
    ElectrodePanel,
    Guide,
    Lines,
    Series,
)
from ..timelines import Ink
from .seizure import BIN_NAMES, HUB_NAMES, ICTAL_BINS, KINDS, Definition, SeizureHubs
from .stay import Quartiles, Stay
from .timelines import GRAPH_QUANTITIES, MEASURES

_MOST_BARS = 12
BIN_LABEL = "Bin (p before, i ictal, P after)"


def stay_charts(stay: Stay, definition: Definition) -> Iterator[Chart]:
    if stay.counted(definition) > 1:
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
        in_report=True,
    )


def _times(stay: Stay) -> Chart:
    def bars(title: str, kind: str, counts: Floats) -> Bars:
        return Bars(
            title=title,
            x_label=BIN_LABEL,
            y_label="Seizures",
            categories=BIN_NAMES,
            shaded=ICTAL_BINS,
            y_limits=(0, 1.05 * max(stay.hub_times(own).max() for own in KINDS)),
            series=(Series("", counts, Ink(kind)),),
        )

    panels = [bars(HUB_NAMES[kind].capitalize(), kind, stay.hub_times(kind)) for kind in KINDS]
    caption = "Each seizure is cut into ten equal bins, with two before and two after it."
    if stay.quiet:
        title = f"Total hub, {_seizures(len(stay.quiet))} with quieter margins"
        panels.append(bars(title, "total", stay.hub_times("total", quiet=True)))
        caption += (
            " Interictal spikes can put a hub outside the seizure, so the last panel keeps the "
            "seizures whose mean absolute slope before and after is below the 75th percentile."
        )
    rows = (tuple(panels[:2]), tuple(panels[2:]))
    return Chart("hub_times", "When the hubs occur", caption + _assumed_ends(stay.seizures), rows)


def _profiles(stay: Stay) -> Iterator[Chart]:
    def lines(title: str, y_label: str, *series: tuple[str, Quartiles, Ink]) -> Lines:
        return Lines(
            title=title,
            x_label=BIN_LABEL,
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
    yield Chart(
        "degree_profile",
        f"Degrees through the seizure, over {_seizures(len(stay.profiled))}",
        "Median and quartiles over seizures of each bin's mean, for the hub contacts and for all "
        "contacts. Seizures under 20 s are left out." + _assumed_ends(stay.profiled),
        ((degrees("total"), degrees("out")), (degrees("in"), degrees("net")), (links, spread)),
    )


def _resection(stay: Stay) -> Chart:
    definitions = [definition for definition in Definition if stay.counted(definition)]

    def bars(title: str, nodes: Bools) -> Bars:
        shares = {definition: stay.among(definition, nodes) for definition in definitions}
        chance = 100 * float(nodes.mean())
        return Bars(
            title=title,
            x_label="Definition of a hub",
            y_label="Hubs (%)",
            categories=tuple(
                f"{d.replace('_', ' ')} ({s.part}/{s.whole})" for d, s in shares.items()
            ),
            guides=(Guide("All contacts", chance, chance),),
            y_limits=(0, 105),
            series=(
                Series("Hubs", 100 * np.array([s.value for s in shares.values()]), Ink.RESECTED),
            ),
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


def _assumed_ends(seizures: Sequence[SeizureHubs]) -> str:
    count = sum(not own.episode.end_marked for own in seizures)
    return f" The bins of {_seizures(count)} rest on an assumed end." if count else ""


def _seizures(count: int) -> str:
    return f"{count} seizure" + "s" * (count != 1)
