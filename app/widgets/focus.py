"""Sharing the arrow keys and Space between the window's commands and its controls."""

from PyQt6.QtCore import QEvent, QObject, Qt
from PyQt6.QtGui import QKeyEvent
from PyQt6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QComboBox,
    QListWidget,
    QScrollArea,
    QSlider,
    QTabBar,
    QWidget,
)

Key = Qt.Key
_VERTICAL = {Key.Key_Up, Key.Key_Down}
_HORIZONTAL = {Key.Key_Left, Key.Key_Right}
_TABBED_TO = {
    QAbstractButton: {Key.Key_Space, *_VERTICAL, *_HORIZONTAL},
    QComboBox: {Key.Key_Space, *_VERTICAL},
    QSlider: _VERTICAL | _HORIZONTAL,
    QTabBar: _HORIZONTAL,
}
_SCROLLING = dict.fromkeys(
    (QAbstractItemView, QScrollArea), _VERTICAL | {Key.Key_PageUp, Key.Key_PageDown}
)


def keep_keys_for_the_window(parent: QWidget) -> None:
    """A click on a control leaves the keys to the traces. Only Tab hands them to it."""
    for control in parent.findChildren(tuple(_TABBED_TO)):
        if control.window() is parent.window() and control.focusPolicy() != Qt.FocusPolicy.NoFocus:
            control.setFocusPolicy(Qt.FocusPolicy.TabFocus)


def share_keys(window: QWidget) -> None:
    """Within a window, or a dock that may become one, a focused control keeps its own keys."""
    window.installEventFilter(_Sharing(window))


class _Sharing(QObject):
    def eventFilter(self, window: QWidget, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and _is_for_control(
            event, window.focusWidget()
        ):
            event.accept()
            return True
        return False


def _is_for_control(event: QKeyEvent, focused: QWidget | None) -> bool:
    """Whether a key should go to the focused control, although it is a command's too."""
    if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
        return False
    if event.key() == Key.Key_Space and isinstance(focused, QListWidget):
        item = focused.currentItem()
        return item is not None and item.data(Qt.ItemDataRole.CheckStateRole) is not None
    wanted = (_TABBED_TO | _SCROLLING).items()
    return any(isinstance(focused, kind) and event.key() in keys for kind, keys in wanted)
