import re
from concurrent.futures import CancelledError
from dataclasses import replace

import pytest
from pypdf import PdfReader

from ictonet import __version__
from ictonet.analysis.summary import Finding, Summary, Table
from ictonet.figures.blocks import draw, stack
from ictonet.figures.document import Section, titled_table, write_document
from ictonet.figures.page import Page
from ictonet.figures.report import write_report
from ictonet.model.events import Seizure
from ictonet.model.patient import Patient
from tests.figures.cases import LABEL, NAMES, SECRET, texts


def pages_of(path):
    return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]


@pytest.fixture(scope="module")
def report(scene, tmp_path_factory):
    """Of a simulated patient whose analysis is unfinished."""
    path = tmp_path_factory.mktemp("report") / "report.pdf"
    patient = Patient(replace(scene.patient.as_read, simulated=True), scene.patient.marks)
    summary = replace(scene.analysed.summary, charts=scene.analysed.summary.charts[:2])
    write_report(path, patient, [replace(scene.analysed, summary=summary, complete=False)])
    return path, pages_of(path)


def test_every_page_has_its_number_the_case_and_the_notice(report):
    _, pages = report
    for number, page in enumerate(pages, start=1):
        assert f"Page {number} of {len(pages)}" in page
        assert "research tool, not a medical device" in page
        assert f"{LABEL} (simulated)" in page


def test_it_holds_marks_findings_scores_and_methods(report, scene):
    _, pages = report
    assert "onset 0:00:08.00, end 0:00:14.00 (6 s)" in pages[0]
    assert "UNFINISHED" in pages[0]
    assert scene.analysed.summary.findings[0].text in pages[1]
    name, peak = max(scene.analysed.scores["peak_out_degree"].items(), key=lambda item: item[1])
    assert re.search(rf"{re.escape(name)} [A-Za-z, ]+ {peak:#.3g} \(1\)", pages[2])
    traces = next(page for page in pages if "The EEG at the onset" in page)
    assert " ".join(NAMES) in traces
    for expected in (f"Ictonet {__version__}", "Zubler", "Window 2 s 2 s"):
        assert expected in pages[-1]


def test_it_holds_only_the_main_figures(report):
    text = " ".join(report[1])
    assert "Seizure 1: hubs" in text
    assert "Seizure 1: total degree and in-degree" not in text


def test_with_several_seizures_each_has_its_own_findings(scene, tmp_path, monkeypatch):
    written = {}
    monkeypatch.setattr(
        "ictonet.figures.report.write_document",
        lambda *given: written.update(s[:2] for s in given[2]),
    )
    marks = replace(scene.patient.marks, seizures=frozenset({Seizure(2, 4), Seizure(8, 14)}))
    found = [Finding("On the patient."), Finding("On the second.", seizure=2)]
    analysed = replace(scene.analysed, summary=Summary(findings=found))
    write_report(tmp_path / "report.pdf", Patient(scene.patient.as_read, marks), [analysed])

    def said(blocks):
        figure = draw(lambda width: stack(blocks), Page(7.4))
        return [text for text in texts(figure) if text.startswith("On the")]

    assert said(written["Findings"]) == ["On the patient."]
    assert [said(written[f"Seizure {n}"][1:]) for n in (1, 2)] == [[], ["On the second."]]


def test_contents_point_to_the_right_pages(report):
    _, pages = report
    contents = pages[0].partition("Contents")[2]
    for title, sign in (("Seizure 1", "The EEG at the onset"), ("Methods", "Value used")):
        assert sign in pages[int(re.search(rf"{title} (\d+)", contents)[1]) - 1]


def test_it_names_nobody(report):
    path, pages = report
    assert not SECRET.search(" ".join(pages))
    assert set(PdfReader(path).metadata) == {"/Creator", "/Producer"}


def test_a_long_table_goes_on_under_its_head(tmp_path):
    table = Table("t", "Long", ("name", "value"), [(f"row{n}", n) for n in range(100)])
    write_document(tmp_path / "t.pdf", "Cohort", [Section("Tables", titled_table(table))])
    pages = pages_of(tmp_path / "t.pdf")
    assert [page.count("name value") for page in pages] == [1, 1]
    assert re.findall(r"row(\d+) \1\b", " ".join(pages)) == [str(n) for n in range(100)]


def test_cancelling_leaves_the_old_file(scene, tmp_path):
    def cancel(done, total):
        if done:
            raise CancelledError

    path = tmp_path / "report.pdf"
    path.write_text("old")
    with pytest.raises(CancelledError):
        write_report(path, scene.patient, (), cancel)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]
