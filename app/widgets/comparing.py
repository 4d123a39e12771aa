"""The comparison of methods, kept in step with the marks and the summaries."""

from PyQt6.QtCore import QObject, pyqtSignal

from ..analysis.comparison import Comparison, compare
from .showing import Showing


class Comparing(QObject):
    changed = pyqtSignal()

    def __init__(self, showing: Showing) -> None:
        super().__init__(showing)
        self.showing = showing
        self.comparison: Comparison | None = None
        showing.analyses.changed.connect(self._compare)
        showing.session.marking.changed.connect(self._compare)

    def _compare(self) -> None:
        session = self.showing.session
        patient, everything = session.patient, self.showing.analyses.everything
        session.background.request(
            "compare", lambda: compare(patient, everything), self._show, keep_if_superseded=True
        )

    def _show(self, comparison: Comparison) -> None:
        self.comparison = comparison
        self.changed.emit()
