import csv
from dataclasses import replace

import pytest
from PIL import Image
from pypdf import PdfReader
from PyQt6.QtCore import QPoint, Qt
from PyQt6.QtWidgets import QApplication, QFileDialog, QMessageBox, QPushButton, QWidget

from ictonet.figures.scene import View
from ictonet.widgets.export_dialog import ExportDialog
from ictonet.widgets.export_work import LongExport
from ictonet.widgets.exports import export_movie, export_report
from tests.figures.cases import NAMES, small_scene

PATIENCE = 30_000


@pytest.fixture(scope="module")
def scene(tmp_path_factory):
    return small_scene(tmp_path_factory.mktemp("exports"))


class User:
    def __init__(self, qtbot, session, scene, folder):
        self.qtbot, self.session, self.scene, self.folder = qtbot, session, scene, folder
        self.window = QWidget()
        qtbot.addWidget(self.window)
        self.window.show()
        self.typed = None
        self.notices = []
        session.notice.connect(self.notices.append)
        session.problem.connect(lambda error: pytest.fail(repr(error)))

    def name_file(self, parent, title, suggested, kinds):
        return str(self.folder / (self.typed or suggested)), kinds

    def open(self, subject):
        dialog = ExportDialog(self.session, self.scene, subject, self.window)
        dialog.open()
        return dialog

    def choose(self, box, text):
        self.qtbot.keyClick(box, Qt.Key.Key_Home)
        for _ in range(box.findText(text, Qt.MatchFlag.MatchStartsWith)):
            self.qtbot.keyClick(box, Qt.Key.Key_Down)
        assert box.currentText().startswith(text)

    def type(self, spin_box, text):
        spin_box.selectAll()
        self.qtbot.keyClicks(spin_box, text)

    def click(self, button, *, wait=True):
        self.qtbot.waitUntil(button.isEnabled, timeout=PATIENCE)
        self.qtbot.mouseClick(
            button, Qt.MouseButton.LeftButton, pos=QPoint(8, button.height() // 2)
        )
        if wait:
            self.wait()

    def wait(self):
        self.qtbot.waitUntil(lambda: not self.session.background.is_busy(), timeout=PATIENCE)


@pytest.fixture
def user(qtbot, session_for, scene, tmp_path, monkeypatch):
    user = User(qtbot, session_for(scene.patient.as_read), scene, tmp_path)
    monkeypatch.setattr(QFileDialog, "getSaveFileName", user.name_file)
    return user


def test_a_picture_has_the_chosen_width_and_dpi(user, tmp_path):
    dialog = user.open(View.OVERVIEW)
    user.choose(dialog.subject, "Matrix")
    user.choose(dialog.page_width, "One column")
    user.type(dialog.dpi, "254")
    user.click(dialog.copy)
    assert not dialog.preview.picture.pixmap().isNull()
    assert QApplication.clipboard().image().width() == pytest.approx(850, abs=1)
    user.click(dialog.ok)
    with Image.open(tmp_path / "matrix.png") as picture:
        assert picture.width == pytest.approx(850, abs=1)
    assert user.notices[-1].startswith("Saved")


def test_annotations_are_exported_only_when_ticked(user, tmp_path):
    for ticked in (False, True):
        dialog = user.open(View.OVERVIEW)
        user.choose(dialog.format, "SVG")
        if ticked:
            user.click(dialog.annotations)
        user.click(dialog.ok)
        assert ("Quixley" in (tmp_path / "overview.svg").read_text(encoding="utf-8")) == ticked


def test_a_charts_numbers_are_saved_and_copied(user, scene, tmp_path):
    dialog = user.open(scene.analysed.summary.charts[0])
    user.choose(dialog.format, "CSV")
    user.click(dialog.copy)
    assert QApplication.clipboard().text().startswith("time_s\t$G$11\t")
    assert dialog.preview.table.horizontalHeaderItem(5).text() == "<b>x1"
    user.typed = "degrees"
    user.click(dialog.ok)
    with (tmp_path / "degrees.csv").open(encoding="utf-8") as file:
        row = next(row for row in csv.DictReader(file) if row["time_s"] == "10.0")
    assert float(row[NAMES[2]]) == pytest.approx(scene.node_values[2])


def test_a_view_without_results_says_why_and_cannot_be_saved(user, scene, qtbot):
    user.scene = replace(scene, cursor=22.0)
    dialog = user.open(View.GRAPH)
    qtbot.waitUntil(lambda: "move the cursor" in dialog.preview.message.text(), timeout=PATIENCE)
    assert not dialog.ok.isEnabled()


def test_a_failure_is_a_message_and_the_dialog_stays(user):
    dialog = user.open(View.OVERVIEW)
    user.typed = "no folder/figure.png"
    user.click(dialog.ok)
    assert "Cannot write" in dialog.findChild(QMessageBox).text()
    assert dialog.isVisible()
    assert dialog.ok.isEnabled()


def test_adding_the_suffix_never_overwrites_unasked(user, tmp_path):
    (tmp_path / "figure.png").write_text("old")
    dialog = user.open(View.OVERVIEW)
    user.typed = "figure"
    user.click(dialog.ok)
    assert "Replace it?" in dialog.findChild(QMessageBox).text()
    assert (tmp_path / "figure.png").read_text() == "old"


def test_a_report_can_be_cancelled_and_then_made(user, scene, tmp_path):
    (tmp_path / "report.pdf").write_text("old")
    export_report(user.session, scene, user.window)
    user.click(user.window.findChild(LongExport).findChild(QPushButton))
    assert "cancelled" in user.notices[-1]
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]
    export_report(user.session, replace(scene, everything=()), user.window)
    user.wait()
    assert "Marked SOZ" in PdfReader(tmp_path / "report.pdf").pages[0].extract_text()


def test_a_movie_covers_the_chosen_span(user, scene, tmp_path):
    dialog = export_movie(user.session, scene, user.window)
    user.choose(dialog.preset, "Seizure 1")
    assert (dialog.start.value(), dialog.stop.value()) == (0, 24)
    user.type(dialog.start, "25")
    assert not dialog.ok.isEnabled()
    user.type(dialog.start, "21")
    user.choose(dialog.speed, "10×")
    user.choose(dialog.format, "Animated GIF")
    user.click(dialog.ok)
    with Image.open(tmp_path / "movie.gif") as gif:
        assert gif.n_frames == 3
