import pytest

from ictonet.analysis.cohort.members import Source
from ictonet.analysis.cohort.outcomes import Outcome
from ictonet.analysis.cohort.roster import read_roster
from ictonet.model.errors import IctonetError


def roster_of(folder, text, encoding="utf-8"):
    (folder / "t.csv").write_text(text, encoding=encoding)
    return read_roster(folder / "t.csv")


def test_rows_of_one_patient_are_joined_and_paths_start_at_the_table(tmp_path):
    (tmp_path / "data").mkdir()
    (tmp_path / "data" / "a.edf").touch()
    text = (
        "My study\nSubject;File;SOZ;Resection;Engel\n"
        "P1;data\\a.edf;A1,3;none;\nP2;;n/a;-;2\np1 ;b.edf;;A1-4;1\n"
    )
    (first, second), warnings = roster_of(tmp_path, text, "utf-16")
    assert (first.label, first.outcome, warnings) == ("P1", Outcome.FREE, [])
    assert first.sources == (
        Source(tmp_path / "data" / "a.edf", "A1,3", ""),
        Source(tmp_path / "b.edf", None, "A1-4"),
    )
    assert (second.outcome, second.sources) == (Outcome.NOT_FREE, (Source(None),))


def test_rows_that_disagree_on_the_outcome_are_named(tmp_path):
    (one,), _ = roster_of(tmp_path, "patient,recording,outcome\nP,a,IA\nP,b,IIIA\n")
    assert one.outcome is Outcome.AMBIGUOUS
    assert one.notes == ("The outcomes disagree: 'IA' in outcome, 'IIIA' in outcome.",)


def test_headings_that_are_not_understood_are_named(tmp_path):
    _, warnings = roster_of(tmp_path, "patient,recording,focus,result\nP,a,A1,IA\n")
    assert "no column headed outcome" in warnings[0]
    assert "not read: focus, result" in warnings[1]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("patient,recording\n", "lists no patient"),
        ("patient,recording\nP,a\n,b\n", "row 3: the patient is not named"),
        ("patient,soz\nP,A1\n", "no column headed 'recording'"),
    ],
)
def test_unusable_tables(tmp_path, text, message):
    with pytest.raises(IctonetError, match=message):
        roster_of(tmp_path, text)


def test_a_dataset(tmp_path):
    with pytest.raises(IctonetError, match="not a BIDS dataset"):
        read_roster(tmp_path)
    (tmp_path / "dataset_description.json").write_text("{}")
    with pytest.raises(IctonetError, match="no iEEG signal file"):
        read_roster(tmp_path)
    for subject, run in (("a", 1), ("a", 2), ("b", 1)):
        folder = tmp_path / f"sub-{subject}" / "ieeg"
        folder.mkdir(parents=True, exist_ok=True)
        (folder / f"sub-{subject}_run-{run}_ieeg.edf").touch()
    (tmp_path / "participants.tsv").write_text("participant_id\tilae\nsub-a\t4.0\nsub-c\t1\n")
    candidates, warnings = read_roster(tmp_path)
    assert [(one.label, one.outcome, len(one.sources)) for one in candidates] == [
        ("sub-a", Outcome.NOT_FREE, 2),
        ("sub-b", Outcome.UNKNOWN, 1),
    ]
    assert warnings == ["Left out, having no iEEG signal file: sub-c."]
