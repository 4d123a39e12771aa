"""The window's worker: every method's run, on one thread pool."""

import importlib
import threading
from typing import TYPE_CHECKING

from PyQt6.QtCore import QObject, QTimer, pyqtSignal

from .session import Session

if TYPE_CHECKING:
    from ..analysis.analysis import Analysed
    from ..analysis.runner import Runner
    from ..analysis.store import Store
    from .method_run import MethodRun

_POLL_MS = 150
_SLOW_IMPORTS = ("..analysis.registry", "..analysis.analysis", "matplotlib")


class Analyses(QObject):
    """Empty until `start` has loaded the methods, which the first page must not wait for."""

    changed = pyqtSignal()
    """The methods have loaded, or a summary is new."""
    ticked = pyqtSignal()
    """Progress may have changed."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.runs: dict[str, MethodRun] = {}
        self.store: Store | None = None
        self.runner: Runner | None = None
        self._session = session
        self._closing, self._closed = threading.Lock(), False
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._poll)

    @property
    def everything(self) -> tuple["Analysed", ...]:
        """The summaries that stand in findings and reports."""
        return tuple(
            run.analysed
            for run in self.runs.values()
            if run.analysed and not run.method.on_request and (run.method.around or _has_begun(run))
        )

    @property
    def is_busy(self) -> bool:
        return not self.runs or any(run.is_busy for run in self.runs.values())

    @property
    def is_catching_up(self) -> bool:
        """Whether any summary lags behind the marks or its settings."""
        return any(run.is_catching_up for run in self.runs.values())

    def start(self) -> None:
        self._session.background.request("load", self._load, self._loaded)

    def cancel(self) -> None:
        for run in self.runs.values():
            run.cancel()

    def close(self) -> list[threading.Thread]:
        """Returns the workers, which stop at the end of their window."""
        self._timer.stop()
        with self._closing:
            self._closed = True
        if self.runner is None:
            return []
        self.runner.close(timeout=0)
        return self.runner.workers

    def _load(self) -> "Runner":
        """Off the GUI thread, since making the pool looks at every library that is loaded."""
        from ..analysis.runner import Runner

        for name in _SLOW_IMPORTS:
            importlib.import_module(name, __package__)
        runner = Runner(polite=True)
        with self._closing:
            if self._closed:
                runner.close()
            else:
                self.runner = runner
        return runner

    def _loaded(self, runner: "Runner") -> None:
        from ..analysis.registry import METHODS
        from ..analysis.store import Store
        from .method_run import MethodRun

        self.store = Store(self._session.marking.case.folder)
        runner.focus = self._session.navigation.cursor
        for name, method in METHODS.items():
            run = self.runs[name] = MethodRun(method, self._session, self.store, runner)
            run.changed.connect(self.changed)
            if method.around:
                run.run()
            elif self.store.holds(name):
                run.follow()
        self._timer.start()
        self.changed.emit()

    def _poll(self) -> None:
        cursor = self._session.navigation.cursor
        if self.runner:
            self.runner.focus = cursor
        for run in self.runs.values():
            run.poll()
            if _has_left_stretch(run, cursor) and not run.is_preparing:
                run.refresh()
        self.ticked.emit()


def _has_begun(run: "MethodRun") -> bool:
    return run.analysis is not None and any(job.result.computed for job in run.analysis.jobs)


def _has_left_stretch(run: "MethodRun", cursor: float) -> bool:
    """With no seizure marked, the seizure analyses follow the cursor."""
    if run.analysis is None or run.method.around is None or not run.computing:
        return False
    episode = run.analysis.evidence.episodes[0]
    return not episode.is_seizure and not episode.onset <= cursor <= episode.end
