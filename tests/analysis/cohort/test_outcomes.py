import json
import shutil

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ictonet.analysis.cohort.outcomes import Outcome, is_outcome_column, read_outcome
from ictonet.analysis.cohort.roster import read_roster

FREE, NOT_FREE, NO_SURGERY, UNKNOWN, AMBIGUOUS = Outcome

SPELLINGS = {
    ("outcome", FREE): "Engel IA|engel 1a|1a|IA|I|Engel I-B|Engel class I|Engel1D|ILAE 1|ILAE 1a|"
    "ilae-2|Engel: IA|seizure free|Seizure-Free|seizure_free|SF|Engel IA (seizure free)|Ⅰa|"
    "Engel IA / ILAE 1|Engel 1.0|seizure-free.",
    ("outcome", NOT_FREE): "Engel II|IIb|3A|IVC|Engel 4|ILAE 3|ILAE class 6|not seizure free|"
    "non-seizure-free|NSF|recurrence|failure",
    ("outcome", NO_SURGERY): "no surgery|No resection|not operated",
    ("outcome", UNKNOWN): "|n/a|NA|-|?|unknown",
    ("outcome", AMBIGUOUS): "1|0|2|4.0|S|F|NR|yes|good|almost seizure free|Engel I/II|Engel I-II|"
    "Engel 5|IIIc|ILAE 7|ILAE 3b|V|seizure free, then relapse|Engel IA (ILAE 4)|Engel 1.5|"
    "seizure free?|seizure free for 6 months|Engel I or II",
    ("engel_score", FREE): "1|1.0|1,0|1D|I",
    ("engel_score", NOT_FREE): "2|4.0|3A|ILAE 3",
    ("engel_score", AMBIGUOUS): "-1.0|-1|0|5|1.5",
    ("ilae", FREE): "1|2.0",
    ("ilae", NOT_FREE): "3|6.0",
    ("engel_or_ilae", AMBIGUOUS): "2",
    ("seizure_free", FREE): "yes|1|TRUE",
    ("seizure_free", NOT_FREE): "no|0",
}


@pytest.mark.parametrize(("column", "expected"), SPELLINGS)
def test_spellings(column, expected):
    texts = SPELLINGS[column, expected].split("|")
    read = {text: read_outcome([(column, text)], {}).outcome for text in texts}
    assert read == dict.fromkeys(texts, expected)


@given(st.text(max_size=30))
def test_any_text_is_read_or_quoted(text):
    outcome, note = read_outcome([("outcome", text)], {})
    assert (outcome is AMBIGUOUS) == bool(note)
    assert not note or text in note


@pytest.mark.parametrize(
    ("meaning", "expected"),
    [
        ("success, seizure free", FREE),
        ("Successful surgery (Engel I, at one year)", FREE),
        ("failure: the patient was not seizure free", NOT_FREE),
        ("no resection", NO_SURGERY),
        ("seizure free, but only for a year", AMBIGUOUS),
        ("good", AMBIGUOUS),
        ("unknown", UNKNOWN),
    ],
)
def test_a_sidecar_defines_codes(meaning, expected):
    assert read_outcome([("outcome", "4.0")], {"outcome": {"4": meaning}}).outcome is expected


def test_only_columns_of_outcomes_are_read():
    assert all(map(is_outcome_column, ["outcome", "engel_1_year", "ilae_score", "seizure_free"]))
    assert not any(map(is_outcome_column, ["engel_follow_up_years", "outcome_date", "age"]))


def outcomes_of(dataset, folder, levels=None):
    for name in ("participants.tsv", "dataset_description.json"):
        shutil.copy(dataset / name, folder)
    for subject in dataset.glob("sub-*"):
        (folder / subject.name / "ieeg").mkdir(parents=True)
        (folder / subject.name / "ieeg" / f"{subject.name}_task-a_ieeg.edf").touch()
    if levels:
        (folder / "participants.json").write_text(json.dumps({"outcome": {"Levels": levels}}))
    return {one.label.removeprefix("sub-"): one for one in read_roster(folder).candidates}


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("ds003029", {"jh101": NOT_FREE, "jh102": AMBIGUOUS, "pt17": FREE}),
        ("ds003844", {"RESP0356": UNKNOWN}),
        ("ds003876", {"NIH10": NOT_FREE, "umf001": FREE}),
        ("ds004100", {"HUP060": NOT_FREE, "HUP064": FREE, "HUP107": FREE}),
    ],
)
def test_real_participants(shared_data, tmp_path, name, expected):
    found = outcomes_of(shared_data / "bids" / name, tmp_path)
    assert {label: found[label].outcome for label in expected} == expected


def test_real_participants_with_a_sidecar_and_a_contradiction(shared_data, tmp_path):
    levels = {"S": "success", "F": "failure", "NR": "no resection"}
    found = outcomes_of(shared_data / "bids" / "ds003029", tmp_path, levels)
    assert found["jh102"].outcome is NO_SURGERY
    (note,) = (note for one in found.values() for note in one.notes)
    assert "disagree" in note
    assert "'3.0' in engel_score, '1.0' in ilae_score" in note
