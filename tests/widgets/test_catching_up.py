"""Results that lag behind the last click say so, and are not exported."""

import threading

import numpy as np
import pytest
from PyQt6.QtCore import QTimer
from PyQt6.QtWidgets import QApplication, QFileDialog

from ictonet.analysis.analysis import Analysis
from ictonet.analysis.timelines import NodeMap
from ictonet.widgets.advice import UPDATING
from ictonet.widgets.export_dialog import ExportDialog
from ictonet.widgets.scales import Scales
from ictonet.widgets.watched import Watched
from tests.io.edf_files import noise, write_edf
from tests.widgets.driving import click, click_contact, dialog, dialogs, press, settle, wait_for


@pytest.fixture
def summaries(monkeypatch):
    """Clear it to hold every summary back."""
    allowed, summarise = threading.Event(), Analysis.summarise

    def held(analysis, **how):
        allowed.wait(30)
        return summarise(analysis, **how)

    monkeypatch.setattr(Analysis, "summarise", held)
    allowed.set()
    yield allowed
    allowed.set()


def test_views_say_that_they_lag_and_an_export_waits_for_them(window, summaries):
    workspace = window.workspace
    findings, figures = workspace.view("Findings"), workspace.view("Figures")
    settle(window)
    contact, chart = workspace.session.patient.good_contacts[0], figures.chart
    summaries.clear()
    click_contact(window, contact)
    wait_for(lambda: findings.lines[0].text == UPDATING, 5)
    assert "finding" not in {line.style for line in findings.lines}
    assert figures.updating.isVisible()
    click(figures.export)
    assert not dialogs(window)

    summaries.set()
    export = dialog(window, ExportDialog)
    assert all(own.evidence.patient.marks.soz == {contact} for own in export._scene.everything)
    assert export._subject.name == chart.name
    assert any(export._subject is own for own in workspace.showing.analysed.summary.charts)
    export.reject()
    settle(window)
    assert UPDATING not in {line.text for line in findings.lines}
    assert not figures.updating.isVisible()


def test_a_dialog_stops_the_cursor_and_edits_are_told(window):
    press(window, "Space", "N")
    assert not window.workspace.showing.playing.value
    dialog(window).reject()
    press(window, "Esc", "Shift+Down", "X", "Ctrl+Z")
    contact = window.workspace.session.selection.value.channels[0]
    assert window.statusBar().currentMessage() == f"Undone: mark {contact} as SOZ."


def test_a_recording_is_not_replaced_under_a_file_dialog(window, tmp_path):
    workspace, seen = window.workspace, []
    window.opener.open([write_edf(tmp_path / "other.edf", noise(["LA1", "LA2"]))])

    def give_up():
        wait_for(lambda: not window.opener.background.is_busy("open"))
        seen.append(window.workspace)
        QApplication.activeModalWidget().reject()

    QTimer.singleShot(0, give_up)
    QFileDialog.getSaveFileName(workspace, "", str(tmp_path))
    assert seen == [workspace]
    wait_for(lambda: window.workspace is not workspace)


def test_a_map_without_values_does_not_fix_the_scale_for_playback(qapp):
    scales = Scales(None, Watched(True), None)

    def limits(values):
        return scales.of_map("t", NodeMap("Flow", np.arange(2.0), 1.0, np.array(values))).limits

    limits([[np.nan], [np.nan]])
    assert limits([[5.0], [9.0]]) == pytest.approx((5, 9), abs=0.01)
    assert limits([[0.0], [90.0]]) == pytest.approx((5, 9), abs=0.01)
