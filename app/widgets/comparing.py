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
        self._compared: object = None
        showing.analyses.changed.connect(self._compare)
        showing.session.marking.changed.connect(self._compare)

    @property
    def is_current(self) -> bool:
        analyses = self.showing.analyses
        return self._compared is self.showing.session.patient and not analyses.is_catching_up

    def _compare(self) -> None:
        session = self.showing.session
        patient, everything = session.patient, self.showing.analyses.everything
        current = not self.showing.analyses.is_catching_up

        def show(comparison: Comparison) -> None:
            self.comparison, self._compared = comparison, patient if current else None
            self.changed.emit()

        session.background.request(
            "compare", lambda: compare(patient, everything), show, keep_if_superseded=True
        )
