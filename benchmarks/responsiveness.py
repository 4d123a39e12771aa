"""How long the window stalls while analyses run, and how fast it plays.

    python -m benchmarks.responsiveness [--contacts 128]

The window runs in a process of its own with an empty kernel cache, so compilation is included.
A stall is the time between two beats of a timer on the GUI thread.
"""

import argparse
import multiprocessing
import os
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from unittest import mock

from PyQt6.QtCore import QEvent, QEventLoop, QObject, Qt, QTimer

from benchmarks.harness import Row, print_verdicts, verdict
from ictonet.io.simulation import Scenario, write_simulation
from ictonet.widgets import application
from ictonet.widgets.main_window import MainWindow
from ictonet.widgets.workspace import Workspace

PLAY_S = 12


class _Frames(QObject):
    """Counts the paints of the traces in which the cursor has moved."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.cursors: set[float] = set()
        self._navigation = workspace.session.navigation
        workspace.traces.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Paint:
            self.cursors.add(self._navigation.cursor)
        return False


def _longest_stall(until: Callable[[], object]) -> float:
    """Runs the event loop meanwhile."""
    loop, timer = QEventLoop(), QTimer(interval=2, timerType=Qt.TimerType.PreciseTimer)
    last, longest = time.perf_counter(), 0.0

    def beat() -> None:
        nonlocal last, longest
        longest, last = max(longest, time.perf_counter() - last), time.perf_counter()
        if until():
            loop.quit()

    timer.timeout.connect(beat)
    timer.start()
    loop.exec()
    return longest


def _frame_rate(workspace: Workspace, speed: float) -> float:
    frames, start = _Frames(workspace), time.perf_counter()
    workspace.go_to_first_seizure()
    workspace.playback.speed.set(speed)
    workspace.playback.toggle()
    _longest_stall(lambda: time.perf_counter() > start + PLAY_S)
    workspace.playback.pause()
    return len(frames.cursors) / (time.perf_counter() - start)


def _measure(path: Path) -> tuple[float, float, float]:
    qt = application.start(str)
    window = MainWindow(remember=False)
    window.resize(1920, 1080)
    window.show()
    window.opener.open([path])
    _longest_stall(lambda: window.workspace and window.workspace.session.background.is_busy("load"))
    workspace = window.workspace
    assert workspace
    stall = _longest_stall(lambda: window.is_idle)

    # Out from behind their tabs, so that all are painted.
    docks = workspace.docks.by_name
    for name in ("Graph", "Spectrogram", "Annotations"):
        area = workspace.dockWidgetArea(docks[name])
        workspace.removeDockWidget(docks[name])
        workspace.addDockWidget(area, docks[name])
        docks[name].show()
    workspace.traces.step_row_count(len(workspace.session.recording.channels))
    _longest_stall(lambda: window.is_idle)
    rates = _frame_rate(workspace, 1), _frame_rate(workspace, 5)
    window.close()
    qt.processEvents()
    return stall, *rates


def run(contacts: int = 128) -> list[Row]:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        path = Path(folder) / "simulated.edf"
        write_simulation(path, Scenario(contacts, 0.08, rate=1024, seizures=1), marked=True)
        fresh = {"NUMBA_CACHE_DIR": f"{folder}/kernels", "ICTONET_HOME": f"{folder}/home"}
        with (
            mock.patch.dict(os.environ, fresh),
            ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool,
        ):
            stall, rate, fast = pool.submit(_measure, path).result()
    return [
        verdict(
            f"Longest stall, {contacts} contacts",
            f"{1000 * stall:.0f} ms",
            "under 100 ms",
            stall < 0.1,
        ),
        verdict("Playback, all panels open", f"{rate:.0f} frames/s", "30 frames/s", rate >= 30),
        verdict("The same at five times real time", f"{fast:.0f} frames/s"),
    ]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--contacts", type=int, default=128)
    print_verdicts(run(parser.parse_args().contacts))
