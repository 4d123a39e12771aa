"""The traces, the matrix and the graph over a span of time, as a movie."""

import math
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.image import AxesImage

from ..analysis.batch import Report
from ..analysis.charts import MatrixPanel
from ..analysis.network import Network
from ..analysis.summary import Matrix, Measure
from ..analysis.timelines import Ink
from ..model.clock import format_duration
from ..model.errors import IctonetError
from ..model.events import Span
from .blocks import Box, Sheet, paragraph, stack
from .charts import marks_key
from .electrodes import ElectrodeMap, link_key
from .encoder import FORMATS, encode
from .keys import legend
from .matrices import cells, node_order, paint_matrix
from .page import LONGEST_MOVIE_S
from .palette import LIGHT
from .scene import Scene, View
from .style import HEADING, SMALL, TITLE, shorten, styled
from .time_axis import cursor_line
from .traces import MARGINS, trace_block
from .views import captions, node_scale, time_axis, window_title

_SIZE = (12.0, 6.75)
_NETWORK_WIDTH = 4.3
_LEAST_PAGE_S = 4
"""Of the movie's own time, so that pages do not flicker past at speed."""
_LONGEST_PAGE_S = 600


def write_movie(
    path: Path, scene: Scene, span: Span, speed: float, report: Report = lambda done, total: None
) -> None:
    """MP4 or GIF, by the suffix, at `speed` times real time. To cancel, raise from `report`."""
    if path.suffix.lower() not in FORMATS:
        raise IctonetError(f"cannot write {path}: a movie's name must end in .mp4 or .gif")
    if not 0 <= span.start < span.stop <= scene.patient.recording.duration + 1e-6:
        raise IctonetError("a movie must start before it ends, and lie within the recording")
    if not 0 < speed < math.inf or span.duration / speed > LONGEST_MOVIE_S:
        raise IctonetError(
            f"a movie can last {format_duration(LONGEST_MOVIE_S)}: choose less time or more speed"
        )
    format = FORMATS[path.suffix.lower()]
    count = max(math.ceil(span.duration / speed * format.rate - 1e-6), 1)
    length = min(max(scene.page.duration, _LEAST_PAGE_S * speed), _LONGEST_PAGE_S, span.duration)

    def frames() -> Iterator[bytes]:
        stage = None
        for index in range(count):
            report(index, count)
            elapsed = index * speed / format.rate
            start = span.start + elapsed // length * length
            with styled(LIGHT):
                if stage is None or stage.scene.page.start != start:
                    page = replace(scene, page=Span(start, start + length))
                    stage = _Stage(page, speed, format.width / _SIZE[0])
                frame = stage.frame(span.start + elapsed)
            yield frame
        report(count, count)

    encode(path, format, frames())


class _Stage:
    """One page of traces. Drawn once; each frame redraws only what has changed on it."""

    def __init__(self, scene: Scene, speed: float, dpi: float) -> None:
        self.scene = scene
        self._sheet = sheet = Sheet(*_SIZE, dpi, LIGHT)
        self._canvas = FigureCanvasAgg(sheet)
        whole = Box(0.15, 0.1, _SIZE[0] - 0.3, _SIZE[1] - 0.2)
        title = f"{shorten(scene.patient.label, 5, TITLE)}, at {speed:g}× real time"
        sheet.write(whole.left, whole.top, title, TITLE, weight="bold")
        self._clock = sheet.write(whole.right, whole.top, "", TITLE, weight="bold", ha="right")

        time = replace(time_axis(scene, scene.page), cursor=None, margins=MARGINS)
        key = marks_key(scene.patient, with_bad=True) + time.entries
        key += [link_key(scene.links.measure)] if scene.links else []
        notes = [
            paragraph(t, whole.width, SMALL, ink=Ink.MUTED) for t in captions(View.LAYOUT, scene)
        ]
        # The key keeps its room on a page that needs none, so that nothing jumps.
        foot = stack([replace(legend(key, whole.width), height=0.16), *notes])
        foot.paint(sheet, whole.inset(top=whole.height - foot.height))
        body = whole.inset(top=0.28, bottom=foot.height + 0.04)

        traces = trace_block(scene.trace_rows, scene.display, time)
        traces.paint(sheet, body.inset(right=_NETWORK_WIDTH + 0.15))
        self._cursor = sheet.axes[0].axvline(scene.page.start, **cursor_line(LIGHT))
        self._cursor.set(linestyle="solid", linewidth=1.2)
        self._network = _NetworkPanels(sheet, body.inset(left=body.width - _NETWORK_WIDTH), scene)
        for artist in (self._clock, self._cursor, *self._network.changing):
            artist.set_visible(False)
        self._canvas.draw()
        self._blank = self._with_network = self._canvas.copy_from_bbox(sheet.bbox)

    def frame(self, time: float) -> bytes:
        """RGBA."""
        if self._network.move_to(time):
            self._redraw(self._blank, self._network.changing)
            self._with_network = self._canvas.copy_from_bbox(self._sheet.bbox)
        self._cursor.set_xdata([time, time])
        self._clock.set_text(self.scene.format_time(time))
        self._redraw(self._with_network, [self._cursor, self._clock])
        return bytes(self._canvas.buffer_rgba())

    def _redraw(self, background: object, artists: list[Artist]) -> None:
        self._canvas.restore_region(background)
        for artist in artists:
            artist.set_visible(True)
            self._sheet.draw_artist(artist)


class _NetworkPanels:
    """The matrix above the graph. Their colour scales are fixed for the whole movie."""

    def __init__(self, sheet: Sheet, box: Box, scene: Scene) -> None:
        self._scene, network = scene, scene.network
        self._shown: object = None
        self._title = sheet.write(box.left, box.top, "", HEADING, weight="bold")
        self.changing: list[Artist] = [self._title]
        self._image: AxesImage | None = None
        box = box.inset(top=0.18)
        if network and scene.links:
            self._show_matrix(
                sheet, box.inset(bottom=0.42 * box.height), network, scene.links.measure
            )
            box = box.inset(top=0.6 * box.height)
        scale, quantity = node_scale(scene)
        self._map = ElectrodeMap(
            sheet, box, scene.patient, network, scene.projection, scale, quantity
        )
        self.changing += self._map.changing

    def move_to(self, time: float) -> bool:
        """Whether anything has changed."""
        scene = replace(self._scene, cursor=time)
        matrix, values = scene.matrix, scene.node_values
        title = window_title(scene, matrix) if matrix else "No result at this time"
        shown = title, None if values is None else values.tobytes()
        if shown == self._shown:
            return False
        self._shown = shown
        self._title.set_text(shorten(title, 0.88 * _NETWORK_WIDTH, HEADING) if scene.links else "")
        if self._image:
            self._image.set_data(cells(matrix.values if matrix else self._nothing, self._order))
        self._map.show(values, matrix, scene.link_count)
        return True

    def _show_matrix(self, sheet: Sheet, box: Box, network: Network, measure: Measure) -> None:
        scene = self._scene
        self._order = node_order(network, by_region=scene.by_region)
        self._nothing = np.full((len(network), len(network)), np.nan)
        panel = MatrixPanel(Matrix("", measure, self._nothing), scene.by_region, scene.link_limits)
        self._image = paint_matrix(sheet, box, panel, network)
        axes = self._image.axes
        self.changing += [self._image, *(line for line in axes.lines if line.get_clip_on())]
        for remark in list(axes.texts):
            remark.remove()
