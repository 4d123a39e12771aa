"""Which results the views show, and their values at the cursor."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from PyQt6.QtCore import QObject, pyqtSignal

from ..analysis.frames import Frames, animated_measures
from ..analysis.network import Network
from ..analysis.summary import Matrix
from ..analysis.timelines import NodeMap, Timeline
from ..figures.scene import Scene, values_at
from ..model.arrays import Floats
from ..model.errors import IctonetError
from ..model.events import Span
from ..model.selection import Selection
from .analyses import Analyses
from .colour_scale import ColourScale
from .scales import Scales
from .session import Session
from .watched import Watched

if TYPE_CHECKING:
    from ..analysis.analysis import Analysed
    from .method_run import MethodRun


class Showing(QObject):
    changed = pyqtSignal()
    """The method, its summary, the marks or a choice among its results."""
    state_changed = pyqtSignal()
    """Only what the runs are doing, and so what a panel should say of them."""
    frame_changed = pyqtSignal()
    """`matrix` or `node_values`: at most once for each window that the cursor enters."""

    def __init__(self, session: Session, analyses: Analyses) -> None:
        super().__init__(session)
        self.session, self.analyses = session, analyses
        self.method = Watched("hubs", self)
        self.timeline_name = Watched("", self)
        self.links_name = Watched("", self)
        self.by_region = Watched(False, self)
        self.link_count = Watched(30, self)
        self.timeline_span = Watched[Span | None](None, self)
        self.playing = Watched(False, self)
        """While it is, colour scales hold still."""

        self.analysed: Analysed | None = None
        self.network: Network | None = None
        self.link_choices: dict[str, Frames | Matrix] = {}
        self.matrix: Matrix | None = None
        self.node_values: Floats | None = None
        self._pair_timeline: Timeline | None = None
        self._scales = Scales(session.background, self.playing, self)
        self._scales.arrived.connect(self.frame_changed)
        self._frame: object = None
        self._state: object = None

        self.method.changed.connect(self._follow_method)
        for signal in (self.method.changed, analyses.changed, session.marking.changed):
            signal.connect(self._take_summary)
        for choice in (self.timeline_name, self.links_name, self.by_region, self.playing):
            choice.changed.connect(self._take_choices)
        session.selection.changed.connect(self._follow_pair)
        session.navigation.cursor_moved.connect(self._follow_cursor)

    @property
    def run(self) -> "MethodRun | None":
        return self.analyses.runs.get(self.method.value)

    @property
    def timelines(self) -> list[Timeline]:
        own = self.analysed.summary.timelines if self.analysed else []
        return [*own, self._pair_timeline] if self._pair_timeline else own

    @property
    def timeline(self) -> Timeline | None:
        chosen = (t for t in self.timelines if t.name == self.timeline_name.value)
        return next(chosen, next(iter(self.timelines), None))

    @property
    def links_key(self) -> str:
        chosen = self.links_name.value
        return chosen if chosen in self.link_choices else next(iter(self.link_choices), "")

    @property
    def links(self) -> Frames | Matrix | None:
        return self.link_choices.get(self.links_key)

    @property
    def link_scale(self) -> ColourScale | None:
        return self._scales.of_links.get(self.links_key)

    @property
    def node_scale(self) -> ColourScale | None:
        node_map = self.timeline.node_map if self.timeline else None
        return self.scale_of(node_map) if node_map else None

    @property
    def pair(self) -> tuple[int, int] | None:
        """The selected pair as nodes of this network."""
        pair, names = self.session.selection.value.pair, self.network.names if self.network else ()
        if pair and pair[0] in names and pair[1] in names:
            return names.index(pair[0]), names.index(pair[1])
        return None

    @property
    def is_catching_up(self) -> bool:
        """Whether a scene taken now would lag behind the last click."""
        background = self.session.background
        return (
            self.analyses.is_catching_up
            or background.is_busy("pair")
            or (self.link_scale is None and background.is_busy("scale"))
        )

    def scale_of(self, node_map: NodeMap) -> ColourScale:
        return self._scales.of_map(self.timeline.name if self.timeline else "", node_map)

    def select(self, nodes: Iterable[int], *, as_pair: bool = False) -> None:
        if self.network:
            nodes = list(nodes)
            names = self.network.names
            pair = (names[nodes[0]], names[nodes[1]]) if as_pair else None
            self.session.selection.set(Selection(self.network.contacts_of(nodes), pair))

    def scene(self) -> Scene:
        session, scale = self.session, self.link_scale
        return Scene(
            patient=session.patient,
            display=session.display.value,
            page=session.navigation.page,
            cursor=session.navigation.cursor,
            selection=session.selection.value,
            rows=session.trace_rows.value,
            projection=session.projection.value,
            everything=self.analyses.everything,
            analysed=self.analysed,
            timeline=self.timeline,
            timeline_span=self.timeline_span.value,
            links=self.links if scale else None,
            link_limits=scale.limits if scale else (0.0, 1.0),
            link_count=self.link_count.value,
            by_region=self.by_region.value,
        )

    def _follow_method(self) -> None:
        self.timeline_span.set(None)
        if self.run:
            self.run.follow()

    def _take_summary(self) -> None:
        before, run = self.analysed, self.run
        if runner := self.analyses.runner:
            runner.favourite = self.method.value
        self.analysed = analysed = run.analysed if run else None
        patient = self.session.patient
        if analysed is before and (self.network is None or self.network.patient is patient):
            self._follow_state()
            return
        # With today's marks, so that a click shows before its summary arrives.
        self.network = Network(patient, analysed.network.wiring) if analysed else None
        if analysed is not before:
            self._take_results(before)
        self._take_choices()
        self._follow_state()

    def _follow_state(self) -> None:
        """Another method's summary is no reason to draw this one's again."""
        run = self.run
        state = (run, run.error, run.computing, run.settings) if run else None
        if state != self._state or self.analysed is None:
            self._state = state
            self.state_changed.emit()

    def _take_results(self, before: "Analysed | None") -> None:
        analysed = self.analysed
        if not (analysed and before and analysed.evidence.results == before.evidence.results):
            self._scales.forget()
            self._pair_timeline = None
        self.link_choices = {}
        if analysed:
            evidence = analysed.evidence
            self.link_choices = {m.name: Frames(evidence, m) for m in animated_measures(evidence)}
            self.link_choices |= {matrix.title: matrix for matrix in analysed.summary.matrices}
        self.session.analysed_spans.set(analysed.spans if analysed else ())
        self._follow_pair(show=False)

    def _take_choices(self) -> None:
        self._scales.refit(self.links_key, self.links, self._failed)
        self._frame = None
        self.changed.emit()
        self._follow_cursor()

    def _follow_cursor(self) -> None:
        cursor, links, analysed = self.session.navigation.cursor, self.links, self.analysed
        values = values_at(self.timeline, cursor)
        window = analysed.evidence.windows.at(cursor) if analysed else None
        # A long timeline has bins of its own, whose edges are not the windows'.
        frame = (window, None if values is None else values.tobytes())
        if frame == self._frame:
            return
        self._frame, self.node_values = frame, values
        try:
            self.matrix = links.at(cursor) if isinstance(links, Frames) else links
        except IctonetError as error:
            self.matrix = None
            self._failed(error)
        self.frame_changed.emit()

    def _follow_pair(self, *, show: bool = True) -> None:
        analysed, pair = self.analysed, self.pair
        inspect = analysed.method.pair_timeline if analysed else None

        def done(timeline: Timeline | None) -> None:
            self._pair_timeline = timeline
            if timeline and (show or self.timeline_name.value == timeline.name):
                self.timeline_name.set(timeline.name)
            self._take_choices()

        self.session.background.drop("pair")
        if show and self._pair_timeline:
            done(None)
        if analysed and inspect and pair:
            self.session.background.request(
                "pair", lambda: inspect(analysed.evidence, *pair), done, self._failed
            )

    def _failed(self, error: Exception) -> None:
        if isinstance(error, IctonetError) and self.run:
            self.run.refresh()  # finds what was damaged, and computes it again
        else:
            self.session.problem.emit(error)
