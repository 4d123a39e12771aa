"""Work off the GUI thread, where a newer request supersedes an older one."""

import threading
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from PyQt6.QtCore import QObject, Qt, pyqtSignal

T = TypeVar("T")


@dataclass(eq=False)
class _Request:
    name: str
    work: Callable[[], Any]
    done: Callable[[Any], None]
    failed: Callable[[Exception], None] | None
    keep_if_superseded: bool
    outcome: Any = None
    error: Exception | None = None


class Background(QObject):
    """Under each name, one request runs and only the latest of any others waits."""

    failed = pyqtSignal(Exception)
    """For requests without a handler of their own."""
    _finished = pyqtSignal(object)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._running: dict[str, tuple[_Request, threading.Thread]] = {}
        self._latest: dict[str, _Request] = {}
        self._closed = False
        self._emitting = threading.Lock()
        self._finished.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    def request(
        self,
        name: str,
        work: Callable[[], T],
        done: Callable[[T], None],
        failed: Callable[[Exception], None] | None = None,
        *,
        keep_if_superseded: bool = False,
    ) -> None:
        """`work` must touch no widget. `done` or `failed` is then called on the GUI thread.

        A superseded outcome is dropped, unless a steady stream of requests would then starve
        the view, as when dragging.
        """
        if self._closed:
            return
        self._latest[name] = _Request(name, work, done, failed, keep_if_superseded)
        if name not in self._running:
            self._start(self._latest[name])

    def drop(self, name: str) -> None:
        """Whatever was requested under this name is no longer wanted."""
        self._latest.pop(name, None)
        if name in self._running:
            self._running[name][0].keep_if_superseded = False

    def is_busy(self, name: str | None = None) -> bool:
        return name in self._running if name else bool(self._running)

    def close(self) -> list[threading.Thread]:
        """Nothing more is delivered. Returns the threads that are still at work."""
        with self._emitting:
            self._closed = True
        self._latest.clear()
        return [thread for _, thread in self._running.values()]

    def _start(self, request: _Request) -> None:
        thread = threading.Thread(
            target=self._work, args=(request,), name=f"ictonet-{request.name}", daemon=True
        )
        self._running[request.name] = request, thread
        thread.start()

    def _work(self, request: _Request) -> None:
        try:
            request.outcome = request.work()
        except Exception as error:  # handed to the GUI thread
            request.error = error
        with self._emitting:
            if not self._closed:
                self._finished.emit(request)

    def _deliver(self, request: _Request) -> None:
        del self._running[request.name]
        latest = self._latest.get(request.name)
        if latest is None:
            return
        if latest is request:
            del self._latest[request.name]
        else:
            self._start(latest)
            if not request.keep_if_superseded:
                return
        if request.error is None:
            request.done(request.outcome)
        else:
            (request.failed or self.failed.emit)(request.error)
