"""The colour scales of one set of results, which hold still during playback."""

from collections.abc import Callable

import numpy as np
from PyQt6.QtCore import QObject, pyqtSignal

from ..analysis.frames import Frames
from ..analysis.summary import Matrix
from ..analysis.timelines import NodeMap
from ..figures.palette import colour_limits
from .background import Background
from .colour_scale import ColourScale
from .watched import Watched


class Scales(QObject):
    arrived = pyqtSignal()
    """A scale of links, which takes reading a sample of them."""

    def __init__(self, background: Background, held: Watched[bool], parent: QObject) -> None:
        super().__init__(parent)
        self._background, self._held = background, held
        self.of_links: dict[str, ColourScale] = {}
        self._of_maps: dict[tuple[str, str], ColourScale] = {}

    def forget(self) -> None:
        """For other results. A scale that is still on its way goes to the old table."""
        self.of_links, self._of_maps = {}, {}

    def of_map(self, timeline: str, node_map: NodeMap) -> ColourScale:
        key = (timeline, node_map.quantity)
        if key in self._of_maps:
            return self._of_maps[key]
        limits = colour_limits(node_map.values, signed=node_map.signed)
        scale = ColourScale(node_map.quantity, limits, node_map.signed)
        # Limits that were made up for want of values must not be held.
        if np.isfinite(node_map.values).any():
            self._of_maps[key] = scale
        return scale

    def refit(
        self, key: str, links: Frames | Matrix | None, failed: Callable[[Exception], None]
    ) -> None:
        """To the values that there are now, unless the scales are held."""
        table = self.of_links
        if not self._held.value:
            self._of_maps = {}
        if links is None or (self._held.value and key in table):
            return

        def done(scale: ColourScale | None) -> None:
            if scale and not (self._held.value and key in table):
                table[key] = scale
                self.arrived.emit()

        self._background.request(
            "scale", lambda: _fit(links), done, failed, keep_if_superseded=True
        )


def _fit(links: Frames | Matrix) -> ColourScale | None:
    measure = links.measure
    values = links.sample() if isinstance(links, Frames) else links.off_diagonal
    limits = colour_limits(values, signed=measure.signed)
    return ColourScale(measure.quantity, limits, measure.signed) if values.size else None
