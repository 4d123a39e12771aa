"""Everything about a cohort in one folder: tables, figures, the report and `cohort.json`.

Only `cohort.json` holds paths, warnings or text from the table other than the patients' labels.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

from ..analysis.batch import Report
from ..analysis.cohort.chapter import Chapter
from ..analysis.cohort.members import Cohort
from ..analysis.cohort.saved import FILE_NAME, encode
from ..analysis.cohort.study import patient_table, trial_table
from ..analysis.registry import METHODS
from ..analysis.timelines import Ink
from ..io.output_folder import publishing
from .blocks import Block, bullet, paragraph, space
from .charts import chart_block, draw_cohort_chart
from .document import NOTICE, WIDTH, Section, spaced, titled_table, write_document
from .outputs import REPORT, write_figures, write_tables
from .saving import MAKER
from .style import TITLE

_STATISTICS = (
    "A patient's recordings pool their seizures and count as one patient. Where the unit is the "
    "seizure, the tests treat seizures as independent, as the papers do. One patient's seizures "
    "are alike, so those p-values are too small, and a patient with many seizures weighs more. "
    "Corrections hold within the family that they name, not over the whole report. The table "
    "of tests that comes with this report lists each with its unit, n, statistic and p."
)


def write_cohort(
    folder: Path,
    cohort: Cohort,
    chapters: Sequence[Chapter],
    report: Report = lambda done, total: None,
) -> None:
    """In place of an earlier run's files, once all are made."""
    figures = {
        f"{own.name}_{chart.name}": partial(draw_cohort_chart, chart, label=cohort.label)
        for own in chapters
        for chart in own.charts
    }
    with publishing(folder, last=FILE_NAME) as staged:
        write_tables(staged / "tables", [patient_table(cohort), trial_table(chapters)])
        for chapter in chapters:
            write_tables(staged / "tables", chapter.tables, f"{chapter.name}_")
        rest = write_figures(staged / "figures", figures, report)
        write_document(staged / REPORT, cohort.label, _sections(cohort, chapters), rest)
        (staged / FILE_NAME).write_text(encode(cohort, folder), encoding="utf-8")


def _sections(cohort: Cohort, chapters: Sequence[Chapter]) -> Iterator[Section]:
    overview, *methods = chapters
    opening = [
        paragraph(cohort.label, WIDTH, TITLE, bold=True),
        spaced(paragraph(f"{NOTICE} Its measures are not clinically validated.", WIDTH)),
        *_sentences(overview),
        *titled_table(patient_table(cohort)),
        *_figures(overview),
    ]
    yield Section("Intracranial EEG networks in a cohort", opening)
    for chapter in methods:
        blocks = [*_sentences(chapter), *_figures(chapter)]
        yield Section(chapter.title, blocks, new_page=bool(chapter.charts))
    yield Section("Methods", list(_methods(cohort)), new_page=True)


def _sentences(chapter: Chapter) -> Iterator[Block]:
    yield from (bullet(text, WIDTH) for text in chapter.findings)
    yield from (bullet(text, WIDTH, ink=Ink.MUTED) for text in chapter.missing)
    yield space(0.15)


def _figures(chapter: Chapter) -> list[Block]:
    return [spaced(chart_block(chart, None, WIDTH)) for chart in chapter.charts]


def _methods(cohort: Cohort) -> Iterator[Block]:
    yield spaced(paragraph(f"Made with {MAKER}. {NOTICE} {_STATISTICS}", WIDTH))
    for name, settings in cohort.settings.items():
        method = METHODS[name]
        yield paragraph(method.title, WIDTH, TITLE, bold=True)
        yield paragraph(method.reference, WIDTH)
        yield paragraph(method.describe(settings), WIDTH, ink=Ink.MUTED)
        if ours := [parameter.caption for parameter in method.parameters if parameter.ours]:
            text = f"Chosen by Ictonet, not by the paper: {'; '.join(ours)}."
            yield paragraph(text, WIDTH, ink=Ink.MUTED)
        lowered = {
            f"{member.label} ({edge:.4g} Hz)": None
            for member in cohort.members
            for recording in member.recordings
            if (edge := recording.low_pass.get(name)) and edge != settings["low_pass"]
        }
        if lowered:
            text = f"The sampling rate lowered the band's upper edge for {', '.join(lowered)}."
            yield paragraph(text, WIDTH)
        yield space(0.15)
