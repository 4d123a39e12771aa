"""The table of commands as Qt actions and menus."""

from functools import partial
from typing import TYPE_CHECKING

from PyQt6.QtCore import QObject, Qt
from PyQt6.QtGui import QAction, QIcon, QKeySequence, QPixmap
from PyQt6.QtWidgets import QMenu

from ..analysis.timelines import Ink
from .commands import COMMANDS, MENUS, Command

if TYPE_CHECKING:
    from .main_window import MainWindow


class Menus(QObject):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window = window
        self.actions = {name: self._action(command) for name, command in COMMANDS.items()}
        self._icons: dict[str, tuple[str, str]] = {}
        menus = {title: window.menuBar().addMenu(title) for title in MENUS}
        for title, menu in menus.items():
            for group in MENUS[title]:
                menu.addSeparator()
                menu.addActions([self.actions[command.name] for command in group])
            menu.aboutToShow.connect(self.update)
            menu.aboutToShow.connect(self.draw_icons)
        self.recent = QMenu("Open recent", window)
        self.recent.aboutToShow.connect(self._list_recent)
        menus["&File"].insertMenu(self.actions["demo"], self.recent)
        self._analysis_menu, self._methods = menus["&Analysis"], list[QAction]()
        self._analysis_menu.addSeparator()
        self._analysis_menu.aboutToShow.connect(self._list_methods)

    def update(self) -> None:
        workspace = self._window.workspace
        for name, command in COMMANDS.items():
            target = self._target(command)
            self.actions[name].setEnabled(target is not None)
            if command.checked:
                self.actions[name].setChecked(target is not None and command.checked(target))
        if workspace:
            history = workspace.session.marking.history
            for name, edits in (("undo", history.done), ("redo", history.undone)):
                what = f": {edits[-1].description}" if edits else ""
                self.actions[name].setText(COMMANDS[name].text + what.replace("&", "&&"))
                self.actions[name].setEnabled(bool(edits))
        if self._icons:
            self.draw_icons()

    def _action(self, command: Command) -> QAction:
        action = QAction(command.text, self._window, checkable=command.checked is not None)
        action.setShortcuts([QKeySequence(key) for key in command.keys.split()])
        key = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        action.setToolTip(command.text.rstrip("…") + (f" ({key})" if key else ""))
        if command.icon:
            blank = QPixmap(1, 1)
            blank.fill(Qt.GlobalColor.transparent)
            action.setIcon(QIcon(blank))
        action.triggered.connect(partial(self._run, command))
        return action

    def _target(self, command: Command) -> object:
        return self._window.workspace if command.needs_recording else self._window

    def _run(self, command: Command, *_: object) -> None:
        if (target := self._target(command)) is not None:
            command.run(target)

    def draw_icons(self) -> None:
        """Until this is first called they are blank, since their font is slow to load."""
        import qtawesome

        workspace = self._window.workspace
        playing = workspace is not None and workspace.showing.playing.value
        colour = self._window.theme.value[Ink.TEXT]
        for name, command in COMMANDS.items():
            look = ("pause" if name == "play" and playing else command.icon, colour)
            if command.icon and self._icons.get(name) != look:
                self._icons[name] = look
                self.actions[name].setIcon(qtawesome.icon(f"mdi6.{look[0]}", color=colour))

    def _list_recent(self) -> None:
        self.recent.clear()
        opener = self._window.opener
        for text, paths in opener.recent():
            self.recent.addAction(text.replace("&", "&&"), partial(opener.open, paths))
        self.recent.addSeparator()
        self.recent.addAction("Clear this list", opener.clear_recent)

    def _list_methods(self) -> None:
        for action in self._methods:
            self._analysis_menu.removeAction(action)
            action.deleteLater()
        self._methods = []
        if workspace := self._window.workspace:
            method = workspace.showing.method
            for name, run in workspace.analyses.runs.items():
                action = self._analysis_menu.addAction(run.method.title, partial(method.set, name))
                action.setCheckable(True)
                action.setChecked(name == method.value)
                self._methods.append(action)
