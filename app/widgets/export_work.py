"""What every export shares: asking where to save, and working in the background."""

import itertools
import threading
from collections.abc import Callable
from concurrent.futures import CancelledError
from pathlib import Path

from PyQt6.QtCore import QCoreApplication, Qt, QTimer
from PyQt6.QtWidgets import QFileDialog, QProgressDialog, QWidget

from ..figures.scene import Scene
from ..model.errors import IctonetError
from .parts import ask, tell
from .session import Session
from .showing import Showing

Report = Callable[[int, int], None]

ANNOTATIONS = "Include annotations (may name the patient)"

_POLL_MS = 100
_numbers = itertools.count()


def choose_file(parent: QWidget, name: str, then: Callable[[Path], object]) -> None:
    """Ask where to save a file of this name's kind. The name must not tell the recording's."""
    suffix = Path(name).suffix
    kind = f"{suffix[1:].upper()} (*{suffix})"
    chosen, _ = QFileDialog.getSaveFileName(parent, "Export", name, kind)
    if not chosen:
        return
    path = Path(chosen)
    if path.suffix.lower() != suffix:
        path = path.with_name(path.name + suffix)
        # The file dialog asked about another name, if it asked at all.
        if path.exists():
            ask(parent, "Export", f"{path.name} exists. Replace it?", "Replace", lambda: then(path))
            return
    then(path)


def request_name() -> str:
    """One of its own for each export, so that none supersedes another."""
    return f"export-{next(_numbers)}"


def show_failure(session: Session, parent: QWidget, error: Exception) -> None:
    if isinstance(error, IctonetError):
        tell(parent, "Not exported", str(error))
    else:
        session.problem.emit(error)


class LongExport(QProgressDialog):
    """Shows how far `work` is. Cancelling makes its next report raise, so it writes nothing."""

    def __init__(
        self,
        session: Session,
        parent: QWidget,
        path: Path,
        title: str,
        work: Callable[[Report], None],
    ) -> None:
        super().__init__(f"{title}…", "Cancel", 0, 0, parent)
        self.setWindowTitle("Export")
        self.setWindowModality(Qt.WindowModality.WindowModal)
        self.setAutoReset(False)
        self.setMinimumWidth(360)
        self._session, self._owner, self._path = session, parent, path
        stop, progress = threading.Event(), [0, 0]
        self._progress = progress

        def report(done: int, total: int) -> None:
            if stop.is_set():
                raise CancelledError
            progress[:] = done, total

        application = QCoreApplication.instance()
        assert application
        for signal in (self.canceled, self.rejected, self.destroyed, application.aboutToQuit):
            signal.connect(stop.set)
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._show_progress)
        self._timer.start(_POLL_MS)
        session.background.request(request_name(), lambda: work(report), self._saved, self._failed)
        self.show()

    def _show_progress(self) -> None:
        done, total = self._progress
        if self.isVisible() and not self.wasCanceled():
            self.setMaximum(total)
            self.setValue(done)

    def _saved(self, _: None) -> None:
        self._finish()
        self._session.notice.emit(f"Saved {self._path}")

    def _failed(self, error: Exception) -> None:
        self._finish()
        if isinstance(error, CancelledError):
            self._session.notice.emit("The export was cancelled.")
        else:
            show_failure(self._session, self._owner, error)

    def _finish(self) -> None:
        self._timer.stop()
        self.reset()
        self.deleteLater()


def with_scene(showing: Showing, then: Callable[[Scene], object]) -> None:
    """Once the results have caught up with the last click, which they mostly have."""
    session = showing.session
    if not showing.is_catching_up:
        then(showing.scene())
        return
    session.notice.emit("The export waits until the results have caught up with your change…")
    timer = QTimer(session, interval=_POLL_MS // 4)

    def look() -> None:
        if not showing.is_catching_up:
            timer.stop()
            timer.deleteLater()
            session.notice.emit("")
            then(showing.scene())

    timer.timeout.connect(look)
    timer.start()
