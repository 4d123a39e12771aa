"""A stay whose stored values are made up, so that summaries can be checked against them."""

from dataclasses import replace
from datetime import datetime

import numpy as np

from benchmarks.synthetic_stay import NoSignal
from ictonet.analysis.analysis import prepare
from ictonet.analysis.interactions import METHOD
from ictonet.analysis.interactions.measures import D_CORRECTED, GAMMA, MEASURES, T_CORRECTED, R
from ictonet.analysis.store import Store
from ictonet.model.clock import Clock
from ictonet.model.events import Span
from tests.analysis.patients import patient_of, recording_of

NAMES = [f"A{number}" for number in range(1, 9)] + ["B1", "B2", "B3"]
SOZ = ["A4", "A5"]
LETTERS = np.array(list("onnffnnoooo"))
SEIZURES = [(5400.0, 5490.0), (6500.0, 6550.0)]
SETTINGS = {"preictal": 0.5, "postictal": 10, "top_pairs": 8}

RECORDING = replace(
    recording_of(np.zeros((len(NAMES), 1)), 200, names=NAMES),
    source=NoSignal(),
    segments=(Span(0, 3000), Span(3300, 3310), Span(3500, 9000)),
    clock=Clock(datetime(2001, 2, 3, 21, 15)),
)
TIMES = np.concatenate([10.24 + 20.48 * np.arange(146), 3510.24 + 20.48 * np.arange(268)])


def _values():
    """The SOZ is strongly coupled and drives. There are ties, zeros and unusable contacts."""
    rng = np.random.default_rng(0)
    shape = len(TIMES), len(NAMES), len(NAMES)
    soz = (LETTERS == "f").astype(float)
    strength = 0.6 * rng.random(shape) + 0.3 * np.outer(soz, soz)
    strength[(TIMES > 3600) & (TIMES < 5400)] *= 1.1
    made = {R: strength, GAMMA: np.round((strength * rng.random(shape) - 0.1) * 102) / 102}
    for measure in set(MEASURES) - set(made):
        drive = 0.1 if measure in (D_CORRECTED, T_CORRECTED) else -0.1
        own = np.random.default_rng(MEASURES.index(measure))
        made[measure] = np.round(own.normal(0, 0.2, shape) + drive * (soz[:, None] - soz), 2)
    values = {}
    for measure, x in made.items():
        upper = np.triu(x, 1)
        x = upper + (-1 if measure.directed else 1) * upper.swapaxes(1, 2)
        for node, rows in ((3, np.s_[20:70]), (7, np.s_[:]), (9, np.s_[::7])):
            x[rows, node] = x[rows, :, node] = np.nan
        x[:, range(len(NAMES)), range(len(NAMES))] = 0
        values[measure.name] = x.astype(np.float32)
    return values


VALUES = _values()


def analysis_of(store, soz=SOZ, seizures=SEIZURES, **changes):
    patient = patient_of(RECORDING, soz=soz, seizures=seizures)
    return prepare(METHOD, patient, METHOD.settings({"mains": 50, **SETTINGS, **changes}), store)


def plant(analysis, chunks=None, values=VALUES):
    result = analysis.jobs[0].result
    for chunk in result.chunks(range(len(TIMES))) if chunks is None else chunks:
        result.write(chunk, {name: x[result.rows(chunk)] for name, x in values.items()})
    return analysis


def planted(folder, **changes):
    return plant(analysis_of(Store(folder), **changes))


def rows_of(summary, name):
    table = next(table for table in summary.tables if table.name == name)
    return [dict(zip(table.columns, row, strict=True)) for row in table.rows]


def curves_of(summary):
    tracks = (track for timeline in summary.timelines[:2] for track in timeline.tracks)
    return np.array([curve.values for track in tracks for curve in track.curves])
