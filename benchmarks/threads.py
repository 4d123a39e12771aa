"""Two threads against one, for whole analyses of a simulated patient."""

import argparse
import time
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks.harness import Comparison, print_table
from ictonet.analysis.analysis import prepare
from ictonet.analysis.batch import on_threads
from ictonet.analysis.method import Method
from ictonet.analysis.registry import METHODS
from ictonet.analysis.store import Store
from ictonet.io.opening import open_recording
from ictonet.io.simulation import DEMO, write_simulation
from ictonet.model.arrays import Floats
from ictonet.model.marks import Marks
from ictonet.model.patient import Patient

TARGET = 1.7
# Seizures analysed, and repeats. The surrogates make `centrality` far slower than the others.
WORK = {"hubs": (6, 3), "states": (6, 3), "centrality": (1, 1)}
SCENARIO = replace(DEMO, hours=0.5, seizures=6)


def run(contacts: int) -> list[Comparison]:
    scenario = replace(SCENARIO, contacts=contacts)
    with TemporaryDirectory() as folder:
        path = Path(folder) / "simulated.edf"
        write_simulation(path, scenario)
        recording = open_recording(path)
        comparisons = []
        for name, (seizures, repeats) in WORK.items():
            patient = Patient(recording, Marks(seizures=frozenset(scenario.events[:seizures])))
            comparisons += _compare(METHODS[name], patient, repeats)
        return comparisons


def _compare(method: Method, patient: Patient, repeats: int) -> list[Comparison]:
    _warm_up(method, patient)
    seconds: dict[int, list[tuple[float, float]]] = {1: [], 2: []}
    answers = {}
    for threads in (1, 2) * repeats:
        took, answers[threads] = _analyse(method, patient, threads)
        seconds[threads].append(took)
    agrees = np.array_equal(answers[1], answers[2], equal_nan=True)
    one, two = (np.min(seconds[threads], axis=0) for threads in (1, 2))
    return [
        Comparison(f"{method.name}, file to {end}", "one thread", ours, theirs, TARGET, agrees)
        for end, ours, theirs in zip(("store", "findings"), two, one, strict=True)
    ]


def _warm_up(method: Method, patient: Patient) -> None:
    """One window of each stage loads its kernels."""
    with TemporaryDirectory() as folder:
        for job in prepare(method, patient, method.settings(), Store(Path(folder))).jobs:
            next(job.estimates(range(1)))


def _analyse(method: Method, patient: Patient, threads: int) -> tuple[tuple[float, float], Floats]:
    """Wall-clock seconds until an empty store is full and until the summary, and all values."""
    with TemporaryDirectory() as folder:
        start = time.perf_counter()
        analysis = prepare(method, patient, method.settings(), Store(Path(folder)))
        on_threads(threads)(analysis.tasks(), lambda done, total: None)
        stored = time.perf_counter() - start
        analysis.summarise()
        took, evidence = (stored, time.perf_counter() - start), analysis.evidence
        return took, np.concatenate([evidence.read_all(o).ravel() for o in evidence.results])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--contacts", type=int, default=64)
    print_table(run(parser.parse_args().contacts))
