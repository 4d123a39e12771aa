from itertools import pairwise

from hypothesis import given
from hypothesis import strategies as st

from ictonet.model.history import Edit, History
from ictonet.model.marks import Marks
from tests.model.strategies import marks


def soz(*contacts):
    return Marks(soz=frozenset(contacts))


@given(st.lists(marks, min_size=2, max_size=4))
def test_undo_and_redo_pass_through_every_state(states):
    history = History()
    for before, after in pairwise(states):
        history.record(Edit("edit", before, after))
    current = states[-1]
    for step, expected in ((history.undo, states[-2::-1]), (history.redo, states[1:])):
        for state in expected:
            edit = step()
            current = current.applying(edit.before, edit.after)
            assert current == state
        assert step() is None


def test_a_new_edit_ends_the_redo():
    history = History()
    history.record(Edit("first", soz(), soz("G1")))
    history.undo()
    history.record(Edit("second", soz(), soz("G2")))
    assert history.redo() is None
    assert history.undo().description == "second"


def test_undo_spares_another_windows_edit():
    history = History()
    history.record(Edit("mark", soz(), soz("G1")))
    edit = history.undo()
    assert soz("G1", "G2").applying(edit.before, edit.after) == soz("G2")
