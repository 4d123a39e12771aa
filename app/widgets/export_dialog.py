"""Exporting a view or a chart: as a picture for a journal or a slide, or as its numbers."""

import tempfile
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from PyQt6 import sip
from PyQt6.QtCore import QTimer
from PyQt6.QtGui import QGuiApplication, QImage, QResizeEvent
from PyQt6.QtWidgets import QCheckBox, QDialogButtonBox, QFormLayout, QPushButton, QSpinBox, QWidget

from ..analysis.charts import Chart
from ..analysis.summary import Table
from ..figures.page import MM_PER_INCH, Page
from ..figures.scene import Scene, View
from ..io.tables import write_csv, write_tsv
from ..model.errors import IctonetError
from .export_preview import Preview
from .export_work import ANNOTATIONS, choose_file, request_name, show_failure
from .figure_area import to_image
from .parts import Dialog, chooser, column, label, offer, row
from .session import Session

if TYPE_CHECKING:
    from ..figures.blocks import Sheet

_FORMATS = {"PNG picture": "png", "SVG drawing": "svg", "PDF drawing": "pdf", "CSV numbers": "csv"}
_WIDTHS_MM = {"One column": 85, "One and a half columns": 120, "Two columns": 180, "Slide": 250}
_SETTLE_MS = 120


class ExportDialog(Dialog):
    def __init__(
        self, session: Session, scene: Scene, view_or_chart: View | Chart, parent: QWidget
    ) -> None:
        super().__init__("Export", parent, "Save…")
        self._session, self._scene = session, scene
        self._request = request_name()
        self._tables: list[Table] = []
        self._subjects: list[View | Chart] = [*View]
        self._subjects += scene.analysed.summary.charts if scene.analysed else []
        # By name, since the summary may be newer than the chart that was asked for.
        names = [subject.name for subject in self._subjects]
        if view_or_chart.name not in names:
            self._subjects.append(view_or_chart)
        self._build([*names, view_or_chart.name].index(view_or_chart.name))

        self._timer = QTimer(self)
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self._request_preview)
        for box in (self.subject, self.format, self.page_width):
            box.currentIndexChanged.connect(self._choice_changed)
        self.annotations.toggled.connect(self._choice_changed)
        self.table.activated.connect(self._show_table)
        self.copy.clicked.connect(self._copy)
        self.finished.connect(self._stop_previews)
        self._choice_changed()

    def accept(self) -> None:
        subject, kind = self._subject, self.format.currentData()
        name = subject.name.lower() if kind != "csv" else self._table.name
        choose_file(self, f"{name}.{kind}", self._save)

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        if not self._as_numbers:
            self._timer.start(_SETTLE_MS)

    def _build(self, chosen: int) -> None:
        self.subject, self.format = chooser("What", 24), chooser("Format")
        self.table, self.page_width = chooser("Table"), chooser("Width")
        titles = (s.value if isinstance(s, View) else s.title for s in self._subjects)
        offer(self.subject, ((title, index) for index, title in enumerate(titles)), chosen)
        offer(self.format, _FORMATS.items(), "png")
        offer(self.page_width, ((f"{name}, {mm} mm", mm) for name, mm in _WIDTHS_MM.items()), 180)
        self.dpi = QSpinBox()
        self.dpi.setAccessibleName("Resolution")
        self.dpi.setToolTip("In SVG and PDF this applies only to heat maps")
        self.dpi.setRange(72, 1200)
        self.dpi.setSingleStep(50)
        self.dpi.setSuffix(" DPI")
        self.dpi.setValue(300)
        self.annotations = QCheckBox(ANNOTATIONS)
        self.subject.setMaximumWidth(340)
        self.status, self.preview = label(role="muted", wrap=True), Preview()
        self.copy = QPushButton("Copy")
        self.copy.setToolTip("Copy to the clipboard")
        self.buttons.addButton(self.copy, QDialogButtonBox.ButtonRole.ActionRole)

        self._form = QFormLayout()
        for field in (self.subject, self.format, self.table, self.page_width, self.dpi):
            self._form.addRow(field.accessibleName(), field)
        choices = column(self._form, self.annotations, None, self.status, self.buttons)
        self.setLayout(row(self.preview, choices, margin=12, grow=self.preview))
        self.resize(1120, 660)

    @property
    def _subject(self) -> View | Chart:
        return self._subjects[self.subject.currentIndex()]

    @property
    def _as_numbers(self) -> bool:
        return self.format.currentData() == "csv"

    @property
    def _table(self) -> Table:
        return self._tables[self.table.currentIndex()]

    @property
    def _page(self) -> Page:
        return Page(self.page_width.currentData() / MM_PER_INCH, dpi=self.dpi.value())

    @property
    def _chosen_scene(self) -> Scene:
        return replace(self._scene, annotations=self.annotations.isChecked())

    def _choice_changed(self) -> None:
        self._session.background.drop(self._request)
        self._form.setRowVisible(self.table, self._as_numbers)
        for field in (self.page_width, self.dpi):
            self._form.setRowVisible(field, not self._as_numbers)
        self._set_choosable(True)
        offer(self.table, (), None)
        self._set_ready(False, "Drawing the preview…")
        self._timer.start(0)

    def _stop_previews(self) -> None:
        self._timer.stop()
        self._session.background.drop(self._request)

    def _set_ready(self, ready: bool, status: str) -> None:
        self.ok.setEnabled(ready)
        self.copy.setEnabled(ready)
        self.status.setText(status)

    def _set_choosable(self, choosable: bool) -> None:
        for field in (self.subject, self.format, self.table, self.page_width, self.dpi):
            field.setEnabled(choosable)
        self.annotations.setEnabled(choosable and isinstance(self._subject, View))

    def _request_preview(self) -> None:
        subject, scene = self._subject, self._chosen_scene
        page = replace(self._page, dpi=self.preview.dpi_for(self._page.width))
        request, name = self._session.background.request, self._request
        if self._as_numbers:
            request(name, lambda: _numbers(subject, scene), self._show_tables, self._show_none)
        else:
            request(name, lambda: _image(subject, scene, page), self._show_picture, self._show_none)

    def _show_picture(self, image: QImage) -> None:
        width = self.page_width.currentData()
        self._set_ready(True, f"{width} × {width * image.height() / image.width():.0f} mm")
        self.preview.show_picture(image)

    def _show_tables(self, tables: list[Table]) -> None:
        self._tables = tables
        if not tables:
            self._show_none(IctonetError("there are no numbers behind this"))
            return
        offer(self.table, ((table.title, index) for index, table in enumerate(tables)), 0)
        self._show_table()

    def _show_table(self) -> None:
        self._set_ready(True, f"{len(self._table.rows):,} rows, {len(self._table.columns)} columns")
        self.preview.show_table(self._table)

    def _show_none(self, error: Exception) -> None:
        self._set_ready(False, "")
        text = str(error) if isinstance(error, IctonetError) else "this could not be drawn"
        self.preview.show_message(f"{text[:1].upper()}{text[1:]}.")
        if not isinstance(error, IctonetError):
            self._session.problem.emit(error)

    def _save(self, path: Path) -> None:
        subject, scene, page = self._subject, self._chosen_scene, self._page
        table = self._table if self._as_numbers else None

        def work() -> None:
            from ..figures.saving import save_figure

            if table:
                write_csv(path, table.columns, table.rows)
            else:
                save_figure(_draw(subject, scene, page), path)

        self._run("Saving…", work, lambda _: None, f"Saved {path}", close=True)

    def _copy(self) -> None:
        subject, scene, page = self._subject, self._chosen_scene, self._page
        clipboard = QGuiApplication.clipboard()
        assert clipboard
        if self._as_numbers:
            table = self._table
            self._run("Copying…", lambda: _as_text(table), clipboard.setText, "Copied")
        else:
            self._run(
                "Copying…", lambda: _image(subject, scene, page), clipboard.setImage, "Copied"
            )

    def _run(
        self,
        doing: str,
        work: Callable[[], Any],
        use: Callable[[Any], None],
        outcome: str,
        *,
        close: bool = False,
    ) -> None:
        """The outcome is told even if the dialog has been closed meanwhile."""
        session, owner = self._session, self.parentWidget()

        def done(result: Any) -> None:
            use(result)
            session.notice.emit(outcome)
            if not sip.isdeleted(self):
                self._set_ready(True, outcome)
                self._set_choosable(True)
                if close:
                    self.done(self.DialogCode.Accepted)

        def failed(error: Exception) -> None:
            if not sip.isdeleted(self):
                self._set_ready(True, "")
                self._set_choosable(True)
            show_failure(session, owner if sip.isdeleted(self) else self, error)

        self._stop_previews()
        self._set_ready(False, doing)
        self._set_choosable(False)
        session.background.request(request_name(), work, done, failed)


def _draw(subject: View | Chart, scene: Scene, page: Page) -> "Sheet":
    # Imported here, off the GUI thread, since matplotlib is slow to load.
    from ..figures.charts import draw_chart
    from ..figures.views import draw_view

    if isinstance(subject, View):
        return draw_view(subject, scene, page)
    assert scene.analysed
    return draw_chart(subject, scene.analysed, page)


def _image(subject: View | Chart, scene: Scene, page: Page) -> QImage:
    return to_image(_draw(subject, scene, page))


def _numbers(subject: View | Chart, scene: Scene) -> list[Table]:
    from ..figures.numbers import chart_tables, view_tables

    if isinstance(subject, View):
        return view_tables(subject, scene)
    return chart_tables(subject, scene.analysed)


def _as_text(table: Table) -> str:
    """Tab-separated, as spreadsheets paste it, with text guarded as it is in a file."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "table.tsv"
        write_tsv(path, table.columns, table.rows)
        return path.read_text(encoding="utf-8")
