from datetime import datetime

import numpy as np
import pytest
from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import QWidget

from ictonet.model.clock import DAY, Clock
from ictonet.widgets.go_to import ask_time
from tests.analysis.patients import recording_of
from tests.widgets.gestures import choose


@pytest.fixture
def window(qtbot):
    widget = QWidget()
    qtbot.addWidget(widget)
    return widget


@pytest.mark.parametrize(
    ("day", "text", "time"),
    [
        (None, "14:30", 870),
        (None, "12,5", 12.5),
        (None, "25:00:00", None),
        ("2020-02-29", "14:30", 16.5 * 3600),
        ("2020-02-28", "23:00:01.5", 3601.5),
        ("2020-02-28", "21:00", None),
        ("2020-02-28", "24:30", None),
        ("2020-02-29", "1430", None),
    ],
)
def test_a_typed_time_is_gone_to_or_refused(qtbot, session_for, window, day, text, time):
    clock = Clock(datetime(2020, 2, 28, 22))
    session = session_for(recording_of(np.zeros((1, DAY)), 1.0, clock=clock))
    before = session.navigation.cursor
    dialog = ask_time(session, window)
    if day:
        choose(dialog.kind, "Clock time")
        choose(dialog.day, day)
    qtbot.keyClicks(dialog.time, text)
    assert dialog.ok.isEnabled() == (time is not None)
    qtbot.keyClick(dialog.time, Qt.Key.Key_Return)
    assert session.navigation.cursor == (time or before)


def test_without_a_clock_only_elapsed_time_is_asked_for(qtbot, session_for, window):
    session = session_for(recording_of([np.zeros((1, 10))] * 2, 1.0, starts=(0, 50)))
    dialog = ask_time(session, window)
    qtbot.keyClicks(dialog.time, "30")
    assert not dialog.kind.isVisible()
    assert dialog.verdict.text() == "0:00:30 from the start. There is no signal then."
