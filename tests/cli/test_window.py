"""`ictonet` itself, in processes of its own, since Qt can abort one."""

import json
import os
import subprocess
import sys

import pytest
from PyQt6.QtGui import QImage

from ictonet.cli.main import main
from ictonet.io.fault_log import log_path
from tests.io.edf_files import noise, write_edf

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="others always have a display")


def python(*arguments, **variables):
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM", "XDG_SESSION_TYPE")
    environment = {name: value for name, value in os.environ.items() if name not in hidden}
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, env=environment | variables, capture_output=True, text=True)


def assert_one_sentence(done, *words):
    assert done.returncode == 1
    assert len(done.stderr.splitlines()) == 1
    assert all(word in done.stderr for word in words)


@linux_only
def test_no_display_says_what_to_do():
    assert_one_sentence(python("-m", "ictonet"), "no display", "--screenshot")


@linux_only
def test_qt_failing_to_start_is_a_sentence_and_no_abort():
    done = python("-m", "ictonet", QT_QPA_PLATFORM="nonsense")
    assert_one_sentence(done, "QT_QPA_PLATFORM")


@linux_only
def test_a_missing_system_library_is_named_with_its_install_command(tmp_path):
    (tmp_path / "PyQt6").mkdir()
    complaint = "libEGL.so.1: cannot open shared object file: No such file or directory"
    (tmp_path / "PyQt6" / "__init__.py").write_text(f"raise ImportError({complaint!r})")
    done = python("-m", "ictonet", PYTHONPATH=str(tmp_path), QT_QPA_PLATFORM="offscreen")
    assert_one_sentence(done, "libEGL.so.1", "apt install libegl1")


def test_a_screenshot_needs_no_display_and_shows_finished_results(tmp_path):
    path = write_edf(tmp_path / "x.edf", noise(["LA1", "LA2", "LA3", "LA4"]))
    done = python("-m", "ictonet", path, "--screenshot", tmp_path / "new" / "window.png")
    assert (done.returncode, done.stderr) == (0, "")
    image = QImage(str(tmp_path / "new" / "window.png"))
    right = range(image.width() * 4 // 5, image.width(), 7)
    colours = {image.pixelColor(x, y).hsvHue() for x in right for y in range(150, 450, 7)}
    assert len(colours) > 8  # the matrix


def test_a_screenshot_of_a_bad_file_is_an_error_and_no_picture(tmp_path):
    (tmp_path / "x.edf").write_text("nothing")
    done = python("-m", "ictonet", tmp_path / "x.edf", "--screenshot", tmp_path / "window.png")
    assert_one_sentence(done, "x.edf")
    assert not (tmp_path / "window.png").exists()


def test_nothing_heavy_is_imported_before_the_first_page(tmp_path):
    script = """
import json, os, sys
from ictonet.cli.main import main
from ictonet.widgets.traces.canvas import TraceCanvas

def paint(canvas, event, original=TraceCanvas.paintEvent):
    if canvas.picture and canvas.picture.page:
        print(json.dumps(list(sys.modules)), flush=True)
        os._exit(0)
    original(canvas, event)

TraceCanvas.paintEvent = paint
main(sys.argv[1:])
"""
    path = write_edf(tmp_path / "x.edf", noise(["LA1", "LA2"]))
    loaded = json.loads(python("-c", script, path, QT_QPA_PLATFORM="offscreen").stdout)
    assert not {"numba", "scipy", "mne", "zarr", "matplotlib", "pyqtgraph"}.intersection(loaded)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["absent.edf"], "absent.edf"),
        ([".", "--demo"], "not both"),
        (["--demo", "--screenshot", "x.jpg"], ".png"),
        (["--dem"], "--dem"),
        (["analyze", "--demo"], "--out"),
    ],
)
def test_a_wrong_call_is_one_line_on_standard_error(arguments, cause, capsys):
    try:
        status = main(arguments)
    except SystemExit as stop:
        status = stop.code
    printed = capsys.readouterr()
    assert status != 0
    assert not printed.out
    assert len(printed.err.splitlines()) == 1
    assert cause in printed.err


def test_an_unexpected_error_is_one_line_and_a_log(monkeypatch, capsys):
    monkeypatch.setattr("ictonet.cli.info.run", lambda _: 1 / 0)
    assert main(["info", "x.edf"]) == 1
    assert len(capsys.readouterr().err.splitlines()) == 1
    assert "ZeroDivisionError" in log_path().read_text(encoding="utf-8")
