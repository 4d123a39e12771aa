"""Which results the views show, and their values at the cursor."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from PyQt6.QtCore import QObject, pyqtSignal

from ..analysis.frames import Frames, animated_measures
from ..analysis.network import Network
from ..analysis.summary import Matrix
from ..analysis.timelines import NodeMap, Timeline
from ..figures.palette import colour_limits
from ..figures.scene import Scene, values_at
from ..model.arrays import Floats
from ..model.errors import IctonetError
from ..model.events import Span
from ..model.selection import Selection
from .analyses import Analyses
from .colour_scale import ColourScale
from .session import Session
from .watched import Watched

if TYPE_CHECKING:
    from ..analysis.analysis import Analysed
    from .method_run import MethodRun


class Showing(QObject):
    changed = pyqtSignal()
    """The method, its summary, the marks or a choice among its results."""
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
        self._scales: dict[str, ColourScale] = {}
        self._frame: object = None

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
        return self._scales.get(f"links {self.links_key}")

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

    def scale_of(self, node_map: NodeMap) -> ColourScale:
        key = f"nodes {self.timeline.name if self.timeline else ''} {node_map.quantity}"
        if key not in self._scales:
            limits = colour_limits(node_map.values, signed=node_map.signed)
            self._scales[key] = ColourScale(node_map.quantity, limits, node_map.signed)
        return self._scales[key]

    def select(self, nodes: Iterable[int], *, as_pair: bool = False) -> None:
        if self.network:
            nodes = list(nodes)
            names = self.network.names
            pair = (names[nodes[0]], names[nodes[1]]) if as_pair else None
            self.session.selection.set(Selection(self.network.contacts_of(nodes), pair))

    def why_empty(self) -> str:
        """What to say in place of results that are not there."""
        run = self.run
        if run is None:
            return "Starting the analyses…"
        if run.error:
            return run.error
        if run.is_running or (self.analysed is None and run.is_preparing):
            return f"Computing: {run.method.title}…"
        if self.analysed is None or not self.analysed.complete:
            return f"Press Run to compute: {run.method.title}."
        return " ".join(self.analysed.summary.missing[-2:]) or "This analysis has nothing here."

    def why_no_matrix(self) -> str:
        if self.analysed is None:
            return self.why_empty()
        if self.links is None:
            return f"{self.analysed.method.title} has no connectivity. Choose another analysis."
        evidence, cursor = self.analysed.evidence, self.session.navigation.cursor
        row = evidence.windows.at(cursor)
        if row is None and evidence.stretches:
            return "No whole window of signal lies at the cursor. Move it away from the gap or end."
        if evidence.seizures and row is not None and not any(row in r for r in evidence.stretches):
            return "This analysis covers the time around seizures. Click one in the list."
        return self.why_empty()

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
            if analysed is None:
                self.changed.emit()  # the reason may be new
            return
        # With today's marks, so that a click shows before its summary arrives.
        self.network = Network(patient, analysed.network.wiring) if analysed else None
        if analysed is not before:
            self._take_results(before)
        self._take_choices()

    def _take_results(self, before: "Analysed | None") -> None:
        analysed = self.analysed
        if not (analysed and before and analysed.evidence.results == before.evidence.results):
            self._scales.clear()
            self._pair_timeline = None
        self.link_choices = {}
        if analysed:
            evidence = analysed.evidence
            self.link_choices = {m.name: Frames(evidence, m) for m in animated_measures(evidence)}
            self.link_choices |= {matrix.title: matrix for matrix in analysed.summary.matrices}
        self.session.analysed_spans.set(analysed.spans if analysed else ())
        self._follow_pair(show=False)

    def _take_choices(self) -> None:
        if not self.playing.value:
            self._scales = {k: s for k, s in self._scales.items() if k.startswith("links")}
        if self.links is not None and not (self.playing.value and self.link_scale):
            self._request_link_scale(self.links_key, self.links)
        self._frame = None
        self.changed.emit()
        self._follow_cursor()

    def _request_link_scale(self, key: str, links: Frames | Matrix) -> None:
        measure, results = links.measure, self.analysed and self.analysed.evidence.results

        def work() -> ColourScale | None:
            values = links.sample() if isinstance(links, Frames) else links.off_diagonal
            limits = colour_limits(values, signed=measure.signed)
            return ColourScale(measure.quantity, limits, measure.signed) if values.size else None

        def done(scale: ColourScale | None) -> None:
            same = self.analysed is not None and self.analysed.evidence.results == results
            if scale and same and not (self.playing.value and self.link_scale):
                self._scales[f"links {key}"] = scale
                self.frame_changed.emit()

        self.session.background.request("scale", work, done, self._failed, keep_if_superseded=True)

    def _follow_cursor(self) -> None:
        cursor, links, analysed = self.session.navigation.cursor, self.links, self.analysed
        values = values_at(self.timeline, cursor)
        frame = (analysed.evidence.windows.at(cursor) if analysed else None, values is None)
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
