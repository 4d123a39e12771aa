"""A ring round whatever has taken the keys from the traces."""

from PyQt6 import sip
from PyQt6.QtCore import QEvent, QObject, Qt
from PyQt6.QtGui import QPainter, QPaintEvent, QRegion
from PyQt6.QtWidgets import QApplication, QDialog, QLineEdit, QMenu, QMenuBar, QWidget

_WIDTH_PX = 2


class Ring(QWidget):
    """Inside the widget's edge, since most panels leave no room outside it."""

    def __init__(self, around: QWidget) -> None:
        super().__init__(around)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        around.installEventFilter(self)
        self._fit()
        self.show()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._fit()
        return False

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QApplication.palette().accent())

    def _fit(self) -> None:
        whole = self.parentWidget().rect()
        inside = whole.adjusted(_WIDTH_PX, _WIDTH_PX, -_WIDTH_PX, -_WIDTH_PX)
        self.setGeometry(whole)
        self.setMask(QRegion(whole) - QRegion(inside))


class FocusRing(QObject):
    """Dialogs, menus and text fields show their focus well enough."""

    def __init__(self, workspace: QWidget, home: QWidget) -> None:
        super().__init__(workspace)
        self._workspace, self._home = workspace, home
        self._ring: Ring | None = None
        QApplication.instance().focusChanged.connect(self._follow)

    def close(self) -> None:
        QApplication.instance().focusChanged.disconnect(self._follow)

    def _follow(self, _: QWidget | None, focused: QWidget | None) -> None:
        if self._ring and not sip.isdeleted(self._ring):
            self._ring.hide()
            self._ring.deleteLater()
        self._ring = Ring(focused) if focused and self._wants_ring(focused) else None

    def _wants_ring(self, focused: QWidget) -> bool:
        window = focused.window()
        return (
            focused is not self._home
            and not isinstance(focused, QLineEdit | QMenuBar)
            and not isinstance(window, QDialog | QMenu)
            and (window is self._workspace.window() or window.parent() is self._workspace)
        )
