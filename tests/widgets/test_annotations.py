from dataclasses import replace

import numpy as np
import pytest
from PyQt6.QtCore import Qt

from ictonet.model.events import Annotation, Seizure
from ictonet.widgets.annotations import AnnotationList, NoteDialog
from tests.analysis.patients import recording_of
from tests.widgets.gestures import LEFT, open_menu, pick

FEW = (Annotation(20, 0, "<b>Left</b>\narm JERKS"), Annotation(50, 0, "arm still"))


@pytest.fixture
def listed(qtbot, session_for):
    def show(annotations, **more):
        recording = recording_of(np.zeros((1, 1000)), 1.0, annotations=annotations, **more)
        session = session_for(recording)
        view = AnnotationList(session)
        qtbot.addWidget(view)
        view.show()
        qtbot.waitUntil(lambda: not session.background.is_busy())
        return session, view

    return show


def texts(view):
    model = view.table.model()
    return [model.index(row, 1).data() for row in range(min(model.rowCount(), 10))]


def middle(view, row):
    return view.table.visualRect(view.table.model().index(row, 1)).center()


def write(qtbot, view, text):
    (dialog,) = (dialog for dialog in view.findChildren(NoteDialog) if dialog.isVisible())
    dialog.text.selectAll()
    qtbot.keyClicks(dialog.text, text)
    qtbot.keyClick(dialog.text, Qt.Key.Key_Return)


def test_search_among_a_hundred_thousand_and_go_by_keyboard(qtbot, listed):
    many = tuple(Annotation(n / 100, 0, f"Spike {n}") for n in range(100_000))
    session, view = listed(many)
    assert view.table.model().rowCount() == 100_000
    qtbot.keyClicks(view.search, "76543 SPIKE")
    qtbot.waitUntil(lambda: texts(view) == ["Spike 76543"])
    assert view.status.text() == "1 of 100,000"
    qtbot.keyClick(view.search, Qt.Key.Key_Return)
    assert session.navigation.cursor == 765.43


def test_any_annotation_becomes_an_onset_or_an_end(qtbot, listed):
    session, view = listed(FEW)
    assert texts(view)[0] == "<b>Left</b> arm JERKS"
    qtbot.mouseClick(view.table.viewport(), LEFT, pos=middle(view, 0))
    assert session.navigation.cursor == 20
    assert not view.delete.isEnabled()
    qtbot.mouseClick(view.onset, LEFT)
    qtbot.mouseClick(view.table.viewport(), LEFT, pos=middle(view, 1))
    open_menu(view.table.viewport(), middle(view, 1))
    pick("Make it a seizure's end")
    assert session.patient.seizures == (Seizure(20, 50, f"{FEW[0].text} … arm still"),)


def test_a_note_is_added_edited_deleted_and_brought_back(qtbot, listed):
    session, view = listed(FEW)
    session.navigation.go_to(30)
    qtbot.mouseClick(view.add, LEFT)
    write(qtbot, view, "speaks")
    qtbot.waitUntil(lambda: texts(view)[1] == "Note: speaks")
    qtbot.keyClick(view.table, Qt.Key.Key_F2)
    write(qtbot, view, "mute")
    qtbot.waitUntil(lambda: texts(view)[1:] == ["Note: mute", "arm still"])
    qtbot.keyClick(view.table, Qt.Key.Key_Delete)
    assert not session.marking.marks.notes
    session.marking.undo()
    assert session.marking.marks.notes == {Annotation(30, 0, "mute")}


def test_it_says_while_annotations_are_still_being_read(qtbot, listed):
    session, view = listed((), scanned=False)
    assert "still being read" in view.status.text()
    session.marking.take_annotations(replace(session.recording, annotations=FEW, scanned=True))
    qtbot.waitUntil(lambda: len(texts(view)) == 2)
    assert not view.status.isVisible()
