"""Everything about a case in one folder: tables, figures, the report and `summary.json`."""

import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from pathlib import Path

from ..analysis.analysis import Analysed
from ..analysis.batch import Report
from ..analysis.comparison import compare
from ..analysis.entries import entry
from ..analysis.summary import Table
from ..io.output_folder import publishing
from ..io.tables import write_csv
from ..model.display import Display
from ..model.events import Span
from ..model.patient import Patient
from .blocks import Sheet
from .charts import draw_chart
from .numbers import contact_table, event_table, findings_table
from .page import Page
from .report import write_report
from .saving import save_figure
from .scene import Scene, View
from .views import draw_view

SUMMARY = "summary.json"
REPORT = "report.pdf"

_FIGURES_PERCENT = 70


def write_outputs(
    folder: Path,
    patient: Patient,
    everything: Sequence[Analysed],
    report: Report = lambda done, total: None,
) -> None:
    """In place of an earlier run's files, once all are made. To cancel, raise from `report`."""
    scene = Scene(patient, Display(), Span(0, patient.recording.duration), cursor=-1)
    figures: dict[str, Callable[[Page], Sheet]] = {
        "electrodes": partial(draw_view, View.ELECTRODES, scene)
    }
    tables = [contact_table(patient, None), event_table(patient), findings_table(everything)]
    with publishing(folder, last=SUMMARY) as staged:
        write_tables(staged / "tables", [*tables, *compare(patient, everything).tables()])
        for one in everything:
            prefix = f"{one.method.name}_"
            write_tables(staged / "tables", one.summary.tables, prefix)
            figures |= {prefix + c.name: partial(draw_chart, c, one) for c in one.summary.charts}
        rest = write_figures(staged / "figures", figures, report)
        write_report(staged / REPORT, patient, everything, rest)
        summary = {one.method.name: entry(one) for one in everything}
        text = json.dumps(summary, indent=2, allow_nan=False)
        (staged / SUMMARY).write_text(f"{text}\n", encoding="utf-8")


def write_figures(
    folder: Path, figures: Mapping[str, Callable[[Page], Sheet]], report: Report
) -> Report:
    """Each as a picture and in vector form. Returns the progress report for the rest of the job."""
    folder.mkdir()
    for done, (name, draw) in enumerate(figures.items()):
        report(_FIGURES_PERCENT * done // len(figures), 100)
        figure = draw(Page())
        for kind in ("png", "svg"):
            save_figure(figure, folder / f"{name}.{kind}")
    rest = 100 - _FIGURES_PERCENT
    return lambda done, total: report(_FIGURES_PERCENT + rest * done // total, 100)


def write_tables(folder: Path, tables: Iterable[Table], prefix: str = "") -> None:
    folder.mkdir(exist_ok=True)
    for table in tables:
        write_csv(
            folder / f"{prefix}{table.name.removeprefix(prefix)}.csv", table.columns, table.rows
        )
