"""The summary figures of the method shown, drawn just as they are exported."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PyQt6.QtCore import QSize
from PyQt6.QtGui import QImage

from ..analysis.charts import Chart
from ..figures.page import Page
from ..model.errors import IctonetError
from .advice import UPDATING, why_empty
from .figure_area import FigureArea, to_image
from .panel import OrMessage, Panel
from .parts import button, chooser, column, label, offer, row
from .showing import Showing

if TYPE_CHECKING:
    from ..analysis.analysis import Analysed

_PAIR = "the selected pair"


class ChartView(Panel):
    def __init__(self, showing: Showing, export: Callable[[Chart], None]) -> None:
        session = showing.session
        super().__init__(
            showing.changed,
            showing.state_changed,
            session.palette.changed,
            session.selection.changed,
        )
        self._showing = showing
        self.chart: Chart | None = None
        self._wanted = ""
        self._subject: object = None
        """Which figure it is. The old picture stays while a newer one of the same is drawn."""
        self._asked: object = None
        self._source: Analysed | None = None
        self.updating = label(UPDATING, "muted")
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
        top = row(self.choice, self.updating, self.export, margin=3, grow=self.choice)
        self.setLayout(column(top, self.content, grow=self.content))
        session.navigation.cursor_moved.connect(self._follow_cursor)

    def minimumSizeHint(self) -> QSize:
        return QSize(260, 140)

    def refresh(self) -> None:
        showing, analysed, offered = self._showing, self._showing.analysed, self._offered()
        name = self._wanted if self._wanted in offered else next(iter(offered), "")
        offer(self.choice, [(title, key) for key, (title, _) in offered.items()], name)
        if analysed is None or not name:
            self._clear(why_empty(showing))
            return
        subject = (showing.method.value, name, showing.pair if name == _PAIR else None)
        if subject != self._subject:
            self._clear("Drawing…")
        page = self.area.page(showing.session.palette.value)
        cursor = showing.session.navigation.cursor if name == _PAIR else None
        self._subject, asked = subject, (analysed, page, cursor)
        if asked != self._asked:
            self._asked = asked
            work = partial(_draw, offered[name][1], analysed, page)
            showing.session.background.request(
                "chart", work, partial(self._show, analysed), self._failed, keep_if_superseded=True
            )
        self._say_if_stale()

    def _offered(self) -> dict[str, tuple[str, Chart | Callable[[], Chart]]]:
        """By name: the title, and the chart or the work of making it."""
        showing, analysed = self._showing, self._showing.analysed
        if analysed is None:
            return {}
        offered: dict[str, tuple[str, Chart | Callable[[], Chart]]] = {
            chart.name: (chart.title, chart) for chart in analysed.summary.charts
        }
        if analysed.method.pair_chart and showing.pair:
            cursor = showing.session.navigation.cursor
            make = partial(analysed.method.pair_chart, analysed.evidence, *showing.pair, cursor)
            offered[_PAIR] = ("The selected pair, at the cursor", make)
        return offered

    def _clear(self, message: str) -> None:
        self._showing.session.background.drop("chart")
        self.chart = self._subject = self._asked = self._source = None
        self.export.setEnabled(False)
        self.content.say(message)
        self._say_if_stale()

    def _show(self, source: "Analysed", drawn: tuple[Chart, QImage]) -> None:
        (self.chart, image), self._source = drawn, source
        self.area.show_image(image)
        self.export.setEnabled(True)
        self.content.say("")
        self._say_if_stale()

    def _say_if_stale(self) -> None:
        run, source = self._showing.run, self._source
        self.updating.setVisible(bool(run and source and not run.agrees_with(source)))

    def _failed(self, error: Exception) -> None:
        self._clear(f"This figure cannot be drawn: {error}.")
        if not isinstance(error, IctonetError):
            self._showing.session.problem.emit(error)

    def _choose(self) -> None:
        self._wanted = self.choice.currentData()
        self.invalidate()

    def _follow_cursor(self) -> None:
        if self.choice.currentData() == _PAIR:
            self.invalidate()


def _draw(
    chart: Chart | Callable[[], Chart], analysed: "Analysed", page: Page
) -> tuple[Chart, QImage]:
    from ..figures.charts import draw_chart

    made = chart() if callable(chart) else chart
    return made, to_image(draw_chart(made, analysed, page))
