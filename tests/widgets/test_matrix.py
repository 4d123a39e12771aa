import numpy as np
from PyQt6.QtTest import QTest

from tests.widgets.driving import click, click_contact, press, settle, show_method
from tests.widgets.gestures import choose


def stored(window, output):
    evidence = window.workspace.showing.analysed.evidence
    row = int(np.abs(evidence.windows.times - window.workspace.session.navigation.cursor).argmin())
    return evidence.read(output, range(row, row + 1))[0]


def test_each_cell_has_the_colour_of_its_stored_value_in_either_order(window):
    showing, view = window.workspace.showing, window.workspace.view("Matrix")
    click_contact(window, showing.network.names[-1])
    window.workspace.showing.select([])
    values = stored(window, showing.links.measure.name)
    for order in ("By electrode", "By region"):
        choose(view.order, order)
        settle(window)
        image = view.canvas.grab().toImage()
        for pair in ((0, 5), (5, 0), (15, 2), (3, 14)):
            centre = view.canvas.cell(*pair).center().toPoint()
            assert [image.pixelColor(centre)] == showing.link_scale.colours([values[pair]])
    assert view.canvas.cell(15, 15).topLeft() == view.canvas.cells.topLeft()


def test_hovering_reads_the_value_and_clicking_selects_the_pair(window):
    showing, view = window.workspace.showing, window.workspace.view("Matrix")
    view.canvas.grab()
    source, target = showing.network.names[9], showing.network.names[2]
    point = view.canvas.cell(9, 2).center().toPoint()
    QTest.mouseMove(window.windowHandle(), view.canvas.mapTo(window, point))
    value = stored(window, showing.links.measure.name)[9, 2]
    assert f"{source} → {target}: {value:.3g}" in view.caption.text()
    click(view.canvas, point)
    selection = window.workspace.session.selection.value
    assert selection.pair == selection.channels == (source, target)


def test_arrows_choose_a_pair_and_skip_the_diagonal(window):
    window.workspace.view("Matrix").canvas.grab()
    press(window, "Ctrl+6", "Right")
    assert window.workspace.showing.pair == (0, 1)
    press(window, "Down")
    assert window.workspace.showing.pair == (2, 1)


def test_stepping_goes_from_window_to_window(window):
    navigation, showing = window.workspace.session.navigation, window.workspace.showing
    press(window, ".")
    first = navigation.cursor
    press(window, ".", ".", ",")
    assert navigation.cursor == first + 1
    assert np.array_equal(showing.matrix.values, stored(window, showing.links.measure.name))


def test_an_empty_matrix_says_why(window):
    view = window.workspace.view("Matrix")
    show_method(window, "epileptogenicity")
    assert "no links" in view.content.message.text()
    show_method(window, "interactions")
    assert "Press Run" in view.content.message.text()


def test_the_graph_draws_the_strongest_links_of_the_same_matrix(window):
    showing, view = window.workspace.showing, window.workspace.view("Graph")
    press(window, "Ctrl+7")
    view.threshold.setFocus()
    press(window, "Left", "Left")
    values = showing.matrix.values
    links = view.canvas.links
    assert [link.weight for link in links] == sorted(values.ravel())[::-1][:28]
    assert all(values[link.source, link.target] == link.weight for link in links)
    before = view.canvas.grab().toImage()
    press(window, ".", ".")
    assert view.canvas.grab().toImage() != before
    click(view.canvas, view.canvas.centres()[showing.network.names[4]])
    assert window.workspace.session.selection.value.channels == (showing.network.names[4],)


def test_a_method_without_links_ranks_its_contacts_instead(window):
    show_method(window, "epileptogenicity")
    workspace = window.workspace
    ranking, showing = workspace.view("Matrix").ranking, workspace.showing
    scores = showing.analysed.scores[ranking.score.measure.name]
    assert ranking.isVisible()
    click(ranking, ranking.line(0).center())
    assert workspace.session.selection.value.channels == (max(scores, key=scores.get),)
    press(window, "A", "A", "A")
    settle(window)
    assert workspace.view("Matrix").canvas.isVisible()
