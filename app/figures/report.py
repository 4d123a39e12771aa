"""The report for a case conference.

It holds no name, date, file name or annotation: only the case's label says whose it is.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from ..analysis.analysis import Analysed
from ..analysis.batch import Report
from ..analysis.comparison import Comparison, compare
from ..analysis.summary import Table
from ..analysis.timelines import Ink
from ..model.clock import format_duration, format_elapsed
from ..model.contact_lists import format_contacts
from ..model.display import Display
from ..model.events import Seizure, Span
from ..model.patient import Patient
from .blocks import Block, beside, paragraph, space, stack
from .charts import Part, chart_block, figure_block, marks_key
from .document import NOTICE, WIDTH, Section, spaced, titled_table, write_document
from .findings import UNFINISHED, agreement_table, finding_blocks, score_table, seizure_findings
from .saving import MAKER
from .scene import Scene, View
from .style import SMALL, TITLE
from .time_axis import TimeAxis
from .traces import MARGINS, contact_rows, describe, fitted_display, trace_block
from .views import view_part

_BEFORE_ONSET_S, _AFTER_ONSET_S = 5.0, 10.0
_MOST_TRACES = 96
_AGREEMENT = (
    "AUC is the chance that a SOZ contact outscores another contact; an unrelated score passes "
    "'chance reaches' one time in twenty. Neighbouring contacts are not independent, so p is "
    "optimistic. Consistency is the mean rank correlation between seizures."
)


def write_report(
    path: Path,
    patient: Patient,
    everything: Sequence[Analysed],
    report: Report = lambda done, total: None,
) -> None:
    """`report` hears of each page, and cancels by raising."""
    comparison = compare(patient, everything)
    # The findings on several seizures would bury those on the patient, so each goes to its own.
    several = len(patient.seizures) > 1
    findings = finding_blocks(comparison, everything, WIDTH, by_seizure=not several)
    sections = [
        Section("Intracranial EEG network report", list(_case(patient, everything))),
        Section("Findings", list(findings), new_page=True),
        Section("Findings table", _tables(comparison), new_page=True),
    ]
    for number, seizure in enumerate(patient.seizures, start=1):
        found = [block for one in everything for block in _found(one, number, words=several)]
        sections.append(Section(f"Seizure {number}", [*_onset(patient, seizure), *found]))
    around = "Summary of seizures" if patient.seizures else "The analysed stretch"
    for title, by_seizure in ((around, True), ("Long-term summary", False)):
        own = (one for one in everything if bool(one.method.around) == by_seizure)
        sections.append(Section(title, [block for one in own for block in _charts(one, None)]))
    sections.append(Section("Methods", list(_methods(everything)), new_page=True))
    write_document(path, patient.label, sections, report)


def _case(patient: Patient, everything: Sequence[Analysed]) -> Iterator[Block]:
    yield paragraph(patient.label, WIDTH, TITLE, bold=True)
    yield paragraph(f"{NOTICE} Its measures are not clinically validated.", WIDTH)
    if patient.recording.simulated:
        yield paragraph("This recording is simulated. It is not of a person.", WIDTH, bold=True)
    if unfinished := [one.method.title for one in everything if not one.complete]:
        yield paragraph(f"{'; '.join(unfinished)}. {UNFINISHED}", WIDTH, bold=True, ink=Ink.SOZ)
    yield space(0.08)
    for name, value in _facts(patient):
        cells = [paragraph(name, 1.1, ink=Ink.MUTED), paragraph(value, WIDTH - 1.1)]
        yield beside(cells, [1.1, WIDTH - 1.1], gap=0)
    yield space(0.15)
    scene = Scene(patient, Display(), Span(0, patient.recording.duration), cursor=-1)
    for view in (View.OVERVIEW, View.ELECTRODES):
        yield _figure(view_part(view, scene, WIDTH))


def _facts(patient: Patient) -> Iterator[tuple[str, str]]:
    recording, marks = patient.recording, patient.marks

    def listed(contacts: frozenset[str] | Sequence[str]) -> str:
        return format_contacts(contacts, recording.channels) or "none marked"

    rates = ", ".join(f"{rate:g}" for rate in sorted({c.rate for c in recording.channels}))
    yield "Recording", f"{format_duration(recording.duration)}, {recording.format}, at {rates} Hz"
    if gaps := recording.gaps:
        yield "Gaps", f"{len(gaps)}, in all {format_duration(sum(gap.duration for gap in gaps))}"
    if recording.warnings:
        # Their text may hold a file's name.
        yield "Warnings", f"{len(recording.warnings)} on reading; Ictonet lists them on opening it"
    electrodes = patient.implantation.electrodes
    shapes = "; ".join(f"{listed(e.contacts)} ({e.geometry.shape})" for e in electrodes)
    yield "Contacts", f"{len(patient.implantation.contacts)} intracranial: {shapes}"
    yield "Marked SOZ", listed(marks.soz)
    if patient.neighbours:
        yield "Its neighbours", listed(patient.neighbours)
    yield "Resected", listed(marks.resected)
    yield "Bad, left out", listed(marks.bad)
    for number, seizure in enumerate(patient.seizures, start=1):
        end = "no end marked"
        if seizure.end is not None:
            end = f"end {format_elapsed(seizure.end, 2)} ({format_duration(seizure.span.duration)})"
        yield f"Seizure {number}", f"onset {format_elapsed(seizure.onset, 2)}, {end}"
    if not patient.seizures:
        yield "Seizures", "none marked"


def _figure(part: Part, *caption: str) -> Block:
    return spaced(figure_block(part.title, "", [([part], [WIDTH])], caption, WIDTH))


def _onset(patient: Patient, seizure: Seizure) -> Iterator[Block]:
    """On several pages where one would not leave each trace its name."""
    start = max(seizure.onset - _BEFORE_ONSET_S, 0)
    span = Span(start, min(seizure.onset + _AFTER_ONSET_S, patient.recording.duration))
    rows = contact_rows(patient)
    if span.duration <= 0 or not rows:
        return
    display, time = fitted_display(patient, [span]), TimeAxis(patient, span, margins=MARGINS)
    key = marks_key(patient, with_bad=True) + time.entries
    pages = -(-len(rows) // _MOST_TRACES)
    for page in range(pages):
        own = rows[page * len(rows) // pages : (page + 1) * len(rows) // pages]
        body = replace(trace_block(own, display, time, tallest=8.5), give=0)
        yield _figure(Part("The EEG at the onset", body, (), key), describe(display))


def _found(analysed: Analysed, seizure: int, *, words: bool) -> list[Block]:
    """The sentences stay on the page of the figure that they are about."""
    charts = _charts(analysed, seizure)
    said = [seizure_findings(analysed, seizure, WIDTH)] if words else []
    last = stack([*charts[-1:], *said])
    return [*charts[:-1], stack([last, space(0.08)])] if last.height else []


def _charts(analysed: Analysed, seizure: int | None) -> list[Block]:
    charts = (c for c in analysed.summary.charts if c.in_report and (c.seizure or None) == seizure)
    return [spaced(chart_block(chart, analysed, WIDTH, brief=True)) for chart in charts]


def _tables(comparison: Comparison) -> list[Block]:
    if not comparison.columns:
        return []
    note = spaced(paragraph(_AGREEMENT, WIDTH, SMALL, ink=Ink.MUTED))
    above = [*titled_table(agreement_table(comparison)), note]
    return [*above, *titled_table(score_table(comparison), stack(above).height)]


def _methods(everything: Sequence[Analysed]) -> Iterator[Block]:
    yield spaced(
        paragraph(
            f"Made with {MAKER}. {NOTICE} Times count from the recording's start, gaps included. "
            "Only intracranial contacts that are not marked bad are analysed. No estimator sees "
            "the SOZ or the resection: they enter only the summaries. This report shows each "
            "method's main figures. The others can be exported on their own, with their numbers.",
            WIDTH,
        )
    )
    for analysed in everything:
        method, settings = analysed.method, analysed.settings
        rows = [
            (
                p.caption,
                p.describe(settings[p.name]) or "none",
                p.describe(p.default) or "none",
                "Ictonet" if p.ours else "",
            )
            for p in method.parameters
        ]
        head = ("Parameter", "Value used", "Default", "Default chosen by, if not the paper")
        table, *rest = titled_table(Table(method.name, "", head, rows))
        about = [
            paragraph(method.title, WIDTH, TITLE, bold=True),
            paragraph(method.reference, WIDTH),
        ]
        yield stack([*about, table], gap=0.05)
        yield from rest
