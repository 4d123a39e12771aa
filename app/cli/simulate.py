"""`ictonet simulate`: write a simulated recording with a known seizure source."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path

from ..io.simulation.scenario import SECONDS_PER_SEIZURE, Scenario
from ..io.simulation.writer import write_simulation
from ..model.clock import format_duration


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("out", type=Path, metavar="OUT.edf", help="the EDF+ file to write")
    for name, kind, metavar, meaning in (
        ("contacts", int, "N", "intracranial contacts; an ECG channel is added"),
        ("hours", float, "H", "length, gaps counted"),
        ("rate", float, "HZ", "samples a second"),
        ("seed", int, "N", "the same seed gives the same recording"),
    ):
        parser.add_argument(
            f"--{name}",
            type=kind,
            metavar=metavar,
            default=getattr(Scenario, name),
            help=f"{meaning} (default: %(default)s)",
        )
    parser.add_argument(
        "--seizures",
        type=int,
        metavar="N",
        help=f"number of seizures (default: {Scenario.seizures}, or as many as fit)",
    )


def run(arguments: Namespace) -> None:
    from tqdm import tqdm

    scenario = _scenario(arguments)
    layout = "Simulating {percentage:3.0f}% |{bar}| {remaining} left"
    with tqdm(total=1.0, bar_format=layout, disable=None, leave=False) as bar:
        write_simulation(arguments.out, scenario, lambda done: bar.update(done - bar.n))
    print(
        f"Wrote {arguments.out}: {format_duration(scenario.duration)} of simulated signal, "
        f"{scenario.contacts} contacts and an ECG at {scenario.rate} Hz"
    )
    print(f"True source: {', '.join(scenario.source)}")
    for number, seizure in enumerate(scenario.events, 1):
        print(f"Seizure {number}: {seizure.onset:.2f} s to {seizure.end:.2f} s")


def _scenario(arguments: Namespace) -> Scenario:
    rate = int(arguments.rate) if float(arguments.rate).is_integer() else arguments.rate
    quiet = Scenario(arguments.contacts, arguments.hours, rate, seizures=0, seed=arguments.seed)
    fitting = min(Scenario.seizures, quiet.duration // SECONDS_PER_SEIZURE)
    return replace(quiet, seizures=fitting if arguments.seizures is None else arguments.seizures)
