from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import pairwise

import matplotlib
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.text import Text

from ictonet.analysis.charts import (
    Bars,
    Boxes,
    Chart,
    ElectrodePanel,
    Guide,
    Heatmap,
    Lines,
    Points,
    Samples,
    Series,
)
from ictonet.analysis.summary import Matrix, Measure, Table
from ictonet.analysis.timelines import REGION_INKS, SERIES_INKS, Ink, NodeMap
from ictonet.figures.blocks import Box, Sheet
from ictonet.figures.charts import draw_chart, draw_cohort_chart
from ictonet.figures.name_axis import Name, NameAxis
from ictonet.figures.numbers import chart_tables
from ictonet.figures.page import Page
from ictonet.figures.palette import DARK, LIGHT
from ictonet.figures.saving import render
from ictonet.figures.style import cues, styled, text_width, wrap
from ictonet.figures.timelines import columns_of
from ictonet.model.events import Span
from ictonet.model.marks import Mark
from tests.figures.cases import LABEL, by_gid, labels, texts

SERIES = (
    Series("one", np.array([1.0, np.nan, 3.0]), Ink.FIRST),
    Series("two", np.array([4.0, 5.0, 6.0]), Ink.SECOND, spread=(np.full(3, 3), np.full(3, 7))),
)
ABOUT = {"title": "T", "y_label": "Y", "categories": ("a", "b", "c")}
SAMPLES = Samples("s", [np.array([1.0, 2, 9]), np.array([]), np.array([np.nan, 4])], Ink.FIRST)
HEAT = Heatmap(
    title="H", quantity="Q", values=np.arange(6.0).reshape(2, 3), x=Span(0, 6), y=("p", "q")
)
EVERY_KIND = Chart(
    "all",
    "Title",
    "Caption.",
    (
        (
            Lines(series=SERIES, guides=(Guide("chance", 1, 2),), shaded=range(1, 2), **ABOUT),
            Points(series=SERIES, **ABOUT),
            Bars(series=SERIES, **ABOUT),
        ),
        (Boxes(groups=(SAMPLES,), **ABOUT), HEAT),
        (Table("t", "Table", ("name", "p"), [("x", 0.01234), ("y", None)]),),
    ),
)


@pytest.fixture(scope="module")
def drawn():
    return draw_cohort_chart(EVERY_KIND, Page(dpi=60))


def assert_all_text_is_on_the_page(figure):
    with styled(figure.palette):
        figure.draw_without_rendering()
        ticks = [
            t for a in figure.axes for axis in (a.xaxis, a.yaxis) for t in axis._update_ticks()
        ]
        own = [t for a in figure.axes for t in (*a.texts, a.xaxis.label, a.yaxis.label)]
        keys = [text for legend in figure.legends for text in legend.findobj(Text)]
        for text in (*figure.texts, *own, *keys, *(tick.label1 for tick in ticks)):
            if text.get_text() and text.get_visible():
                box = text.get_window_extent()
                assert figure.bbox.padded(1).contains(*box.min), text
                assert figure.bbox.padded(1).contains(*box.max), text


def test_lines_differ_by_more_than_colour(drawn):
    one, two = (line for line in drawn.axes[0].lines if line.get_label() in ("one", "two"))
    np.testing.assert_array_equal(one.get_xydata(), [[0, 1], [1, np.nan], [2, 3]])
    assert (one.get_color(), two.get_color()) == (LIGHT[Ink.FIRST], LIGHT[Ink.SECOND])
    assert one.get_linestyle() != two.get_linestyle()
    assert one.get_marker() != two.get_marker()
    assert {"one", "two", "chance", "During the seizure"} <= set(texts(drawn))


def test_bars_stand_at_their_categories(drawn):
    axes = drawn.axes[2]
    names = labels(axes.xaxis)
    bars = [(names[round(bar.get_center()[0])], bar.get_height()) for bar in axes.patches]
    assert bars == [("a", 1), ("c", 3), ("a", 4), ("b", 5), ("c", 6)]


def test_boxes_show_medians_and_pass_over_what_is_undefined(drawn):
    medians = [line for line in drawn.axes[3].lines if line.get_color() == LIGHT[Ink.TEXT]]
    assert [tuple(line.get_xydata().mean(axis=0)) for line in medians] == [(0, 2), (2, 4)]


def test_named_rows_run_down_and_ranges_run_up(drawn):
    assert drawn.axes[4].yaxis_inverted()
    assert labels(drawn.axes[4].yaxis) == {0: "p", 1: "q"}
    assert list(drawn.axes[4].images[0].get_extent()) == [0, 6, -0.5, 1.5]
    ranged = replace(EVERY_KIND, rows=((replace(HEAT, y=Span(10, 20)),),))
    axes = draw_cohort_chart(ranged, Page()).axes[0]
    assert (axes.get_ylim(), axes.images[0].origin) == ((10, 20), "lower")


def test_tables_hold_what_is_drawn():
    lines, _, _, boxes, heat, table = chart_tables(EVERY_KIND)
    assert lines.rows[4] == ("two", "b", 5, 3, 7)
    assert boxes.rows[2] == ("s", "a", 9)
    assert heat.rows[5] == ("q", 5, 5)
    assert table.rows[0] == ("x", 0.01234)


@pytest.mark.parametrize("width", [3.35, 7.2])
def test_no_text_is_clipped(scene, width):
    assert_all_text_is_on_the_page(draw_cohort_chart(EVERY_KIND, Page(width)))
    for chart in scene.analysed.summary.charts[:4]:
        assert_all_text_is_on_the_page(draw_chart(chart, scene.analysed, Page(width)))
        assert chart_tables(chart, scene.analysed)


def test_caption_gives_case_method_parameters_and_unfinished(scene):
    chart = replace(EVERY_KIND, rows=((HEAT,),))
    words = " ".join(texts(draw_chart(chart, replace(scene.analysed, complete=False), Page())))
    for expected in (LABEL, "Zubler", "Window: 2 s", "UNFINISHED"):
        assert expected in words


def test_page_sets_size_and_theme():
    pixels = render(draw_cohort_chart(replace(EVERY_KIND, rows=((HEAT,),)), Page(5, 4, 50, DARK)))
    assert pixels.shape == (200, 250, 4)
    assert f"#{bytes(pixels[0, 0, :3]).hex()}" == DARK.paper


def test_threads_and_the_users_settings_change_nothing():
    chart = replace(EVERY_KIND, rows=((HEAT,),))

    def picture(palette):
        return render(draw_cohort_chart(chart, Page(4, dpi=50, palette=palette)))

    alone = [picture(LIGHT), picture(DARK)]
    with matplotlib.rc_context({"text.usetex": True, "axes.grid": True}):
        before = dict(matplotlib.rcParams.copy().items())
        with ThreadPoolExecutor(4) as pool:
            together = list(pool.map(picture, [LIGHT, DARK] * 2))
        assert dict(matplotlib.rcParams.copy().items()) == before
    np.testing.assert_array_equal(together, alone * 2)


@pytest.mark.parametrize("count", [8, 64, 256])
def test_names_are_thinned_but_never_misplaced(count):
    soz = frozenset({Mark.SOZ})
    names = [Name(f"A{i}", soz if i == 5 else frozenset(), str(i // 16)) for i in range(count)]
    with styled(LIGHT):
        sheet = Sheet(3, 3, 72, LIGHT)
        axes = sheet.axes_at(Box(0.5, 0.5, 2, 2))
        NameAxis(names, "y", 2).draw(sheet, axes, first=[7])
    shown = labels(axes.yaxis)
    assert 7 in shown
    assert all(text == f"A{place}" for place, text in shown.items())
    assert min(b - a for a, b in pairwise(shown)) * 2 * 72 / count >= 4.9
    assert list(by_gid(sheet, "y-soz")[0].get_ydata()) == [5]


def test_a_map_keeps_each_window_at_its_time_and_leaves_jumps_blank():
    node_map = NodeMap("q", np.array([1.0, 2, 7]), 1.0, np.array([[10.0], [20], [70]]))
    fine = columns_of(node_map, Span(0, 8), 16)[:, 0]
    np.testing.assert_array_equal(fine, [np.nan, 10, 10, 20, 20, *[np.nan] * 8, 70, 70, np.nan])
    np.testing.assert_array_equal(columns_of(node_map, Span(0, 9), 3)[:, 0], [15, np.nan, 70])


@given(st.text("ab W1s.µ$", max_size=80), st.floats(0.2, 3))
def test_wrapping_loses_nothing_and_fits(text, width):
    lines = wrap(text, width, 7)
    assert "".join(lines).replace(" ", "") == text.replace(" ", "")
    assert all(text_width(line, 7) <= width for line in lines)


@pytest.mark.parametrize("kept", ["Lag: 5 samples;", "(20.5 s)", "p < 0.05,", "12 mm."])
def test_a_number_stays_with_its_unit_and_its_name(kept):
    assert wrap(f"some {kept}", text_width(f"some {kept}", 7) - 0.01, 7) == ["some", kept]


@pytest.mark.parametrize(
    "inks",
    [SERIES_INKS, REGION_INKS.values(), (Ink.OUT, Ink.IN, Ink.TOTAL, Ink.FOURTH), (Ink.SEIZURE,)],
)
def test_inks_that_meet_differ_in_every_cue(inks):
    for kind in zip(*map(cues, (*inks, Ink.MUTED)), strict=True):
        assert len(set(kind)) == len(kind)


def test_a_dash_follows_its_ink_and_rows_share_a_legend():
    rows = tuple((Lines(series=series, **ABOUT),) for series in (SERIES, SERIES[::-1]))
    figure = draw_cohort_chart(replace(EVERY_KIND, rows=rows), Page())
    first, second = ({line.get_label(): line.get_ls() for line in a.lines} for a in figure.axes)
    assert first == second == {"one": "-", "two": "--"}
    assert len(draw_cohort_chart(replace(EVERY_KIND, rows=rows[:1] * 2), Page()).legends) == 1


@pytest.mark.parametrize("reach", [0.0049, 0.00031, 0.9, 48000])
def test_numbers_under_a_colour_bar_do_not_collide(reach):
    heat = replace(HEAT, signed=True, limits=(-reach, reach))
    figure = draw_cohort_chart(replace(EVERY_KIND, rows=((heat,),)), Page(2.4))
    with styled(LIGHT):
        boxes = [label.get_window_extent() for label in figure.axes[1].get_xticklabels()]
    assert len(boxes) >= 3
    assert all(left.x1 < right.x0 for left, right in pairwise(boxes))


def test_graphs_can_share_their_scales(scene):
    count = len(scene.network)
    links = Matrix("m", Measure("m", "M"), np.triu(np.full((count, count), 0.5), 1))
    panel = ElectrodePanel("E", "Q", np.ones(count), links, 3, (0, 4), (0, 1))
    figure = draw_chart(replace(EVERY_KIND, rows=((panel,),)), scene.analysed, Page())
    assert figure.axes[1].get_ylim() == (0, 4)
    assert by_gid(figure, "links")[0].get_linewidths() == pytest.approx([0.875] * 3)
