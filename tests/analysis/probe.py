"""A method that costs nothing, for testing what all methods share."""

from dataclasses import replace

import numpy as np

from ictonet.analysis.analysis import prepare
from ictonet.analysis.method import Method, Stage
from ictonet.analysis.parameters import Parameter
from ictonet.analysis.recipe import signal_parameters
from ictonet.analysis.store import Store
from ictonet.analysis.summary import Measure, Summary
from ictonet.model.montage import Reference
from tests.analysis.patients import patient_of, recording_of


def estimate(window):
    return {
        "product": window.settings["gain"] * window.x @ window.x.T,
        "draw": window.rng.random(len(window.x)),
    }


def summarise(evidence):
    return Summary(record={name: evidence.read_all(name) for name in evidence.results})


STAGE = Stage(
    "sums",
    1,
    estimate,
    matrices=(Measure("product", "Product", "µV²"),),
    vectors=(Measure("draw", "Random number"),),
    uses=("gain",),
    chunk_windows=4,
)
PROBE = Method(
    "probe",
    "Probe",
    "nobody",
    "",
    (
        *signal_parameters(band=(1, 30), rate=100, reference=Reference.RECORDED, window=1, step=1),
        Parameter("gain", "Gain", float, 1.0, "Read by the estimator."),
        Parameter("level", "Level", float, 1.0, "Read by the summary."),
    ),
    (STAGE,),
    summarise,
)


def probe_with(**changes):
    return replace(PROBE, stages=(replace(STAGE, **changes),))


def noisy_patient(seed=0, **marks):
    """Three contacts with 30 windows, in 8 chunks, and a gap after the tenth."""
    rng = np.random.default_rng(seed)
    pieces = [rng.normal(size=(3, samples)) for samples in (2100, 4000)]
    return patient_of(recording_of(pieces, 200, starts=(0.0, 50.0)), **marks)


def prepared(folder, patient=None, method=PROBE, **changes):
    return prepare(method, patient or noisy_patient(), method.settings(changes), Store(folder))


def assert_same_numbers(one, other):
    assert one.complete
    assert one.summary.record.keys() == other.summary.record.keys() == {"product", "draw"}
    for name, values in one.summary.record.items():
        assert np.isfinite(values).all()
        np.testing.assert_array_equal(values, other.summary.record[name])
