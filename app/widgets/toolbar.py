"""The toolbar of an open recording."""

from collections.abc import Mapping

from PyQt6.QtCore import QSize, Qt
from PyQt6.QtGui import QAction
from PyQt6.QtWidgets import QSizePolicy, QToolBar, QWidget

from .parts import chooser, label, offer
from .playback import SPEEDS, Playback
from .showing import Showing
from .trace_controls import TraceControls


class Toolbar(QToolBar):
    def __init__(
        self, showing: Showing, playback: Playback, actions: Mapping[str, QAction]
    ) -> None:
        super().__init__("Toolbar", objectName="Toolbar", movable=False, iconSize=QSize(20, 20))
        self._showing, self._playback = showing, playback
        self.method = chooser("Analysis", 17)
        self.method.setPlaceholderText("Analysis")
        self.method.activated.connect(lambda: showing.method.set(self.method.currentData()))
        self.speed = chooser("Playback speed", 2)
        self.speed.activated.connect(lambda: playback.speed.set(self.speed.currentData()))
        self.seizure = label()
        self.seizure.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.seizure.setMinimumWidth(self.fontMetrics().horizontalAdvance("Seizure 00"))
        gap = QWidget()
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        groups: list[list[str | QWidget]] = [
            ["open", "export"],
            [TraceControls(showing.session), gap],
            [self.method, "settings", "run"],
            ["previous seizure", self.seizure, "next seizure"],
            ["step back", "play", "step on", self.speed],
        ]
        for group in groups:
            for item in group:
                if isinstance(item, str):
                    self.addAction(actions[item])
                else:
                    self.addWidget(item)
            if group is not groups[-1]:
                self.addSeparator()
        self.widgetForAction(actions["run"]).setToolButtonStyle(
            Qt.ToolButtonStyle.ToolButtonTextOnly
        )
        session = showing.session
        for signal in (showing.analyses.changed, showing.method.changed, playback.speed.changed):
            signal.connect(self._offer)
        for signal in (session.navigation.cursor_moved, session.marking.changed):
            signal.connect(self._name_seizure)
        self._offer()
        self._name_seizure()

    def _offer(self) -> None:
        runs = self._showing.analyses.runs
        offer(
            self.method,
            [(r.method.title, name) for name, r in runs.items()],
            self._showing.method.value,
        )
        offer(self.speed, [(f"{speed:g}×", speed) for speed in SPEEDS], self._playback.speed.value)

    def _name_seizure(self) -> None:
        session = self._showing.session
        cursor = session.navigation.cursor
        here = (
            n for n, s in enumerate(session.patient.seizures, 1) if s.onset <= cursor <= s.span.stop
        )
        self.seizure.setText(f"Seizure {next(here, '')}".strip())
