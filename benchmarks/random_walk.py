"""Thousands of random clicks, keys, opens and cancels: no exception, and nothing left behind.

python -m benchmarks.random_walk [--steps 6000] [--seed 1]
"""

import argparse
import gc
import os
import sys
import tempfile
import threading
import traceback
from pathlib import Path

import psutil
from PyQt6.QtWidgets import QApplication

from benchmarks.harness import print_rows
from ictonet.io.simulation import Scenario, write_simulation
from ictonet.model.errors import IctonetError
from ictonet.widgets import application
from ictonet.widgets.main_window import MainWindow
from tests.widgets.driving import settle
from tests.widgets.walking import Walk, odd_recordings

LEGS = 6


def run(folder: Path, steps: int, seed: int) -> int:
    """Returns the number of unexpected exceptions."""
    os.environ["ICTONET_HOME"] = str(folder / "home")
    paths = odd_recordings(folder)
    write_simulation(folder / "patient.edf", Scenario(16, 0.1, 256, seizures=2), marked=True)
    window, errors, rows = MainWindow(remember=False), [], []

    def note(error: BaseException) -> None:
        if not isinstance(error, IctonetError):
            errors.append(type(error))
            traceback.print_exception(error)

    window.faults.catch_everything()
    window.faults.reported.connect(note)
    window.show()
    walk = Walk(window, [*paths, *[folder / "patient.edf"] * 6], seed)
    for leg in range(1, LEGS + 1):
        window.opener.open([folder / "patient.edf"])
        walk.take(steps // LEGS)
        # Counted in the same state each time.
        window.opener.open(paths[3:4])
        settle(window)
        walk.close_dialogs()
        for thread in window.winding_down:
            thread.join()
        gc.collect()
        ours = sum(thread.name.startswith("ictonet") for thread in threading.enumerate())
        megabytes = round(psutil.Process().memory_info().rss / 1e6)
        counts = (
            len(errors),
            ours,
            len(QApplication.allWidgets()),
            len(gc.get_objects()),
            megabytes,
        )
        rows.append([str(number) for number in (leg * (steps // LEGS), *counts)])
    window.close()
    print_rows(("Steps", "Exceptions", "Threads", "Widgets", "Objects", "Memory (MB)"), rows)
    return len(errors)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--steps", type=int, default=6000)
    parser.add_argument("--seed", type=int, default=1)
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    qt = application.start(str)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        sys.exit(bool(run(Path(scratch), **vars(parser.parse_args()))))
