"""What a hand does that pytest-qt has no word for."""

from PyQt6.QtCore import QPoint, QPointF, Qt
from PyQt6.QtGui import QContextMenuEvent, QWheelEvent
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QApplication

LEFT = Qt.MouseButton.LeftButton
NO_KEY = Qt.KeyboardModifier.NoModifier


def drag(widget, *points, release=True):
    QTest.mousePress(widget, LEFT, pos=points[0])
    for point in points[1:]:
        QTest.mouseMove(widget, point)
    if release:
        QTest.mouseRelease(widget, LEFT, pos=points[-1])


def turn_wheel(widget, at, notches, keys=NO_KEY):
    """Positive notches are towards the user."""
    where, turn = QPointF(at), QPoint(0, round(-120 * notches))
    still = (Qt.MouseButton.NoButton, keys, Qt.ScrollPhase.NoScrollPhase, False)
    QApplication.sendEvent(widget, QWheelEvent(where, where, QPoint(), turn, *still))


def open_menu(widget, at, reason=QContextMenuEvent.Reason.Mouse):
    QApplication.sendEvent(widget, QContextMenuEvent(reason, at, widget.mapToGlobal(at)))


def pick(start):
    """Click the open menu's item that starts with this text."""
    menu = QApplication.activePopupWidget()
    (action,) = (action for action in menu.actions() if action.text().startswith(start))
    QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center())


def choose(box, text):
    """Pick a combo box's item from its list, by keyboard."""
    QApplication.processEvents()
    assert box.findText(text) >= 0
    box.showPopup()
    QTest.keyClick(box.view(), Qt.Key.Key_Home)
    for _ in range(box.findText(text)):
        QTest.keyClick(box.view(), Qt.Key.Key_Down)
    QTest.keyClick(box.view(), Qt.Key.Key_Return)
    QApplication.processEvents()
