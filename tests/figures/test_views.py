from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib import colormaps
from PIL import Image
from pypdf import PdfReader

from ictonet.figures.blocks import Sheet
from ictonet.figures.numbers import view_tables
from ictonet.figures.page import Page
from ictonet.figures.saving import save_figure
from ictonet.figures.scene import Scene, View
from ictonet.figures.views import draw_view
from ictonet.model.display import Display
from ictonet.model.errors import IctonetError
from ictonet.model.events import Span
from ictonet.model.patient import Patient
from tests.figures.cases import LABEL, NAMES, RATE, SECRET, by_gid, labels, texts

PAGE = Page(dpi=72)


def contact_at(figure, point):
    places = by_gid(figure, "contacts")[0].get_offsets()
    return NAMES[np.argmin(np.hypot(*(places - point).T))]


def test_matrix_cells_lie_under_their_names_in_any_order(scene):
    marks = replace(scene.patient.marks, soz=frozenset({"<b>x2"}))
    moved = replace(scene, patient=Patient(scene.patient.as_read, marks), by_region=True)
    figure = draw_view(View.MATRIX, moved, PAGE)
    axes = figure.axes[0]
    rows, columns, cells = labels(axes.yaxis), labels(axes.xaxis), axes.images[0].get_array()
    assert [rows[0], rows[1]] == ["<b>x2", "<b>x1"]
    for row, column in np.argwhere(~np.eye(7, dtype=bool)):
        pair = NAMES.index(rows[row]), NAMES.index(columns[column])
        assert cells[row, column] == scene.matrix.values[pair]
    assert (axes.get_ylabel(), axes.get_xlabel()) == ("From", "To")
    assert axes.images[0].get_clim() == scene.link_limits
    assert any("0:00:09.00 to 0:00:11.00" in text for text in texts(figure))


def test_arrows_point_from_source_to_target(scene):
    values = np.zeros((7, 7))
    values[5, 1] = 1
    figure = draw_view(View.GRAPH, replace(scene, links=replace(scene.matrix, values=values)), PAGE)
    (shaft,), (head,) = (
        by_gid(figure, "links")[0].get_segments(),
        by_gid(figure, "arrows")[0].get_paths(),
    )
    assert contact_at(figure, shaft[0]) == NAMES[5]
    assert contact_at(figure, head.vertices[0]) == NAMES[1]


def test_electrodes_carry_their_marks_and_values(scene):
    figure = draw_view(View.ELECTRODES, scene, PAGE)
    marked = {
        mark: [contact_at(figure, point) for point in by_gid(figure, mark)[0].get_xydata()]
        for mark in ("soz", "neighbours", "resected", "bad")
    }
    assert marked == {
        "soz": ["$G$11"],
        "neighbours": ["$G$12", "$G$13"],
        "resected": ["$G$11", "<b>x2"],
        "bad": ["=1+2"],
    }
    low, high = figure.axes[1].get_ylim()
    expected = colormaps["viridis"]((scene.node_values - low) / (high - low))
    np.testing.assert_allclose(
        by_gid(figure, "contacts")[0].get_facecolor()[:7], expected, atol=0.02
    )


@pytest.mark.parametrize("negative_up", [True, False])
def test_the_scale_bar_measures_the_traces(scene, negative_up):
    display = Display(high_pass=None, negative_up=negative_up)
    figure = draw_view(View.TRACES, replace(scene, display=display, page=Span(5, 6)), Page())
    times, heights = next(t for t in figure.axes[0].lines if t.get_label() == "$G$11").get_data()
    amount, unit, polarity, _ = next(t for t in texts(figure) if t.endswith(" up")).split()
    per_row = (
        float(amount)
        * (1000 if "mV" in unit else 1)
        / np.ptp(by_gid(figure, "scale")[0].get_ydata())
    )
    # The y axis runs downwards.
    microvolts = heights * per_row * (1 if polarity == "negative" else -1)
    assert (polarity == "negative") == negative_up
    np.testing.assert_allclose(microvolts, 100 * np.sin(2 * np.pi * 5 * times), atol=1)


def test_timelines_show_seizures_and_gaps_at_their_times(scene):
    figure = draw_view(View.TIMELINE, scene, PAGE)
    for gid, span in (("seizures", (8, 14)), ("gaps", (20, 24))):
        (path,) = by_gid(figure, gid)[-1].get_paths()
        assert (path.vertices[:, 0].min(), path.vertices[:, 0].max()) == span
    curve = scene.timeline.tracks[1].curves[0]
    line = next(line for a in figure.axes for line in a.lines if line.get_label() == curve.label)
    assert np.isnan(line.get_ydata()).sum() == np.isnan(curve.values).sum() + 1


def test_tables_hold_the_numbers_of_each_view(scene):
    unfiltered = replace(scene, display=Display(high_pass=None), page=Span(19, 25))
    (traces,) = view_tables(View.TRACES, unfiltered)
    table = np.array(traces.rows)
    assert list(table[[0, 255, 256], 0]) == pytest.approx([19, 20 - 1 / RATE, 24])
    np.testing.assert_allclose(table[256:, 1:], scene.patient.recording.read(24, 25).T, atol=1e-3)
    (matrix,) = view_tables(View.MATRIX, scene)
    assert matrix.rows[2][0] == NAMES[2]
    assert matrix.rows[2][matrix.columns.index(NAMES[4])] == scene.matrix.values[2, 4]
    source, target, weight = view_tables(View.GRAPH, scene)[0].rows[0]
    assert weight == scene.matrix.values[NAMES.index(source), NAMES.index(target)]
    assert weight == scene.matrix.values.max()
    (power,) = view_tables(View.SPECTROGRAM, replace(scene, page=Span(0, 20)))
    assert power.columns[1 + np.argmax(power.rows[100][1:])] == "5 Hz"


@pytest.mark.parametrize("view", View)
def test_no_view_names_the_patient_or_the_date(scene, view):
    scene = replace(scene, display=Display(clock_time=True))
    words = " ".join(texts(draw_view(view, scene, PAGE))) + repr(view_tables(view, scene))
    assert LABEL in words
    assert not SECRET.search(words)


def test_annotations_appear_when_asked_for(scene):
    asked = replace(scene, annotations=True)
    assert "Quixley seizes" in " ".join(texts(draw_view(View.TRACES, asked, PAGE)))
    assert ("annotation", 8, 8, "Quixley seizes") in view_tables(View.OVERVIEW, asked)[0].rows


def test_before_any_analysis_views_say_what_to_do(scene):
    bare = Scene(scene.patient, Display(), scene.page, scene.cursor)
    assert {"Traces", "Electrodes"} <= set(texts(draw_view(View.LAYOUT, bare, PAGE)))
    for view in (View.MATRIX, View.GRAPH, View.TIMELINE, View.FINDINGS, View.SPECTROGRAM):
        with pytest.raises(IctonetError, match=r"move the cursor|run an analysis|select a"):
            draw_view(view, bare, PAGE)


def test_awkward_labels_stay_editable_text_and_files_carry_no_date(scene, tmp_path):
    figure = draw_view(View.MATRIX, scene, PAGE)
    for kind in ("svg", "pdf", "PNG"):
        save_figure(figure, tmp_path / f"figure.{kind}")
    svg = ElementTree.parse(tmp_path / "figure.svg")
    assert {LABEL, *NAMES[:7]} <= {node.text for node in svg.iterfind(".//{*}text")}
    assert svg.find(".//{*}date") is None
    pdf = PdfReader(tmp_path / "figure.pdf")
    assert all(text in pdf.pages[0].extract_text() for text in (LABEL, *NAMES[:7]))
    assert set(pdf.metadata) == {"/Creator", "/Producer"}
    assert b"/Type3" not in (tmp_path / "figure.pdf").read_bytes()
    with Image.open(tmp_path / "figure.PNG") as png:
        assert set(png.info) == {"Software", "dpi"}


def test_a_failed_save_leaves_the_old_file(scene, tmp_path, monkeypatch):
    def fill_the_disk(figure, path, **options):
        path.write_text("half")
        raise OSError(28, "No space left on device")

    path = tmp_path / "figure.png"
    path.write_text("old")
    figure = draw_view(View.OVERVIEW, scene, PAGE)
    monkeypatch.setattr(Sheet, "savefig", fill_the_disk)
    with pytest.raises(IctonetError, match="No space"):
        save_figure(figure, path)
    with pytest.raises(IctonetError, match=r"must end in \.png"):
        save_figure(figure, tmp_path / "figure.jpg")
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("figure.png", "old")]


def test_traces_with_every_channel_hidden_name_none(scene):
    hidden = replace(scene, display=Display(hidden=frozenset(scene.patient.recording.index)))
    assert set(NAMES).isdisjoint(texts(draw_view(View.TRACES, hidden, PAGE)))
