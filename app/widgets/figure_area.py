"""Showing a matplotlib figure in the window."""

from typing import TYPE_CHECKING

from PyQt6.QtCore import Qt, pyqtSignal
from PyQt6.QtGui import QImage, QPixmap, QResizeEvent
from PyQt6.QtWidgets import QFrame, QLabel, QScrollArea

from ..figures.page import MM_PER_INCH, Page
from ..figures.palette import Palette

if TYPE_CHECKING:
    from ..figures.blocks import Sheet

_PIXELS_PER_INCH = 115


class FigureArea(QScrollArea):
    """A matplotlib figure as wide as the panel."""

    resized = pyqtSignal()

    def __init__(self) -> None:
        super().__init__(widgetResizable=True, frameShape=QFrame.Shape.NoFrame)
        self.picture = QLabel(alignment=Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignTop)
        self.setWidget(self.picture)
        self.setBackgroundRole(self.palette().ColorRole.Base)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)

    def page(self, palette: Palette) -> Page:
        inches = min(max((self.width() - 24) / _PIXELS_PER_INCH, 4), 10)
        return Page(inches, dpi=_PIXELS_PER_INCH * self.devicePixelRatioF(), palette=palette)

    def show_image(self, image: QImage) -> None:
        image.setDevicePixelRatio(self.devicePixelRatioF())
        self.picture.setPixmap(QPixmap.fromImage(image))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.oldSize().width() != event.size().width():
            self.resized.emit()


def to_image(figure: "Sheet") -> QImage:
    """It keeps the figure's DPI, so that it is pasted at the right size."""
    from ..figures.saving import render

    pixels = render(figure)
    height, width, _ = pixels.shape
    image = QImage(pixels.tobytes(), width, height, QImage.Format.Format_RGBA8888).copy()
    image.setDotsPerMeterX(round(figure.dpi / MM_PER_INCH * 1000))
    image.setDotsPerMeterY(image.dotsPerMeterX())
    return image
