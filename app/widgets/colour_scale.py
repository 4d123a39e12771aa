"""Values as colours, and the bar that explains them."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray
from PyQt6.QtCore import QRectF, Qt
from PyQt6.QtGui import QColor, QImage, QPainter, QPaintEvent
from PyQt6.QtWidgets import QWidget

from ..figures.palette import DIVERGING, SEQUENTIAL
from ..model.arrays import Floats
from .parts import small, tip

Align = Qt.AlignmentFlag


@dataclass(frozen=True)
class ColourScale:
    quantity: str
    limits: tuple[float, float]
    signed: bool

    def shares(self, values: Floats) -> Floats:
        """From 0 at the lower limit to 1 at the upper."""
        low, high = self.limits
        return np.clip((values - low) / (high - low), 0, 1)

    def rgba(self, values: Floats) -> NDArray[np.uint8]:
        """NaN is transparent."""
        steps = np.nan_to_num(self.shares(values) * 255, nan=256).round().astype(np.intp)
        return _table(DIVERGING if self.signed else SEQUENTIAL)[steps]

    def colours(self, values: Iterable[float]) -> list[QColor]:
        return [QColor(*parts) for parts in self.rgba(np.fromiter(values, float)).tolist()]

    def image(self, values: Floats) -> QImage:
        pixels = np.ascontiguousarray(self.rgba(values))
        height, width = values.shape
        return QImage(pixels.data, width, height, 4 * width, QImage.Format.Format_RGBA8888).copy()


@cache
def _table(name: str) -> NDArray[np.uint8]:
    # The figures' own tables. By the time that there are results, matplotlib is loaded.
    from matplotlib import colormaps

    colours = colormaps[name](np.linspace(0, 1, 256), bytes=True)
    return np.vstack([colours, np.zeros(4, dtype=np.uint8)])


class ColourBar(QWidget):
    """The quantity above, the colours below, the limits at either end."""

    def __init__(self, lines: int = 1) -> None:
        """`lines` is how many the quantity may take."""
        super().__init__()
        self.scale: ColourScale | None = None
        self.setFont(small(self.font()))
        self.setFixedHeight((lines + 1) * self.fontMetrics().height() + 4)
        self.setMinimumWidth(130)

    def set_scale(self, scale: ColourScale | None) -> None:
        if scale != self.scale:
            self.scale = scale
            self.setToolTip(tip(scale.quantity) if scale else "")
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.scale is None:
            return
        metrics = self.fontMetrics()
        line, width = metrics.height(), min(self.width() - 8, 340)
        left = (self.width() - width) / 2
        # The few most extreme values lie beyond the limits, and share their colours.
        lowest, highest = self.scale.limits
        low, high = f"≤{lowest:.3g}" if lowest else "0", f"≥{highest:.3g}"
        title = QRectF(2, 0, self.width() - 4, self.height() - line - 3)
        text, flags = self.scale.quantity, Align.AlignHCenter | Qt.TextFlag.TextWordWrap
        if title.height() < 2 * line:
            text = metrics.elidedText(text, Qt.TextElideMode.ElideRight, int(title.width()))
        needed = metrics.boundingRect(title.toRect(), flags, text).height()
        strip = QRectF(left, min(needed, title.height()) + 1, width, line)
        bar = strip.adjusted(
            metrics.horizontalAdvance(low) + 4, 2, -metrics.horizontalAdvance(high) - 4, -2
        )
        with QPainter(self) as painter:
            painter.drawText(title, flags, text)
            painter.drawText(strip, Align.AlignLeft, low)
            painter.drawText(strip, Align.AlignRight, high)
            painter.drawImage(bar, self.scale.image(np.linspace(*self.scale.limits, 256)[None]))
