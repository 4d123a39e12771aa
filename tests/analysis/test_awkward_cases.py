"""Whatever the patient, a summary gives what it can, and a sentence on the rest."""

import json

import numpy as np
import pytest

from ictonet.analysis import epileptogenicity, states, suggestions
from ictonet.analysis.analysis import prepare
from ictonet.analysis.batch import finish, on_threads
from ictonet.analysis.comparison import compare
from ictonet.analysis.store import Store
from tests.analysis.patients import patient_of, recording_of

pytestmark = pytest.mark.filterwarnings("error")

RATE = 400


def patient(contacts=6, pieces=None, flat=None, seizures=((8, 16),), soz=("A1", "A2")):
    """Noise that turns fast and large on all but the last contact after 8 s."""
    parts = []
    for start, seconds in (pieces or {0: 22}).items():
        time = start + np.arange(round(seconds * RATE)) / RATE
        x = np.random.default_rng(0).normal(size=(contacts, len(time))).cumsum(axis=1)
        hertz = 25 + 2 * np.arange(contacts - 1)[:, None]
        x[:-1] += 30 * np.sin(2 * np.pi * hertz * time) * (time > 8)
        if flat is not None:
            x[flat] = 0
        parts.append(x)
    recording = recording_of(parts, RATE, starts=list(pieces or [0]))
    return patient_of(recording, seizures=seizures, soz=soz)


CASES = {
    "plain": ({}, {}),
    "no seizure": ({"seizures": []}, {}),
    "no end": ({"seizures": [(8,)]}, {}),
    "no SOZ": ({"soz": []}, {}),
    "one SOZ contact": ({"soz": ["A1"]}, {}),
    "all SOZ": ({"contacts": 3, "soz": ["A1", "A2", "A3"]}, {}),
    "a flat contact on a grid": ({"contacts": 20, "flat": 0}, {}),
    "a contact flat for a while": ({"flat": np.s_[1, 3000:5000]}, {}),
    "all flat": ({"flat": np.s_[:]}, {}),
    "all flat for a while": ({"flat": np.s_[:, 3600:4800]}, {}),
    "one contact": ({"contacts": 1, "soz": ["A1"]}, {}),
    "one contact as recorded": ({"contacts": 1, "soz": []}, {"reference": "recorded"}),
    "two contacts": ({"contacts": 2}, {}),
    "one window": ({"pieces": {0: 1}, "seizures": [(0.2, 1)]}, {}),
    "no window": ({"pieces": {0: 0.5}, "seizures": [(0.2,)]}, {}),
    "gaps": ({"pieces": {0: 5, 6: 0.3, 7: 4.5, 13: 9}}, {}),
    "a seizure in a gap": ({"pieces": {0: 7, 17: 5}}, {}),
    "a seizure between windows": ({"seizures": [(4.05, 4.1), (8, 16)]}, {}),
    "overlapping seizures": ({"seizures": [(8, 16), (9, 12)]}, {}),
    "an onset at the start": ({"seizures": [(0, 16)]}, {}),
    "bipolar": ({"contacts": 20}, {"reference": "bipolar"}),
}


@pytest.mark.parametrize("module", [states, epileptogenicity, suggestions])
@pytest.mark.parametrize("case", CASES)
def test_summaries_before_and_after_computing(module, case, tmp_path):
    shape, changes = CASES[case]
    subject = patient(**shape)
    changes = {**changes, "runs": 5, "draws": 100} if module is states else changes
    analysis = prepare(module.METHOD, subject, module.METHOD.settings(changes), Store(tmp_path))
    empty = analysis.summarise()
    assert empty.summary.missing and not empty.summary.findings
    for analysed in (empty, finish(analysis, on_threads(1))):
        summary, comparison = analysed.summary, compare(subject, [analysed])
        assert summary.findings or summary.missing
        texts = [finding.text for finding in (*summary.findings, *comparison.findings)]
        for text in [*texts, *summary.missing]:
            assert text[0] == text[0].upper() and text.endswith(".") and "nan" not in text
        assert all(len(score.values) == len(analysed.network) for score in summary.scores)
        tables = [*summary.tables, *comparison.tables()]
        assert all(len(row) == len(table.columns) for table in tables for row in table.rows)
        json.dumps([summary.for_cohort, *(table.rows for table in tables)], allow_nan=False)
        assert len({chart.name for chart in summary.charts}) == len(summary.charts)
        for chart in summary.charts:
            assert 0 < len(chart.rows) <= 4 and all(0 < len(row) <= 3 for row in chart.rows)


@pytest.mark.parametrize("module", [states, epileptogenicity])
@pytest.mark.parametrize(("contacts", "mirrored"), [(2, True), (3, False)])
def test_two_contacts_against_their_mean_are_flagged(module, contacts, mirrored, tmp_path):
    analysis = prepare(module.METHOD, patient(contacts), module.METHOD.settings(), Store(tmp_path))
    assert any("mirrors" in text for text in analysis.summarise().summary.missing) == mirrored
