"""BIDS-iEEG: the runs of a dataset, and what the files beside a signal say about it."""

from .dataset import ChooseRun, Run, is_bids_root, list_runs, participant_levels, read_participants
from .sidecars import with_sidecars

__all__ = [
    "ChooseRun",
    "Run",
    "is_bids_root",
    "list_runs",
    "participant_levels",
    "read_participants",
    "with_sidecars",
]
