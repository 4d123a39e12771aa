import numpy as np
import pytest
from PyQt6.QtCore import QPoint

from ictonet.model.selection import Selection
from ictonet.widgets.spectrogram import SpectrogramView
from tests.analysis.patients import recording_of
from tests.widgets.gestures import LEFT, choose


@pytest.fixture
def opened(qtbot, session_for):
    x = np.random.default_rng(0).normal(size=(2, 60 * 256))
    x[1] += 100 * np.sin(2 * np.pi * 20 * np.arange(x.shape[1]) / 256)
    session = session_for(recording_of(x, 256.0))
    view = SpectrogramView(session)
    qtbot.addWidget(view)
    view.resize(700, 300)
    return session, view


def test_a_rhythm_is_painted_at_its_frequency_and_a_click_moves_the_cursor(qtbot, opened):
    session, view = opened
    view.show()
    assert "Click a channel" in view.body.message.text()
    session.selection.set(Selection(("A2",)))
    qtbot.waitUntil(lambda: view.plot.isVisible())
    choose(view.ceiling, "Up to 70 Hz")
    area, image = view.plot.area.toRect(), view.plot.grab().toImage()
    x = area.left() + area.width() // 4
    brightest = max(range(area.top(), area.bottom()), key=lambda y: image.pixelColor(x, y).red())
    assert (area.bottom() - brightest) / area.height() * 70 == pytest.approx(20, abs=2)
    qtbot.mouseClick(view.plot, LEFT, pos=QPoint(x, brightest))
    assert session.navigation.cursor == pytest.approx(2.5, abs=0.03)


def test_nothing_is_computed_until_it_is_seen(qtbot, opened):
    session, view = opened
    session.selection.set(Selection(("A1",)))
    qtbot.wait(20)
    assert view.plot.shown is None
    assert not session.background.is_busy()
    view.show()
    qtbot.waitUntil(lambda: view.title.text().startswith("A1, as recorded"))
