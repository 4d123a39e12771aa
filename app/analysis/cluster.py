"""Running chunk tasks on Dask distributed, whose workers read and write shared storage."""

import logging
import pickle
import time
import uuid
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from importlib.metadata import version
from typing import Any

from threadpoolctl import threadpool_limits

from .. import __version__
from ..model.errors import IctonetError
from .batch import Execute, Report
from .tasks import Job, Task

_CONNECT_S = 5
_POLL_S = 0.2
# NFS may show a folder's old listing for this long.
_STALE_LISTING_S = 60


class ClusterUnusable(IctonetError):
    """The fault lies in how the cluster is set up, so a cohort's run stops at once."""


def on_cluster(address: str) -> Execute:
    """The cluster is checked at once. Several threads may use the result at the same time."""
    with _connected(address) as client:
        _check_versions(client)
        if not client.nthreads():
            # Not an error: a batch system may keep them in its queue for hours.
            logging.getLogger(__name__).warning("Waiting for workers to join %s.", address)

    def execute(tasks: Sequence[Task], report: Report) -> None:
        with _connected(address) as client:
            _follow(client, _submit(client, tasks), report)
        _await_files(tasks)

    return execute


@contextmanager
def _connected(address: str) -> Iterator[Any]:
    """Leaving it withdraws the tasks that have not started."""
    try:
        from distributed import Client
    except ImportError as error:
        raise ClusterUnusable(
            'a cluster needs Dask: install it with pip install "ictonet[cluster]"'
        ) from error
    if not address.strip():
        raise ClusterUnusable("the scheduler's address is empty; give one like tcp://HOST:8786")
    # Dask would print a traceback for each fault that is reported here in a sentence.
    logging.getLogger("distributed").setLevel(logging.CRITICAL + 1)
    warnings.filterwarnings("ignore", "Sending large graph")
    try:
        client = Client(address, timeout=_CONNECT_S, set_as_default=False)
    except Exception as error:  # of many types, from the address's parser to the handshake
        raise ClusterUnusable(f"no Dask scheduler answers at {address}") from error
    try:
        yield client
    except Exception as error:
        if client.status != "running":
            raise ClusterUnusable(
                f"the connection to the scheduler at {address} was lost; finished parts are kept"
            ) from error
        raise
    finally:
        client.close()


def _check_versions(client: Any) -> None:
    # By a function of the standard library, which arrives even where Ictonet is missing.
    try:
        found = {"the scheduler": client.run_on_scheduler(version, "ictonet")}
    except ImportError as error:
        found = {"the scheduler": error}
    for worker, answer in client.run(version, "ictonet", on_error="return").items():
        if not isinstance(answer, OSError):  # a worker that has just gone does no harm
            found[f"the worker at {worker}"] = answer
    for who, answer in found.items():
        _require_version(who, answer, __version__)


def _require_version(who: str, found: object, wanted: str) -> None:
    if found != wanted:
        has = f"runs Ictonet {found}" if isinstance(found, str) else "lacks Ictonet"
        raise ClusterUnusable(f"{who} {has}: install version {wanted} there, as on this computer")


def _submit(client: Any, tasks: Sequence[Task]) -> list[Any]:
    chunks: dict[Job, list[int]] = {}
    for task in tasks:
        chunks.setdefault(task.job, []).append(task.chunk)
    futures = []
    for job, own in chunks.items():
        name = uuid.uuid4().hex
        # A task, not scattered data: the scheduler can then make it again if its worker dies.
        sent = client.submit(_unpack, _pack(job), __version__, key=f"job-{name}")
        keys = [(f"chunk-{name}", chunk) for chunk in own]
        futures += client.map(
            _run_chunk, [sent] * len(own), own, key=keys, priority=-job.tier, wanted=__version__
        )
    return futures


def _pack(job: Job) -> bytes:
    """Without the annotations, which can be many, may name the patient, and are not needed."""
    recording = replace(job.recording, annotations=(), seizures=(), possible_seizures=())
    return pickle.dumps(replace(job, recording=recording))


def _unpack(packed: bytes, wanted: str) -> Job:
    _require_version("a worker", __version__, wanted)
    return pickle.loads(packed)


def _run_chunk(job: Job, chunk: int, wanted: str) -> None:
    """On a worker, which may have joined after the cluster was checked."""
    _require_version("a worker", __version__, wanted)
    for path in (job.result.path, *job.recording.paths[:1]):
        if not path.exists():
            raise ClusterUnusable(
                f"a worker cannot see {path}: recordings and their case folders must be on "
                "storage that every worker reaches by the same path"
            )
    # Never restored, since the worker's other threads are in tasks of their own.
    threadpool_limits(1)
    job.run(chunk)


def _follow(client: Any, futures: list[Any], report: Report) -> None:
    from distributed import KilledWorker

    waiting = futures
    while True:
        if client.status != "running":
            raise ConnectionError
        states = [(future, future.status) for future in waiting]
        for future, state in states:
            if state in ("error", "cancelled"):
                try:
                    future.result()
                except KilledWorker as error:
                    raise IctonetError(
                        "several workers died on the same part: give each more memory"
                    ) from error
        waiting = [future for future, state in states if state != "finished"]
        report(len(futures) - len(waiting), len(futures))
        if not waiting:
            return
        time.sleep(_POLL_S)


def _await_files(tasks: Sequence[Task]) -> None:
    deadline = time.monotonic() + _STALE_LISTING_S
    while True:
        for result in {task.job.result for task in tasks}:
            result.rescan()
        absent = [task for task in tasks if task.chunk not in task.job.result.computed]
        if not absent:
            return
        if time.monotonic() > deadline:
            raise ClusterUnusable(
                f"what the workers wrote to {absent[0].job.result.path} does not appear on this "
                "computer: they must share its storage, not hold a copy"
            )
        time.sleep(1)
