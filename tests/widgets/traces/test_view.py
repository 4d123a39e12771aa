import numpy as np
import pytest
from PyQt6.QtCore import QPoint, Qt
from PyQt6.QtGui import QContextMenuEvent

from ictonet.model.events import Annotation, Seizure, Span
from ictonet.model.montage import Montage, Reference
from ictonet.model.selection import Selection
from ictonet.widgets.traces.frame import selected_rows
from ictonet.widgets.traces.markers import markers_on
from tests.analysis.patients import patient_of, recording_of
from tests.widgets.gestures import LEFT, drag, open_menu, pick, turn_wheel

CONTROL = Qt.KeyboardModifier.ControlModifier
PIXEL_S = 10 / 750


def steps(contacts=8, **more):
    """Contact n stands at 10 n µV."""
    x = np.repeat(10.0 * np.arange(1, contacts + 1)[:, None], 60 * 32, axis=1)
    names = [f"{'ABCDEFGHIJKLMNOP'[n // 16]}{n % 16 + 1}" for n in range(contacts)]
    return recording_of(x, 32.0, names=names, **more)


def at(view, time, row=0):
    """On the row's label if there is no time."""
    frame = view.picture.frame
    return QPoint(40 if time is None else round(frame.x_of(time)), round(frame.y_of(row)))


def test_a_click_on_a_label_selects_and_control_adds(qtbot, view_of):
    session, view = view_of(steps())
    qtbot.mouseClick(view, LEFT, pos=at(view, None, 2))
    qtbot.mouseClick(view, LEFT, CONTROL, at(view, None, 5))
    assert session.selection.value.channels == ("A6", "A3")
    qtbot.mouseClick(view, LEFT, CONTROL, at(view, None, 5))
    assert session.selection.value.channels == ("A3",)


def test_selecting_a_pair_steps_through_pairs_only(qtbot, view_of):
    session, view = view_of(steps(), montage=Montage(Reference.BIPOLAR))
    qtbot.mouseClick(view, LEFT, pos=at(view, None, 2))
    assert selected_rows(view.picture.frame.rows, session.selection.value) == [2]
    view.step_selection(1)
    assert session.selection.value.channels == ("A4", "A5")
    view.step_selection(-9)
    assert session.selection.value.channels == ("A1", "A2")


def test_dragging_moves_the_cursor_and_the_readout_follows(qtbot, view_of):
    session, view = view_of(steps(), high_pass=None)
    drag(view, at(view, 1, 2), at(view, 7, 2))
    assert session.navigation.cursor == pytest.approx(7, abs=PIXEL_S)
    session.navigation.move_cursor(7)
    session.selection.set(Selection(("A3",)))
    assert view.readout == "Cursor 0:00:07.000 · A3: 30.0 µV"


def test_many_rows_scroll_and_a_selection_comes_into_view(qtbot, view_of):
    session, view = view_of(steps(256))
    count = session.trace_rows.value.stop
    turn_wheel(view, at(view, 5), 2)
    assert session.trace_rows.value == slice(6, 6 + count)
    view.scroll_rows(1)
    assert session.trace_rows.value.start == 6 + count
    session.selection.set(Selection(("P16",)))
    qtbot.waitUntil(lambda: view.is_settled)
    assert view.picture.frame.rows[-1].name == "P16"
    view.step_row_count(-1)
    assert session.trace_rows.value.stop - session.trace_rows.value.start < count
    view.resize(900, 700)
    view.step_row_count(20)
    assert session.trace_rows.value == slice(0, 256)


def test_a_new_montage_keeps_the_place(qtbot, view_of):
    session, view = view_of(steps(256))
    turn_wheel(view, at(view, 5), 32)
    session.change_display(montage=Montage(Reference.BIPOLAR))
    qtbot.waitUntil(lambda: view.is_settled)
    assert view.picture.frame.rows[0].name == "G1-G2"


def test_the_wheel_scrolls_time_and_zooms_about_the_pointer(qtbot, view_of):
    session, view = view_of(steps())
    turn_wheel(view, at(view, 5), 3)
    assert session.navigation.page == pytest.approx((3, 13))
    qtbot.waitUntil(lambda: view.is_settled)
    for _ in range(2):
        turn_wheel(view, at(view, 11), -0.5, CONTROL)
    assert session.navigation.page == pytest.approx((7, 12), abs=PIXEL_S)


def test_dragging_an_onset_is_one_undo_step(view_of):
    session, view = view_of(steps(seizures=(Seizure(3, 8, "sz"),)))
    drag(view, at(view, 3), at(view, 4), at(view, 6))
    assert session.patient.seizures == (Seizure(pytest.approx(6, abs=PIXEL_S), 8, "sz"),)
    session.marking.undo()
    assert session.patient.seizures == (Seizure(3, 8, "sz"),)
    assert not session.marking.history.done


def test_a_click_an_escape_or_an_impossible_drag_leaves_a_seizure_alone(qtbot, view_of):
    session, view = view_of(steps(seizures=(Seizure(3, 8),)))
    drag(view, at(view, 8), at(view, 8) + QPoint(2, 0))
    assert session.navigation.cursor == 8
    drag(view, at(view, 8), at(view, 9), release=False)
    qtbot.keyClick(view, Qt.Key.Key_Escape)
    qtbot.mouseRelease(view, LEFT, pos=at(view, 9))
    with qtbot.waitSignal(session.notice):
        drag(view, at(view, 8), at(view, 1))
    assert session.patient.seizures == (Seizure(3, 8),)


def test_the_menu_adds_ends_and_deletes_a_seizure(view_of):
    session, view = view_of(steps())
    for time, item in ((2, "Mark a seizure's onset"), (6, "End seizure 1")):
        open_menu(view, at(view, time))
        pick(item)
    assert session.patient.seizures[0].span == pytest.approx((2, 6), abs=PIXEL_S)
    open_menu(view, at(view, 4))
    pick("Delete seizure 1")
    assert session.patient.seizures == ()


def test_the_menu_marks_contacts_by_mouse_and_by_keyboard(view_of):
    session, view = view_of(steps(), montage=Montage(Reference.BIPOLAR))
    open_menu(view, at(view, None, 1))
    pick("Mark A3 as SOZ")
    view.step_selection(1)
    open_menu(view, QPoint(), QContextMenuEvent.Reason.Keyboard)
    pick("Mark A1 as bad")
    assert (session.marking.marks.soz, session.marking.marks.bad) == ({"A3"}, {"A1"})


def test_fitting_makes_a_typical_contact_keep_to_its_row(view_of):
    x = np.tile(1000 * np.sin(np.arange(2560) / 4), (40, 1))
    session, view = view_of(recording_of(x, 256.0))
    frame = view.picture.frame
    view.fit_sensitivity()
    swing = 2000 / session.display.value.microvolts_per_mm * frame.pixels_per_mm
    assert 0.5 * frame.row_height < swing < frame.row_height


def test_markers_include_what_began_before_the_page():
    annotations = (Annotation(0, 1, "over"), Annotation(2, 30, "sleep"), Annotation(12, 0, "jerk"))
    patient = patient_of(steps(annotations=annotations), seizures=[(5, 15), (40, None)])
    texts = [marker.text for marker in markers_on(Span(10, 20), patient, patient.seizures)]
    assert texts == ["In seizure 1", "sleep", "jerk", "Seizure 1 end"]


def test_a_lone_annotation_is_not_lost_beside_a_crowd():
    crowd = tuple(Annotation(n / 5000, 0, "spike") for n in range(10_001))
    patient = patient_of(
        steps(annotations=(*crowd, Annotation(7, 0, "aura"), Annotation(9, 0, "jerk")))
    )
    markers = markers_on(Span(0, 10), patient, ())
    assert len(markers) < 100
    assert [marker.text for marker in markers[-2:]] == ["aura", "jerk"]
