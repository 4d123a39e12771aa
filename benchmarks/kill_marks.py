"""Kill a process at random moments while it saves marks, and check that none is lost.

python -m benchmarks.kill_marks [KILLS]
"""

import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import replace
from itertools import count
from pathlib import Path

from ictonet.io.case import Case
from ictonet.io.opening import open_recording
from ictonet.io.simulation import Scenario, write_simulation
from ictonet.model.events import Annotation

_WRITER = "import sys, benchmarks.kill_marks as k; k.save_for_ever(k.Path(sys.argv[1]))"


def save_for_ever(path: Path) -> None:
    """Add numbered notes, printing each number once its save has returned."""
    case = Case(open_recording(path))
    for number in count(len(case.marks.notes)):
        notes = case.marks.notes | {Annotation(0, 0, str(number))}
        case.save(case.marks, replace(case.marks, notes=notes))
        print(number, flush=True)


def kill_while_saving(path: Path, kills: int) -> Iterator[str | None]:
    """For each kill, what is wrong afterwards, or None."""
    moments = random.Random(0)
    command = [sys.executable, "-c", _WRITER, str(path)]
    for _ in range(kills):
        with subprocess.Popen(
            command, stdout=subprocess.PIPE, cwd=Path(__file__).parents[1]
        ) as run:
            assert run.stdout
            first = run.stdout.readline()
            time.sleep(moments.uniform(0, 0.03))
            run.kill()
            confirmed = int((first + run.stdout.read()).split()[-1]) + 1
        case = Case(open_recording(path))
        stored = sorted(int(note.text) for note in case.marks.notes)
        # The save that was under way may or may not have got through.
        if stored not in (list(range(confirmed)), list(range(confirmed + 1))):
            yield f"{confirmed} notes were saved, and {len(stored)} are there"
        else:
            yield " ".join(case.warnings) or None


def main() -> None:
    kills = int(sys.argv[1]) if len(sys.argv) > 1 else 100
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "simulated.edf"
        write_simulation(path, Scenario(contacts=8, hours=0.01, rate=256, seizures=1))
        faults = [fault for fault in kill_while_saving(path, kills) if fault]
    print(*faults, f"{kills} kills, {len(faults)} with a lost mark or a damaged file", sep="\n")
    sys.exit(bool(faults))


if __name__ == "__main__":
    main()
