"""`ictonet analyze`: run methods on a recording, and write tables, figures and a report."""

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from ..model.clock import parse_time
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
    from ..analysis.analysis import Analysed
    from ..analysis.method import Method
    from ..analysis.parameters import Settings
    from ..model.patient import Patient


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "paths", nargs="*", metavar="PATH", help="a recording, or the files or folder of a stay"
    )
    parser.add_argument("--demo", action="store_true", help="analyse the simulated patient")
    add_running_arguments(parser)
    marks = parser.add_argument_group("marks, in place of the case's own for this run only")
    for flag, meaning in (
        ("--soz", 'the seizure onset zone, such as "LA1-4; LH2"'),
        ("--resected", "the resected contacts"),
        ("--bad", "the contacts to leave out"),
    ):
        marks.add_argument(flag, action="append", metavar="LIST", help=meaning)
    marks.add_argument(
        "--seizure",
        action="append",
        metavar="ONSET:END",
        help="in seconds from the start; the end may be left out; may be repeated",
    )
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="METHOD.PARAMETER=VALUE",
        help="change a parameter; may be repeated",
    )


def run(arguments: Namespace) -> None:
    if bool(arguments.paths) == arguments.demo:
        raise IctonetError("name a recording or give --demo, but not both")
    seizures = arguments.seizure and [_seizure(text) for text in arguments.seizure]
    methods = chosen_methods(arguments)
    settings = _settings(arguments.set, methods)
    patient, case_folder = _open(arguments, seizures)
    execute = chosen_executor(arguments)

    from ..analysis.analysis import prepare
    from ..analysis.batch import finish
    from ..analysis.forecast import forecast, is_long
    from ..analysis.store import Store
    from ..figures.outputs import REPORT, SUMMARY, write_outputs
    from ..io.output_folder import make_folder

    make_folder(arguments.out)
    store = Store(case_folder)
    analyses = [prepare(method, patient, settings[method.name], store) for method in methods]
    everything = []
    for analysis in analyses:
        if is_long(analysis):
            foretell(
                analysis.method.title, forecast(analysis, chosen_threads(arguments)), arguments
            )
        with progress_bar(analysis.method.title) as report:
            everything.append(finish(analysis, execute, report))
    with progress_bar("Drawing") as report:
        write_outputs(arguments.out, patient, everything, report)
    _print_findings(patient, everything)
    say(f"\nWrote {REPORT}, {SUMMARY}, figures and tables to {arguments.out}")


def _seizure(text: str) -> tuple[float, float | None]:
    onset, _, end = text.partition(":")
    try:
        if ":" not in end:
            return parse_time(onset), parse_time(end) if end.strip() else None
    except IctonetError:
        pass
    raise IctonetError(f"--seizure takes ONSET:END in seconds, such as 120:185.5, not '{text}'")


def _settings(assignments: Sequence[str], methods: Sequence["Method"]) -> dict[str, "Settings"]:
    from ..analysis.registry import find_method

    changes: dict[str, dict[str, str]] = {method.name: {} for method in methods}
    for text in assignments:
        target, equals, value = text.partition("=")
        name, _, parameter = target.strip().partition(".")
        if not (equals and parameter):
            raise IctonetError(f"--set takes METHOD.PARAMETER=VALUE, not '{text}'")
        if find_method(name).name not in changes:
            raise IctonetError(f"--set {text} would do nothing without --method {name}")
        changes[name][parameter] = value
    return {method.name: method.settings(changes[method.name]) for method in methods}


def _open(
    arguments: Namespace, seizures: list[tuple[float, float | None]] | None
) -> tuple["Patient", Path]:
    """The patient with this run's marks, and the case folder."""
    from ..analysis.overrides import overridden
    from ..io.case import Case
    from ..io.opening import open_recording
    from ..io.simulation.demo import demo_recording
    from ..model.patient import Patient

    recording = open_recording(demo_recording() if arguments.demo else arguments.paths)
    case = Case(recording)
    patient = overridden(
        Patient(recording, case.marks),
        soz=arguments.soz,
        resected=arguments.resected,
        bad=arguments.bad,
        seizures=seizures,
    )
    for text in (*recording.warnings, *case.warnings):
        warn(text)
    return patient, case.folder


def _print_findings(patient: "Patient", everything: Sequence["Analysed"]) -> None:
    from ..analysis.comparison import compare
    from ..analysis.entries import sentences

    comparison = compare(patient, everything)
    groups = {a.method.title: [*sentences(a.summary), *a.summary.missing] for a in everything}
    together = [statement.text for statement in comparison.findings]
    say(patient.label)
    for title, lines in {**groups, "Side by side": [*together, *comparison.missing]}.items():
        if lines:
            say("\n  ".join([f"\n{title}", *lines]))
