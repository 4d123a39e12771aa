"""When each contact turns to fast activity in a seizure, and the index that follows."""

from dataclasses import dataclass

import numpy as np

from ...compute.epileptogenicity import detection_times, epileptogenicity_index, page_hinkley
from ...model.arrays import Floats
from ..episodes import Episode
from ..evidence import Evidence
from ..reductions import ranked
from ..remarks import Remarks
from ..summary import Measure
from ..windows import unbroken

RATIO = Measure("energy_ratio", "Fast over slow energy")
INDEX = Measure("epileptogenicity_index", "Epileptogenicity Index")

_SHORTEST_BASELINE_S = 5
_SUSPICIOUSLY_EARLY_S = 10


@dataclass(frozen=True, eq=False)
class Onsets:
    """Of a seizure in which at least one contact is detected."""

    episode: Episode
    times: Floats
    """Of the windows that were searched."""
    rise: Floats
    """The Page-Hinkley statistic, times x nodes."""
    detections: Floats
    """A time per node, or NaN."""
    index: Floats

    @property
    def first(self) -> int:
        """The node that is detected first or, of several, the one with the highest index."""
        return min(self.leaders, key=lambda node: self.detections[node])

    @property
    def leaders(self) -> list[int]:
        """The detected nodes, highest index first."""
        return ranked(np.where(np.isnan(self.detections), np.nan, self.index))


def find_onsets(evidence: Evidence, episode: Episode, remarks: Remarks) -> Onsets | None:
    settings = evidence.settings
    before, own = evidence.rows_before(episode), evidence.windows.within(episode.span)
    rows = range(before.start, evidence.rows(episode).stop)
    if not own:
        remarks.add(episode, "no whole window lies within it, so it has no index.")
        return None
    if not evidence.done(RATIO.name, rows).all():
        remarks.add(episode, "the index appears once all windows are computed.")
        return None
    if len(before) * evidence.windows.step < min(_SHORTEST_BASELINE_S, settings["before"] / 2):
        remarks.add(
            episode,
            "there is little or no baseline before the onset, so contacts that are fast from the "
            "start can be missed.",
        )
    ratios, times = evidence.read(RATIO.name, rows), evidence.times(rows)
    searched = slice(len(before) + len(own))
    rise = page_hinkley(ratios[searched], settings["bias"])
    detections = detection_times(rise, times[searched], settings["threshold"])
    if np.isnan(detections).all():
        remarks.add(
            episode,
            "no contact has a usable signal, so there is no index."
            if np.isnan(ratios).all()
            else "no contact turns to fast activity clearly enough for an index. A lower "
            "threshold or bias finds smaller changes.",
        )
        return None
    index = epileptogenicity_index(
        ratios, times, detections, settings["duration"], settings["delay_offset"]
    )
    onsets = Onsets(episode, times[searched], rise, detections, index)
    _remark_on(onsets, times, evidence, remarks)
    return onsets


def _remark_on(onsets: Onsets, times: Floats, evidence: Evidence, remarks: Remarks) -> None:
    episode, step = onsets.episode, evidence.windows.step
    if onsets.detections[onsets.first] < episode.onset - _SUSPICIOUSLY_EARLY_S:
        remarks.add(
            episode,
            f"the first detection is over {_SUSPICIOUSLY_EARLY_S} s before the marked onset, and "
            "every delay counts from it. Check it on the traces; if it is not ictal, raise the "
            "threshold.",
        )
    for number, run in enumerate(unbroken(times, step)):
        first, last = times[run][[0, -1]]
        if number and (onsets.detections == first).any():
            remarks.add(
                episode,
                "some contacts are already fast when the recording resumes after a gap, so the "
                "order in which they began is unknown.",
            )
        left = last + step - onsets.detections
        if ((left > 0) & (left < evidence.settings["duration"] - step / 2)).any():
            remarks.add(
                episode,
                "the signal breaks off soon after some contacts are detected, so their index is "
                "too low.",
            )
