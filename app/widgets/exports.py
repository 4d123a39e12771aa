"""The long exports: the report, everything at once, and the movie."""

import math
from dataclasses import replace
from pathlib import Path

from PyQt6.QtWidgets import QCheckBox, QDoubleSpinBox, QFileDialog, QFormLayout, QWidget

from ..figures.page import LONGEST_MOVIE_S
from ..figures.scene import Scene
from ..model.clock import format_duration
from ..model.events import Span
from .export_work import ANNOTATIONS, LongExport, Report, choose_file
from .parts import Dialog, chooser, column, label, offer
from .playback import SPEEDS
from .session import Session

_AROUND_SEIZURE_S = 10


def export_report(session: Session, scene: Scene, parent: QWidget) -> None:
    def start(path: Path) -> None:
        def work(report: Report) -> None:
            from ..figures.report import write_report

            write_report(path, scene.patient, scene.everything, report)

        LongExport(session, parent, path, "Writing the report", work)

    choose_file(parent, "report.pdf", start)


def export_everything(session: Session, scene: Scene, parent: QWidget) -> None:
    """The folder that `ictonet analyze` writes."""
    if chosen := QFileDialog.getExistingDirectory(parent, "Export everything to"):

        def work(report: Report) -> None:
            from ..figures.outputs import write_outputs

            write_outputs(Path(chosen), scene.patient, scene.everything, report)

        LongExport(session, parent, Path(chosen), "Writing tables, figures and the report", work)


def export_movie(session: Session, scene: Scene, parent: QWidget) -> "MovieDialog":
    dialog = MovieDialog(session, scene, parent)
    dialog.open()
    return dialog


class MovieDialog(Dialog):
    def __init__(self, session: Session, scene: Scene, parent: QWidget) -> None:
        super().__init__("Export a movie", parent, "Save…")
        self._session, self._scene, self._owner = session, scene, parent
        self.preset = chooser("Span", 22)
        self.start, self.stop = self._time("From"), self._time("To")
        self.speed, self.format = chooser("Speed"), chooser("Format")
        self.annotations = QCheckBox(ANNOTATIONS)
        self.length = label(role="muted", wrap=True)
        spans = [("This page", scene.page)]
        for number, seizure in enumerate(scene.patient.seizures, start=1):
            onset, end = seizure.span
            spans.append(
                (f"Seizure {number}", Span(onset - _AROUND_SEIZURE_S, end + _AROUND_SEIZURE_S))
            )
        self._spans = [span for _, span in spans]
        self.preset.addItems([title for title, _ in spans])
        offer(self.speed, ((f"{speed:g}× real time", speed) for speed in SPEEDS), 1)
        offer(self.format, (("MP4 video", "mp4"), ("Animated GIF", "gif")), "mp4")

        form = QFormLayout()
        for field in (self.preset, self.start, self.stop, self.speed, self.format):
            form.addRow(field.accessibleName(), field)
        about = label("The traces, the matrix and the graph, as they are set in the window.")
        self.setLayout(column(about, form, self.annotations, self.length, self.buttons, margin=12))
        self.preset.currentIndexChanged.connect(self._take_preset)
        for signal in (
            self.start.valueChanged,
            self.stop.valueChanged,
            self.speed.currentIndexChanged,
        ):
            signal.connect(self._show_length)
        self._take_preset()

    def accept(self) -> None:
        choose_file(self, f"movie.{self.format.currentData()}", self._save)

    @property
    def _span(self) -> Span:
        return Span(self.start.value(), self.stop.value())

    def _time(self, name: str) -> QDoubleSpinBox:
        box = QDoubleSpinBox()
        box.setAccessibleName(name)
        box.setSuffix(" s from the start")
        box.setRange(0, math.floor(self._scene.patient.recording.duration * 100) / 100)
        return box

    def _take_preset(self) -> None:
        start, stop = self._spans[self.preset.currentIndex()]
        self.start.setValue(start)
        self.stop.setValue(stop)
        self._show_length()

    def _show_length(self) -> None:
        seconds = self._span.duration / self.speed.currentData()
        text = f"The movie will last {format_duration(seconds)}."
        if seconds <= 0:
            text = "The movie must start before it ends."
        elif seconds > LONGEST_MOVIE_S:
            text += f" The limit is {format_duration(LONGEST_MOVIE_S)}: choose more speed."
        self.length.setText(text)
        self.ok.setEnabled(0 < seconds <= LONGEST_MOVIE_S)

    def _save(self, path: Path) -> None:
        scene = replace(self._scene, annotations=self.annotations.isChecked())
        span, speed = self._span, self.speed.currentData()

        def work(report: Report) -> None:
            from ..figures.movie import write_movie

            write_movie(path, scene, span, speed, report)

        super().accept()
        LongExport(self._session, self._owner, path, "Making the movie", work)


EXPORTS = {"report": export_report, "everything": export_everything, "movie": export_movie}
