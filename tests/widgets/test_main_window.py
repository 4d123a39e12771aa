import json
import shutil
from datetime import datetime

import numpy as np
import pytest
from PyQt6.QtCore import QMimeData, QPointF, Qt, QUrl
from PyQt6.QtGui import QDropEvent, QImage
from PyQt6.QtWidgets import QFileDialog, QMessageBox

from ictonet.io.fault_log import log_path
from ictonet.widgets.commands import COMMANDS
from ictonet.widgets.export_dialog import ExportDialog
from ictonet.widgets.help import TOPICS, Help
from ictonet.widgets.run_picker import RunPicker
from tests.io.edf_files import noise, write_edf
from tests.widgets.driving import (
    answer,
    click,
    click_contact,
    click_row,
    dialog,
    dialogs,
    press,
    settle,
    wait_for,
)


def test_open_play_mark_undo_export_and_reopen(open_window, case_path, tmp_path, monkeypatch):
    window = open_window()
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: ([str(case_path)], ""))
    press(window, "Ctrl+O")
    settle(window)
    workspace = window.workspace
    first, start = workspace.showing.matrix.values, workspace.session.navigation.cursor

    press(window, "]", "]", "Space")
    wait_for(lambda: workspace.session.navigation.cursor > start + 2)
    press(window, "Space")
    assert not workspace.showing.playing.value
    assert not np.array_equal(workspace.showing.matrix.values, first)

    kept, undone = workspace.session.patient.good_contacts[2:4]
    click_contact(window, kept)
    click_contact(window, undone)
    assert workspace.session.patient.marks.soz == {kept, undone}
    press(window, "Ctrl+Z")

    picture = tmp_path / "figure.png"
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_, **__: (str(picture), ""))
    press(window, "Ctrl+E")
    save = dialog(window, ExportDialog).ok
    wait_for(save.isEnabled)
    click(save)
    wait_for(picture.exists)
    assert QImage(str(picture)).width() > 1000

    window.close()
    assert open_window(case_path).workspace.session.patient.marks.soz == {kept}


def test_a_real_seizure_needs_no_set_up(open_window, shared_data, tmp_path):
    path = tmp_path / "umf001-onset.edf"
    shutil.copyfile(shared_data / "recordings" / path.name, path)
    workspace = open_window(path).workspace
    patient = workspace.session.patient
    assert len(workspace.view("Electrodes").canvas.centres()) == 76
    assert [c.name for c in patient.recording.channels if c.kind == "ecg"] == ["EKGL", "EKGR"]
    assert workspace.session.navigation.cursor == pytest.approx(10.229, abs=5e-4)
    assert np.isfinite(workspace.showing.matrix.values).all()
    assert workspace.showing.matrix.values.shape == (76, 76)
    assert workspace.view("Matrix").content.currentIndex() == 0
    assert np.isfinite(workspace.view("Timelines").plots[0].track.values).all()


def test_it_fits_a_small_screen_whatever_is_shown(window):
    for name in ("Score table", "Figures", "Recording", "Graph", "Annotations", "Spectrogram"):
        window.workspace.view(name)
    settle(window)
    assert window.minimumSizeHint().width() <= 1366
    assert window.minimumSizeHint().height() <= 700
    toolbar = window.workspace.toolbar
    assert all(toolbar.widgetForAction(action).isVisible() for action in toolbar.actions())
    assert toolbar.method.width() >= toolbar.method.sizeHint().width()
    hub = window.workspace.view("Timelines").live.controls["hub_definition"]
    assert hub.box.currentText() == "Strongest sender"


def test_keys_follow_mne_qt_browser(window):
    session = window.workspace.session
    page, gain = session.navigation.page, session.display.value.microvolts_per_mm
    press(window, "Right", "Shift+Right")
    assert session.navigation.page.start == pytest.approx(page.start + 12.5)
    press(window, "Home")
    assert session.navigation.page.duration == pytest.approx(5)
    press(window, "End", "End", "+")
    assert session.navigation.page.duration == pytest.approx(15)
    assert session.display.value.microvolts_per_mm < gain
    press(window, "Ctrl+Right")
    assert session.navigation.cursor == session.patient.seizures[1].onset


def test_no_key_has_two_commands():
    keys = [key for command in COMMANDS.values() for key in command.keys.split()]
    assert len(keys) == len(set(keys))


def test_a_list_with_the_focus_keeps_up_and_down_but_not_paging(window):
    seizures, navigation = window.workspace.view("Seizures"), window.workspace.session.navigation
    click_row(seizures.tree, 0)
    start = navigation.page.start
    press(window, "Down", "Right")
    assert seizures.current == window.workspace.session.patient.seizures[1]
    assert navigation.page.start == pytest.approx(start + 2.5)


def test_help_has_every_topic_and_every_method(window):
    assert set(window.workspace.analyses.runs) <= set(TOPICS)
    press(window, "?")
    help_ = dialog(window, Help)
    assert "Play or pause" in help_.text.toPlainText()
    click_row(help_.topics, TOPICS.index("about"))
    assert "not a medical device" in help_.text.toPlainText()


def test_theme_panels_and_recent_files_are_remembered(open_window, case_path):
    window = open_window(case_path, remember=True)
    press(window, "Ctrl+D")
    window.workspace.docks.by_name["Findings"].hide()
    window.close()
    again = open_window(remember=True)
    assert again.theme.value.dark
    again.menus.recent.aboutToShow.emit()
    again.menus.recent.actions()[0].trigger()
    settle(again)
    assert again.workspace.session.recording.paths == (case_path,)
    assert again.workspace.docks.by_name["Findings"].isHidden()


def test_a_dropped_file_opens(open_window, case_path):
    window, mime = open_window(), QMimeData()
    mime.setUrls([QUrl.fromLocalFile(str(case_path))])
    drop = (Qt.DropAction.CopyAction, mime, Qt.MouseButton.LeftButton)
    window.dropEvent(QDropEvent(QPointF(9, 9), *drop, Qt.KeyboardModifier.NoModifier))
    settle(window)
    assert window.workspace.session.recording.paths == (case_path,)


def test_a_bad_file_is_a_message_and_the_open_one_stays(window, tmp_path):
    (tmp_path / "b notes.edf").write_text("not a recording")
    workspace = window.workspace
    window.opener.open([tmp_path / "b notes.edf"])
    assert "notes.edf" in dialog(window, QMessageBox).text()
    assert window.workspace is workspace


def test_files_of_different_patients_join_only_on_the_users_say(open_window, tmp_path):
    for hour, patient in ((10, "111 F X X"), (11, "222 M X X")):
        start = datetime(2020, 3, 2, hour)
        write_edf(tmp_path / f"{hour}.edf", noise(["LA1", "LA2"]), start=start, patient=patient)
    window = open_window(tmp_path)
    assert window.workspace is None
    answer(dialog(window, QMessageBox), "Join")
    settle(window)
    assert window.workspace.session.recording.duration == 3610


def test_a_bids_dataset_offers_its_subjects_and_runs(open_window, tmp_path):
    (tmp_path / "dataset_description.json").write_text(json.dumps({"Name": "test"}))
    for subject in "ab":
        (folder := tmp_path / f"sub-{subject}" / "ieeg").mkdir(parents=True)
        write_edf(folder / f"sub-{subject}_task-x_ieeg.edf", noise(["LA1", "LA2"]))
    window = open_window(tmp_path)
    picker = dialog(window, RunPicker)
    click_row(picker.subjects, 1)
    click(picker.ok)
    settle(window)
    assert window.workspace.session.recording.paths[0].name == "sub-b_task-x_ieeg.edf"


def test_an_unexpected_error_gives_one_dialog_and_a_log_without_its_text(window):
    try:
        raise KeyError("Jane " + "Doe")
    except KeyError as error:
        for _ in range(3):
            window.faults.reported.emit(error)
    window.errors.clear()
    assert len(dialogs(window, QMessageBox)) == 1
    log = log_path().read_text(encoding="utf-8")
    assert "KeyError" in log
    assert "test_main_window.py" in log
    assert "Doe" not in log
    answer(dialog(window), "OK")
    press(window, "1", "Shift+Down", "X")
    assert window.workspace.session.patient.marks.soz
