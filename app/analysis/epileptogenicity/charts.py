"""The figures of the index: over all seizures, and how it came about in each."""

from collections.abc import Iterator, Sequence

import numpy as np

from ...model.arrays import Floats
from ...model.events import Span
from ..charts import Bars, Chart, ElectrodePanel, Guide, Lines, Series, TimelinePanel
from ..evidence import Evidence
from ..network import Network
from ..reductions import ranked
from ..timelines import SERIES_INKS, Ink, Timeline
from ..windows import unbroken
from .onsets import INDEX, Onsets

_BARS = 10
_CURVES = 4
_SHOWN_AFTER_S = 30


def charts(
    evidence: Evidence, seizures: Sequence[Onsets], mean: Floats, timeline: Timeline
) -> Iterator[Chart]:
    network = evidence.network
    if seizures:
        count = len(seizures)
        title = f"Mean of {count} seizures" if count > 1 else seizures[0].episode.title
        yield Chart(
            "index",
            INDEX.caption,
            "The index is high where fast activity comes early and is strong. In each seizure "
            "the highest contact has 1, and a contact without a detection has 0.",
            ((ElectrodePanel(title, INDEX.quantity, mean),), (_highest(network, mean),)),
            in_report=True,
        )
    for onsets in seizures:
        episode = onsets.episode
        latest = max(episode.onset, onsets.detections[onsets.leaders[:_CURVES]].max())
        span = Span(onsets.times[0], min(latest + _SHOWN_AFTER_S, onsets.times[-1]))
        yield Chart(
            f"seizure_{episode.number}_detections",
            f"{episode.title}: the turn to fast activity",
            "Above, each contact's fast over slow energy, with its detection marked. Below, the "
            "summed rise of that ratio: a contact is detected at the start of the first rise that "
            "passes the threshold.",
            (
                (TimelinePanel(timeline, span),),
                (_rises(evidence, onsets, span), _highest(network, onsets.index)),
            ),
            episode.number,
        )


def _highest(network: Network, index: Floats) -> Bars:
    nodes = [node for node in ranked(index)[:_BARS] if index[node] > 0]
    return Bars(
        title="Highest contacts",
        y_label=INDEX.quantity,
        categories=tuple(network.names[node] for node in nodes),
        y_limits=(0, 1.05),
        series=(Series("", index[nodes], Ink.MUTED),),
    )


def _rises(evidence: Evidence, onsets: Onsets, span: Span) -> Lines:
    threshold = evidence.settings["threshold"]
    shown, top = onsets.times <= span.stop, 4 * threshold
    gaps = [run.start for run in unbroken(onsets.times[shown], evidence.windows.step)[1:]]
    times = np.insert(onsets.times[shown] - onsets.episode.onset, gaps, np.nan)
    rise = np.insert(onsets.rise[shown], gaps, np.nan, axis=0)
    # A curve that has left the plot would come back into it as a stray fragment.
    rise[1:][np.logical_or.accumulate(rise > top, axis=0)[:-1]] = np.nan
    return Lines(
        title="Page-Hinkley test",
        x_label="Time from onset (s)",
        y_label="Summed rise of the ratio",
        guides=(Guide("Threshold", threshold, threshold),),
        y_limits=(0, top),
        series=tuple(
            Series(evidence.network.names[node], rise[:, node], ink, times)
            for node, ink in zip(onsets.leaders[:_CURVES], SERIES_INKS, strict=False)
        ),
    )
