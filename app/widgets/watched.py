"""A value that views can follow."""

from typing import Generic, TypeVar

from PyQt6.QtCore import QObject, pyqtSignal

T = TypeVar("T")


class Watched(QObject, Generic[T]):
    changed = pyqtSignal()

    def __init__(self, value: T, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._value = value

    @property
    def value(self) -> T:
        return self._value

    def set(self, value: T) -> None:
        if value != self._value:
            self._value = value
            self.changed.emit()
