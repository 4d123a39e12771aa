"""Hubs and centrality give what they can, and a sentence on the rest, whatever is lacking."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ictonet.analysis import centrality, hubs
from ictonet.analysis.analysis import prepare
from ictonet.analysis.store import Store
from tests.analysis.patients import analyse, patient_of, recording_of
from tests.analysis.planted_results import assert_well_formed

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

RATE = 200.0
QUICK = {"hubs": {}, "centrality": {"surrogates": 2}}
each_method = pytest.mark.parametrize(
    "method", [hubs.METHOD, centrality.METHOD], ids=lambda method: method.name
)


def noise(contacts=6, seconds=40, flat=()):
    x = np.random.default_rng(seconds).normal(size=(contacts, round(seconds * RATE)))
    x[list(flat)] = 0
    return x


def case(x=None, starts=(0.0,), seizures=((10, 32),), **marks):
    recording = recording_of(noise() if x is None else x, RATE, starts=starts)
    return patient_of(recording, seizures=seizures, **{"soz": ["A1"], **marks})


GAPPED = {"x": [noise(seconds=15), noise(seconds=20)], "starts": (0.0, 200.0)}
RECORDED = {"reference": "recorded"}
CASES = {
    # The patient, changed settings, part of a sentence that must be said, and whether it scores.
    "no seizure": (case(seizures=()), {}, "No seizure is marked", True),
    "no end": (case(seizures=[(10, None)]), {}, "no end marked", True),
    "no SOZ": (case(soz=()), {}, "No SOZ is marked", True),
    "no neighbours": (case(noise(3), soz=["A1", "A2", "A3"]), RECORDED, "", True),
    "bad SOZ": (case(bad=["A1"], resected=["A1"]), {}, "", True),
    "flat contact": (case(noise(flat=[2])), {}, "(flat): A3.", True),
    "all flat": (case(noise(flat=range(6))), {}, "at least two contacts", False),
    "one contact": (case(noise(1)), RECORDED, "at least two contacts", False),
    "two contacts": (case(noise(2)), RECORDED, "at least three", True),
    "two mirrored": (case(noise(2)), {"reference": "median"}, "at least three", True),
    "one window": (case(noise(seconds=3)[:, :520], seizures=[(0, None)]), {}, "", True),
    "no window": (case(noise(seconds=1), seizures=[(0, None)]), {}, "Nothing can be", False),
    "gap inside": (case(**GAPPED, seizures=[(5, 210)]), {}, "", True),
    "in a gap": (case(**GAPPED, seizures=[(5, 12), (90, 100)]), {}, "2: no window lies", True),
    "brief": (case(seizures=[(10.1, 10.4), (20, 30)]), {}, "1: no window lies", True),
    "overlap": (case(seizures=[(5, 25), (15, 35)]), {}, "another seizure is close", True),
    "past the end": (case(seizures=[(30, 4000)]), {}, "", True),
    "no margin": (case(), {"margin": 0}, "", True),
    "bipolar": (case(resected=["A2"]), {"reference": "bipolar"}, "", True),
}


@each_method
@pytest.mark.parametrize("name", CASES)
def test_what_is_lacking_is_said(method, name, tmp_path):
    patient, changes, sentence, scores = CASES[name]
    analysed = analyse(method, patient, tmp_path, **QUICK[method.name], **changes)
    assert_well_formed(analysed)
    assert sentence in " ".join(analysed.summary.missing)
    assert scores == any(np.isfinite(own.values).any() for own in analysed.summary.scores)


@pytest.mark.parametrize(
    ("method", "name", "sentence"),
    [
        (hubs, "two mirrored", "no flow at all"),
        (hubs, "no SOZ", "No contact is marked as resected"),
        (hubs, "brief", "Seizure 1: outside the lengths of 10 s to 30 min"),
        (hubs, "past the end", "Seizure 1: outside the lengths of 10 s to 30 min"),
        (hubs, "past the end", "nothing was analysed after the end"),
        (centrality, "no neighbours", "The SOZ has no neighbours"),
        (centrality, "bad SOZ", "No contact of the SOZ is analysed"),
        (centrality, "gap inside", "no window: part 2 of 5, part 3 of 5 and part 4 of 5"),
    ],
)
def test_each_methods_own_sentences(method, name, sentence, tmp_path):
    patient, changes, *_ = CASES[name]
    analysed = analyse(method.METHOD, patient, tmp_path, **QUICK[method.METHOD.name], **changes)
    assert sentence in " ".join(analysed.summary.missing)


@each_method
def test_a_flat_contact_has_no_score_and_changes_no_other(method, tmp_path):
    flat, bad = (
        analyse(method, case(noise(flat=[2]), **marks), tmp_path, **QUICK[method.name]).scores
        for marks in ({}, {"bad": ["A3"]})
    )
    name = "peak_out_degree" if method is hubs.METHOD else "strength_uncorrected"
    assert np.isnan(flat[name].pop("A3"))
    assert flat[name] == pytest.approx(bad[name])


@each_method
def test_a_summary_holds_after_every_chunk_in_any_order(method, tmp_path):
    patient = case(noise(seconds=100), seizures=[(10, 32), (70, 95)], resected=["A1"])
    analysis = prepare(method, patient, method.settings(QUICK[method.name]), Store(tmp_path))
    assert not analysis.summarise().summary.findings
    for task in np.random.default_rng(0).permutation(analysis.tasks()):
        analysed = analysis.summarise()
        assert_well_formed(analysed)
        assert any(" windows" in text for text in analysed.summary.missing)
        task.job.run(task.chunk)
    assert not any("so far" in text for text in analysis.summarise().summary.missing)


@pytest.fixture(scope="module")
def shared_store(tmp_path_factory):
    return tmp_path_factory.mktemp("store")


contacts = st.sets(st.sampled_from([f"A{n}" for n in range(1, 7)]))
seizures = st.tuples(st.floats(0, 219), st.none() | st.floats(0.01, 250)).map(
    lambda own: (own[0], own[1] and own[0] + own[1])
)


@each_method
@given(st.lists(seizures, max_size=3), contacts, contacts)
def test_any_marks_give_a_summary(method, shared_store, seizures, soz, resected):
    patient = case(**GAPPED, seizures=seizures, soz=soz, resected=resected)
    assert_well_formed(analyse(method, patient, shared_store, **QUICK[method.name]))
