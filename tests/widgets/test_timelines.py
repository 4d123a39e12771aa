import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ictonet.analysis.resolution import map_columns
from ictonet.analysis.timelines import NodeMap
from ictonet.model.events import Span
from tests.io.edf_files import noise, write_edf
from tests.widgets.driving import click, press, pump, settle, show_method
from tests.widgets.gestures import choose


def test_a_click_on_the_map_moves_the_cursor_and_selects_the_contact(window):
    workspace, plot = window.workspace, window.workspace.view("Timelines").plots[0]
    time = workspace.session.patient.seizures[0].onset + 20
    click(plot.viewport(), plot.pixel(time, 6.5))
    one_pixel = plot.span.duration / plot.box.width()
    assert workspace.session.navigation.cursor == pytest.approx(time, abs=one_pixel)
    assert workspace.session.selection.value.channels == (workspace.showing.network.names[6],)


def test_a_value_is_painted_at_its_time_and_contact(window):
    plot = window.workspace.view("Timelines").plots[0]
    track, image = plot.track, plot.viewport().grab().toImage()
    scale = window.workspace.showing.scale_of(track)
    for row, node in ((12, 3), (30, 13), (41, 8)):
        pixel = plot.pixel(track.times[row], node + 0.5)
        colour = image.pixelColor(int(pixel.x()), int(pixel.y()))
        assert [colour] == scale.colours([track.values[row, node]])


def test_every_timeline_of_every_seizure_analysis_draws(window):
    view = window.workspace.view("Timelines")
    for method in ("hubs", "centrality", "states", "epileptogenicity"):
        show_method(window, method)
        assert window.workspace.showing.timelines
        for timeline in window.workspace.showing.timelines:
            choose(view.choice, timeline.title)
            view.grab()
            assert [plot.track for plot in view.plots] == list(
                window.workspace.showing.timeline.tracks
            )


def test_the_timeline_follows_the_cursor_to_the_next_seizure(window):
    press(window, "Ctrl+Right")
    pump()
    seizure = window.workspace.session.patient.seizures[1]
    span = window.workspace.view("Timelines").plots[0].span
    assert span.start < seizure.onset < seizure.end < span.stop


def test_a_slider_changes_the_index_without_computing(window):
    show_method(window, "epileptogenicity")
    run = window.workspace.showing.run
    before, results = run.analysed.scores, run.analysed.evidence.results
    slider = window.workspace.view("Timelines").live.controls["threshold"].slider
    slider.setFocus()
    press(window, *["Right"] * 40)
    settle(window)
    assert run.settings["threshold"] > 15
    assert run.analysed.scores != before
    assert run.analysed.evidence.results == results


@given(st.integers(0, 999), st.integers(3, 3000), st.booleans())
def test_a_peak_survives_at_any_width(row, width, signed):
    values = np.zeros((1000, 1))
    values[row] = -1 if signed else 1
    node_map = NodeMap("", np.arange(1000) + 0.5, 1.0, values, signed)
    columns = map_columns(node_map, Span(0, 1000), width)[:, 0]
    assert columns[int((row + 0.5) / 1000 * width - 1e-9) :][:2].tolist().count(values[row, 0])


def test_nothing_is_drawn_where_there_is_no_window():
    node_map = NodeMap("", np.array([0.5, 1.5, 8.5]), 1.0, np.ones((3, 1)))
    drawn = np.isfinite(map_columns(node_map, Span(0, 10), 20)[:, 0])
    assert np.flatnonzero(drawn).tolist() == [0, 1, 2, 3, 16, 17]


def test_the_fitted_span_leaves_out_gaps_at_its_ends(open_window, tmp_path):
    signals, seconds = noise(["LA1", "LA2", "LA3"], 21), [0, *range(200, 219), 500]
    path = write_edf(tmp_path / "c.edf", signals, onsets=seconds, annotations=[(208, 5, "seizure")])
    assert open_window(path).workspace.showing.timeline_span.value == (200, 219)
