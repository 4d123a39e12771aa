"""Everything in the window that belongs to one open recording."""

import threading
from collections.abc import Callable, Mapping
from importlib import import_module
from typing import Any

from PyQt6.QtCore import Qt, QTimer, pyqtSignal
from PyQt6.QtGui import QAction
from PyQt6.QtWidgets import QMainWindow, QSizePolicy, QTabWidget, QToolBar, QWidget

from ..analysis.charts import Chart
from ..figures.palette import Palette
from ..figures.scene import View
from ..io.case import Case
from ..model.recording import Recording
from ..model.selection import Selection
from .analyses import Analyses
from .annotations import AnnotationList
from .chart_view import ChartView
from .collector import collect_everything
from .comparing import Comparing
from .docks import Docks
from .electrodes import ElectrodeView
from .export_work import with_scene
from .findings import FindingsView
from .focus import keep_keys_for_the_window
from .focus_ring import FocusRing
from .graph import GraphView
from .matrix import MatrixView
from .overview import OverviewBar
from .panel import Deferred
from .parts import column
from .playback import Playback
from .recording_panel import RecordingPanel, check_contacts
from .score_table import ScoreTable
from .seizures import SeizureList
from .session import Session
from .showing import Showing
from .status import Banner, WorkStatus
from .toolbar import Toolbar
from .traces.view import TraceView
from .watched import Watched


class Workspace(QMainWindow):
    first_page_shown = pyqtSignal()

    def __init__(
        self,
        recording: Recording,
        case: Case,
        palette: Watched[Palette],
        actions: Mapping[str, QAction],
    ) -> None:
        super().__init__()
        session = self.session = Session(recording, case, palette, self)
        self.analyses = Analyses(session)
        showing = self.showing = Showing(session, self.analyses)
        self.playback = Playback(showing)
        comparing = Comparing(showing)
        self.status = WorkStatus(session, self.analyses)
        self.traces = TraceView(session)
        self.traces.fit_sensitivity()
        # Nothing but the traces is built until their first page is on the screen.
        builders: dict[str, Callable[[], QWidget]] = {
            "Electrodes": lambda: ElectrodeView(showing),
            "Seizures": lambda: SeizureList(session, self.analyses),
            "Annotations": lambda: AnnotationList(session),
            "Matrix": lambda: MatrixView(showing),
            "Graph": lambda: GraphView(showing),
            "Findings": lambda: FindingsView(comparing),
            "Timelines": lambda: _late("timelines.view").TimelineView(showing),
            "Score table": lambda: ScoreTable(comparing),
            "Spectrogram": lambda: _late("spectrogram").SpectrogramView(session),
            "Figures": lambda: ChartView(showing, self.export),
            "Recording": lambda: RecordingPanel(session),
        }
        self._panels = {name: Deferred(build) for name, build in builders.items()}
        self.tabs = QTabWidget()
        self.tabs.addTab(self.traces, "Traces")
        for name in ("Score table", "Figures", "Recording"):
            self.tabs.addTab(self._panels[name], name)
        self.banner = Banner(session, self._show_details)
        centre = QWidget()
        centre.setLayout(column(self.banner, self.tabs, grow=self.tabs))
        self.setCentralWidget(centre)
        self.banner.refresh()

        self.toolbar = Toolbar(showing, self.playback, actions)
        self.addToolBar(self.toolbar)
        self.overview = OverviewBar(session)
        foot = QToolBar("Overview", objectName="Overview", movable=False)
        self.overview.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        foot.addWidget(self.overview)
        self.addToolBar(Qt.ToolBarArea.BottomToolBarArea, foot)
        self.docks = Docks(self, self._panels)
        self._ring = FocusRing(self, self.traces)

        self._waiting = QTimer(self, interval=15)
        self._waiting.timeout.connect(self._follow_first_page)
        self._waiting.start()
        self.go_to_first_seizure()
        if soz := [c for c in session.patient.implantation.contacts if c in case.marks.soz]:
            session.selection.set(Selection((soz[0],)))  # which scrolls the traces to it

    def view(self, name: str) -> Any:
        """A panel by its title, brought to the front."""
        if name in self.docks.by_name:
            self.docks.show(name)
        else:
            self.tabs.setCurrentWidget(self._panels.get(name, self.traces))
        return self._panels[name].view if name in self._panels else self.traces

    @property
    def is_idle(self) -> bool:
        return not (self.analyses.is_busy or self.session.background.is_busy())

    def createPopupMenu(self) -> None:
        """None, or a right click could hide the toolbar for good."""

    def export(self, what: View | Chart = View.LAYOUT) -> None:
        dialog = _late("export_dialog").ExportDialog
        with_scene(self.showing, lambda scene: dialog(self.session, scene, what, self).open())

    def go_to_first_seizure(self) -> None:
        if seizures := self.session.patient.seizures:
            self.session.navigation.go_to(seizures[0].onset)

    def go_to_seizure(self, direction: int) -> None:
        navigation = self.session.navigation
        onsets = [seizure.onset for seizure in self.session.patient.seizures][::direction]
        beyond = (onset for onset in onsets if (onset - navigation.cursor) * direction > 1e-3)
        if (onset := next(beyond, None)) is None:
            self.session.notice.emit(
                f"There is no {'later' if direction > 0 else 'earlier'} seizure."
            )
        else:
            navigation.go_to(onset)

    def shut_down(self) -> list[threading.Thread]:
        """Stop all work at once. Returns the threads that are still winding down."""
        self._waiting.stop()
        self._ring.close()
        self.playback.pause()
        self.session.marking.close()
        return [*self.analyses.close(), *self.session.background.close()]

    def _follow_first_page(self) -> None:
        if not self.traces.is_settled and self.traces.isVisible():
            return
        if not any(panel.allowed for panel in self._panels.values()):
            self.traces.repaint()
            self.first_page_shown.emit()
        # One panel at a time, so that the window answers in between.
        if waiting := next((p for p in self._panels.values() if not p.allowed), None):
            waiting.allow()
            return
        self._waiting.stop()
        keep_keys_for_the_window(self)
        collect_everything()
        self.analyses.start()
        check_contacts(self.session)

    def _show_details(self, topic: str) -> None:
        panel = self.view("Recording")
        panel.setCurrentWidget(panel.suggested if topic == "suspects" else panel.facts)


def _late(module: str) -> Any:
    """These import pyqtgraph or matplotlib, which the first page must not wait for."""
    return import_module(f".{module}", __package__)
