"""Opening a dataset's, subject's or session's folder."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from pathlib import Path

from ...model.errors import IctonetError
from ...model.recording import Recording
from ..reading import CLOCK_RESOLUTION_S, Cancelled
from ..stay import DifferentPatients, join
from ..stay_clocks import knows_day
from .dataset import ChooseRun, Run


def join_runs(
    folder: Path,
    runs: Sequence[Run],
    open_run: Callable[[Path], Recording],
    *,
    different_patients: bool,
) -> Recording:
    """One stay, if the runs' clocks give it. Otherwise `ChooseRun` says why they do not."""
    try:
        # Between sessions the electrodes may have been moved, under the same names.
        if len({(run.subject, run.session) for run in runs}) > 1:
            raise IctonetError("they are of several subjects or sessions")
        parts = [_dated(open_run(run.path)) for run in runs]
        _refuse_overlaps(parts)
        return join(parts, different_patients=different_patients)
    except (Cancelled, DifferentPatients):
        raise
    except IctonetError as error:
        raise ChooseRun(
            f"open one of the {len(runs)} runs in {folder.name}, such as {runs[0].path.name}; "
            f"they cannot be joined, as {error}",
            runs,
        ) from error


def _dated(part: Recording) -> Recording:
    if not (part.clock and knows_day(part.clock)):
        raise IctonetError("their dates are missing or anonymised")
    return part


def _refuse_overlaps(parts: Sequence[Recording]) -> None:
    """Published runs often share a made-up start, and joining them would hide all but one."""
    spans = sorted((part.clock.start, part.duration) for part in parts if part.clock)
    for (start, duration), (following, _) in pairwise(spans):
        if (following - start).total_seconds() < duration - CLOCK_RESOLUTION_S:
            raise IctonetError("their clock times overlap")
