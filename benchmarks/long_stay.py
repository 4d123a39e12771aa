"""`interactions` over a simulated stay: speed, memory, growth with length, and a click on the SOZ.

    python -m benchmarks.long_stay [--hours 24] [--store-hours 100] [--contacts 64]

Every run has a process of its own, from opening the file to the finished summary. The defaults
need about 6 GB of temporary disk space.
"""

import argparse
import multiprocessing
import statistics
import tempfile
import threading
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import psutil

from benchmarks.harness import Row, agree, print_verdicts, verdict
from benchmarks.synthetic_stay import synthetic_analysis, synthetic_patient
from ictonet.analysis.analysis import prepare
from ictonet.analysis.batch import finish, on_threads
from ictonet.analysis.interactions import METHOD
from ictonet.analysis.store import Store
from ictonet.io.opening import open_recording
from ictonet.io.simulation import Scenario, write_simulation
from ictonet.model.arrays import Floats
from ictonet.model.marks import Mark
from ictonet.model.patient import Patient, first_marks


class Run(NamedTuple):
    signal_seconds: float
    seconds: float
    peak_bytes: int
    scores: list[Floats]


def analyse(path: Path, threads: int) -> Run:
    """From file to store to summary, in this process."""
    process, finished, peak = psutil.Process(), threading.Event(), 0

    def watch() -> None:
        # The system's own high-water mark would include the parent's from before the fork.
        nonlocal peak
        while not finished.wait(0.01):
            peak = max(peak, process.memory_info().rss)

    threading.Thread(target=watch, daemon=True).start()
    with tempfile.TemporaryDirectory(dir=path.parent) as case:
        start = time.perf_counter()
        recording = open_recording(path)
        patient = Patient(recording, first_marks(recording))
        analysis = prepare(METHOD, patient, METHOD.settings(), Store(Path(case)))
        summary = finish(analysis, on_threads(threads)).summary
        seconds = time.perf_counter() - start
    finished.set()
    signal = sum(segment.duration for segment in recording.segments)
    return Run(signal, seconds, peak, [score.values for score in summary.scores])


def analyse_apart(path: Path, threads: int) -> Run:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(analyse, path, threads).result()


def simulated(folder: Path, hours: float, contacts: int) -> Path:
    path = folder / "stay.edf"
    scenario = Scenario(contacts, hours, rate=512, seizures=max(round(hours / 8), 1), gaps=3)
    write_simulation(path, scenario, marked=True)
    return path


def whole_method(folder: Path, hours: float, contacts: int) -> list[Row]:
    analyse_apart(simulated(folder, 0.05, contacts), 1)  # compiles the kernels
    path = simulated(folder, hours / 10, contacts)
    alone, short = analyse_apart(path, 1), analyse_apart(path, 2)
    long = analyse_apart(simulated(folder, hours, contacts), 2)

    speed, gigabytes = long.signal_seconds / long.seconds, long.peak_bytes / 1e9
    slower, larger = long.seconds / short.seconds, long.peak_bytes / short.peak_bytes
    longer, gain = long.signal_seconds / short.signal_seconds, alone.seconds / short.seconds
    same = agree(alone.scores, short.scores, tolerance=0)
    return [
        verdict(
            f"{hours:g} h of {contacts} contacts at 512 Hz, two threads", f"{long.seconds:.1f} s"
        ),
        verdict("Times real time, gaps not counted", f"{speed:.0f}x", "150x", speed >= 150),
        verdict("Peak memory", f"{gigabytes:.2f} GB", "under 1.5 GB", gigabytes < 1.5),
        verdict("Memory against a tenth of the length", f"{larger:.2f}x", "1.2x", larger <= 1.2),
        verdict(f"Time for {longer:.1f}x the signal", f"{slower:.1f}x", "11x", slower <= 11),
        verdict("Two threads against one", f"{gain:.2f}x", "1.7x", gain >= 1.7),
        verdict("Their scores", "equal" if same else "different", "equal", same),
    ]


def clicks(folder: Path, hours: float, contacts: int) -> list[Row]:
    scenario = Scenario(contacts, hours, seizures=max(round(hours / 20), 1))
    patient, store = synthetic_patient(scenario), Store(folder / "synthetic")
    analysis = synthetic_analysis(patient, store)

    def mark(soz: int) -> float:
        start = time.perf_counter()
        marks = patient.marks.with_contacts(Mark.SOZ, patient.good_contacts[:soz])
        prepare(METHOD, replace(patient, marks=marks), METHOD.settings(), store).summarise()
        return time.perf_counter() - start

    first = mark(1)
    click = statistics.median(mark(soz) for soz in range(2, 7))
    patient = replace(
        patient, marks=patient.marks.with_seizure(None, instead_of=scenario.events[0])
    )
    seizure = mark(6)
    start = time.perf_counter()
    assert METHOD.pair_timeline
    METHOD.pair_timeline(analysis.evidence, 0, 1)
    pair = time.perf_counter() - start
    return [
        verdict(f"First summary of {hours:g} stored hours, making the digests", f"{first:.1f} s"),
        verdict("Changing the SOZ, median of 5", f"{click:.2f} s", "about 1 s", click <= 1.2),
        verdict("Deleting a seizure", f"{seizure:.1f} s"),
        verdict("One pair's four timelines", f"{pair:.2f} s"),
    ]


def run(contacts: int = 64, hours: float = 24, store_hours: float = 100) -> list[Row]:
    rows = []
    for part, length in ((whole_method, hours), (clicks, store_hours)):
        if length:
            with tempfile.TemporaryDirectory() as folder:
                rows += part(Path(folder), length, contacts)
    return rows


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--hours", type=float, default=24, help="of signal; 0 skips that part")
    parser.add_argument("--store-hours", type=float, default=100, help="for the clicks; likewise")
    parser.add_argument("--contacts", type=int, default=64)
    print_verdicts(run(**vars(parser.parse_args())))
