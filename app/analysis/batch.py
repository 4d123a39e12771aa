"""Running analyses to their end, for the command line and for scripts."""

from collections.abc import Callable, Sequence
from contextlib import closing

from .analysis import Analysed, Analysis
from .result import DamagedChunk
from .runner import Runner, default_threads
from .tasks import Task

Report = Callable[[int, int], None]
"""Called now and then with the tasks done and their number."""

Execute = Callable[[Sequence[Task], Report], None]
"""Runs tasks until all are stored, or raises the first error."""


def on_threads(threads: int | None = None) -> Execute:
    def execute(tasks: Sequence[Task], report: Report) -> None:
        with closing(Runner(min(threads or default_threads(), len(tasks)))) as runner:
            runner.start("all", tasks)
            while (progress := runner.progress("all")) and progress.running:
                report(progress.done, progress.total)
                runner.wait(timeout=0.5)
            if progress and progress.error:
                raise progress.error
            report(len(tasks), len(tasks))

    return execute


def finish(
    analysis: Analysis, execute: Execute, report: Report = lambda done, total: None
) -> Analysed:
    """Compute what is missing, and summarise. Damaged chunks are computed again."""
    damaged = 0
    while True:
        if tasks := analysis.tasks():
            execute(tasks, report)
            for job in analysis.jobs:
                job.result.rescan()
        try:
            return analysis.summarise()
        except DamagedChunk:
            damaged += 1
            if damaged > sum(len(t.job.result.shapes) for t in analysis.all_tasks()):
                raise
