"""The panels around the traces, and where they stand."""

from collections.abc import Mapping

from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import QDockWidget, QMainWindow, QTabWidget, QWidget

Area = Qt.DockWidgetArea
_PLACES = (
    (Area.LeftDockWidgetArea, ("Electrodes",)),
    (Area.LeftDockWidgetArea, ("Seizures", "Annotations")),
    (Area.RightDockWidgetArea, ("Matrix", "Graph")),
    (Area.RightDockWidgetArea, ("Findings",)),
    (Area.BottomDockWidgetArea, ("Timelines", "Spectrogram")),
)
PANELS = tuple(name for _, names in _PLACES for name in names)


class Docks:
    def __init__(self, window: QMainWindow, views: Mapping[str, QWidget]) -> None:
        self._window = window
        self.unlocked = False
        self.by_name = {name: QDockWidget(name, window, objectName=name) for name in PANELS}
        for name, dock in self.by_name.items():
            dock.setWidget(views[name])
        window.setTabPosition(Area.AllDockWidgetAreas, QTabWidget.TabPosition.North)
        window.setCorner(Qt.Corner.BottomLeftCorner, Area.LeftDockWidgetArea)
        window.setCorner(Qt.Corner.BottomRightCorner, Area.RightDockWidgetArea)
        self.reset()

    def reset(self) -> None:
        for area, names in _PLACES:
            first, *others = (self.by_name[name] for name in names)
            for dock in (first, *others):
                dock.setFloating(False)
                self._window.addDockWidget(area, dock)
                dock.show()
            for dock in others:
                self._window.tabifyDockWidget(first, dock)
            first.raise_()
        self.unlock(self.unlocked)
        self.share_room()

    def share_room(self) -> None:
        width, height = self._window.width(), self._window.height()
        side = round(width * 0.235)
        widths = {"Electrodes": round(width * 0.19), "Matrix": side}
        heights = {"Electrodes": 0.7 * height, "Seizures": 0.2 * height, "Timelines": 0.32 * height}
        heights |= {"Matrix": side + 120, "Findings": height - side - 190}
        for sizes, direction in (
            (widths, Qt.Orientation.Horizontal),
            (heights, Qt.Orientation.Vertical),
        ):
            docks = [self.by_name[name] for name in sizes]
            self._window.resizeDocks(docks, [round(size) for size in sizes.values()], direction)

    def show(self, name: str) -> None:
        self.by_name[name].show()
        self.by_name[name].raise_()

    def unlock(self, unlocked: bool) -> None:
        """A tab already names its panel, so the title bar is only there to drag it by."""
        self.unlocked = unlocked
        features = QDockWidget.DockWidgetFeature
        for dock in self.by_name.values():
            tabbed = any(not other.isHidden() for other in self._window.tabifiedDockWidgets(dock))
            if old := dock.titleBarWidget():
                old.deleteLater()
            dock.setTitleBarWidget(QWidget() if tabbed and not unlocked else None)
            free = features.DockWidgetMovable | features.DockWidgetFloatable
            free |= features.DockWidgetClosable
            dock.setFeatures(
                free if unlocked or dock.isFloating() else features.NoDockWidgetFeatures
            )
