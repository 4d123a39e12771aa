"""The timeline panel: a choice of timeline, its tracks, and the method's live parameters."""

from PyQt6.QtCore import QSize
from PyQt6.QtGui import QResizeEvent
from PyQt6.QtWidgets import QGridLayout, QWidget

from ...analysis.timelines import Curves, NodeMap, Ribbon
from ...model.events import Span
from ..advice import why_empty
from ..live_parameters import LiveParameters
from ..panel import OrMessage, Panel
from ..parts import button, chooser, column, offer, row
from ..showing import Showing
from .curves import CurvesPlot, RibbonPlot
from .node_map import MapPlot
from .plot import TrackPlot

_PLOTS: dict[type, type[TrackPlot]] = {NodeMap: MapPlot, Curves: CurvesPlot, Ribbon: RibbonPlot}
_WHILE_COMPUTING_MS = 70
_KEY_WIDTH_PX = (170, 250)


class TimelineView(Panel):
    def __init__(self, showing: Showing) -> None:
        session = showing.session
        super().__init__(
            showing.changed,
            showing.state_changed,
            showing.timeline_span.changed,
            session.display.changed,
            session.palette.changed,
        )
        self.showing, self.session = showing, session
        self.plots: list[TrackPlot] = []
        self._fitted: Span | None = None
        """The span last chosen for the user, who has not zoomed while it is still the one shown."""
        self.choice = chooser("Timeline", 20)
        self.choice.activated.connect(lambda: showing.timeline_name.set(self.choice.currentData()))
        self._grid = QGridLayout()
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setSpacing(0)
        tracks = QWidget(autoFillBackground=True)
        tracks.setBackgroundRole(tracks.palette().ColorRole.Base)
        tracks.setLayout(self._grid)
        self.content = OrMessage(tracks)
        self.live = LiveParameters(showing)
        fit = button("Fit", "Show what is analysed around the cursor. The wheel zooms.", self._fit)
        whole = button("All", "Show the whole recording", self._show_all)
        top = row(self.choice, self.live, fit, whole, margin=3, grow=self.live)
        self.setLayout(column(top, self.content, grow=self.content))
        self.layout().setSpacing(0)
        self._rebuild([MapPlot, CurvesPlot])  # now, rather than while the workers need the cores
        session.navigation.cursor_moved.connect(self._follow_cursor)
        session.navigation.page_changed.connect(self._repaint)
        session.selection.changed.connect(self._repaint)

    def minimumSizeHint(self) -> QSize:
        return QSize(380, 130)

    def delay_ms(self) -> int:
        run = self.showing.run
        return _WHILE_COMPUTING_MS if run and run.is_running else 0

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.invalidate()

    def refresh(self) -> None:
        showing, timeline = self.showing, self.showing.timeline
        offer(
            self.choice, [(t.title, t.name) for t in showing.timelines], timeline and timeline.name
        )
        if not (showing.analysed and showing.analysed.spans):
            timeline = None  # empty axes say less than a sentence
        if bool(timeline) == bool(self.content.currentIndex()):
            self.invalidate()  # once more, when the plots know their size
        self.content.say("" if timeline else why_empty(showing))
        if timeline is None:
            return
        if showing.timeline_span.value in (None, self._fitted):
            self._fit()
        kinds = [_PLOTS[type(track)] for track in timeline.tracks]
        if kinds != [type(plot) for plot in self.plots]:
            self._rebuild(kinds)
            self.invalidate()  # once more, when the new plots know their size
        self._share_room()
        for plot, track in zip(self.plots, timeline.tracks, strict=True):
            span = showing.timeline_span.value or self.session.navigation.page
            plot.present(track, span, with_axis=plot is self.plots[-1])

    def _rebuild(self, kinds: list[type[TrackPlot]]) -> None:
        """Plots are slow to make, so those of the right kind are used again."""
        spare = self.plots
        for index, plot in enumerate(spare):
            self._grid.setRowStretch(index, 0)
            self._grid.removeWidget(plot)
            self._grid.removeWidget(plot.key)
        self.plots = []
        for index, kind in enumerate(kinds):
            plot = next((p for p in spare if type(p) is kind), None) or kind(self.showing)
            spare = [other for other in spare if other is not plot]
            self._grid.addWidget(plot, index, 0)
            self._grid.addWidget(plot.key, index, 1)
            self.plots.append(plot)
        for plot in spare:
            for widget in (plot.key, plot):
                widget.hide()
                widget.deleteLater()

    def _share_room(self) -> None:
        """The last plot gets the height of the time axis on top of its share."""
        axis = self.fontMetrics().height() + 4
        unit = max(self.content.height() - axis, 0) / (sum(p.weight for p in self.plots) or 1)
        narrowest, widest = _KEY_WIDTH_PX
        for index, plot in enumerate(self.plots):
            height = plot.weight * unit + (axis if plot.weight and plot is self.plots[-1] else 0)
            self._grid.setRowStretch(index, round(height))
            plot.key.setFixedWidth(min(max(self.width() // 4, narrowest), widest))

    def _fit(self) -> None:
        analysed, cursor = self.showing.analysed, self.session.navigation.cursor
        if analysed is None:
            return
        recording = self.session.recording
        spans, duration = analysed.evidence.spans, recording.duration
        near = min(spans, key=lambda span: max(span.start - cursor, cursor - span.stop))
        # Without the gaps at its ends, which in a file of clips are most of it.
        parts = [recording.segments[index] for index in recording.segments_in(*near)]
        first, last = (parts[0].start, parts[-1].stop) if parts else (0.0, duration)
        fitted = Span(max(near.start, first), min(near.stop, last))
        self._fitted = fitted if fitted.duration > 0 else Span(0.0, duration)
        self.showing.timeline_span.set(self._fitted)

    def _show_all(self) -> None:
        self.showing.timeline_span.set(Span(0.0, self.session.recording.duration))

    def _follow_cursor(self) -> None:
        span, cursor = self.showing.timeline_span.value, self.session.navigation.cursor
        if span and not span.start <= cursor <= span.stop:
            if span == self._fitted:
                self._fit()
            else:
                last = self.session.recording.duration - span.duration
                start = max(min(cursor - span.duration / 2, last), 0.0)
                self.showing.timeline_span.set(Span(start, start + span.duration))
        self._repaint()

    def _repaint(self) -> None:
        for plot in self.plots:
            plot.viewport().update()
