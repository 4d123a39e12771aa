"""The panels' room, and the keys' way among them."""

import pytest
from PyQt6.QtCore import QPoint
from PyQt6.QtWidgets import QApplication

from ictonet.widgets.focus_ring import Ring
from tests.widgets.driving import click, click_row, press, pump, wait_for
from tests.widgets.gestures import drag


def boxes(window):
    pump()
    docks = window.workspace.docks.by_name
    return {name: dock.geometry() for name, dock in docks.items() if dock.x() >= 0}


def test_a_panel_is_enlarged_by_its_button_or_a_key_and_put_back(window):
    workspace, before = window.workspace, boxes(window)
    docks = workspace.docks
    for name in before:
        assert workspace.childAt(docks.buttons[name].geometry().center()) is docks.buttons[name]
    click(docks.buttons["Electrodes"])
    assert docks.by_name["Electrodes"].width() > window.width() / 2
    assert workspace.traces.isVisible()
    click(docks.buttons["Electrodes"])
    assert boxes(window) == before

    press(window, "F", "Z")
    assert docks.by_name["Findings"].height() > 2 * before["Findings"].height()
    press(window, "Esc")
    assert boxes(window) == before
    assert workspace.traces.hasFocus()


def test_panels_keep_in_proportion_until_the_user_sizes_them(open_window, case_path):
    window = open_window(case_path, size=(1900, 1000), remember=True)
    window.showNormal()
    window.resize(1366, 705)
    box = boxes(window)["Electrodes"]
    assert box.width() == pytest.approx(0.19 * 1366, abs=15)
    assert boxes(window)["Findings"].height() > 220

    edge = QPoint(box.right() + 1, box.center().y())
    drag(window.workspace, edge, edge + QPoint(40, 0), release=False)
    wait_for(lambda: boxes(window)["Electrodes"].width() == box.width() + 40, 5)
    press(window, "Ctrl+6", "Z")
    window.close()
    again = open_window(case_path, remember=True)
    assert not again.workspace.docks.by_name["Electrodes"].isHidden()
    assert boxes(again)["Electrodes"].width() == box.width() + 40


def test_a_ring_shows_where_the_keys_are_and_escape_leads_back(window):
    workspace = window.workspace

    def ringed():
        return [ring.parentWidget() for ring in window.findChildren(Ring) if ring.isVisible()]

    press(window, "Ctrl+8", "Right")
    assert ringed() == [workspace.view("Electrodes").canvas]
    press(window, "Esc")
    assert workspace.traces.hasFocus()
    assert not ringed()
    assert workspace.session.selection.value.channels
    press(window, "Esc")
    assert not workspace.session.selection.value.channels

    visited = []
    while not visited or not workspace.traces.hasFocus():
        press(window, "Tab")
        assert QApplication.focusWidget() not in visited, "Tab is trapped"
        visited.append(QApplication.focusWidget())
    assert workspace.view("Findings").list in visited


def test_a_floating_list_keeps_its_arrows_and_passes_other_keys_on(window):
    workspace = window.workspace
    view, dock = workspace.view("Seizures"), workspace.docks.by_name["Seizures"]
    workspace.docks.unlock(True)
    dock.setFloating(True)
    click_row(view.tree, 0)
    start = workspace.session.navigation.page.start
    press(dock, "Down", "Right")
    assert view.current == workspace.session.patient.seizures[1]
    assert workspace.session.navigation.page.start == pytest.approx(start + 2.5)
