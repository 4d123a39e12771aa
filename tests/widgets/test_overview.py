from datetime import datetime

import numpy as np
import pytest
from PyQt6.QtCore import QPoint
from PyQt6.QtGui import QColor

from ictonet.analysis.timelines import Ink
from ictonet.figures.palette import DARK, LIGHT
from ictonet.model.clock import DAY, Clock
from ictonet.model.events import Annotation, Seizure, Span
from ictonet.widgets.overview import OverviewBar
from tests.analysis.patients import recording_of
from tests.widgets.gestures import LEFT, drag

HOUR = 3600


@pytest.fixture
def stay(qtbot, session_for):
    """Two days from noon, with no signal from 24 to 30 hours."""
    recording = recording_of(
        [np.zeros((1, DAY)), np.zeros((1, 18 * HOUR))],
        1.0,
        starts=(0, 30 * HOUR),
        clock=Clock(datetime(2020, 1, 1, 12)),
        seizures=(Seizure(5 * HOUR, 5 * HOUR + 20),),
        annotations=(Annotation(7 * HOUR, 0, "meal"),),
    )
    session = session_for(recording)
    bar = OverviewBar(session)
    qtbot.addWidget(bar)
    bar.resize(1000, bar.height())
    bar.show()
    return session, bar


def at(bar, hours, depth=0.5):
    return QPoint(int(bar.x_of(hours * HOUR)), int(bar.band.top() + depth * bar.band.height()))


@pytest.mark.parametrize("palette", [LIGHT, DARK])
def test_everything_is_drawn_at_its_time(stay, palette):
    session, bar = stay
    bar.grab()
    session.palette.set(palette)
    session.analysed_spans.set((Span(2 * HOUR, 3 * HOUR),))
    image = bar.grab().toImage()
    for point, colour in (
        (at(bar, 9.8), palette.paper),
        (at(bar, 10.2), palette.night),
        (at(bar, 5), palette[Ink.SEIZURE]),
        (at(bar, 7), palette[Ink.MUTED]),
        (at(bar, 2.5, 0.9), palette[Ink.SIXTH]),
    ):
        assert image.pixelColor(point) == QColor(colour)
    assert image.pixelColor(at(bar, 27)) != QColor(palette.paper)


def test_a_drag_goes_there_and_a_click_finds_a_brief_seizure(qtbot, stay):
    session, bar = stay
    drag(bar, at(bar, 12), at(bar, 40))
    assert session.navigation.cursor == pytest.approx(40 * HOUR, abs=2 * DAY / 980)
    qtbot.mouseClick(bar, LEFT, pos=at(bar, 5) + QPoint(2, 0))
    assert session.navigation.cursor == 5 * HOUR
