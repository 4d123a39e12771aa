"""The panels around the traces, and where they stand."""

from collections.abc import Mapping
from functools import partial

from PyQt6.QtCore import QByteArray, QEvent, QObject, QSize, Qt
from PyQt6.QtWidgets import QDockWidget, QMainWindow, QTabWidget, QWidget

from .enlarge_button import EnlargeButton
from .focus import share_keys

Area, Feature = Qt.DockWidgetArea, QDockWidget.DockWidgetFeature
ACROSS, DOWN = Qt.Orientation.Horizontal, Qt.Orientation.Vertical
_PLACES = (
    (Area.LeftDockWidgetArea, ("Electrodes",)),
    (Area.LeftDockWidgetArea, ("Seizures", "Annotations")),
    (Area.RightDockWidgetArea, ("Matrix", "Graph")),
    (Area.RightDockWidgetArea, ("Findings",)),
    (Area.BottomDockWidgetArea, ("Timelines", "Spectrogram")),
)
PANELS = tuple(name for _, names in _PLACES for name in names)
_FREE = Feature.DockWidgetMovable | Feature.DockWidgetFloatable | Feature.DockWidgetClosable
_ENLARGED_SHARE = 0.62
_BARS_PX = 105
"""The height of the toolbar and the overview."""


class Docks(QObject):
    def __init__(self, window: QMainWindow, views: Mapping[str, QWidget]) -> None:
        super().__init__(window)
        self._window = window
        self.unlocked = False
        self.arranged = False
        """Whether the user has sized or moved them. Until then they keep in proportion."""
        self.enlarged = ""
        self._before_enlarging = QByteArray()
        self._shared_for = QSize()
        self.by_name = {name: QDockWidget(name, window, objectName=name) for name in PANELS}
        self.buttons: dict[str, EnlargeButton] = {}
        for name, dock in self.by_name.items():
            dock.setWidget(views[name])
            share_keys(dock)
            self.buttons[name] = EnlargeButton(dock, partial(self._toggle, name))
        window.setTabPosition(Area.AllDockWidgetAreas, QTabWidget.TabPosition.North)
        window.setCorner(Qt.Corner.BottomLeftCorner, Area.LeftDockWidgetArea)
        window.setCorner(Qt.Corner.BottomRightCorner, Area.RightDockWidgetArea)
        window.installEventFilter(self)
        self.reset()

    def reset(self) -> None:
        self.enlarge("")
        self.arranged = self.unlocked
        for area, names in _PLACES:
            first, *others = (self.by_name[name] for name in names)
            for dock in (first, *others):
                dock.setFloating(False)
                self._window.addDockWidget(area, dock)
                dock.show()
            for dock in others:
                self._window.tabifyDockWidget(first, dock)
            first.raise_()
        self._dress()
        self._share_room()

    def state(self) -> QByteArray:
        return self._before_enlarging if self.enlarged else self._window.saveState()

    def restore(self, state: QByteArray, *, arranged: bool) -> None:
        self.arranged = self._window.restoreState(state) and arranged
        self._dress()
        if not self.arranged and self._shared_for != self._window.size():
            self._share_room()

    def show(self, name: str) -> None:
        if self.by_name[name].isHidden():
            self.enlarge("")
        self.by_name[name].show()
        self.by_name[name].raise_()

    def unlock(self, unlocked: bool) -> None:
        self.enlarge("")
        self.unlocked, self.arranged = unlocked, self.arranged or unlocked
        self._dress()

    def enlarge(self, name: str) -> None:
        """Give one panel most of the window, beside the traces. No name puts all back."""
        window = self._window
        if self.enlarged:
            self.enlarged = ""
            self.restore(self._before_enlarging, arranged=self.arranged)
        if not name or (dock := self.by_name[name]).isFloating():
            return
        self.show(name)
        self.enlarged, self._before_enlarging = name, window.saveState()
        kept = (dock, *window.tabifiedDockWidgets(dock))
        for other in self.by_name.values():
            if other not in kept and not other.isFloating():
                other.hide()
        for own in kept:
            self.buttons[own.objectName()].dress(offered=not self.unlocked, enlarged=True)
        if window.dockWidgetArea(dock) in (Area.LeftDockWidgetArea, Area.RightDockWidgetArea):
            self._resize({name: _ENLARGED_SHARE * window.width()}, ACROSS)
        else:
            self._resize({name: _ENLARGED_SHARE * (window.height() - _BARS_PX)}, DOWN)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize and not (self.arranged or self.enlarged):
            self._share_room()
        elif event.type() == QEvent.Type.MouseButtonPress and not self.enlarged:
            self.arranged |= self._window.isSeparator(event.position().toPoint())
        return False

    def _toggle(self, name: str) -> None:
        self.enlarge("" if self.enlarged else name)

    def _share_room(self) -> None:
        self._shared_for = self._window.size()
        width, height = self._window.width(), self._window.height() - _BARS_PX
        side = 0.25 * width
        matrix = min(side + 120, 0.56 * height)
        self._resize({"Electrodes": 0.19 * width, "Matrix": side}, ACROSS)
        heights = {"Electrodes": 0.76 * height, "Seizures": 0.24 * height}
        heights |= {"Matrix": matrix, "Findings": height - matrix, "Timelines": 0.38 * height}
        self._resize(heights, DOWN)

    def _resize(self, sizes: Mapping[str, float], direction: Qt.Orientation) -> None:
        docks = [self.by_name[name] for name in sizes]
        self._window.resizeDocks(docks, [round(size) for size in sizes.values()], direction)

    def _dress(self) -> None:
        """A tab already names its panel, so the title bar is only there to drag it by."""
        for name, dock in self.by_name.items():
            tabbed = any(not other.isHidden() for other in self._window.tabifiedDockWidgets(dock))
            free = self.unlocked or dock.isFloating()
            if old := dock.titleBarWidget():
                old.deleteLater()
            dock.setTitleBarWidget(QWidget() if tabbed and not free else None)
            dock.setFeatures(_FREE if free else Feature.NoDockWidgetFeatures)
            self.buttons[name].dress(offered=not free, enlarged=False)
