"""A stored `interactions` result of any length, filled with random numbers and not computed."""

from collections.abc import Sequence

import numpy as np

from ictonet.analysis.analysis import Analysis, prepare
from ictonet.analysis.interactions import METHOD
from ictonet.analysis.store import Store
from ictonet.io.simulation import Scenario
from ictonet.io.simulation.scenario import CLOCK
from ictonet.model.arrays import Floats
from ictonet.model.channels import Channel, Kind
from ictonet.model.marks import Marks
from ictonet.model.patient import Patient
from ictonet.model.recording import Recording

_CONTACTS_PER_ELECTRODE = 8


class NoSignal:
    """Any estimator that ran on it would fail."""

    def read(self, segment: int, channels: Sequence[int], first: int, stop: int) -> Floats:
        raise AssertionError("a summary must not read the signal")


def synthetic_patient(scenario: Scenario) -> Patient:
    places = (divmod(index, _CONTACTS_PER_ELECTRODE) for index in range(scenario.contacts))
    named = [(f"D{chr(65 + row // 26)}{chr(65 + row % 26)}", number + 1) for row, number in places]
    channels = tuple(
        Channel(f"{e}{n}", f"{e}{n}", Kind.INTRACRANIAL, scenario.rate, electrode=e, number=n)
        for e, n in named
    )
    recording = Recording(
        NoSignal(), channels, scenario.segments, "none", fingerprint=repr(scenario), clock=CLOCK
    )
    return Patient(recording, Marks(seizures=frozenset(scenario.events), mains_hz=50))


def synthetic_analysis(patient: Patient, store: Store) -> Analysis:
    """With every chunk stored."""
    analysis = prepare(METHOD, patient, METHOD.settings(), store)
    result = analysis.jobs[0].result
    for task in analysis.tasks():
        rng = np.random.default_rng(task.chunk)
        shape = (len(result.rows(task.chunk)), result.nodes, result.nodes)
        values = {}
        for measure in result.stage.matrices:
            upper = np.triu(rng.random(shape, np.float32) - (0.5 if measure.signed else 0), 1)
            values[measure.name] = upper + (-1 if measure.signed else 1) * upper.swapaxes(1, 2)
        result.write(task.chunk, values)
    return analysis
