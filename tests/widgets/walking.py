"""A seeded random walk over the window: clicks, drags, wheels, keys, opens and cancels."""

import random
import time
from unittest import mock

import numpy as np
from PyQt6 import sip
from PyQt6.QtCore import QPoint, Qt
from PyQt6.QtGui import QHelpEvent, QKeySequence
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QApplication, QFileDialog, QWidget

from ictonet.widgets.commands import COMMANDS
from tests.io.edf_files import noise, write_edf
from tests.widgets.driving import dialogs, pump
from tests.widgets.gestures import turn_wheel

_PLAIN_KEYS = ("Tab", "Return", "Escape", "Down", "Up", "Space", "Delete", "7", "a")
_NO_FILE = {
    "getOpenFileName": lambda *_, **__: ("", ""),
    "getOpenFileNames": lambda *_, **__: ([], ""),
    "getSaveFileName": lambda *_, **__: ("", ""),
    "getExistingDirectory": lambda *_, **__: "",
}


class Walk:
    def __init__(self, window, paths, seed):
        self.window, self.paths, self.random = window, paths, random.Random(seed)
        # Restyling every widget is slow, so the theme has a rarer step of its own.
        self.commands = [name for name in COMMANDS if name not in ("quit", "dark", "demo")]
        self.steps = {
            self.click: 34,
            self.command: 28,
            self.key: 10,
            self.drag: 7,
            self.wheel: 5,
            self.hover: 4,
            self.rest: 9,
            self.resize: 1,
            self.open: 0.8,
            self.window.toggle_theme: 0.2,
        }

    def take(self, count):
        with mock.patch.multiple(QFileDialog, **_NO_FILE):
            for _ in range(count):
                self.random.choices(list(self.steps), list(self.steps.values()))[0]()
                pump()
                if self.front() is not self.window and self.random.random() < 0.25:
                    self.front().close()
        self.close_dialogs()

    def close_dialogs(self):
        while (front := self.front()) is not self.window:
            front.close()
            pump()

    def front(self):
        return QApplication.activePopupWidget() or next(reversed(dialogs(self.window)), self.window)

    def target(self):
        """Any visible widget, however small. Not the menu bar, which has Quit in it."""
        front = self.front()
        leaves = [w for w in front.findChildren(QWidget) if w.isVisible() and w.window() is front]
        widget = self.random.choice(leaves or [front])
        if self.random.random() < 0.4:  # by area too, since the large views do the most
            widget = front.childAt(self.point(front)) or widget
        return self.window.statusBar() if widget is self.window.menuBar() else widget

    def point(self, widget):
        return QPoint(
            *(self.random.randrange(max(n, 1)) for n in (widget.width(), widget.height()))
        )

    def click(self):
        widget = self.target()
        button = (
            Qt.MouseButton.LeftButton if self.random.random() < 0.9 else Qt.MouseButton.RightButton
        )
        QTest.mousePress(widget, button, pos=(point := self.point(widget)))
        if not sip.isdeleted(widget):
            QTest.mouseRelease(widget, button, pos=point)

    def drag(self):
        widget = self.target()
        QTest.mousePress(widget, Qt.MouseButton.LeftButton, pos=self.point(widget))
        for _ in range(3):
            if not sip.isdeleted(widget):
                QTest.mouseMove(widget, self.point(widget))
        if not sip.isdeleted(widget):
            QTest.mouseRelease(widget, Qt.MouseButton.LeftButton, pos=self.point(widget))

    def wheel(self):
        widget = self.target()
        turn_wheel(widget, self.point(widget), self.random.choice((-3, -1, 1, 3)))

    def hover(self):
        widget = self.target()
        point = self.point(widget)
        QApplication.sendEvent(widget, QHelpEvent(QHelpEvent.Type.ToolTip, point, point))

    def command(self):
        if self.front() is self.window:
            self.window.menus.actions[self.random.choice(self.commands)].trigger()

    def key(self):
        key = QKeySequence(self.random.choice(_PLAIN_KEYS))[0].key()
        QTest.keyClick(self.front().focusWidget() or self.front(), key)

    def rest(self):
        time.sleep(self.random.random() * 0.05)

    def resize(self):
        self.window.resize(self.random.randint(900, 1600), self.random.randint(560, 1000))

    def open(self):
        if self.front() is self.window:
            self.window.opener.open([self.random.choice(self.paths)])


def odd_recordings(folder):
    """Small files that lack things: contacts, length, signal, continuity or sense."""
    names = [f"LA{n}" for n in range(1, 7)] + ["EKG"]
    (folder / "junk.edf").write_text("not a recording")
    seizure = [(8, 0, "sz onset")]
    return [
        folder / "junk.edf",
        write_edf(folder / "one.edf", noise(["LA1"], 30), annotations=seizure),
        write_edf(folder / "none.edf", noise(["EKG", "SpO2"])),
        write_edf(folder / "short.edf", noise(names, 1)),
        write_edf(folder / "flat.edf", noise(names, 30) | {"LA2": np.zeros(30 * 256)}),
        write_edf(
            folder / "gaps.edf",
            noise(names, 40),
            onsets=[*range(12), *range(50, 78)],
            annotations=[*seizure, (60, 0, "sz end")],
        ),
    ]
