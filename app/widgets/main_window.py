"""The window: its menus, and the workspace of whichever recording is open."""

import threading
from collections.abc import Callable
from pathlib import Path

from PyQt6.QtCore import QByteArray, QEvent, QSettings, QSize, Qt
from PyQt6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QGuiApplication
from PyQt6.QtWidgets import QMainWindow

from ..figures.palette import DARK, LIGHT, Palette
from ..io.case import Case
from ..io.folders import data_folder
from ..model.errors import IctonetError
from ..model.recording import Recording
from .faults import Faults
from .focus import share_keys
from .menus import Menus
from .opener import Opener
from .parts import ask
from .theme import apply_theme, logo
from .watched import Watched
from .welcome import Welcome
from .workspace import Workspace

_NOTICE_MS = 10_000


class MainWindow(QMainWindow):
    def __init__(self, *, remember: bool = True) -> None:
        """Without `remember`, the window's size and panels are neither restored nor saved."""
        super().__init__(windowTitle="Ictonet", windowIcon=logo(), acceptDrops=True)
        self._remember = remember
        self.settings = QSettings(str(data_folder() / "window.ini"), QSettings.Format.IniFormat)
        system_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
        self.theme: Watched[Palette] = Watched(
            DARK if self.settings.value("dark", system_dark, bool) else LIGHT, self
        )
        apply_theme(self.theme.value)
        self.workspace: Workspace | None = None
        self.winding_down: list[threading.Thread] = []
        self._may_lose_marks = False
        self.faults = Faults(self)
        self.opener: Opener = Opener(self, self.settings)
        self.opener.opened.connect(self._take_recording)
        self.opener.scanned.connect(self._take_annotations)
        self.opener.failed.connect(self.faults.reported)
        self.opener.busy.connect(self.statusBar().showMessage)
        share_keys(self)
        self.menus = Menus(self)
        self.menus.update()
        self.setCentralWidget(Welcome(self.menus.actions, self.opener))
        self.resize(self.screen().availableSize().boundedTo(QSize(1920, 1200)))
        if remember and not self.restoreGeometry(self._stored("geometry")):
            # As large as the screen but not maximised, its frame would push the status bar off it.
            self.setWindowState(Qt.WindowState.WindowMaximized)

    @property
    def is_idle(self) -> bool:
        return not self.opener.background.is_busy() and (
            not self.workspace or self.workspace.is_idle
        )

    def toggle_theme(self) -> None:
        palette = LIGHT if self.theme.value.dark else DARK
        self.settings.setValue("dark", palette.dark)
        apply_theme(palette)
        self.theme.set(palette)
        self.menus.update()

    def show_help(self, topic: str = "") -> None:
        from .help import Help

        Help(topic or (self.workspace.showing.method.value if self.workspace else ""), self).open()

    def choose_cohort(self) -> None:
        from .cohort import choose_cohort

        choose_cohort(self)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.WindowBlocked and self.workspace:
            self.workspace.playback.pause()  # a dialog is about the cursor as it stands
        return super().event(event)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        self.opener.open(
            [Path(u.toLocalFile()) for u in event.mimeData().urls() if u.isLocalFile()]
        )

    def closeEvent(self, event: QCloseEvent) -> None:
        if self._would_lose_marks(self.close):
            event.ignore()
            return
        if self._remember:
            self.settings.setValue("geometry", self.saveGeometry())
        self.opener.stop()
        self.winding_down += self.opener.background.close()
        self._close_workspace()
        self.settings.sync()

    def _would_lose_marks(self, go_on: Callable[[], object]) -> bool:
        """If so, the user is asked, and `go_on` is called if they accept the loss."""
        if self.workspace is None or self._may_lose_marks:
            return False
        marking = self.workspace.session.marking
        marking.synchronise()

        def give_up() -> None:
            self._may_lose_marks = True
            go_on()

        if marking.unsaved:
            text = f"{marking.unsaved}\n\nTo keep them, make room or export them as BIDS tables."
            ask(self, "Unsaved marks", text, "Lose the marks", give_up)
        return bool(marking.unsaved)

    def _close_workspace(self) -> None:
        if workspace := self.workspace:
            if self._remember:
                self.settings.setValue("panels", workspace.docks.state())
                self.settings.setValue("arranged", workspace.docks.arranged)
            alive = [thread for thread in self.winding_down if thread.is_alive()]
            self.winding_down = alive + workspace.shut_down()
            self.statusBar().removeWidget(workspace.status)
            workspace.status.deleteLater()
            self.workspace, self._may_lose_marks = None, False

    def _take_recording(self, recording: Recording, case: Case) -> None:
        if self._would_lose_marks(lambda: self._take_recording(recording, case)):
            return
        self._close_workspace()
        case.refresh()  # the same case may have been edited while it was being opened
        workspace = self.workspace = Workspace(recording, case, self.theme, self.menus.actions)
        workspace.resize(self.centralWidget().size())
        self.setCentralWidget(workspace)
        self.statusBar().addPermanentWidget(workspace.status)
        panels = self._stored("panels") if self._remember else QByteArray()
        workspace.docks.restore(panels, arranged=self.settings.value("arranged", False, bool))
        workspace.traces.setFocus()
        session = workspace.session
        session.problem.connect(self.faults.reported)
        session.notice.connect(self._notify)
        session.marking.told.connect(self.menus.update)
        workspace.showing.playing.changed.connect(self.menus.update)
        self.setWindowTitle(
            f"{recording.location.name} – Ictonet" if recording.location else "Ictonet"
        )
        self.menus.update()
        self.opener.stop_scan()
        workspace.first_page_shown.connect(self.menus.draw_icons)
        workspace.first_page_shown.connect(lambda: self.opener.scan(recording))

    def _take_annotations(self, recording: Recording) -> None:
        if self.workspace is None:
            return
        session = self.workspace.session
        if recording.fingerprint != session.recording.fingerprint:
            text = "the recording changed while its annotations were being read: open it again"
            self.faults.reported.emit(IctonetError(text))
            return
        untouched = session.navigation.page.start == 0 and not session.patient.seizures
        session.marking.take_annotations(recording)
        if untouched:
            self.workspace.go_to_first_seizure()

    def _notify(self, text: str) -> None:
        self.statusBar().showMessage(text[:1].upper() + text[1:], _NOTICE_MS)

    def _stored(self, key: str) -> QByteArray:
        value = self.settings.value(key)
        return value if isinstance(value, QByteArray) else QByteArray()
