"""Analyses whose stored results are written by the test, and what every summary must satisfy."""

import json
from dataclasses import replace

import numpy as np

from ictonet.analysis.analysis import prepare
from ictonet.analysis.store import Store
from ictonet.model.patient import Patient
from tests.analysis.patients import patient_of, recording_of

NAMES = [*(f"A{n}" for n in range(1, 7)), "B1", "B2"]


def unstarted(method, folder, seconds, seizures, *, marks=None, positions=None, **changes):
    """An analysis of the contacts `NAMES`, with nothing computed."""
    recording = recording_of(np.zeros((len(NAMES), seconds * 16)), 16.0, names=NAMES)
    patient = patient_of(recording, seizures=seizures, **(marks or {}))
    patient = Patient(recording, replace(patient.marks, positions=positions or {}))
    return prepare(method, patient, method.settings(changes), Store(folder))


def plant(result, values, chunks=None):
    """Store `values`, by output, which cover all the recording's windows."""
    for chunk in result.chunks(range(result.windows)) if chunks is None else chunks:
        result.write(chunk, {name: own[result.rows(chunk)] for name, own in values.items()})


def table(summary, name, **where):
    found = next(own for own in summary.tables if own.name == name)
    rows = [dict(zip(found.columns, row, strict=True)) for row in found.rows]
    return [row for row in rows if all(row[key] == value for key, value in where.items())]


def score(summary, name):
    return next(own for own in summary.scores if own.measure.name == name)


def assert_well_formed(analysed):
    summary, nodes = analysed.summary, len(analysed.network)
    json.dumps([summary.record, summary.for_cohort], allow_nan=False)
    for own in summary.tables:
        json.dumps(list(own.rows), allow_nan=False)
        assert {len(row) for row in own.rows} == {len(own.columns)}
    for named in (summary.tables, summary.charts, summary.timelines):
        assert len({own.name for own in named}) == len(named)
    for chart in summary.charts:
        assert 1 <= len(chart.rows) <= 4
        assert all(1 <= len(row) <= 3 for row in chart.rows)
    for timeline in summary.timelines:
        if node_map := timeline.node_map:
            assert node_map.values.shape == (len(node_map.times), nodes)
    assert all(own.values.shape == (nodes,) for own in summary.scores)
    for text in [*summary.missing, *(finding.text for finding in summary.findings)]:
        assert not {"nan", "None", "inf"} & set(text.replace(",", " ").split())
