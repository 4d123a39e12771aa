from datetime import datetime

import numpy as np
import pytest
from PyQt6.QtCore import Qt

from ictonet.model.clock import Clock
from ictonet.model.display import Display
from ictonet.model.montage import Montage, Reference
from ictonet.widgets.reference_picker import ReferencePicker
from ictonet.widgets.trace_controls import TraceControls, next_montage, step_sensitivity
from tests.analysis.patients import recording_of
from tests.widgets.gestures import LEFT, choose, pick


@pytest.fixture
def session(session_for):
    names, clock = ["A1", "A2", "B&C1", "B&C2"], Clock(datetime(2020, 1, 1))
    return session_for(recording_of(np.zeros((4, 25600)), 256.0, names=names, clock=clock))


@pytest.fixture
def controls(qtbot, session):
    widget = TraceControls(session)
    qtbot.addWidget(widget)
    widget.show()
    return widget


def test_each_control_sets_the_display(qtbot, session, controls):
    choose(controls.montage, "Bipolar")
    choose(controls.high_pass, "HP off")
    choose(controls.low_pass, "LP 70 Hz")
    choose(controls.sensitivity, "100 µV/mm")
    choose(controls.page_length, "30 s")
    qtbot.mouseClick(controls.notch, LEFT)
    for item in ("Negative up", "Clock time", "B&&C"):
        qtbot.mouseClick(controls.show_button, LEFT)
        pick(item)
    hidden = frozenset({"B&C1", "B&C2"})
    expected = Display(Montage(Reference.BIPOLAR), None, 70, True, 100, False, hidden, True)
    assert session.display.value == expected
    assert session.navigation.page.duration == 30


def test_only_filters_that_leave_a_band_are_offered(session, controls):
    assert controls.low_pass.findText("LP 150 Hz") < 0
    session.change_display(low_pass=33)
    assert controls.low_pass.currentText() == "LP 33 Hz"
    assert controls.high_pass.findText("HP 53 Hz") < 0


def test_reference_contacts_apply_only_once_chosen(qtbot, session, controls):
    choose(controls.montage, "Chosen contacts")
    picker = controls.findChild(ReferencePicker)
    assert controls.montage.currentText() == "As recorded"
    assert not picker.ok.isEnabled()
    picker.contacts.setCurrentRow(1)
    qtbot.keyClick(picker.contacts, Qt.Key.Key_Space)
    qtbot.mouseClick(picker.ok, LEFT)
    assert session.display.value.montage == Montage(Reference.CONTACTS, ("A2",))


def test_the_keys_steps_show_in_the_controls(session, controls):
    step_sensitivity(session, 1)
    assert controls.sensitivity.currentText() == "30 µV/mm"
    step_sensitivity(session, -99)
    assert session.display.value.microvolts_per_mm == 5000
    seen = []
    for _ in range(5):
        next_montage(session)
        seen.append(controls.montage.currentText())
    assert seen == ["Bipolar", "Common average", "Median", "Electrode average", "As recorded"]
