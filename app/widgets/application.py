"""Starting Qt and the window, and ending them cleanly."""

import os
import signal
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path

from PyQt6.QtCore import QEventLoop, QMessageLogContext, QtMsgType, qInstallMessageHandler
from PyQt6.QtWidgets import QApplication

from ..io.atomic import replacing
from ..model.errors import IctonetError
from .collector import keep_collections_short
from .main_window import MainWindow

_WIND_DOWN_S = 3.0
_SWITCH_INTERVAL_S = 0.0005


def start(explain: Callable[[str], str]) -> QApplication:
    """Qt aborts where it cannot reach a display. `explain` turns its complaints into advice."""
    complaints: list[str] = []

    def listen(kind: QtMsgType, context: QMessageLogContext, message: str) -> None:
        complaints.append(message)
        if kind == QtMsgType.QtFatalMsg:
            print(f"ictonet: {explain(' '.join(complaints))}", file=sys.stderr, flush=True)
            os._exit(1)

    previous = qInstallMessageHandler(listen)
    application = QApplication.instance() or QApplication(["ictonet"])
    qInstallMessageHandler(previous)
    application.setApplicationName("Ictonet")
    # Whenever the GUI thread needs the interpreter back from a worker, it waits this long.
    sys.setswitchinterval(_SWITCH_INTERVAL_S)
    keep_collections_short()
    return application


def show_window(application: QApplication, paths: Sequence[Path], *, demo: bool) -> None:
    window = MainWindow()
    window.faults.catch_everything()
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    _open(window, paths, demo=demo)
    window.show()
    application.exec()
    _wind_down(window)


def save_screenshot(
    application: QApplication, paths: Sequence[Path], picture: Path, *, demo: bool
) -> None:
    """Of the window, once the seizure analyses have finished."""
    # Off the screen, Qt remarks on all that it cannot do there, which is of no use to anyone.
    qInstallMessageHandler(lambda *_: None)
    window = MainWindow(remember=False)
    errors: list[BaseException] = []
    window.faults.reported.disconnect()
    window.faults.reported.connect(errors.append)
    window.faults.catch_everything()
    window.opener.interactive = False
    if application.platformName() == "offscreen":
        window.resize(1920, 1080)
    _open(window, paths, demo=demo)
    window.show()
    try:
        quiet_since = time.monotonic()
        while not errors and time.monotonic() < quiet_since + 0.3:
            application.processEvents(QEventLoop.ProcessEventsFlag.AllEvents)
            time.sleep(0.01)
            if not window.is_idle:
                quiet_since = time.monotonic()
        if errors:
            raise errors[0]
        with replacing(picture) as temporary:
            if not window.grab().save(str(temporary), "PNG"):
                raise IctonetError(f"cannot write {picture}")
    finally:
        window.close()
        for thread in window.winding_down:
            thread.join()


def _open(window: MainWindow, paths: Sequence[Path], *, demo: bool) -> None:
    if demo:
        window.opener.open_demo()
    elif paths:
        window.opener.open(paths)


def _wind_down(window: MainWindow) -> None:
    deadline = time.monotonic() + _WIND_DOWN_S
    for thread in window.winding_down:
        thread.join(max(deadline - time.monotonic(), 0))
    if any(thread.is_alive() for thread in window.winding_down):
        # A compiler cannot be interrupted, and all our writes are atomic, so leave it behind.
        os._exit(0)
