import shutil

import pytest
from PyQt6.QtCore import QEvent
from PyQt6.QtWidgets import QApplication

from ictonet.analysis.registry import METHODS
from ictonet.figures.palette import LIGHT
from ictonet.io.case import Case
from ictonet.io.case_settings import write_case_settings
from ictonet.io.opening import open_recording
from ictonet.model.errors import IctonetError
from ictonet.model.patient import Patient
from ictonet.widgets.main_window import MainWindow
from ictonet.widgets.session import Session
from ictonet.widgets.watched import Watched
from tests.analysis.patients import analyse
from tests.widgets.driving import settle

QUICK = {"centrality": {"surrogates": 2}, "states": {"runs": 20, "draws": 200}}
"""Each window summarises every method, and again at each mark."""


@pytest.fixture
def session_for(qapp):
    """Opens a session on a recording, for testing a view on its own."""
    sessions = []

    def open_session(recording):
        sessions.append(Session(recording, Case(recording), Watched(LIGHT)))
        return sessions[-1]

    yield open_session
    for session in sessions:
        session.marking.close()
        for thread in session.background.close():
            thread.join()


@pytest.fixture
def open_window(qtbot):
    """Shows a real main window, and opens paths in it as the File menu would."""
    windows = []

    def open_(*paths, size=(1366, 768), remember=False, wait=True):
        window = MainWindow(remember=remember)
        windows.append(window)
        window.errors = []
        window.faults.reported.connect(window.errors.append)
        window.resize(*size)
        window.show()
        window.activateWindow()
        qtbot.waitUntil(window.isActiveWindow)
        if paths:
            window.opener.open(paths)
        if wait:
            settle(window)
        return window

    yield open_
    for window in windows:
        window._may_lose_marks = True
        window.close()
        for thread in window.winding_down:
            thread.join()
        window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    unexpected = [e for window in windows for e in window.errors if not isinstance(e, IctonetError)]
    if unexpected:
        raise unexpected[0]


@pytest.fixture(scope="session")
def analysed_case(simulated, tmp_path_factory):
    """The simulated patient with its seizure analyses stored, so that windows open at once."""
    folder = tmp_path_factory.mktemp("analysed") / "case"
    shutil.copytree(simulated[0].parent, folder, ignore=shutil.ignore_patterns("*.ictonet"))
    recording = open_recording(folder / simulated[0].name)
    case = Case(recording)
    for method in METHODS.values():
        if method.around:
            changes = QUICK.get(method.name, {})
            write_case_settings(case.folder, method.name, changes)
            analyse(method, Patient(recording, case.marks), case.folder, **changes)
    return folder / simulated[0].name


@pytest.fixture
def case_path(analysed_case, tmp_path):
    """This test's own copy of that case."""
    shutil.copytree(analysed_case.parent, tmp_path / "case")
    return tmp_path / "case" / analysed_case.name


@pytest.fixture
def window(open_window, case_path):
    return open_window(case_path)
