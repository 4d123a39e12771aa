"""From process start to the first painted page of a long EDF+ file, with a cold file cache.

    python -m benchmarks.first_page [--hours 3] [--contacts 128]

The peer is MNE with mne-qt-browser. Only the recording is dropped from the cache, which needs
`posix_fadvise`; elsewhere the figures are for a warm one. The default file takes 2.8 GB.
"""

import argparse
import compileall
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

import ictonet
from benchmarks.harness import Comparison, agree, print_table
from ictonet.io.simulation import Scenario, write_simulation

REPEATS = 5

# Each prints the length that it read as soon as a page of signal has been painted.
OURS = """
import os, sys
from ictonet.cli.main import main
from ictonet.widgets.traces.canvas import TraceCanvas

def paint(canvas, event, original=TraceCanvas.paintEvent):
    original(canvas, event)
    if canvas.picture and canvas.picture.page:
        print(canvas.picture.frame.patient.recording.duration, flush=True)
        os._exit(0)

TraceCanvas.paintEvent = paint
main(sys.argv[1:])
"""
THEIRS = """
import os, sys
import mne
from qtpy.QtWidgets import QApplication

mne.set_log_level("ERROR")
mne.viz.set_browser_backend("qt")
raw = mne.io.read_raw_edf(sys.argv[1])
raw.plot(duration=10, highpass=0.5, precompute=False, use_opengl=False, splash=False)
QApplication.processEvents()
print(raw.n_times / raw.info["sfreq"], flush=True)
os._exit(0)
"""


def run(contacts: int = 128, hours: float = 3) -> list[Comparison]:
    # As pip did for the peer. A checkout may have no bytecode yet.
    compileall.compile_dir(Path(ictonet.__file__).parent, quiet=1)
    with tempfile.TemporaryDirectory() as folder:
        short, long = Path(folder) / "short.edf", Path(folder) / "long.edf"
        for path, length in ((short, hours / 10), (long, hours)):
            write_simulation(path, Scenario(contacts, length, rate=1024, seizures=1, gaps=0))
        # In turn, so that a change in the machine's pace falls on all alike.
        trials = [(path, script) for path in (short, long) for script in (OURS, THEIRS)]
        medians = np.median([[_time(*trial) for trial in trials] for _ in range(REPEATS)], axis=0)
        return [
            Comparison(
                f"First page of {path.stat().st_size / 1e9:.1f} GB, {contacts} contacts",
                "mne-qt-browser",
                ours[0],
                theirs[0],
                3 if path == long else None,
                agree(ours[1], theirs[1]),
            )
            for path, ours, theirs in ((short, *medians[:2]), (long, *medians[2:]))
        ]


def _time(path: Path, script: str) -> tuple[float, float]:
    """The seconds that it took, and the recording's length as the script gave it."""
    environment = {**os.environ, "ICTONET_HOME": str(path.parent / "home")}
    _drop_from_cache(path)
    start = time.perf_counter()
    command = [sys.executable, "-c", script, str(path)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, env=environment, text=True) as child:
        assert child.stdout
        length = float(child.stdout.readline())
        return time.perf_counter() - start, length


def _drop_from_cache(path: Path) -> None:
    if hasattr(os, "posix_fadvise"):
        with path.open("rb") as file:
            os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--contacts", type=int, default=128)
    parser.add_argument("--hours", type=float, default=3)
    print_table(run(**vars(parser.parse_args())))
