"""Turning errors into messages, so that the window lives on."""

import sys
import threading

from PyQt6.QtCore import QObject, pyqtSignal
from PyQt6.QtWidgets import QMessageBox, QWidget

from ..io.fault_log import log_fault, log_path
from ..model.errors import IctonetError
from .parts import tell


class Faults(QObject):
    reported = pyqtSignal(BaseException)
    """Emit it from any thread."""

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        self._open: set[str] = set()
        self.reported.connect(self._show)

    def catch_everything(self) -> None:
        """Without a hook, PyQt aborts the process on an exception in a slot."""
        sys.excepthook = lambda kind, error, trace: self.reported.emit(error)
        threading.excepthook = lambda raised: self.reported.emit(raised.exc_value)

    def _show(self, error: BaseException) -> None:
        text, icon = str(error).rstrip(".") + ".", QMessageBox.Icon.Warning
        if not isinstance(error, IctonetError):
            icon = QMessageBox.Icon.Critical
            text = (
                f"Something unexpected went wrong ({type(error).__name__}). Your saved marks are "
                f"safe, and you can go on.\n\nA log without patient data is in {log_path()}."
            )
        # A fault in painting would otherwise raise a dialog for every frame.
        if text not in self._open:
            self._open.add(text)
            if not isinstance(error, IctonetError):
                log_fault(error)
            tell(self._window, "Ictonet", text, icon).finished.connect(
                lambda: self._open.discard(text)
            )
