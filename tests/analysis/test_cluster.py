"""A real scheduler and worker processes, on loopback only."""

import json
import os
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from threadpoolctl import threadpool_info

from ictonet.analysis import cluster
from ictonet.analysis.batch import finish, on_threads
from ictonet.analysis.cluster import ClusterUnusable, on_cluster
from ictonet.cli.main import main
from ictonet.model.errors import IctonetError
from tests.analysis import probe
from tests.analysis.probe import assert_same_numbers, noisy_patient, prepared, probe_with

distributed = pytest.importorskip("distributed")

ROOT = Path(__file__).parents[2]
HOLD = "ICTONET_TEST_HOLD"


def held_estimate(window):
    """A worker that was given a folder signs in there, and waits until it may go on."""
    if folder := os.environ.get(HOLD):
        assert {pool["num_threads"] for pool in threadpool_info()} == {1}
        Path(folder, str(os.getpid())).touch()
        while not Path(folder, "go").exists():
            time.sleep(0.02)
    return probe.estimate(window)


def failing_estimate(window):
    raise IctonetError("the file was cut")


@contextmanager
def started(folder, workers):
    environment = os.environ | {"PYTHONPATH": str(ROOT), HOLD: str(folder)}
    environment |= {"OPENBLAS_NUM_THREADS": "2", "OMP_NUM_THREADS": "2"}
    card, processes = folder / "scheduler.json", []

    def start(program, *flags):
        command = [sys.executable, "-m", f"distributed.cli.dask_{program}", *flags]
        command += ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        command += ["--scheduler-file", str(card)]
        processes.append(subprocess.Popen(command, env=environment, stderr=subprocess.DEVNULL))

    try:
        start("scheduler", "--port", "0")
        for _ in range(workers):
            start("worker", "--nthreads", "1", "--no-nanny", "--local-directory", str(folder))
        while not card.exists() or not card.read_text().endswith("}"):
            assert processes[0].poll() is None
            time.sleep(0.05)
        address = json.loads(card.read_text())["address"]
        with distributed.Client(address, set_as_default=False) as client:
            if workers:
                client.wait_for_workers(workers, timeout=120)
        yield SimpleNamespace(address=address, folder=folder, processes=processes)
    finally:
        for process in processes:
            process.kill()
            process.wait()


@pytest.fixture(scope="module")
def dask(tmp_path_factory):
    with started(tmp_path_factory.mktemp("cluster"), workers=2) as running:
        yield running


def test_a_worker_killed_in_mid_run_changes_no_number(dask, tmp_path, monkeypatch):
    method, workers = probe_with(estimate=held_estimate), dask.processes[1:]
    packed, pack = [], cluster._pack
    monkeypatch.setattr(cluster, "_pack", lambda job: packed.append(job) or pack(job))

    def kill_once_both_are_busy(done, total):
        busy = all((dask.folder / str(worker.pid)).exists() for worker in workers)
        if busy and workers[0].poll() is None:
            assert done < total
            workers[0].kill()
            workers[0].wait()
            (dask.folder / "go").touch()

    analysis = prepared(tmp_path / "cluster", method=method)
    remote = finish(analysis, on_cluster(dask.address), kill_once_both_are_busy)
    assert workers[0].poll() is not None
    assert len(packed) == 1 < len(analysis.all_tasks())
    assert_same_numbers(remote, finish(prepared(tmp_path / "local"), on_threads(1)))


def test_a_cohort_on_the_cluster_gives_the_local_tables(dask, simulated, tmp_path, monkeypatch):
    monkeypatch.setattr("ictonet.figures.cohort.write_figures", lambda *arguments: None)
    monkeypatch.setattr("ictonet.figures.cohort.write_document", lambda *arguments: None)
    tables = []
    for place, flags in (("here", []), ("there", ["--scheduler", dask.address])):
        folder = tmp_path / place
        folder.mkdir()
        for name in "AB":
            (folder / f"{name}.edf").write_bytes(simulated[0].read_bytes())
        (folder / "t.csv").write_text("patient,recording,soz\nA,A.edf,LAH1\nB,B.edf,LAH2\n")
        command = ["cohort", str(folder / "t.csv"), "--out", str(folder / "out"), *flags]
        assert main([*command, "--method", "epileptogenicity"]) == 0
        tables.append((folder / "out/tables/cohort_soz_auc.csv").read_text(encoding="utf-8"))
    assert tables[0] == tables[1]


def test_an_error_on_a_worker_arrives_as_it_was_raised(dask, tmp_path):
    analysis = prepared(tmp_path, method=probe_with(estimate=failing_estimate))
    with pytest.raises(IctonetError, match="the file was cut"):
        finish(analysis, on_cluster(dask.address))


def test_workers_that_cannot_see_the_recording_say_so(dask, tmp_path):
    patient = noisy_patient()
    elsewhere = replace(patient.as_read, paths=(tmp_path / "not mounted.edf",))
    analysis = prepared(tmp_path, replace(patient, as_read=elsewhere))
    with pytest.raises(IctonetError, match=r"a worker cannot see .*not mounted\.edf"):
        finish(analysis, on_cluster(dask.address))


def test_another_version_is_refused_at_once_and_by_each_worker(dask, tmp_path, monkeypatch):
    execute = on_cluster(dask.address)
    monkeypatch.setattr(cluster, "__version__", "99.0")
    with pytest.raises(ClusterUnusable, match=r"scheduler runs Ictonet .* version 99\.0"):
        on_cluster(dask.address)
    with pytest.raises(ClusterUnusable, match="a worker runs Ictonet"):
        finish(prepared(tmp_path), execute)


def test_losing_the_scheduler_ends_the_run(tmp_path, caplog, monkeypatch):
    with started(tmp_path, workers=0) as running:
        execute = on_cluster(running.address)
        assert "Waiting for workers" in caplog.text
        monkeypatch.setattr(cluster, "_CONNECT_S", 2)
        with pytest.raises(ClusterUnusable, match="was lost"):
            finish(prepared(tmp_path), execute, lambda done, total: running.processes[0].kill())


def test_an_address_where_nothing_answers(monkeypatch):
    monkeypatch.setattr(cluster, "_CONNECT_S", 0.3)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        with pytest.raises(ClusterUnusable, match="no Dask scheduler answers"):
            on_cluster(f"tcp://127.0.0.1:{ours.getsockname()[1]}")
    with pytest.raises(ClusterUnusable, match="empty"):
        on_cluster("")


def test_a_missing_extra_gives_the_install_command(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(ClusterUnusable, match=r"pip install .ictonet\[cluster\]"):
        on_cluster("")


def test_results_that_never_appear_here_are_an_error(tmp_path, monkeypatch):
    monkeypatch.setattr(cluster, "_STALE_LISTING_S", -np.inf)
    with pytest.raises(IctonetError, match="does not appear on this computer"):
        cluster._await_files(prepared(tmp_path).tasks())
