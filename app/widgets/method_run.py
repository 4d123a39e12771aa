"""One method in one window: its settings, its work and its latest summary."""

import time
from collections.abc import Mapping
from functools import partial
from typing import Any

from PyQt6.QtCore import QObject, pyqtSignal

from ..analysis.analysis import Analysed, Analysis, prepare
from ..analysis.method import Method
from ..analysis.result import DamagedChunk
from ..analysis.runner import Progress, Runner
from ..analysis.store import Store
from ..io.case_settings import read_case_settings, write_case_settings
from ..model.errors import IctonetError
from ..model.patient import Patient
from .session import Session

_SHORTEST_PAUSE_S = 0.4


class MethodRun(QObject):
    changed = pyqtSignal()
    """`analysed`, `error` or `settings` is new."""

    def __init__(self, method: Method, session: Session, store: Store, runner: Runner) -> None:
        super().__init__(session)
        self.method = method
        self.settings = method.settings()
        self.analysis: Analysis | None = None
        self.analysed: Analysed | None = None
        self.error = ""
        self.followed = False
        """Its summary is kept in step with the marks."""
        self.computing = False
        """Whatever is missing gets computed."""
        self._session, self._store, self._runner = session, store, runner
        self._patient = session.patient
        self._summarised = -1
        self._next_summary = 0.0
        self._name = f"analysis-{method.name}"
        self._restore_settings()
        session.marking.changed.connect(self._marks_changed)

    @property
    def progress(self) -> Progress | None:
        return self._runner.progress(self.method.name)

    @property
    def is_running(self) -> bool:
        progress = self.progress
        return progress is not None and progress.running

    @property
    def is_current(self) -> bool:
        """Whether the summary has caught up with the marks and the settings."""
        return self.analysed is not None and self.agrees_with(self.analysed)

    @property
    def is_catching_up(self) -> bool:
        """Whether a summary for the latest marks and settings is on its way."""
        return self.is_preparing and not self.is_current

    @property
    def is_busy(self) -> bool:
        progress = self.progress
        behind = progress is not None and progress.done != self._summarised
        return self.is_running or behind or self.is_preparing

    @property
    def is_preparing(self) -> bool:
        """Whether its plan or its summary is being worked out."""
        return self._session.background.is_busy(self._name)

    def agrees_with(self, analysed: Analysed) -> bool:
        """Whether a summary was made with the marks and the settings as they are now."""
        evidence = analysed.evidence
        return (evidence.patient, evidence.settings) == (self._session.patient, self.settings)

    def follow(self) -> None:
        """Show what is stored, without computing."""
        if not self.followed:
            self.refresh()

    def run(self) -> None:
        self.computing = True
        self.refresh()

    def cancel(self) -> None:
        if self.computing:
            self.computing = False
            self._runner.cancel(self.method.name)
            self.refresh()

    def forget(self) -> None:
        """Let go of the stored results, so that they can be deleted."""
        self.computing = self.followed = False
        self._session.background.drop(self._name)
        self._discard()

    def set_settings(self, changes: Mapping[str, Any]) -> None:
        settings = self.method.settings({**self.settings, **changes})
        changed = [p for p in self.method.parameters if settings[p.name] != self.settings[p.name]]
        self.settings = settings
        if not changed:
            return
        if not all(parameter.live for parameter in changed):
            self._discard()
        self.refresh()
        self.changed.emit()
        self._save_settings()

    def _save_settings(self) -> None:
        defaults = self.method.settings()
        own = {name: value for name, value in self.settings.items() if value != defaults[name]}
        folder, name = self._session.marking.case.folder, self.method.name
        self._session.background.request(
            f"settings-{name}", lambda: write_case_settings(folder, name, own), lambda _: None
        )

    def refresh(self) -> None:
        """Work out afresh what is needed, after anything that may have changed it."""
        self.followed = True
        self.error = ""
        inputs = (self.method, self._session.patient, self.settings, self._store)
        cursor = self._session.navigation.cursor
        self._session.background.request(
            self._name, lambda: prepare(*inputs, cursor), self._prepared, self._failed
        )

    def poll(self) -> None:
        """Summarise newly stored chunks, though not so often as to starve the estimators."""
        progress = self.progress
        if progress is None or self.is_preparing:
            return
        if progress.error:
            self.computing = False
            self._runner.cancel(self.method.name)
            self._summarise()
            self._stopped(progress.error)
        elif progress.done != self._summarised and (
            time.monotonic() > self._next_summary or not progress.running
        ):
            self._summarise()

    def _restore_settings(self) -> None:
        stored = read_case_settings(self._session.marking.case.folder).get(self.method.name)
        try:
            self.settings = self.method.settings(stored)
        except IctonetError as error:
            self._session.notice.emit(f"The saved parameters were not used: {error}")

    def _marks_changed(self) -> None:
        before, self._patient = self._patient, self._session.patient
        if self._signals(before) != self._signals(self._patient):
            self._discard()
        if self.followed:
            self.refresh()

    def _signals(self, patient: Patient) -> tuple[object, ...]:
        """What the estimators' numbers depend on, among the marks."""
        marks = patient.marks
        shapes = patient.implantation.electrodes if self.settings["reference"] == "bipolar" else ()
        mains = marks.mains_hz if self.settings["notch"] else None
        return (
            patient.good_contacts,
            [marks.units.get(c) for c in patient.good_contacts],
            shapes,
            mains,
        )

    def _discard(self) -> None:
        """The results no longer describe this patient, so they go from the screen at once."""
        if self.computing and self.method.around is None:
            # Starting over costs hours, which is for the user to decide.
            self.computing = False
            self._session.notice.emit(f"{self.method.title}: the input changed. Run it again.")
        self._runner.cancel(self.method.name)
        self.analysis = self.analysed = None
        self.changed.emit()

    def _prepared(self, analysis: Analysis) -> None:
        self.analysis = analysis
        if self.computing:
            self._runner.start(self.method.name, analysis.all_tasks())
        self._summarise()

    def _summarise(self) -> None:
        if self.analysis is None:
            return
        progress, started = self.progress, time.monotonic()
        self._summarised = progress.done if progress else -1

        def show(analysed: Analysed) -> None:
            now = time.monotonic()
            self._next_summary = now + max(_SHORTEST_PAUSE_S, 5 * (now - started))
            self.analysed = analysed
            self.changed.emit()

        work = partial(self.analysis.summarise, growing=self.is_running)
        self._session.background.request(self._name, work, show, self._failed)

    def _stopped(self, error: Exception) -> None:
        """An estimator failed. What it had stored stays on the screen."""
        if isinstance(error, DamagedChunk):
            self._failed(error)
            return
        self._explain(error)
        self._session.problem.emit(error)

    def _failed(self, error: Exception) -> None:
        """There is no plan or no summary, so nothing stays on the screen."""
        self.analysed = None
        if isinstance(error, DamagedChunk):
            text = f"{self.method.title}: a damaged part of the result was dropped."
            self._session.notice.emit(text)
            self.refresh()
            self.changed.emit()
            return
        self._runner.cancel(self.method.name)
        self._explain(error)
        if not isinstance(error, IctonetError):
            self._session.problem.emit(error)

    def _explain(self, error: Exception) -> None:
        cause = error if isinstance(error, IctonetError) else "an internal error"
        self.error = f"{self.method.title} stopped: {cause}."
        self.changed.emit()
