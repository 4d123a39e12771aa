"""The summary figures of the method shown, drawn just as they are exported."""

from collections.abc import Callable
from functools import partial

from PyQt6.QtCore import QSize
from PyQt6.QtGui import QImage

from ..analysis.charts import Chart
from ..model.errors import IctonetError
from .figure_area import FigureArea, to_image
from .panel import OrMessage, Panel
from .parts import button, chooser, column, offer, row
from .showing import Showing

_PAIR = "the selected pair"


class ChartView(Panel):
    def __init__(self, showing: Showing, export: Callable[[Chart], None]) -> None:
        session = showing.session
        super().__init__(showing.changed, session.palette.changed, session.selection.changed)
        self._showing = showing
        self.chart: Chart | None = None
        self._wanted = ""
        self._drawn: object = None
        self.choice = chooser("Figure", 20)
        self.choice.activated.connect(self._choose)
        self.area = FigureArea()
        self.area.resized.connect(self.invalidate)
        self.content = OrMessage(self.area)
        self.export = button(
            "Export…",
            "Save this figure or its numbers",
            lambda: export(self.chart) if self.chart else None,
        )
        top = row(self.choice, self.export, margin=3, grow=self.choice)
        self.setLayout(column(top, self.content, grow=self.content))
        showing.frame_changed.connect(self._follow_cursor)

    def minimumSizeHint(self) -> QSize:
        return QSize(260, 140)

    def refresh(self) -> None:
        showing, analysed = self._showing, self._showing.analysed
        titles, makers = {}, dict[str, Callable[[], Chart]]()
        for chart in analysed.summary.charts if analysed else ():
            titles[chart.name], makers[chart.name] = chart.title, partial(_itself, chart)
        if analysed and analysed.method.pair_chart and showing.pair:
            cursor = showing.session.navigation.cursor
            titles[_PAIR] = "The selected pair, at the cursor"
            makers[_PAIR] = partial(
                analysed.method.pair_chart, analysed.evidence, *showing.pair, cursor
            )
        name = self._wanted if self._wanted in titles else next(iter(titles), "")
        offer(self.choice, [(title, key) for key, title in titles.items()], name)
        page = self.area.page(showing.session.palette.value)
        subject = (showing.method.value, name)
        if analysed is None or not name:
            showing.session.background.drop("chart")
            self._clear(showing.why_empty())
        elif name == _PAIR or self._drawn != (subject, analysed, page):
            if not isinstance(self._drawn, tuple) or self._drawn[0] != subject:
                showing.session.background.drop("chart")
                self._clear("Drawing…")
            self._drawn = (subject, analysed, page)

            def draw() -> tuple[object, Chart, QImage]:
                from ..figures.charts import draw_chart

                chart = makers[name]()
                return subject, chart, to_image(draw_chart(chart, analysed, page))

            showing.session.background.request(
                "chart", draw, self._show, self._failed, keep_if_superseded=True
            )

    def _clear(self, message: str) -> None:
        self.chart = self._drawn = None
        self.export.setEnabled(False)
        self.content.say(message)

    def _show(self, drawn: tuple[object, Chart, QImage]) -> None:
        subject, chart, image = drawn
        if isinstance(self._drawn, tuple) and self._drawn[0] == subject:
            self.chart = chart
            self.area.show_image(image)
            self.export.setEnabled(True)
            self.content.say("")

    def _failed(self, error: Exception) -> None:
        self._clear(f"This figure cannot be drawn: {error}.")
        if not isinstance(error, IctonetError):
            self._showing.session.problem.emit(error)

    def _choose(self) -> None:
        self._wanted = self.choice.currentData()
        self.invalidate()

    def _follow_cursor(self) -> None:
        if self._wanted == _PAIR:
            self.invalidate()


def _itself(chart: Chart) -> Chart:
    return chart
