"""The worker as the user meets it: progress, cancelling, settings, and changes in mid-run."""

import threading
from dataclasses import replace

import numpy as np
import pytest
from PyQt6.QtWidgets import QMessageBox

from ictonet.analysis.registry import METHODS
from ictonet.analysis.tasks import Job
from ictonet.model.errors import IctonetError
from ictonet.model.events import Seizure
from ictonet.model.marks import Mark
from ictonet.widgets.settings_form import SettingsForm
from ictonet.widgets.stored_results import StoredResults
from tests.io.edf_files import noise, write_edf
from tests.widgets.driving import (
    answer,
    click,
    click_row,
    dialog,
    press,
    pump,
    settle,
    show_method,
    type_in,
    wait_for,
)


@pytest.fixture
def gate(monkeypatch):
    """Holds every chunk until it is released, so that a test can act in mid-run."""
    permits, run = threading.Semaphore(0), Job.run

    def held(job, chunk, wanted):
        while not permits.acquire(timeout=0.01):
            if not wanted():
                return False
        return run(job, chunk, wanted)

    monkeypatch.setattr(Job, "run", held)
    return permits


@pytest.fixture
def mid_run(open_window, simulated_copy, gate, monkeypatch):
    """A window in which two chunks of `hubs` are computed and the rest wait."""
    monkeypatch.setattr("ictonet.analysis.registry.METHODS", {"hubs": METHODS["hubs"]})
    window = open_window(simulated_copy, wait=False)
    wait_for(lambda: window.workspace and window.workspace.showing.analysed)
    gate.release(2)
    wait_for(lambda: sum(s.duration for s in window.workspace.showing.analysed.spans) >= 32)
    return window


def test_results_stream_in_from_the_cursor_and_say_that_they_are_unfinished(mid_run):
    workspace = mid_run.workspace
    pump()
    assert workspace.showing.matrix is not None
    assert "Unfinished" in workspace.view("Findings").lines[1].text
    wait_for(lambda: "%" in workspace.status.text.text())
    assert "UNFINISHED" in workspace.showing.scene().analysed.caption


def test_cancel_keeps_what_is_done_and_run_goes_on(mid_run, gate):
    workspace = mid_run.workspace
    wait_for(workspace.status.cancel.isVisible)
    click(workspace.status.cancel)
    settle(mid_run)
    assert not workspace.showing.analysed.complete
    assert workspace.showing.matrix is not None
    assert "Press Run" in workspace.view("Findings").lines[1].text
    gate.release(1000)
    press(mid_run, "Ctrl+R")
    settle(mid_run)
    assert workspace.showing.analysed.complete


def test_a_contact_marked_bad_in_mid_run_takes_the_old_results_off_the_screen(mid_run, gate):
    showing = mid_run.workspace.showing
    bad = showing.network.names[3]
    showing.session.marking.set_marked(Mark.BAD, [bad], on=True)
    assert showing.analysed is None
    assert showing.matrix is None
    gate.release(1000)
    settle(mid_run)
    assert showing.analysed.complete
    assert bad not in showing.network.names
    assert showing.matrix.values.shape == (15, 15)


def test_a_seizure_moved_in_mid_run_is_analysed_where_it_now_is(mid_run, gate):
    session = mid_run.workspace.session
    session.marking.set_seizure(Seizure(3.0, 30.0), instead_of=session.patient.seizures[0])
    gate.release(1000)
    settle(mid_run)
    analysed = mid_run.workspace.showing.analysed
    assert analysed.complete
    assert analysed.evidence.episodes[0].span == (3, 30)
    assert analysed.summary.record["seizures"][0]["out"]["time"] < 90


def test_opening_another_file_and_closing_in_mid_run_leave_no_thread(mid_run, tmp_path):
    old = mid_run.workspace
    mid_run.opener.open([write_edf(tmp_path / "other.edf", noise(["LA1", "LA2", "LA3"]))])
    wait_for(lambda: mid_run.workspace is not old and mid_run.workspace.showing.analysed)
    assert mid_run.workspace.showing.network.names == ("LA1", "LA2", "LA3")
    mid_run.close()
    wait_for(lambda: not any(t.name.startswith("ictonet") for t in threading.enumerate()), 30)


@pytest.mark.parametrize("error", [IctonetError("the disk is full"), ZeroDivisionError()])
def test_an_error_in_the_worker_becomes_a_message(open_window, simulated_copy, monkeypatch, error):
    def fail(*_):
        raise error

    monkeypatch.setattr(Job, "run", fail)
    window = open_window(simulated_copy)
    window.errors.clear()
    expected = "disk is full" if isinstance(error, IctonetError) else "ZeroDivisionError"
    assert expected in dialog(window, QMessageBox).text()
    assert "stopped" in window.workspace.view("Matrix").content.message.text()


def test_a_damaged_chunk_is_computed_again(open_window, case_path):
    window = open_window(case_path)
    whole = window.workspace.showing.matrix.values.copy()
    window.close()
    for file in case_path.parent.glob("*/results/hubs-*/*/[0-9]*.0.0"):
        file.write_bytes(file.read_bytes()[:100])
    showing = open_window(case_path).workspace.showing
    assert showing.analysed.complete
    assert np.array_equal(showing.matrix.values, whole)


def test_with_no_seizure_the_analyses_follow_the_cursor(window):
    session, showing = window.workspace.session, window.workspace.showing
    session.marking.edit("clear", replace(session.patient.marks, seizures=frozenset()))
    settle(window)
    session.navigation.go_to(340.0)
    wait_for(lambda: showing.matrix is not None and showing.analysed.evidence.spans[0].stop > 340)
    assert any("No seizure is marked" in text for text in showing.analysed.summary.missing)


def test_the_form_validates_resets_applies_and_is_remembered(open_window, window, case_path):
    press(window, "Ctrl+,")
    form = dialog(window, SettingsForm)
    assert form.editors.keys() == window.workspace.showing.run.settings.keys()
    type_in(form.editors["high_pass"], "80")
    assert form.problem.text().startswith("High-pass must lie below low-pass")
    assert not form.ok.isEnabled()
    click(form.reset)
    assert form.editors["high_pass"].text() == "0.5"
    type_in(form.editors["window"], "2,5")
    click(form.ok)
    settle(window)
    assert window.workspace.showing.analysed.evidence.windows.duration == 2.5
    assert open_window(case_path).workspace.showing.run.settings["window"] == 2.5


def test_the_long_job_tells_its_cost_runs_and_can_be_deleted(open_window, window, case_path):
    workspace = window.workspace
    show_method(window, "interactions")
    press(window, "Ctrl+R")
    question = dialog(window, QMessageBox)
    assert "of disk space" in question.text()
    assert not workspace.showing.run.is_running
    answer(question, "Start")
    settle(window)
    assert workspace.showing.analysed.complete

    matrix = workspace.view("Matrix").canvas
    matrix.grab()
    click(matrix, matrix.cell(1, 4).center())
    settle(window)
    assert len(workspace.view("Timelines").plots) == 4

    again = open_window(case_path)
    assert "interactions" in [one.method.name for one in again.workspace.analyses.everything]
    again.close()

    window.menus.actions["stored"].trigger()
    listing = dialog(window, StoredResults)
    settle(window)
    row = next(i for i, e in enumerate(listing.entries) if e.attributes["method"] == "interactions")
    path = listing.entries[row].path
    click_row(listing.tree, row)
    click(listing.delete)
    answer(dialog(listing, QMessageBox), "Delete")
    settle(window)
    assert not path.exists()
    assert workspace.showing.analysed is None


def test_playback_keeps_time_skips_gaps_and_holds_the_colour_scale(open_window, tmp_path):
    onsets = [*range(10), *range(100, 110)]
    path = write_edf(tmp_path / "gap.edf", noise(["LA1", "LA2", "LA3"], 20), onsets=onsets)
    window = open_window(path)
    playback, navigation = window.workspace.playback, window.workspace.session.navigation
    scale = window.workspace.showing.link_scale
    navigation.go_to(2.0)
    press(window, "]")
    playback.advance(1.5)
    assert navigation.cursor == 5
    playback.advance(3)
    assert navigation.cursor == 100
    press(window, "]", "]", "]", "Space")
    wait_for(lambda: not window.workspace.showing.playing.value)
    assert navigation.cursor == 110
    assert window.workspace.showing.link_scale == scale
