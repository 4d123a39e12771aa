import math
from dataclasses import replace

import pytest
from hypothesis import given

from ictonet.model.channels import Kind
from ictonet.model.errors import IctonetError
from ictonet.model.events import Annotation, Seizure
from ictonet.model.marks import Mark, Marks, check_seizure
from tests.model.strategies import contact_sets, marks


@given(marks, marks)
def test_an_edit_applied_to_its_own_start_gives_its_end(before, after):
    assert before.applying(before, after) == after


@given(marks, marks)
def test_an_empty_edit_changes_nothing(current, other):
    assert current.applying(other, other) == current


@given(marks, marks, marks)
def test_applying_an_edit_twice_is_applying_it_once(current, before, after):
    once = current.applying(before, after)
    assert once.applying(before, after) == once


@given(contact_sets, contact_sets, contact_sets)
def test_two_edits_of_one_set_both_hold_in_either_order(start, first, second):
    base, a, b = (Marks(soz=contacts) for contacts in (start, first, second))
    expected = (start & first & second) | (first - start) | (second - start)
    assert a.applying(base, b).soz == b.applying(base, a).soz == expected


def test_corrections_merge_by_name():
    base = Marks(kinds={"A": Kind.ECG, "B": Kind.ECG})
    theirs = Marks(kinds={"A": Kind.EMG, "B": Kind.ECG})
    ours = Marks(kinds={"A": Kind.ECG, "C": Kind.EYE})
    assert theirs.applying(base, ours).kinds == {"A": Kind.EMG, "C": Kind.EYE}


@pytest.mark.parametrize("mark", Mark)
def test_each_mark_has_its_own_contacts(mark):
    marked = Marks().with_contacts(mark, ["G1"])
    assert [m for m in Mark if marked.contacts(m)] == [mark]


def test_a_seizure_is_added_moved_and_deleted():
    old, new, other = Seizure(1, 2), Seizure(1, 3), Seizure(9)
    both = Marks().with_seizure(old).with_seizure(other)
    assert both.with_seizure(new, instead_of=old).seizures == {new, other}
    assert both.with_seizure(None, instead_of=old).seizures == {other}


def test_a_moved_or_deleted_seizure_is_not_adopted_again():
    found = [Seizure(10, 20, "onset"), Seizure(50, 60, "onset")]
    edited = Marks().adopting(found).with_seizure(None, instead_of=found[0])
    edited = edited.with_seizure(Seizure(48, 60), instead_of=found[1])
    assert edited.adopting([*found, Seizure(90)]).seizures == {Seizure(48, 60), Seizure(90)}


def test_a_seizure_that_the_user_already_marked_is_not_doubled():
    own = Marks().with_seizure(Seizure(10, 25))
    assert own.adopting([Seizure(10, 20, "onset")]).seizures == own.seizures


def test_shifting_moves_every_time_and_comes_back():
    def at(t):
        return Marks(
            soz=frozenset({"G1"}),
            seizures=frozenset({Seizure(t, t + 2, "sz"), Seizure(t + 8)}),
            adopted=frozenset({t}),
            rejected=frozenset({t + 4}),
            notes=frozenset({Annotation(t, 3, "note")}),
        )

    assert at(10.25).shifted(100) == at(110.25)
    awkward = replace(Marks(), seizures=frozenset({Seizure(10.229, 21.67)}))
    assert awkward.shifted(86400.1).shifted(-86400.1) == awkward


@pytest.mark.parametrize(
    "times", [(-1, 5), (100, None), (math.nan, None), (5, 5), (5, 4), (5, math.nan), (5, math.inf)]
)
def test_an_impossible_seizure_is_refused(times):
    check_seizure(Seizure(0, 100), 100)
    with pytest.raises(IctonetError):
        check_seizure(Seizure(*times), 100)
