import subprocess
import sys
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from scipy import stats

from ictonet.analysis import centrality, states
from ictonet.analysis.analysis import Analysed, prepare
from ictonet.analysis.comparison import compare
from ictonet.analysis.method import Method
from ictonet.analysis.recipe import signal_parameters
from ictonet.analysis.store import Store
from ictonet.analysis.summary import Measure, Score, Summary
from ictonet.io.opening import open_recording
from ictonet.model.montage import Reference
from tests.analysis.patients import analyse, patient_of, recording_of

RECORDING = recording_of(np.zeros((12, 1000)), 100)
MARKED = patient_of(RECORDING, soz=["A1", "A2", "A3"], resected=["A2"])
FALLING = np.arange(12.0, 0, -1)


@pytest.fixture
def scored(tmp_path):
    def make(name, values, *, patient=MARKED, seizures=(), complete=True, **changes):
        parameters = signal_parameters(
            band=(1, 40), rate=100, reference=Reference.RECORDED, window=1, step=1
        )
        method = Method(name, name.title(), "", "", parameters, (), lambda _: Summary())
        analysis = prepare(method, patient, method.settings(changes), Store(tmp_path))
        score = Score(Measure("score", name.title()), values, dict(enumerate(seizures, 1)), True)
        return Analysed(analysis, Summary(scores=[score]), complete)

    return make


def test_numbers_agree_with_scipy(scored):
    seizures = np.random.default_rng(0).normal(size=(3, 12)) + FALLING / 5
    seizures[:, 7] = np.nan
    values = seizures.mean(axis=0)
    (column,) = compare(MARKED, [scored("one", values, seizures=seizures)]).columns
    test = stats.mannwhitneyu(values[:3], values[3:], alternative="greater", nan_policy="omit")
    assert column.auc == pytest.approx(test.statistic / (3 * 8))
    assert column.p == pytest.approx(test.pvalue)
    np.testing.assert_array_equal(column.ranks, stats.rankdata(-values, nan_policy="omit"))
    pairs = [stats.spearmanr(a, b, nan_policy="omit")[0] for a, b in combinations(seizures, 2)]
    assert (column.consistency, column.seizures) == (pytest.approx(np.mean(pairs)), 3)


def test_disagreement_on_the_soz_comes_first(scored):
    findings = compare(MARKED, [scored("one", FALLING), scored("two", -FALLING)]).findings
    assert "High in the marked SOZ: One. Not clearly high there: Two." in findings[0].text
    assert "A1, A2, A3. It agrees with the marked SOZ (AUC 1.00" in findings[1].text
    assert findings[2].contacts == ("A12", "A11", "A10")
    assert "lower inside the marked SOZ than outside (AUC 0.00)" in findings[2].text


def test_without_a_soz_methods_are_compared_by_their_highest_contacts(scored):
    analysed = [scored("one", FALLING), scored("two", -FALLING)]
    comparison = compare(patient_of(RECORDING), analysed)
    assert comparison.findings[0].contacts == ("A1", "A12")
    assert "Mark the SOZ" in comparison.missing[0]
    alike = compare(patient_of(RECORDING), [analysed[0], scored("two", FALLING**2)])
    assert not any("disagree" in finding.text for finding in alike.findings)


def test_tied_contacts_are_not_named_as_highest(scored):
    values = np.where(np.arange(12) == 4, 1.0, 0.0)
    assert compare(MARKED, [scored("one", values)]).findings[0].contacts == ("A5",)
    assert not compare(MARKED, [scored("one", np.zeros(12))]).findings


def test_values_follow_contacts_when_the_marks_are_newer_than_the_summary(scored):
    earlier = patient_of(RECORDING, bad=["A12"])
    now = replace(MARKED, marks=replace(MARKED.marks, bad=frozenset({"A1"})))
    comparison = compare(now, [scored("one", FALLING[:11], patient=earlier)])
    assert comparison.contacts[0] == "A2"
    np.testing.assert_array_equal(comparison.columns[0].values, [*FALLING[1:11], np.nan])


def test_a_contact_takes_the_higher_of_its_bipolar_pairs(scored):
    analysed = scored("one", FALLING[:11], reference="bipolar")
    np.testing.assert_array_equal(compare(MARKED, [analysed]).columns[0].values[:3], [12, 12, 11])


def test_unfinished_and_empty_results_say_so(scored):
    comparison = compare(MARKED, [scored("one", FALLING, complete=False)])
    assert "One (unfinished)" in comparison.findings[0].text
    assert "Unfinished" in comparison.missing[-1]
    for analysed in ([], [scored("one", np.full(12, np.nan))]):
        assert compare(MARKED, analysed).missing == ("No method has scored the contacts yet.",)


def test_tables(scored):
    contacts, agreement = compare(MARKED, [scored("one", FALLING)]).tables()
    assert contacts.columns == ("contact", "region", "resected", "one.score")
    assert contacts.rows[1] == ("A2", "SOZ", True, 11.0)
    row = dict(zip(agreement.columns, agreement.rows[0], strict=True))
    assert (row["auc"], row["p"], row["consistency"]) == (1, pytest.approx(1 / 220), None)


def test_it_loads_no_heavy_library():
    code = "import sys, ictonet.analysis.comparison; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"scipy", "numba", "zarr"} & set(loaded)


def test_on_umf001_strength_and_connection_weight_disagree(shared_data, tmp_path):
    recording = open_recording(shared_data / "recordings" / "umf001-onset.edf")
    onset = recording.seizures[0].onset
    patient = patient_of(recording, seizures=[(onset,)], soz=["BTM1", "BTM2", "BTM3", "BTM4"])
    analysed = [
        analyse(centrality.METHOD, patient, tmp_path, corrected=False),
        analyse(states.METHOD, patient, tmp_path),
    ]
    first = compare(patient, analysed).findings[0].text
    assert "High in the marked SOZ: Strongest connection. Not clearly high there: Strength" in first
