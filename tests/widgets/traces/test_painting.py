import os
import subprocess
import sys
import threading
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from PyQt6.QtCore import QRectF
from PyQt6.QtGui import QColor, QImage

from ictonet.analysis.pages import read_page
from ictonet.figures.palette import DARK
from ictonet.io.opening import open_recording
from ictonet.model.montage import Montage, Reference
from ictonet.widgets.traces import canvas, raster_kernel
from ictonet.widgets.traces.frame import pixels_per_mm
from ictonet.widgets.traces.raster import rasterise, stroke_with_numpy
from tests.analysis.patients import recording_of


def brightness(widget):
    image = widget.grab().toImage().convertToFormat(QImage.Format.Format_Grayscale8)
    lines = np.frombuffer(image.constBits().asstring(image.sizeInBytes()), np.uint8)
    return lines.reshape(image.height(), -1)[:, : image.width()]


def noise(contacts=4, seconds=60):
    return np.random.default_rng(0).normal(size=(contacts, seconds * 256)) * 60


def spike_at_100_s():
    x = np.zeros((1, 700_000))
    x[0, 100_000] = -1000
    return recording_of(x, 1000.0)


@pytest.mark.parametrize("length", [0.2, 1, 10, 600])
@pytest.mark.parametrize("negative_up", [True, False])
def test_a_one_sample_spike_is_painted_at_its_true_place_and_height(
    qtbot, view_of, length, negative_up
):
    session, view = view_of(spike_at_100_s(), negative_up=negative_up)
    session.navigation.set_length(length)
    session.navigation.scroll_to(100 - 0.1234 * length)
    session.navigation.move_cursor(session.navigation.page.stop)
    qtbot.waitUntil(lambda: view.is_settled)
    plot = view.picture.frame.plot.toRect()
    inside = brightness(view)[plot.top() : plot.bottom(), plot.left() : plot.right() - 8]
    ys, xs = np.nonzero(inside < 170)
    tip = ys.min() if negative_up else ys.max()
    rise = 1000 / 50 * view.screen().physicalDotsPerInchY() / 25.4
    assert plot.height() // 2 - tip == pytest.approx(rise if negative_up else -rise, abs=1.5)
    assert xs[ys == tip].mean() + 0.5 == pytest.approx(0.1234 * plot.width(), abs=1)


@pytest.mark.parametrize("ratio", [1.25, 2])
def test_a_dense_screen_gets_its_own_pixels(view_of, ratio):
    session, view = view_of(spike_at_100_s(), high_pass=None)
    frame = replace(
        view.picture.frame,
        span=session.navigation.page._replace(start=97.499, stop=107.499),
        plot=QRectF(0, 0, 800, 400),
        ratio=ratio,
        pixels_per_mm=4,
    )
    page = read_page(frame.patient, frame.display, frame.rows, frame.span, frame.columns)
    pixels = rasterise(frame, page, stroke_with_numpy)
    assert pixels.shape == (400 * ratio, 800 * ratio)
    ys, xs = np.nonzero(pixels >> 24 > 128)
    assert ys.min() == pytest.approx((200 - 80) * ratio, abs=1)
    assert xs[ys.argmin()] == pytest.approx(200 * ratio, abs=1)


def test_the_compiled_and_the_plain_way_give_one_picture(view_of):
    x = noise(12)
    x[0, 500:900], x[1] = np.nan, x[1] * 100
    _, view = view_of(recording_of(x, 256.0), low_pass=70, notch=True)
    frame = view.picture.frame
    what = (frame.patient, frame.display, frame.rows, frame.span, frame.columns)
    plain = rasterise(frame, read_page(*what), stroke_with_numpy)
    assert plain.any()
    assert np.array_equal(rasterise(frame, read_page(*what), raster_kernel.stroke), plain)
    compiled = rasterise(frame, read_page(*what, compiled=True), raster_kernel.stroke)
    difference = np.abs((compiled >> 24).astype(int) - (plain >> 24))
    assert (difference > 16).mean() < 0.002


def test_the_first_page_needs_no_heavy_library(simulated_copy):
    script = """
import sys
from PyQt6.QtWidgets import QApplication
from ictonet.figures.palette import LIGHT
from ictonet.io.case import Case
from ictonet.io.opening import open_recording
from ictonet.widgets import annotations, go_to, overview, trace_controls, traces
from ictonet.widgets.session import Session
from ictonet.widgets.watched import Watched
application, recording = QApplication([]), open_recording(sys.argv[1])
session = Session(recording, Case(recording), Watched(LIGHT))
traces.loader.Loader.warm_up = lambda self: None
view = traces.TraceView(session)
view.show()
while not view.is_settled:
    application.processEvents()
view.repaint()
print(view.picture.pixels.any(), {"numba", "scipy", "pyqtgraph", "matplotlib"} & set(sys.modules))
"""
    command = [sys.executable, "-c", script, os.fspath(simulated_copy)]
    assert subprocess.check_output(command, text=True).strip() == "True set()"


def test_moving_the_cursor_redraws_no_trace(view_of, monkeypatch):
    session, view = view_of(recording_of(noise(), 256.0))
    before, picture = brightness(view), view.picture
    monkeypatch.delattr(canvas, "draw_sheet")
    session.navigation.move_cursor(2)
    assert (brightness(view) != before).any()
    assert view.picture is picture
    assert view.is_settled
    monkeypatch.undo()


def test_a_slow_disk_never_puts_old_signal_under_a_new_axis(qtbot, view_of):
    recording = recording_of(noise(), 256.0)
    session, view = view_of(recording)
    disk, read = threading.Event(), recording.source.read
    recording.source.read = lambda *what: disk.wait(20) and read(*what)
    session.navigation.scroll_by(1)
    assert view.picture.frame.span == view.picture.page.span == (0, 10)
    qtbot.waitUntil(lambda: view.picture.message == "Reading the signal…")
    assert (view.picture.frame.span, view.picture.pixels) == ((10, 20), None)
    session.navigation.scroll_by(1)
    disk.set()
    qtbot.waitUntil(lambda: view.is_settled)
    assert view.picture.frame.span == view.picture.page.span == (20, 30)


def test_a_vanished_file_is_said_and_its_return_is_seen(qtbot, view_of, simulated_copy):
    session, view = view_of(open_recording(simulated_copy))
    away = simulated_copy.rename(simulated_copy.with_suffix(".away"))
    session.navigation.scroll_by(1)
    qtbot.waitUntil(lambda: view.is_settled)
    assert view.picture.pixels is None
    assert view.picture.message.startswith("The signal cannot be read")
    away.rename(simulated_copy)
    session.navigation.scroll_by(1)
    qtbot.waitUntil(lambda: view.is_settled)
    assert view.picture.pixels.any()


@pytest.mark.parametrize(
    ("display", "words"),
    [
        ({"hidden": frozenset({"A1", "A2", "A3", "A4"})}, "Every channel is hidden"),
        ({"montage": Montage(Reference.CONTACTS)}, "at least one chosen contact"),
    ],
)
def test_an_empty_view_says_why(view_of, display, words):
    _, view = view_of(recording_of(noise(), 256.0), **display)
    view.step_selection(1)
    view.step_row_count(1)
    assert words in view.picture.message
    assert (brightness(view)[200:300, 100:800] < 100).any()


def test_it_follows_the_palette(qtbot, view_of):
    session, view = view_of(recording_of(noise(), 256.0))
    session.palette.set(DARK)
    qtbot.waitUntil(lambda: view.is_settled)
    assert view.grab().toImage().pixelColor(1, 1) == QColor(DARK.panel)
    assert int(DARK.trace[1:], 16) | 0xFF000000 in view.picture.pixels


@pytest.mark.parametrize(
    ("reported", "ratio", "used"),
    [(141, 1, 141), (48, 2, 48), (0, 1, 96), (2540, 1, 96), (np.nan, 1, 96)],
)
def test_an_impossible_screen_size_is_not_believed(reported, ratio, used):
    screen = SimpleNamespace(physicalDotsPerInchY=lambda: reported, devicePixelRatio=lambda: ratio)
    assert pixels_per_mm(screen) == used / 25.4
