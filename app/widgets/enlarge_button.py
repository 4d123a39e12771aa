"""The button at the end of a panel's title or tabs, which enlarges it and puts it back."""

from collections.abc import Callable

from PyQt6.QtCore import QEvent, QLineF, QObject, Qt, QTimer
from PyQt6.QtGui import QPainter, QPaintEvent, QPen
from PyQt6.QtWidgets import QDockWidget, QToolButton

_SIDE_PX = 22
_COVERING = (QEvent.Type.ZOrderChange, QEvent.Type.ChildAdded)
_FOLLOWED = (QEvent.Type.Move, QEvent.Type.Resize, QEvent.Type.Show, QEvent.Type.Hide)


class EnlargeButton(QToolButton):
    """It floats over the window, since Qt's tab bars of docks take no widgets."""

    def __init__(self, dock: QDockWidget, toggle: Callable[[], None]) -> None:
        super().__init__(dock.parentWidget(), autoRaise=True)
        self._dock, self._offered, self._enlarged = dock, False, False
        self.setFixedSize(_SIDE_PX, _SIDE_PX)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setAccessibleName(f"Enlarge {dock.windowTitle()}")
        self.clicked.connect(lambda: toggle())
        # Qt raises docks and makes their tab bars when it sees fit.
        self._resurface = QTimer(self, singleShot=True, interval=0)
        self._resurface.timeout.connect(self.raise_)
        dock.installEventFilter(self)
        dock.parentWidget().installEventFilter(self)

    def dress(self, *, offered: bool, enlarged: bool) -> None:
        self._offered, self._enlarged = offered, enlarged
        self.setToolTip("Put the panels back (Esc)" if enlarged else "Enlarge this panel (Z)")
        self._follow()
        self.update()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in _COVERING:
            self._resurface.start()
        elif watched is self._dock and event.type() in _FOLLOWED:
            self._follow()
        return False

    def paintEvent(self, event: QPaintEvent) -> None:
        """Two arrowheads on a diagonal, pointing apart or together."""
        super().paintEvent(event)
        tip, barb = (2, 4) if self._enlarged else (5, -4)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(self.palette().placeholderText(), 1.4))
            painter.translate(_SIDE_PX / 2, _SIDE_PX / 2)
            for _ in range(2):
                painter.drawLine(QLineF(tip, -tip, tip + barb, -tip))
                painter.drawLine(QLineF(tip, -tip, tip, -tip - barb))
                painter.drawLine(QLineF(tip, -tip, tip + barb, -tip - barb))
                painter.rotate(180)

    def _follow(self) -> None:
        """Qt keeps a dock behind another's tab far off the window, and the button goes with it."""
        box, under_tabs = self._dock.geometry(), self._dock.titleBarWidget() is not None
        self.move(box.right() - _SIDE_PX, box.top() + (-_SIDE_PX - 2 if under_tabs else 1))
        self.setVisible(self._offered and not self._dock.isHidden())
        self._resurface.start()
