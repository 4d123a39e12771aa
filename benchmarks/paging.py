"""Turning a page of traces, against mne-qt-browser: read, filtered and painted, not prefetched.

Both show every contact of one simulated EDF file, high-pass filtered at 0.5 Hz, in a window of
the same size. The time runs from the request until the new page is painted, and is the median
over pages that neither has shown before. Of its own accord mne-qt-browser paints its traces
twice in a turn. Both count, since it takes no input until they are done.
"""

import argparse
import statistics
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import mne
import numpy as np
from PyQt6.QtCore import QEventLoop
from PyQt6.QtWidgets import QApplication

from benchmarks.harness import Comparison, print_table
from ictonet.figures.palette import LIGHT
from ictonet.io.case import Case
from ictonet.io.opening import open_recording
from ictonet.io.simulation import Scenario, write_simulation
from ictonet.model.arrays import Floats
from ictonet.widgets.session import Session
from ictonet.widgets.traces import TraceView
from ictonet.widgets.watched import Watched

RATE = 1024
PAGE_S = 10
SIZE = (1600, 1000)
TURNS = 15

Clock = Callable[[], float]


def run(contacts: int = 128, clock: Clock = time.perf_counter) -> list[Comparison]:
    application = QApplication.instance() or QApplication([])
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        path = Path(folder) / "simulated.edf"
        hours = (TURNS + 3) * PAGE_S / 3600
        write_simulation(path, Scenario(contacts=contacts, hours=hours, rate=RATE, seizures=0))
        our_seconds, labels, ours = _ictonet(path, clock)
        peer_seconds, theirs = _mne_qt_browser(path, labels, clock)
    application.processEvents()
    work = f"Turning a page, {contacts} contacts"
    return [Comparison(work, "mne-qt-browser", our_seconds, peer_seconds, 6, _alike(ours, theirs))]


def _ictonet(path: Path, clock: Clock) -> tuple[float, list[str], Floats]:
    """Seconds for a turn, and the labels and samples of the last page."""
    recording = open_recording(path)
    session = Session(recording, Case(recording), Watched(LIGHT))
    contacts = session.patient.implantation.contacts
    session.change_display(hidden=frozenset(recording.index).difference(contacts))
    view = TraceView(session)
    view.resize(*SIZE)
    view.show()
    view.step_row_count(len(contacts))

    def settle() -> None:
        while session.background.is_busy():
            QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
        view.repaint()

    def turn() -> None:
        session.navigation.scroll_by(1)
        settle()

    settle()
    seconds = _median_time(turn, clock)
    assert view.picture and view.picture.page and len(view.picture.page.rows) == len(contacts)
    page = view.picture.page
    view.close()
    session.marking.close()
    labels = [recording.channels[recording.index[row.name]].label for row in page.rows]
    return seconds, labels, page.stretches[0].values.T


def _mne_qt_browser(path: Path, labels: list[str], clock: Clock) -> tuple[float, Floats]:
    mne.set_log_level("ERROR")
    mne.viz.set_browser_backend("qt")
    raw = mne.io.read_raw_edf(path, include=labels).reorder_channels(labels)
    browser = raw.plot(
        duration=PAGE_S,
        n_channels=len(labels),
        highpass=0.5,
        scalings={"eeg": 200e-6},
        clipping=None,
        precompute=False,
        use_opengl=False,
        splash=False,
    )
    browser.resize(*SIZE)

    def turn() -> None:
        browser.hscroll("+full")
        # This paints the page. Asking for a repaint as well would add a needless one.
        QApplication.processEvents()

    seconds = _median_time(turn, clock)
    samples = np.array(browser.mne.data)
    browser.close()
    return seconds, samples


def _median_time(turn: Callable[[], None], clock: Clock) -> float:
    """A first, untimed turn lets the window appear and kernels load."""
    QApplication.processEvents()
    turn()
    seconds = []
    for _ in range(TURNS):
        QApplication.processEvents()
        start = clock()
        turn()
        seconds.append(clock() - start)
    return statistics.median(seconds)


def _alike(ours: Floats, theirs: Floats) -> bool:
    """The filters differ below a few hertz, so compare the steps from sample to sample."""
    count = PAGE_S * RATE
    pairs = zip(np.diff(ours[:, :count]), np.diff(theirs[:, :count]), strict=True)
    return all(abs(np.corrcoef(a, b)[0, 1]) > 0.99 for a, b in pairs)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--contacts", type=int, default=128)
    parser.add_argument("--cpu", action="store_true", help="count CPU time, for a busy machine")
    options = parser.parse_args()
    print_table(run(options.contacts, time.process_time if options.cpu else time.perf_counter))
