"""What an analysis will cost, told before it starts."""

import math
import shutil
import time
from collections.abc import Sequence
from dataclasses import astuple, dataclass

from ..model.clock import format_duration
from .analysis import Analysis
from .tasks import Job


@dataclass(frozen=True)
class Forecast:
    seconds: float
    bytes: int
    free_bytes: int

    @property
    def fits(self) -> bool:
        return self.bytes < self.free_bytes

    def __str__(self) -> str:
        return (
            f"about {format_duration(math.ceil(self.seconds))} and up to "
            f"{format_bytes(self.bytes)} of disk space ({format_bytes(self.free_bytes)} free)"
        )


def is_long(analysis: Analysis) -> bool:
    """Whether it covers the whole recording and has work left, which may take hours."""
    return analysis.method.around is None and bool(analysis.tasks())


def together(forecasts: Sequence[Forecast]) -> Forecast:
    """One after the other. Of several disks, the fullest counts."""
    seconds, sizes, free = zip(*map(astuple, forecasts), strict=True)
    return Forecast(sum(seconds), sum(sizes), min(free))


def forecast(analysis: Analysis, threads: int) -> Forecast:
    """For what is left to do, from the time that a few real windows take on this machine."""
    seconds, size = 0.0, 0
    tasks = analysis.tasks()
    for job in analysis.jobs:
        chunks = [task.chunk for task in tasks if task.job is job]
        if chunks:
            seconds += len(chunks) * _seconds_per_chunk(job, chunks[0])
            values = sum(math.prod(shape) for shape in job.result.shapes.values())
            stage = job.result.stage
            size += math.ceil(
                4 * len(chunks) * stage.chunk_windows * values * (1 + stage.digest_share)
            )
    free = shutil.disk_usage(analysis.jobs[0].result.path).free
    return Forecast(seconds / threads, size, free)


def format_bytes(count: int) -> str:
    power = min(max(int(math.log10(max(count, 1) / 0.9995)) // 3, 1), 4)
    return f"{count / 1000**power:.3g} {' kMGT'[power]}B"


def _seconds_per_chunk(job: Job, chunk: int) -> float:
    rows = job.result.rows(chunk)
    next(job.estimates(rows[:1]))  # compiles
    estimates = job.estimates(rows)
    stamps = [time.perf_counter()]
    while len(stamps) < 3 and next(estimates, None):
        stamps.append(time.perf_counter())
    # The first window pays for reading and filtering the whole chunk.
    return stamps[1] - stamps[0] + (stamps[-1] - stamps[-2]) * (len(rows) - 1)
