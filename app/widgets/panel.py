"""What panels have in common: they catch up when seen, and say why when empty."""

from collections.abc import Callable
from typing import Any

from PyQt6.QtCore import Qt, QTimer, pyqtBoundSignal
from PyQt6.QtGui import QShowEvent
from PyQt6.QtWidgets import QSizePolicy, QStackedWidget, QWidget

from .focus import keep_keys_for_the_window
from .parts import column, label


class Panel(QWidget):
    """Calls `refresh` once for any burst of changes, and not at all while it is hidden."""

    def __init__(self, *changes: pyqtBoundSignal) -> None:
        super().__init__()
        self._stale = True
        self._soon = QTimer(self, singleShot=True)
        self._soon.timeout.connect(self._catch_up)
        for signal in changes:
            signal.connect(self.invalidate)

    def refresh(self) -> None:
        raise NotImplementedError

    def invalidate(self, *_: Any) -> None:
        self._stale = True
        if not self._soon.isActive():
            self._soon.start(self.delay_ms())

    def delay_ms(self) -> int:
        """A slow panel may let the others go first, so that the window answers in between."""
        return 0

    def showEvent(self, event: QShowEvent) -> None:
        self._catch_up()

    def _catch_up(self) -> None:
        if self._stale and self.isVisible():
            self._stale = False
            self.refresh()


class OrMessage(QStackedWidget):
    """Its content or, in its place, a sentence on what to do next."""

    def __init__(self, content: QWidget) -> None:
        super().__init__()
        self.message = label(role="empty", wrap=True)
        self.message.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.message.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.addWidget(content)
        self.addWidget(self.message)

    def say(self, text: str) -> None:
        """No text shows the content."""
        self.message.setText(text)
        self.setCurrentIndex(int(bool(text)))


class Deferred(QWidget):
    """Holds a view that is only built once it is both seen and allowed to be."""

    def __init__(self, build: Callable[[], QWidget]) -> None:
        super().__init__()
        self._build = build
        self.allowed = False
        self._view: QWidget | None = None
        self.setLayout(column())

    @property
    def view(self) -> Any:
        if self._view is None:
            self._view = self._build()
            self.layout().addWidget(self._view)
            keep_keys_for_the_window(self)
        return self._view

    def allow(self) -> None:
        self.allowed = True
        if self.isVisible():
            self.view.show()

    def showEvent(self, event: QShowEvent) -> None:
        if self.allowed:
            self.view.show()
