"""What the commands that run analyses share: their flags, their executor and their progress."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, TextIO

from ..model.errors import IctonetError

if TYPE_CHECKING:
    from ..analysis.batch import Execute, Report
    from ..analysis.forecast import Forecast
    from ..analysis.method import Method


def add_running_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--out", type=Path, required=True, metavar="DIR", help="the folder to write to"
    )
    parser.add_argument(
        "--method",
        action="append",
        default=[],
        metavar="NAME",
        help="hubs, centrality, states, epileptogenicity, interactions or suggestions; "
        "may be repeated (default: all but suggestions)",
    )
    parser.add_argument(
        "--jobs", type=int, metavar="N", help="threads on this computer (default: one per core)"
    )
    parser.add_argument(
        "--scheduler", metavar="ADDRESS", help="compute on this Dask scheduler's workers"
    )


def chosen_methods(arguments: Namespace) -> list["Method"]:
    """Each once, in the order of menus and reports."""
    from ..analysis.registry import METHODS, find_method

    named = {find_method(name).name for name in arguments.method}
    return [m for m in METHODS.values() if (m.name in named if named else not m.on_request)]


def chosen_executor(arguments: Namespace) -> "Execute":
    if arguments.jobs is not None and arguments.jobs < 1:
        raise IctonetError(f"--jobs must be 1 or more, not {arguments.jobs}")
    if arguments.scheduler is not None:
        from ..analysis.cluster import on_cluster

        return on_cluster(arguments.scheduler)
    from ..analysis.batch import on_threads

    return on_threads(arguments.jobs)


def chosen_threads(arguments: Namespace) -> int:
    from ..analysis.runner import default_threads

    return arguments.jobs or default_threads()


def foretell(title: str, cost: "Forecast", arguments: Namespace) -> None:
    where = "Without the cluster, this" if arguments.scheduler else "This"
    say(f"{title}. {where} would take {cost}.", sys.stderr)
    if not cost.fits:
        warn("the disk may fill. If it does, free some space and run this again to resume.")


@contextmanager
def progress_bar(title: str) -> Iterator["Report"]:
    """On standard error, and only if that is a terminal."""
    from tqdm import tqdm

    layout = "{desc} {percentage:3.0f}% |{bar}| {remaining} left"
    with tqdm(desc=title, total=1, bar_format=layout, disable=None, leave=False) as bar:

        def report(done: int, total: int) -> None:
            bar.total = max(total, 1)
            bar.update(done - bar.n)

        yield report


def say(text: str, stream: TextIO | None = None) -> None:
    """At once, so that it keeps its place among warnings when both go to one log."""
    print(text, file=stream, flush=True)


def warn(text: str) -> None:
    say(f"Warning: {text}", sys.stderr)
