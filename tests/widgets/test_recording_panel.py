import numpy as np
import pytest
from PyQt6.QtWidgets import QFileDialog, QMessageBox

from ictonet.model.electrodes import Geometry, Shape
from tests.io.edf_files import noise, write_edf
from tests.widgets.driving import answer, click, click_row, dialog, press, settle
from tests.widgets.gestures import choose

NAMES = [f"LA{n}" for n in range(1, 9)] + ["EKG"]


@pytest.fixture
def doubtful(open_window, tmp_path):
    """LA2 has no unit and LA8 is flat."""
    signals = noise(NAMES) | {"LA8": np.zeros(2560)}
    units = ["" if name == "LA2" else "uV" for name in NAMES]
    return open_window(write_edf(tmp_path / "x.edf", signals, unit=units))


def test_the_banner_leads_to_warnings_and_then_to_suggested_bad_contacts(doubtful):
    workspace = doubtful.workspace
    assert "LA2" in workspace.banner.text.text()
    click(workspace.banner.details)
    panel = workspace.view("Recording")
    assert "LA2" in panel.facts.warnings.text()
    assert "LA8" in workspace.banner.text.text()
    click(workspace.banner.details)
    assert not workspace.session.patient.marks.bad
    click(panel.suggested.mark)
    assert workspace.session.patient.marks.bad == {"LA8"}
    assert not workspace.banner.isVisible()


def test_units_kinds_and_shapes_can_be_corrected_and_undone(doubtful):
    session, panel = doubtful.workspace.session, doubtful.workspace.view("Recording")
    before = session.recording.read(0, 1)
    panel.setCurrentWidget(panel.channels)
    click_row(panel.channels.tree, 1)
    choose(panel.channels.unit, "mV")
    assert np.array_equal(session.recording.read(0, 1)[1], 1000 * before[1])
    choose(panel.channels.kind, "scalp")
    settle(doubtful)
    assert "LA2" not in doubtful.workspace.showing.network.names

    panel.setCurrentWidget(panel.electrodes)
    click_row(panel.electrodes.tree, 0)
    choose(panel.electrodes.shape, "grid, rows of 4")
    assert session.patient.implantation.electrodes[0].geometry == Geometry(Shape.GRID, 4)
    press(doubtful, "Ctrl+Z", "Ctrl+Z", "Ctrl+Z")
    assert np.array_equal(session.recording.read(0, 1), before)


def test_imported_lists_are_marked_and_exported_tables_hold_them(doubtful, tmp_path, monkeypatch):
    table = tmp_path / "lists.csv"
    table.write_text("name;soz\nla3;yes\nLA4;no\n", encoding="utf-16")
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(table), ""))
    doubtful.menus.actions["import contact lists"].trigger()
    answer(dialog(doubtful, QMessageBox), "OK")
    assert doubtful.workspace.session.patient.marks.soz == {"LA3"}

    monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_: str(tmp_path / "out"))
    doubtful.menus.actions["export marks"].trigger()
    settle(doubtful)
    rows = next((tmp_path / "out").glob("*channels.tsv")).read_text(encoding="utf-8").splitlines()
    assert [row.split("\t")[0] for row in rows[1:] if "soz" in row] == ["LA3"]


def test_it_says_where_the_marks_are_once_there_are_some(doubtful, tmp_path):
    said = doubtful.workspace.view("Recording").facts._values["Marks"]
    assert said.text() == "none saved yet"
    press(doubtful, "O")
    settle(doubtful)
    assert said.text() == str(tmp_path / "x.edf.ictonet")
