"""`ictonet cohort`: run methods on many patients, and write the cohort's statistics."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import TYPE_CHECKING

from ..model.errors import IctonetError
from .running import (
    add_running_arguments,
    chosen_executor,
    chosen_methods,
    chosen_threads,
    foretell,
    progress_bar,
    say,
    warn,
)

if TYPE_CHECKING:
    from ..analysis.cohort.members import Member

_PATIENTS_ON_A_CLUSTER = 16
_STEPS_PER_PATIENT = 1000


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "source",
        type=Path,
        metavar="TABLE | BIDS_ROOT",
        help="a CSV or TSV table (patient, recording, SOZ, resected, outcome), or a BIDS dataset",
    )
    add_running_arguments(parser)


def run(arguments: Namespace) -> None:
    from ..analysis.cohort.roster import read_roster
    from ..analysis.cohort.running import CohortRun
    from ..analysis.cohort.saved import FILE_NAME
    from ..analysis.cohort.study import chapters
    from ..figures.cohort import write_cohort
    from ..figures.outputs import REPORT
    from ..io.output_folder import make_folder

    methods = chosen_methods(arguments)
    candidates, warnings = read_roster(arguments.source)
    # Now, so that the table can be mended before hours of analysis.
    for text in (*warnings, *(f"{one.label}: {note}" for one in candidates for note in one.notes)):
        warn(text)
    told = {candidate.label: candidate.notes for candidate in candidates}
    execute = chosen_executor(arguments)
    make_folder(arguments.out)

    if cost := CohortRun(methods, execute).forecast(candidates, chosen_threads(arguments)):
        foretell("Methods that cover whole recordings", cost, arguments)

    shares = dict.fromkeys(told, 0.0)
    with progress_bar("Patients") as report:

        def progress(label: str, share: float) -> None:
            shares[label] = share
            done = int(_STEPS_PER_PATIENT * sum(shares.values()))
            report(done, _STEPS_PER_PATIENT * len(shares))

        cohort = CohortRun(methods, execute, progress).run(
            candidates,
            _PATIENTS_ON_A_CLUSTER if arguments.scheduler else 1,
            lambda member: _tell(member, told[member.label]),
        )
    if not any(member.analysed for member in cohort.members):
        raise IctonetError("no patient could be analysed, so nothing was written")
    found = chapters(cohort)
    with progress_bar("Drawing") as report:
        write_cohort(arguments.out, cohort, found, report)
    for chapter in found:
        say("\n  ".join([f"\n{chapter.title}", *chapter.findings, *chapter.missing]))
    say(f"\nWrote {REPORT}, {FILE_NAME}, figures and tables to {arguments.out}")
    if failed := [member.label for member in cohort.members if member.problems]:
        raise IctonetError(f"the results lack all or part of {', '.join(failed)}")


def _tell(member: "Member", told: tuple[str, ...]) -> None:
    from tqdm import tqdm

    with tqdm.external_write_mode():
        for note in member.notes:
            if note not in told:
                warn(f"{member.label}: {note}")
        for problem in member.problems:
            say(f"Failed: {member.label}: {' '.join(problem.splitlines())}", sys.stderr)
        say(f"{member.label}: {member.state}")
