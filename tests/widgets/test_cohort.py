import json
from pathlib import Path

import pytest
from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import QFileDialog, QMessageBox

from ictonet.widgets.cohort import CohortViewer
from ictonet.widgets.main_window import MainWindow

SAMPLE = Path(__file__).parents[1] / "samples" / "format-1" / "cohort.json"


@pytest.fixture
def window(qtbot):
    window = MainWindow(remember=False)
    window.show()
    yield window
    for viewer in window.findChildren(CohortViewer):
        viewer.close()
    window.close()
    for thread in window.winding_down:
        thread.join()


@pytest.fixture
def choose(window, tmp_path, monkeypatch):
    """Opens the sample through the window's command, after an edit of its first patient."""

    def choose(edit):
        document = json.loads(SAMPLE.read_bytes())
        edit(document["patients"][0])
        path = tmp_path / "cohort.json"
        path.write_text(json.dumps(document))
        monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(path), ""))
        window.choose_cohort()
        return window.findChild(CohortViewer)

    return choose


def click_patient(qtbot, viewer, index):
    tree = viewer.patients
    qtbot.waitUntil(lambda: tree.topLevelItemCount() == 3, timeout=60_000)
    place = tree.visualItemRect(tree.topLevelItem(index)).center()
    qtbot.mouseClick(tree.viewport(), Qt.MouseButton.LeftButton, pos=place)


def test_patients_statistics_and_figures_are_shown(qtbot, choose):
    viewer = choose(lambda patient: patient.update(patient="<b>x", outcome="ambiguous"))
    click_patient(qtbot, viewer, 2)
    assert not viewer.isModal()
    texts = [viewer.patients.currentItem().text(column) for column in range(3)]
    assert texts == ["P3", "ambiguous", "not analysed"]
    assert "'good' in outcome" in viewer.details.toPlainText()
    assert "neither group: <b>x, P3." in viewer.findings.toPlainText()
    assert viewer.trials.topLevelItem(0).child(0).text(4).startswith("Not tested, as")

    viewer.tabs.setCurrentWidget(viewer.figures)
    picture = viewer.figures.area.picture
    qtbot.waitUntil(lambda: not picture.pixmap().isNull(), timeout=60_000)
    first = picture.pixmap().toImage()
    qtbot.keyClick(viewer.figures.choice, Qt.Key.Key_Down)
    qtbot.waitUntil(lambda: picture.pixmap().toImage() != first, timeout=60_000)


@pytest.mark.parametrize("soz", [[], ["LAH1", "LAH2"]])
def test_a_patient_opens_with_the_cases_own_marks(qtbot, window, choose, simulated_copy, soz):
    marks = {"path": [simulated_copy.name], "soz": soz, "resected": []}
    viewer = choose(lambda patient: patient["recordings"][0].update(marks))
    click_patient(qtbot, viewer, 0)
    qtbot.mouseClick(viewer.open_button, Qt.MouseButton.LeftButton)
    qtbot.waitUntil(lambda: window.workspace is not None, timeout=60_000)
    patient = window.workspace.session.patient
    assert (patient.recording.paths, patient.marks.soz) == ((simulated_copy,), frozenset())
    told = [box.text() for box in viewer.findChildren(QMessageBox)]
    assert len(told) == bool(soz)
    assert all("SOZ: LAH1-2 in the cohort, none in the case." in text for text in told)


def test_a_damaged_result_gives_a_message(qtbot, window, choose):
    choose(lambda patient: patient["recordings"][0]["entries"]["hubs"].pop("resected"))
    qtbot.waitUntil(lambda: window.findChild(QMessageBox) is not None, timeout=60_000)
    assert "damaged" in window.findChild(QMessageBox).text()
