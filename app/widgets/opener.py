"""Opening recordings without stalling the window, and remembering the recent ones."""

import json
from collections.abc import Callable, Sequence
from pathlib import Path

from PyQt6.QtCore import QObject, QSettings, QTimer, pyqtSignal
from PyQt6.QtWidgets import QApplication, QFileDialog, QWidget

from ..io.bids.dataset import ChooseRun
from ..io.case import Case
from ..io.opening import open_recording
from ..io.stay import DifferentPatients
from ..model.recording import Recording
from .background import Background
from .parts import ask
from .run_picker import RunPicker

_RECENT = 10
_RETRY_MS = 100
_SUFFIXES = "*.edf *.bdf *.rec *.vhdr *.eeg *.lay *.data *.set *.fif *.trc *.nwb"
_FILES = f"Recordings ({_SUFFIXES});;All files (*)"


class Opener(QObject):
    opened = pyqtSignal(object, object)
    """The recording and its case."""
    scanned = pyqtSignal(object)
    """The recording last opened, now with its annotations."""
    busy = pyqtSignal(str)
    failed = pyqtSignal(Exception)

    def __init__(self, window: QWidget, settings: QSettings) -> None:
        super().__init__(window)
        self.background = Background(self)
        self.interactive = True
        """Whether there is a user to put a question to."""
        self._window, self._settings = window, settings
        self._wanted = {"open": object(), "scan": object()}
        """A token for each kind of work. Replacing it stops that work."""
        self._request: tuple[list[Path], bool] = ([], False)

    def choose_files(self) -> None:
        names, _ = QFileDialog.getOpenFileNames(self._window, "Open", self._last_folder(), _FILES)
        if names:
            self.open([Path(name) for name in names])

    def choose_folder(self) -> None:
        if name := QFileDialog.getExistingDirectory(self._window, "Open", self._last_folder()):
            self.open([Path(name)])

    def open_demo(self) -> None:
        def write() -> Path:
            from ..io.simulation.demo import demo_recording

            return demo_recording()

        self.busy.emit("Simulating the patient…")
        self.background.request("open", write, lambda path: self.open([path]), self._fail)

    def open(self, paths: Sequence[Path], *, join: bool = False) -> None:
        cancelled = self._supersede("open")

        def read() -> tuple[Recording, Case]:
            recording = open_recording(
                paths, scan=False, join_different_patients=join, cancelled=cancelled
            )
            return recording, Case(recording)

        def show(found: tuple[Recording, Case]) -> None:
            if cancelled():
                return
            # Its caller is still on the stack, and about to use the recording that is open now.
            if isinstance(QApplication.activeModalWidget(), QFileDialog):
                QTimer.singleShot(_RETRY_MS, lambda: show(found))
                return
            self.busy.emit("")
            self._remember(paths)
            self._request = (list(paths), join)
            self.opened.emit(*found)

        def fail(error: Exception) -> None:
            self.busy.emit("")
            if not self.interactive:
                self.failed.emit(error)
            elif isinstance(error, ChooseRun) and error.runs:
                RunPicker(error.runs, self.open, self._window).open()
            elif isinstance(error, DifferentPatients):
                text = f"{error}\n\nJoin them only if you are sure that they are one patient's."
                ask(
                    self._window,
                    "Different patients?",
                    text,
                    "Join",
                    lambda: self.open(paths, join=True),
                )
            else:
                self.failed.emit(error)

        self.busy.emit(f"Opening {paths[0].name}…")
        self.background.request("open", read, show, fail)

    def scan(self, recording: Recording) -> None:
        """Read the annotations of the recording just opened, if they were left unread."""
        cancelled, (paths, join) = self._supersede("scan"), self._request
        if not recording.scanned:
            self.background.request(
                "scan",
                lambda: open_recording(paths, join_different_patients=join, cancelled=cancelled),
                self.scanned.emit,
                self.failed.emit,
            )

    def stop_scan(self) -> None:
        self._supersede("scan")
        self.background.drop("scan")

    def recent(self) -> list[tuple[str, list[Path]]]:
        """A line for each, and its paths."""
        try:
            lists = [list(map(Path, p)) for p in json.loads(self._settings.value("recent", "[]"))]
        except (TypeError, ValueError):
            return []
        more = " and {} more"
        return [(str(p[0]) + (more.format(len(p) - 1) if p[1:] else ""), p) for p in lists if p]

    def clear_recent(self) -> None:
        self._settings.remove("recent")

    def stop(self) -> None:
        for name in self._wanted:
            self._supersede(name)

    def _supersede(self, name: str) -> Callable[[], bool]:
        wanted, token = self._wanted, object()
        wanted[name] = token
        return lambda: wanted[name] is not token

    def _fail(self, error: Exception) -> None:
        self.busy.emit("")
        self.failed.emit(error)

    def _remember(self, paths: Sequence[Path]) -> None:
        newest = [path.absolute() for path in paths]
        lists = [newest, *(old for _, old in self.recent() if old != newest)][:_RECENT]
        self._settings.setValue("recent", json.dumps([list(map(str, p)) for p in lists]))

    def _last_folder(self) -> str:
        return next((str(paths[0].parent) for _, paths in self.recent()), "")
