"""MNE's own format."""

from functools import partial
from pathlib import Path

import mne

from ...model.recording import Recording
from ..reading import Request
from .guards import LIBRARY_LOCK, reading
from .mne_raw import adapt


def read(path: Path, _request: Request) -> Recording:
    reopen = partial(mne.io.read_raw_fif, path.absolute(), verbose="error")
    with reading(path), LIBRARY_LOCK:
        return adapt(reopen(), path, "FIF", reopen)
