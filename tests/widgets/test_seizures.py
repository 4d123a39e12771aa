from dataclasses import replace

import pytest

from ictonet.widgets.seizures import SeizureForm
from tests.widgets.driving import click, click_row, dialog, press, settle, type_in, wait_for


def seizures(window):
    return window.workspace.session.patient.seizures


def test_the_list_jumps_and_says_where_each_came_from(window):
    view = window.workspace.view("Seizures")
    click_row(view.tree, 1)
    assert window.workspace.session.navigation.cursor == seizures(window)[1].onset
    assert "EEG onset" in view.tree.topLevelItem(1).text(3)


def test_keys_add_an_onset_and_an_end(window):
    navigation = window.workspace.session.navigation
    navigation.go_to(10.0)
    press(window, "O", "Shift+Right", "E")
    assert seizures(window)[0].span == (10, 20)
    settle(window)
    assert len(window.workspace.showing.analysed.summary.record["seizures"]) == 3


def test_editing_refuses_an_end_before_the_onset_and_keeps_untouched_digits(window):
    view, old = window.workspace.view("Seizures"), seizures(window)[0]
    click_row(view.tree, 0)
    click(view.edit)
    form = dialog(window, SeizureForm)
    type_in(form.end, "0:00:01")
    click(form.ok)
    assert "must come after" in form.problem.text()
    type_in(form.end, f"{old.onset + 25:.1f}".replace(".", ","))
    click(form.ok)
    assert seizures(window)[0] == replace(old, end=round(old.onset + 25, 1))


def test_a_deleted_seizure_stays_deleted_and_can_be_undone(open_window, window, case_path):
    view, both = window.workspace.view("Seizures"), seizures(window)
    click_row(view.tree, 0)
    click(view.delete)
    assert seizures(open_window(case_path)) == both[1:]
    press(window, "Ctrl+Z")
    assert seizures(window) == both


def test_suggestions_become_seizures_only_when_accepted(window):
    view, truth = window.workspace.view("Seizures"), seizures(window)
    for _ in truth:
        click_row(view.tree, 0)
        click(view.delete)
    click(view.suggest)
    settle(window)
    assert len(view.listed) == 2
    wait_for(lambda: view.search.text().startswith("Found 2"), 5)
    assert not seizures(window)
    click_row(view.tree, 0)
    click(view.drop)
    click_row(view.tree, 0)
    click(view.take)
    settle(window)
    assert view.listed == list(seizures(window))
    assert [s.onset for s in view.listed] == [pytest.approx(truth[1].onset, abs=20)]
    click(view.suggest)
    wait_for(lambda: view.search.text().startswith("Found nothing new"), 20)
    assert view.search.isVisible()
