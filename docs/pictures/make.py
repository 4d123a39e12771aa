"""Draws the manual's pictures from the simulated patient, and writes the table of keys."""

import os
import tempfile
import time
from pathlib import Path

from PyQt6.QtCore import Qt
from PyQt6.QtGui import QImage, QPainter
from PyQt6.QtWidgets import QApplication, QWidget

from ictonet.model.layout import Projection
from ictonet.model.selection import Selection
from ictonet.widgets import application
from ictonet.widgets.help import page
from ictonet.widgets.main_window import MainWindow

HERE = Path(__file__).parent


def settled(window: MainWindow) -> None:
    calm_since = time.monotonic()
    while time.monotonic() < calm_since + 0.5:
        QApplication.processEvents()
        time.sleep(0.01)
        if not window.is_idle:
            calm_since = time.monotonic()


def grab(window: MainWindow, part: QWidget) -> QImage:
    settled(window)
    return part.grab().toImage()


def side_by_side(images: list[QImage], gap: int = 14) -> QImage:
    width = sum(image.width() + gap for image in images) - gap
    joined = QImage(width, max(image.height() for image in images), QImage.Format.Format_RGB32)
    joined.fill(Qt.GlobalColor.white)
    with QPainter(joined) as painter:
        for index, image in enumerate(images):
            painter.drawImage(sum(other.width() + gap for other in images[:index]), 0, image)
    return joined


def draw(window: MainWindow) -> dict[str, QImage]:
    window.resize(1600, 960)
    window.show()
    window.opener.open_demo()
    settled(window)
    workspace = window.workspace
    assert workspace
    session = workspace.session
    onset = session.patient.seizures[0].onset
    session.selection.set(Selection())
    session.navigation.set_length(30)
    session.navigation.scroll_to(onset - 4)
    session.navigation.move_cursor(onset + 24)
    workspace.traces.scroll_rows(0.36)
    pictures = {"window": grab(window, window)}

    panels = [grab(window, workspace.view("Electrodes")), grab(window, workspace.view("Graph"))]
    session.projection.set(Projection.AXIAL)
    panels.insert(1, grab(window, workspace.view("Electrodes")))
    pictures["electrodes"] = side_by_side(panels)

    scores = workspace.view("Score table")
    settled(window)
    scores.table.sortByColumn(1, Qt.SortOrder.AscendingOrder)
    scores.table.scrollToTop()
    return pictures | {"scores": grab(window, scores)}


if __name__ == "__main__":
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        os.environ.setdefault("ICTONET_HOME", home)
        qt, main_window = application.start(str), MainWindow(remember=False)
        for name, picture in draw(main_window).items():
            picture.save(str(HERE / f"{name}.png"))
        main_window.close()
    (HERE.parent / "keys.md").write_text(page("keys"), encoding="utf-8")
