import math

import pytest
from PyQt6.QtCore import QPoint, QPointF, Qt
from PyQt6.QtGui import QColor

from ictonet.analysis.timelines import Ink
from ictonet.model.marks import Mark
from ictonet.widgets.contact_form import ContactForm
from tests.io.edf_files import noise, write_edf
from tests.widgets.driving import click, click_contact, dialog, press, pump, type_in
from tests.widgets.gestures import choose, drag, turn_wheel


@pytest.fixture
def implanted(open_window, tmp_path):
    names = [f"G{n}" for n in range(1, 33)] + [f"LA{n}" for n in range(1, 11)]
    return open_window(write_edf(tmp_path / "x.edf", noise(names, seconds=1)))


def marks(window):
    return window.workspace.session.patient.marks


def test_a_grid_is_a_grid_and_a_depth_electrode_a_row(implanted):
    at = implanted.workspace.view("Electrodes").canvas.centres()
    assert at["G9"].x() == at["G1"].x()
    assert at["G9"].y() > at["G8"].y() == at["G1"].y()
    assert len({at[f"LA{n}"].y() for n in range(1, 11)}) == 1


def test_a_click_marks_and_another_unmarks(implanted):
    click_contact(implanted, "G8")
    assert marks(implanted).soz == {"G8"}
    assert implanted.workspace.session.patient.neighbours == {"G6", "G7", "G15", "G16", "G24"}
    click_contact(implanted, "G8")
    assert not marks(implanted).soz


def test_a_quick_drag_marks_all_that_it_passes_as_one_edit(implanted):
    view = implanted.workspace.view("Electrodes")
    click(view.modes[Mark.RESECTED])
    at = view.canvas.centres()
    drag(view.canvas, at["LA2"].toPoint(), at["LA5"].toPoint())
    assert marks(implanted).resected == {"LA2", "LA3", "LA4", "LA5"}
    press(implanted, "Ctrl+Z")
    assert not marks(implanted).resected
    press(implanted, "Ctrl+Shift+Z")
    assert len(marks(implanted).resected) == 4


def test_a_right_click_only_selects(implanted):
    click_contact(implanted, "G3", Qt.MouseButton.RightButton)
    assert implanted.workspace.session.selection.value.channels == ("G3",)
    assert not marks(implanted).soz


def test_the_soz_is_painted_on_its_contact(implanted):
    click_contact(implanted, "LA7")
    canvas = implanted.workspace.view("Electrodes").canvas
    image, at = canvas.grab().toImage(), canvas.centres()
    soz = QColor(implanted.theme.value[Ink.SOZ])
    above = QPointF(0, -0.26 * canvas.unit)
    assert [name for name in at if image.pixelColor((at[name] + above).toPoint()) == soz] == ["LA7"]


def test_marking_by_keyboard_alone(implanted):
    press(implanted, "3", "Ctrl+8", "Right", "Right", "Down", "Space")
    assert marks(implanted).bad == {"G10"}


def test_neighbours_can_be_overridden_and_derived_again(implanted):
    click_contact(implanted, "LA1")
    press(implanted, "4")
    click_contact(implanted, "LA3")
    assert implanted.workspace.session.patient.neighbours == {"LA2"}
    implanted.menus.actions["neighbours"].trigger()
    assert implanted.workspace.session.patient.neighbours == {"LA2", "LA3"}


def test_typed_lists_name_an_unknown_contact(implanted):
    press(implanted, "L")
    form = dialog(implanted, ContactForm)
    type_in(form.fields[Mark.SOZ], "la1-2; Q7")
    click(form.ok)
    assert "Q7" in form.problem.text()
    type_in(form.fields[Mark.SOZ], "la1-2; g7")
    click(form.ok)
    assert marks(implanted).soz == {"LA1", "LA2", "G7"}


def test_contacts_take_the_score_at_the_cursor(window):
    showing, view = window.workspace.showing, window.workspace.view("Electrodes")
    node_map = showing.timeline.node_map
    window.workspace.session.navigation.go_to(node_map.times[70])
    pump()
    assert view.canvas.scores == dict(zip(showing.network.names, node_map.values[70], strict=True))
    click(view.by_score, QPoint(6, view.by_score.height() // 2))
    assert not view.canvas.scores


def test_the_axial_layout_has_left_on_the_left_and_zooms_and_marks(window):
    view = window.workspace.view("Electrodes")
    choose(view.projection, "Axial")
    canvas, positions = view.canvas, window.workspace.session.patient.implantation.positions
    by_x = sorted(positions, key=lambda name: positions[name][0])
    at = canvas.centres()
    assert canvas.plan.sides[:2] == ("Left", "Right")
    assert at[by_x[0]].x() < at[by_x[-1]].x()

    point = at[by_x[-1]]
    turn_wheel(canvas, point, -4)
    after = canvas.centres()
    assert math.isclose(after[by_x[-1]].x(), point.x())
    assert after[by_x[0]].x() < at[by_x[0]].x()
    click_contact(window, by_x[-1])
    assert marks(window).soz == {by_x[-1]}


def test_many_contacts_scroll_rather_than_shrink(open_window, tmp_path):
    names = [f"L{letter}{number}" for letter in "ABCDEFGHIJKLMNOP" for number in range(1, 13)]
    window = open_window(write_edf(tmp_path / "many.edf", noise(names, 1)))
    canvas = window.workspace.view("Electrodes").canvas
    assert canvas.unit >= 15  # at which they carry their numbers
    press(window, "Ctrl+8", *["Down"] * 17)
    (name,) = window.workspace.session.selection.value.channels
    assert canvas.centres()[name].y() > canvas.parentWidget().height()
    assert canvas.visibleRegion().contains(canvas.centres()[name].toPoint())
