"""Small pieces from which panels and dialogs are put together."""

import html
from collections.abc import Callable, Iterable
from typing import Any

from PyQt6.QtCore import QSignalBlocker, Qt
from PyQt6.QtGui import QFont
from PyQt6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QLabel,
    QLayout,
    QMessageBox,
    QToolButton,
    QVBoxLayout,
    QWidget,
)


def label(text: str = "", role: str = "", *, wrap: bool = False) -> QLabel:
    """Never rich text, since what it shows may come from a file. Roles are styled by the theme."""
    widget = QLabel()
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setText(text)
    widget.setProperty("role", role)
    widget.setWordWrap(wrap)
    return widget


def tip(text: str) -> str:
    """Text as a tooltip, which Qt would otherwise search for markup."""
    return f"<p style='white-space:pre-wrap'>{html.escape(text)}</p>" if text else ""


def small(font: QFont, factor: float = 0.88) -> QFont:
    smaller = QFont(font)
    smaller.setPointSizeF(font.pointSizeF() * factor)
    return smaller


def button(text: str, explanation: str, action: Callable[[], object]) -> QToolButton:
    widget = QToolButton()
    widget.setText(text)
    widget.setToolTip(explanation)
    widget.clicked.connect(lambda: action())
    return widget


def chooser(name: str, characters: int = 8) -> QComboBox:
    """A combo box as wide as its longest item, which shrinks to so many characters if it must."""
    box = QComboBox()
    box.setAccessibleName(name)
    box.setToolTip(name)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
    box.setMinimumContentsLength(characters)
    box.setMaxVisibleItems(24)
    return box


def offer(box: QComboBox, items: Iterable[tuple[str, Any]], current: Any) -> None:
    """Set a box's (text, data) items and choice without a signal, sparing a list that is open."""
    items = list(items)
    with QSignalBlocker(box):
        if items != [(box.itemText(i), box.itemData(i)) for i in range(box.count())]:
            box.clear()
            for text, data in items:
                box.addItem(text, data)
            box.view().setMinimumWidth(box.view().sizeHintForColumn(0) + 24)
        box.setCurrentIndex(next((i for i, item in enumerate(items) if item[1] == current), -1))
    box.setEnabled(bool(items))


def row(*items: QWidget | QLayout | None, margin: int = 0, grow: Any = None) -> QBoxLayout:
    """None is a stretch, and so is the item named by `grow`."""
    return _filled(QHBoxLayout(), items, margin, grow)


def column(*items: QWidget | QLayout | None, margin: int = 0, grow: Any = None) -> QBoxLayout:
    return _filled(QVBoxLayout(), items, margin, grow)


def _filled(layout: QBoxLayout, items: Iterable[Any], margin: int, grow: Any) -> QBoxLayout:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(max(margin * 2 // 3, 4))
    for item in items:
        if item is None:
            layout.addStretch()
        else:
            add = layout.addLayout if isinstance(item, QLayout) else layout.addWidget
            add(item, int(item is grow))
    return layout


class Dialog(QDialog):
    """Shown with `open()`, so that no nested event loop outlives the recording it is about."""

    def __init__(self, title: str, parent: QWidget, accept: str | None = "OK") -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        kinds = QDialogButtonBox.StandardButton
        self.buttons = QDialogButtonBox(kinds.Ok | kinds.Cancel if accept else kinds.Close)
        self.ok = self.buttons.button(kinds.Ok)
        if accept:
            self.ok.setText(accept)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)

    def open(self) -> None:
        if self.testAttribute(Qt.WidgetAttribute.WA_Resized):
            self.resize(self.size().boundedTo(self.screen().availableSize() * 0.92))
        super().open()


def tell(parent: QWidget, title: str, text: str, icon: Any = None) -> QMessageBox:
    box = QMessageBox(icon or QMessageBox.Icon.Warning, title, "", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text[:1].upper() + text[1:] if text.split(" ")[0].isalpha() else text)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()
    return box


def ask(parent: QWidget, title: str, text: str, yes: str, action: Callable[[], object]) -> None:
    """Do something if the user agrees."""
    box = tell(parent, title, text, QMessageBox.Icon.Question)
    box.setStandardButtons(QMessageBox.StandardButton.Cancel)
    box.addButton(yes, QMessageBox.ButtonRole.AcceptRole).clicked.connect(lambda: action())
