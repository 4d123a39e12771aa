"""Working the main window as a user does: with keys, clicks and patience."""

import time

from PyQt6.QtCore import QEvent, Qt
from PyQt6.QtGui import QKeySequence
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QAbstractButton, QApplication, QDialog

from tests.widgets.gestures import LEFT, choose


def pump():
    QApplication.processEvents()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def wait_for(condition, patience=90):
    deadline = time.monotonic() + patience
    while not condition():
        assert time.monotonic() < deadline, "the window did not get there"
        pump()
        time.sleep(0.002)


def settle(window):
    """Until nothing is being read, computed or drawn, for a few turns of the event loop."""
    calm = []

    def is_calm():
        calm.append(window.is_idle)
        return calm[-4:] == [True] * 4

    wait_for(is_calm)


def press(window, *keys):
    """Through the window system, so that shortcuts and focus decide who gets each key."""
    for key in keys:
        if not window.isActiveWindow():
            window.activateWindow()
            wait_for(window.isActiveWindow, 5)
        combination = QKeySequence(key)[0]
        QTest.keyClick(window.windowHandle(), combination.key(), combination.keyboardModifiers())
        pump()


def click(widget, point=None, button=LEFT):
    pump()
    point = widget.rect().center() if point is None else point
    QTest.mouseClick(widget, button, pos=point.toPoint() if hasattr(point, "toPoint") else point)
    pump()


def click_contact(window, name, button=LEFT):
    canvas = window.workspace.view("Electrodes").canvas
    pump()
    click(canvas, canvas.centres()[name], button)


def click_row(view, row, column=0):
    pump()
    index = view.model().index(row, column)
    view.scrollTo(index)
    click(view.viewport(), view.visualRect(index).center())


def type_in(field, text):
    field.selectAll()
    QTest.keyClick(field, Qt.Key.Key_Delete)
    QTest.keyClicks(field, text)


def dialogs(window, kind=QDialog):
    return [dialog for dialog in window.findChildren(kind) if dialog.isVisible()]


def dialog(window, kind=QDialog):
    wait_for(lambda: dialogs(window, kind), 60)
    return dialogs(window, kind)[-1]


def answer(box, text):
    buttons = box.findChildren(QAbstractButton)
    click(next(button for button in buttons if button.text().replace("&", "") == text))


def show_method(window, name):
    workspace = window.workspace
    choose(workspace.toolbar.method, workspace.analyses.runs[name].method.title)
    settle(window)
