import numpy as np
from PyQt6.QtCore import QPoint

from tests.widgets.driving import click, click_contact, click_row, settle, show_method
from tests.widgets.gestures import choose


def out_hub_line(window):
    hub = window.workspace.showing.analysed.summary.record["seizures"][1]["out"]
    lines = window.workspace.view("Findings").lines
    return hub, next(
        i for i, x in enumerate(lines) if (x.time, x.contacts) == (hub["time"], (hub["contact"],))
    )


def test_a_click_on_a_finding_goes_to_it(window):
    hub, row = out_hub_line(window)
    click_row(window.workspace.view("Findings").list, row)
    session = window.workspace.session
    assert session.navigation.cursor == hub["time"]
    assert session.selection.value.channels == (hub["contact"],)


def test_findings_follow_a_mark_and_nothing_is_computed_again(window, case_path):
    def files():
        return {path: path.stat().st_mtime_ns for path in case_path.parent.glob("*/results/*/*/*")}

    before = files()
    hub, _ = out_hub_line(window)
    click_contact(window, hub["contact"])
    settle(window)
    view = window.workspace.view("Findings")
    assert "inside the marked SOZ" in view.lines[out_hub_line(window)[1]].text
    assert any("AUC" in line.text for line in view.lines)
    assert files() == before


def test_the_table_sorts_by_a_score_and_selects_contacts(window):
    view = window.workspace.view("Score table")
    settle(window)
    header, model = view.table.horizontalHeader(), view.model
    click(header.viewport(), QPoint(header.sectionViewportPosition(1) + 25, 8))
    scores = window.workspace.showing.analysed.scores[model.columns[0].measure.name]
    listed = [model.contact(row) for row in range(3, model.rowCount())]
    assert listed == sorted(scores, key=scores.get, reverse=True)
    assert model.index(3, 1).data() == f"{scores[listed[0]]:.3g}  #1"
    click_row(view.table, 4, 1)
    assert window.workspace.session.selection.value.channels == (listed[1],)

    click_contact(window, listed[0])
    settle(window)
    assert model.index(0, 1).data() == "1.00"
    assert model.index(3, 0).data() == "SOZ"


def test_the_figures_tab_draws_the_chosen_chart(window):
    view = window.workspace.view("Figures")
    show_method(window, "states")
    chart = window.workspace.showing.analysed.summary.charts[1]
    choose(view.choice, chart.title)
    settle(window)
    assert view.chart is chart
    image = view.area.picture.pixmap().toImage()
    pixels = np.frombuffer(image.constBits().asstring(image.sizeInBytes()), np.uint32)
    assert len(np.unique(pixels)) > 50
