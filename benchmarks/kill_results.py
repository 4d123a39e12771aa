"""Kill a process at random moments while it writes results, and check what it leaves.

    python -m benchmarks.kill_results [--kills 100] [--seed 0]

After every kill, each chunk that counts as stored must equal an unbroken run's. The next process
resumes from there, and every run that gets to its end must give the unbroken run's summary.
"""

import argparse
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from ictonet.analysis.analysis import Analysed, Analysis, prepare
from ictonet.analysis.batch import finish, on_threads
from ictonet.analysis.interactions import METHOD
from ictonet.analysis.store import Store
from ictonet.io.opening import open_recording
from ictonet.io.simulation import Scenario, write_simulation
from ictonet.model.patient import Patient, first_marks

# Short windows make writing a large share of the work, so that many kills fall amid a write.
_SETTINGS = {"window": 1.28, "step": 1.28, "stretch": 128, "tendencies": 32}
_SCENARIO = Scenario(contacts=8, hours=0.1, rate=256, seizures=1, gaps=1)


def analysis_in(case: Path, path: Path) -> Analysis:
    recording = open_recording(path)
    patient = Patient(recording, first_marks(recording))
    return prepare(METHOD, patient, METHOD.settings(_SETTINGS), Store(case))


def victim(case: Path, path: Path) -> None:
    """Says when it begins and how long it took, and then waits to be killed."""
    with tempfile.TemporaryDirectory() as scratch:
        job = analysis_in(Path(scratch), path).jobs[0]
        next(job.estimates(range(1)))  # loads the kernels
    print(flush=True)
    start = time.perf_counter()
    finish(analysis_in(case, path), on_threads(2))
    print(time.perf_counter() - start, flush=True)
    sys.stdin.read()


def run_victim(case: Path, path: Path, kill_after: float | None) -> float | None:
    """The seconds that it took, or None if it was killed first."""
    command = [sys.executable, "-m", __spec__.name, "--victim", str(case), str(path)]
    pipe, root = subprocess.PIPE, Path(__file__).parents[1]
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, cwd=root) as process:
        assert process.stdout
        process.stdout.readline()
        if kill_after is not None:
            time.sleep(kill_after)
            if process.poll() is not None:
                raise RuntimeError("the analysis failed by itself")
            process.kill()
        took = process.stdout.readline()
    return float(took) if took else None


def faults_in(left: Analysis, unbroken: Analysed) -> list[str]:
    ours, theirs = left.jobs[0].result, unbroken.analysis.jobs[0].result
    faults = [
        f"chunk {chunk} of {output} differs"
        for chunk in ours.computed
        for output in ours.shapes
        if not np.array_equal(ours.read_chunk(output, chunk), theirs.read_chunk(output, chunk))
    ]
    analysed = left.summarise()
    if analysed.complete and analysed.summary.for_cohort != unbroken.summary.for_cohort:
        faults.append("the summary differs")
    return faults


def kill_repeatedly(folder: Path, kills: int, seed: int) -> list[str]:
    """Every fault that was found."""
    path, chance = folder / "stay.edf", random.Random(seed)
    write_simulation(path, _SCENARIO, marked=True)
    seconds = run_victim(folder / "unbroken", path, None)
    assert seconds
    unbroken = analysis_in(folder / "unbroken", path).summarise()
    faults, runs, landed = [], 0, 0
    while landed < kills:
        case = folder / f"run-{runs}"
        landed += run_victim(case, path, chance.uniform(0, seconds / 2)) is None
        left = analysis_in(case, path)
        if landed == kills:
            finish(left, on_threads(1))
        faults += [f"after kill {landed}: {fault}" for fault in faults_in(left, unbroken)]
        runs += not left.tasks()
    print(f"{kills} kills in the course of {runs} runs: {len(faults)} faults")
    return faults


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--kills", type=int, default=100)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--victim", type=Path, nargs=2, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.victim:
        victim(*options.victim)
        return 0
    with tempfile.TemporaryDirectory() as folder:
        faults = kill_repeatedly(Path(folder), options.kills, options.seed)
    print(*faults, sep="\n")
    return int(bool(faults))


if __name__ == "__main__":
    sys.exit(main())
