"""From process start to the first painted page of a long EDF+ file, with a cold file cache.

    python -m benchmarks.first_page [--hours 3] [--contacts 128]

The peer is MNE with mne-qt-browser. Only the recording is dropped from the cache, which needs
`posix_fadvise`; elsewhere the figures are for a warm one. The default file takes 2.8 GB.
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.harness import Comparison, print_table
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
    comparisons = []
    with tempfile.TemporaryDirectory() as folder:
        for length in (hours / 10, hours):
            path = Path(folder) / "simulated.edf"
            write_simulation(path, Scenario(contacts, length, rate=1024, seizures=1, gaps=0))
            (ours, our_length), (theirs, their_length) = (_time(s, path) for s in (OURS, THEIRS))
            work = f"First page of {path.stat().st_size / 1e9:.1f} GB, {contacts} contacts"
            target = 3 if length == hours else None
            same = abs(our_length - their_length) < 1e-6
            comparisons.append(Comparison(work, "mne-qt-browser", ours, theirs, target, same))
    return comparisons


def _time(script: str, path: Path) -> tuple[float, float]:
    """The median seconds, and the recording's length as the script gave it."""
    environment = {**os.environ, "ICTONET_HOME": str(path.parent / "home")}
    seconds = []
    for _ in range(REPEATS):
        _drop_from_cache(path)
        start = time.perf_counter()
        command = [sys.executable, "-c", script, str(path)]
        with subprocess.Popen(command, stdout=subprocess.PIPE, env=environment, text=True) as child:
            assert child.stdout
            length = float(child.stdout.readline())
            seconds.append(time.perf_counter() - start)
    return statistics.median(seconds), length


def _drop_from_cache(path: Path) -> None:
    if hasattr(os, "posix_fadvise"):
        with path.open("rb") as file:
            os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--contacts", type=int, default=128)
    parser.add_argument("--hours", type=float, default=3)
    print_table(run(**vars(parser.parse_args())))
