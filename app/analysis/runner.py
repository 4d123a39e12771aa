"""The one thread pool that runs every analysis, most urgent chunk first."""

import os
import sys
import threading
import time
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from threadpoolctl import threadpool_limits

from .tasks import Task

Key = tuple[Path, int]

_POLITENESS = 8


@dataclass(frozen=True)
class Progress:
    done: int
    total: int
    seconds_left: float | None = None
    error: Exception | None = None

    @property
    def running(self) -> bool:
        return self.done < self.total and self.error is None


@dataclass
class _Run:
    todo: dict[Key, Task]
    total: int
    error: Exception | None = None
    seconds: dict[Path, list[float]] = field(default_factory=dict)
    """How long the latest tasks of each result took."""


def default_threads() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, 16)


class Runner:
    """Holds one named run of tasks at a time for each caller's purpose, such as each method."""

    def __init__(self, threads: int | None = None, *, polite: bool = False) -> None:
        """A polite pool gives way to the process's other threads, such as a window's."""
        self._polite = polite
        self.threads = threads or default_threads()
        self.focus = 0.0
        """Within a tier, chunks nearest this time go first."""
        self.favourite = ""
        """Within a tier, this run goes before the others."""
        self._runs: dict[str, _Run] = {}
        self._busy: set[Key] = set()
        self._changed = threading.Condition()
        self._closed = False
        # The kernels are serial and the pool uses the cores, so BLAS threads would only collide.
        self._blas = threadpool_limits(1)
        self.workers = [
            threading.Thread(target=self._work, name="ictonet-analysis", daemon=True)
            for _ in range(self.threads)
        ]
        for worker in self.workers:
            worker.start()

    def start(self, name: str, tasks: Iterable[Task]) -> None:
        """Replace a run. A chunk under way goes on if the new run wants it too."""
        with self._changed:
            everything = list(tasks)
            todo = {t.key: t for t in everything if t.chunk not in t.job.result.computed}
            earlier = self._runs[name].seconds if name in self._runs else {}
            self._runs[name] = _Run(todo, len(everything), seconds=earlier)
            self._changed.notify_all()

    def cancel(self, name: str) -> None:
        """What is finished stays stored."""
        with self._changed:
            self._runs.pop(name, None)
            self._changed.notify_all()

    def progress(self, name: str) -> Progress | None:
        """None for a run that was never started, or was cancelled."""
        with self._changed:
            run = self._runs.get(name)
            if run is None:
                return None
            return Progress(run.total - len(run.todo), run.total, self._time_left(run), run.error)

    def wait(self, timeout: float) -> None:
        """Until a task ends."""
        with self._changed:
            if any(run.todo and not run.error for run in self._runs.values()):
                self._changed.wait(timeout)

    def close(self, timeout: float | None = None) -> None:
        """Cancel everything. Workers stop at the end of their window."""
        with self._changed:
            self._closed = True
            self._runs.clear()
            self._changed.notify_all()
        for worker in self.workers:
            worker.join(timeout)
        self._blas.restore_original_limits()

    def _time_left(self, run: _Run) -> float | None:
        # The median, since the first task includes compilation.
        usual = {path: sorted(took)[(len(took) - 1) // 2] for path, took in run.seconds.items()}
        if not all(path in usual for path, _ in run.todo):
            return None
        return sum(usual[path] for path, _ in run.todo) / self.threads

    def _work(self) -> None:
        # Only Linux sets a priority for each thread this way. Others favour a window's by design.
        if self._polite and sys.platform == "linux":
            os.nice(_POLITENESS)
        while task := self._take():
            self._run(task)

    def _take(self) -> Task | None:
        with self._changed:
            while not self._closed:
                waiting = (
                    task
                    for run in self._runs.values()
                    if run.error is None
                    for key, task in run.todo.items()
                    if key not in self._busy
                )
                if task := min(waiting, key=self._urgency, default=None):
                    self._busy.add(task.key)
                    return task
                self._changed.wait()
            return None

    def _urgency(self, task: Task) -> tuple[int, bool, float]:
        start, stop = task.pieces[0].start, task.pieces[-1].stop
        favoured = self.favourite in self._runs and task.key in self._runs[self.favourite].todo
        return task.job.tier, not favoured, max(start - self.focus, self.focus - stop, 0.0)

    def _wanting(self, task: Task) -> list[_Run]:
        with self._changed:
            return [run for run in self._runs.values() if task.key in run.todo and not run.error]

    def _run(self, task: Task) -> None:
        started, stored, failure = time.monotonic(), False, None
        try:
            stored = task.job.run(task.chunk, lambda: bool(self._wanting(task)))
        except Exception as error:  # reported to whoever watches the run
            failure = error
        with self._changed:
            for run in self._wanting(task):
                run.error = failure
                if stored:
                    del run.todo[task.key]
                    took = run.seconds.setdefault(task.job.result.path, [])
                    took[:] = [*took[-15:], time.monotonic() - started]
            self._busy.discard(task.key)
            self._changed.notify_all()
