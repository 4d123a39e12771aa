import errno
import os
import pickle
import subprocess
import sys
import threading
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from ictonet.analysis.batch import finish, on_threads
from ictonet.analysis.runner import Runner
from ictonet.model.errors import IctonetError
from tests.analysis.patients import analyse
from tests.analysis.probe import (
    PROBE,
    assert_same_numbers,
    estimate,
    noisy_patient,
    prepared,
    probe_with,
)

PATIENCE_S = 60


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    return analyse(PROBE, noisy_patient(), tmp_path_factory.mktemp("unbroken"))


@pytest.fixture
def runner():
    with closing(Runner(1)) as runner:
        yield runner


class Gate:
    """An estimator that stops in one of its calls until it is let through."""

    def __init__(self, call):
        self.left = call
        self.reached, self.opened = threading.Event(), threading.Event()

    def __call__(self, window):
        self.left -= 1
        if not self.left:
            self.reached.set()
            assert self.opened.wait(PATIENCE_S)
        return estimate(window)


def run_out(runner, name):
    while (progress := runner.progress(name)).running:
        runner.wait(0.1)
    return progress


def record_writes(monkeypatch, analysis, log, name):
    result = analysis.jobs[0].result
    write = result.write

    def logged(chunk, values):
        log.append((name, chunk))
        write(chunk, values)

    monkeypatch.setattr(result, "write", logged)


def test_threads_and_chunk_size_change_neither_values_nor_random_draws(unbroken, tmp_path):
    assert_same_numbers(analyse(PROBE, noisy_patient(), tmp_path, threads=2), unbroken)
    for size in (1, 100):
        record = analyse(probe_with(chunk_windows=size), noisy_patient(), tmp_path).summary.record
        np.testing.assert_array_equal(record["draw"], unbroken.summary.record["draw"])
        np.testing.assert_allclose(record["product"], unbroken.summary.record["product"], rtol=1e-6)


def test_a_pickled_task_stores_the_same_numbers(unbroken, tmp_path):
    for task in prepared(tmp_path).tasks():
        sent = pickle.loads(pickle.dumps(task))
        sent.job.run(sent.chunk)
    assert_same_numbers(prepared(tmp_path).summarise(), unbroken)


def test_chunks_nearest_the_focus_go_first(runner, tmp_path, monkeypatch):
    analysis, log = prepared(tmp_path), []
    record_writes(monkeypatch, analysis, log, "")
    runner.focus = 61
    runner.start("run", analysis.all_tasks())
    progress = run_out(runner, "run")
    assert [chunk for _, chunk in log] == [5, 4, 6, 3, 7, 2, 1, 0]
    assert (progress.done, progress.total, progress.seconds_left) == (8, 8, 0)


def test_a_seizure_analysis_goes_ahead_of_the_long_job(runner, tmp_path, monkeypatch):
    gate, log = Gate(6), []
    long = prepared(tmp_path, method=probe_with(estimate=gate))
    short = replace(PROBE, name="seizure", around=lambda episode, *_: episode.span)
    seizure = prepared(tmp_path, noisy_patient(seizures=[(60, 66)]), short)
    record_writes(monkeypatch, long, log, "long")
    record_writes(monkeypatch, seizure, log, "seizure")
    runner.start("long", long.all_tasks())
    assert gate.reached.wait(PATIENCE_S)
    runner.start("seizure", seizure.all_tasks())
    gate.opened.set()
    run_out(runner, "long")
    assert log[:5] == [("long", 0), ("long", 1), ("seizure", 5), ("seizure", 6), ("long", 2)]


def test_a_cancelled_run_keeps_whole_chunks_and_resumes(unbroken, runner, tmp_path):
    gate = Gate(10)
    runner.start("run", prepared(tmp_path, method=probe_with(estimate=gate)).all_tasks())
    assert gate.reached.wait(PATIENCE_S)
    runner.cancel("run")
    gate.opened.set()
    runner.close()
    assert runner.progress("run") is None
    assert not any(thread.is_alive() for thread in runner.workers)
    resumed = prepared(tmp_path)
    assert [task.chunk for task in resumed.tasks()] == [2, 3, 4, 5, 6, 7]
    assert_same_numbers(finish(resumed, on_threads(2)), unbroken)


def test_a_contact_marked_bad_in_mid_run_gets_a_result_of_its_own(runner, tmp_path):
    gate = Gate(6)
    runner.start("run", prepared(tmp_path, method=probe_with(estimate=gate)).all_tasks())
    assert gate.reached.wait(PATIENCE_S)
    fewer = prepared(tmp_path, noisy_patient(bad=["A2"]))
    runner.start("run", fewer.all_tasks())
    gate.opened.set()
    run_out(runner, "run")
    fresh = analyse(PROBE, noisy_patient(bad=["A2"]), tmp_path / "fresh")
    assert_same_numbers(fewer.summarise(), fresh)
    assert len(prepared(tmp_path).tasks()) == 7


def test_an_error_stops_its_own_run_and_no_other(unbroken, runner, tmp_path):
    broken = prepared(tmp_path, method=probe_with(version=2, estimate=lambda window: 1 / 0))
    sound = prepared(tmp_path)
    runner.start("broken", broken.all_tasks())
    runner.start("sound", sound.all_tasks())
    assert isinstance(run_out(runner, "broken").error, ZeroDivisionError)
    assert run_out(runner, "sound").error is None
    assert_same_numbers(sound.summarise(), unbroken)
    with pytest.raises(ZeroDivisionError):
        finish(broken, on_threads(2))


def test_a_full_disk_gives_a_sentence_and_the_run_resumes(unbroken, tmp_path, monkeypatch):
    analysis, room, write = prepared(tmp_path), iter(range(7)), Path.write_bytes

    def filling(file, data):
        if next(room, None) is None:
            write(file, data[:10])
            raise OSError(errno.ENOSPC, "No space left on device")
        return write(file, data)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "write_bytes", filling)
        with pytest.raises(IctonetError, match=r"cannot write .*No space left"):
            finish(analysis, on_threads(1))
    assert not list(tmp_path.rglob(".partial-*"))
    resumed = prepared(tmp_path)
    assert [task.chunk for task in resumed.tasks()] == [3, 4, 5, 6, 7]
    assert_same_numbers(finish(resumed, on_threads(1)), unbroken)


CHILD = """
import os, sys
from pathlib import Path
from tests.analysis.patients import analyse
from tests.analysis.probe import PROBE, noisy_patient

stop_at, sync, writes = int(sys.argv[2]), os.fsync, 0

def counted(descriptor):
    global writes
    writes += 1
    if writes == stop_at:
        print(flush=True)
        sys.stdin.readline()
    sync(descriptor)

os.fsync = counted
analyse(PROBE, noisy_patient(), Path(sys.argv[1]))
"""


def child(folder, stop_at):
    """Another process's analysis, which waits amid one of its writes."""
    return subprocess.Popen(
        [sys.executable, "-c", CHILD, os.fspath(folder), str(stop_at)],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        cwd=Path(__file__).parents[2],
    )


def test_a_process_killed_between_a_chunks_files_is_resumed(unbroken, tmp_path):
    with child(tmp_path, stop_at=6) as process:
        assert process.stdout.readline()
        process.kill()
    assert len(list(tmp_path.rglob(".partial-*"))) == 1
    resumed = prepared(tmp_path)
    assert [task.chunk for task in resumed.tasks()] == [2, 3, 4, 5, 6, 7]
    assert_same_numbers(finish(resumed, on_threads(1)), unbroken)


def test_two_processes_can_work_on_one_result(unbroken, tmp_path):
    with child(tmp_path, stop_at=3) as process:
        assert process.stdout.readline()
        ours = analyse(PROBE, noisy_patient(), tmp_path)
        process.communicate(b"\n")
    assert process.returncode == 0
    assert_same_numbers(ours, unbroken)
    assert_same_numbers(prepared(tmp_path).summarise(), unbroken)
    assert len(list((tmp_path / "results").iterdir())) == 1
