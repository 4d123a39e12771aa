"""No mark is lost, whatever happens around the window."""

import errno
import os
from dataclasses import replace

import numpy as np
import pytest
from PyQt6.QtCore import QLocale
from PyQt6.QtWidgets import QMessageBox

from ictonet.io.case import Case
from ictonet.io.opening import open_recording
from tests.io.edf_files import noise, write_edf
from tests.widgets.driving import answer, click_contact, dialog, press, settle, wait_for

NAMES = [f"LA{n}" for n in range(1, 9)]


@pytest.fixture
def path(tmp_path):
    folder = tmp_path / "Пациент 患者 ä"
    folder.mkdir()
    return write_edf(folder / "night 1.edf", noise(NAMES, 30))


def on_disk(path):
    return Case(open_recording(path)).marks


def test_two_windows_keep_each_others_marks_even_through_an_undo(open_window, path):
    one, two = open_window(path), open_window(path)
    click_contact(one, "LA1")
    click_contact(two, "LA8")
    assert on_disk(path).soz == {"LA1", "LA8"}
    wait_for(lambda: one.workspace.session.patient.marks.soz == {"LA1", "LA8"}, 20)
    press(one, "Ctrl+Z")
    assert on_disk(path).soz == {"LA8"}


def test_a_full_disk_is_announced_stops_a_careless_close_and_is_retried(open_window, path):
    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    window = open_window(path)
    banner = window.workspace.banner
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(os, "fsync", full)
        click_contact(window, "LA2")
        assert banner.isVisible()
        assert "NOT on disk" in banner.text.text()
        assert window.workspace.session.patient.marks.soz == {"LA2"}
        assert not window.close()
        answer(dialog(window, QMessageBox), "Cancel")
    wait_for(lambda: not banner.isVisible(), 20)
    assert on_disk(path).soz == {"LA2"}


def test_a_read_only_folder_is_left_alone_and_marks_come_back(open_window, path):
    path.parent.chmod(0o555)
    try:
        window = open_window(path)
        click_contact(window, "LA3")
        assert window.workspace.showing.matrix is not None
        assert list(path.parent.iterdir()) == [path]
        assert on_disk(path).soz == {"LA3"}
    finally:
        path.parent.chmod(0o755)


@pytest.mark.parametrize("fate", ["vanishes", "is replaced"])
def test_a_lost_recording_shows_no_signal_and_marks_are_still_saved(open_window, path, fate):
    window = open_window(path)
    original = path.read_bytes()
    path.unlink()
    if fate == "is replaced":
        write_edf(path, noise(NAMES, 30, seed=1))
    press(window, "Shift+Right")
    settle(window)
    picture = window.workspace.traces.picture
    assert picture.page is None
    assert "night 1.edf" in picture.message
    click_contact(window, "LA4")
    path.write_bytes(original)
    assert on_disk(path).soz == {"LA4"}


def test_a_damaged_marks_file_is_announced_and_never_overwritten(open_window, path):
    stored = path.with_name(f"{path.name}.ictonet") / "marks.json"
    stored.parent.mkdir()
    stored.write_text('{"format_version": 1, "so')
    window = open_window(path)
    assert "marks.json" in window.workspace.banner.text.text()
    click_contact(window, "LA5")
    assert stored.read_text() == '{"format_version": 1, "so'
    assert on_disk(path).soz == {"LA5"}


def test_a_decimal_comma_in_the_locale_changes_no_number(open_window, path):
    usual = open_window(path).workspace.showing.matrix.values
    QLocale.setDefault(QLocale("de_DE"))
    try:
        window = open_window(path)
        window.workspace.session.navigation.go_to(5.25)
        press(window, "O")
    finally:
        QLocale.setDefault(QLocale.c())
    assert [seizure.onset for seizure in on_disk(path).seizures] == [5.25]
    settle(window)
    assert np.array_equal(window.workspace.showing.matrix.values, usual)


def test_seizures_of_a_long_file_arrive_after_its_first_page(open_window, tmp_path, monkeypatch):
    path = write_edf(tmp_path / "long.edf", noise(NAMES, 30), annotations=[(22, 0, "sz onset")])

    def unscanned_first(paths, *, scan=True, **more):
        recording = open_recording(paths, **more)
        return recording if scan else replace(recording, annotations=(), seizures=(), scanned=False)

    monkeypatch.setattr("ictonet.widgets.opener.open_recording", unscanned_first)
    session = open_window(path).workspace.session
    assert session.recording.scanned
    assert session.navigation.cursor == session.patient.seizures[0].onset == 22
