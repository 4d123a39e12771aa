"""The tabs of the cohort's window: its findings, figures and tests."""

import html
import math
from collections.abc import Sequence
from itertools import groupby
from typing import TYPE_CHECKING

from PyQt6.QtGui import QImage, QShowEvent
from PyQt6.QtWidgets import QTextBrowser, QTreeWidget, QTreeWidgetItem, QWidget

from ..analysis.charts import Chart
from ..figures.palette import Palette
from .background import Background
from .figure_area import FigureArea, to_image
from .panel import OrMessage
from .parts import chooser, column, offer, tip
from .watched import Watched

if TYPE_CHECKING:
    from ..analysis.cohort.chapter import Chapter
    from ..analysis.cohort.inference import Trial


class FindingList(QTextBrowser):
    def show_chapters(self, chapters: Sequence["Chapter"]) -> None:
        parts = []
        for chapter in chapters:
            items = [html.escape(text) for text in chapter.findings]
            items += [f"<i>{html.escape(text)}</i>" for text in chapter.missing]
            listed = "".join(f"<li style='margin-bottom:3px'>{item}</li>" for item in items)
            parts.append(f"<h3>{html.escape(chapter.title)}</h3><ul>{listed}</ul>")
        self.setHtml("".join(parts))


class TrialList(QTreeWidget):
    """By method. The tests of one question fold under it."""

    def show_chapters(self, chapters: Sequence["Chapter"]) -> None:
        self.setHeaderLabels(["Question", "p", "p, corrected", "n", "Test"])
        for chapter in (chapter for chapter in chapters if chapter.trials):
            top = QTreeWidgetItem(self, [chapter.title])
            top.setExpanded(True)
            for question, family in groupby(chapter.trials, lambda trial: trial.question):
                trials = list(family)
                if len(trials) == 1:
                    _add_trial(top, question, trials[0])
                    continue
                significant = sum(trial.significant for trial in trials)
                folder = QTreeWidgetItem(
                    top, [question, "", f"{significant} of {len(trials)} < 0.05"]
                )
                for trial in trials:
                    _add_trial(folder, trial.comparison, trial)
        for index in range(self.columnCount()):
            self.resizeColumnToContents(index)
        self.setColumnWidth(0, min(self.columnWidth(0), 330))


def _add_trial(parent: QTreeWidgetItem, title: str, trial: "Trial") -> None:
    from ..analysis.cohort.inference import counted

    both = trial.p, trial.p_corrected
    p = ("" if math.isnan(p) else "< 0.0001" if p < 1e-4 else f"{p:.3g}" for p in both)
    test = f"Not tested, as {trial.why_not}" if trial.why_not else trial.test
    item = QTreeWidgetItem(parent, [title, *p, counted(trial.n, trial.unit), test])
    item.setToolTip(0, tip(f"{trial.question}: {trial.comparison}"))
    item.setToolTip(2, tip(trial.correction))


class CohortFigures(QWidget):
    def __init__(self, background: Background, theme: Watched[Palette]) -> None:
        super().__init__()
        self._background, self._theme = background, theme
        self._charts: list[Chart] = []
        self.choice, self.area = chooser("Figure", 20), FigureArea()
        self.content = OrMessage(self.area)
        self.setLayout(column(self.choice, self.content, margin=4, grow=self.content))
        for signal in (self.choice.activated, self.area.resized, theme.changed):
            signal.connect(self._draw)

    def show_chapters(self, chapters: Sequence["Chapter"]) -> None:
        self._charts = [chart for chapter in chapters for chart in chapter.charts]
        titles = [f"{own.title}: {chart.title}" for own in chapters for chart in own.charts]
        offer(self.choice, [(title, index) for index, title in enumerate(titles)], 0)
        self.content.say("" if titles else "There is no figure. The findings say what is missing.")

    def showEvent(self, event: QShowEvent) -> None:
        self._draw()

    def _draw(self) -> None:
        if not self._charts or not self.isVisible():
            return
        chart, page = self._charts[self.choice.currentIndex()], self.area.page(self._theme.value)

        def draw() -> QImage:
            from ..figures.charts import draw_cohort_chart

            return to_image(draw_cohort_chart(chart, page))

        self._background.request("figure", draw, self.area.show_image)
