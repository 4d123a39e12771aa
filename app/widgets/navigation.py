"""The one cursor, and the page of signal around it."""

from PyQt6.QtCore import QObject, pyqtSignal

from ..model.events import Span

PAGE_LENGTHS_S = (0.2, 0.5, 1, 2, 5, 10, 15, 20, 30, 60, 120, 300, 600)


class Navigation(QObject):
    """The cursor always lies on the page, so the matrix never shows a time that is out of sight."""

    cursor_moved = pyqtSignal()
    page_changed = pyqtSignal()

    def __init__(self, duration: float, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.duration = duration
        self.page = Span(0.0, 10.0)
        self.cursor = min(duration, 10.0) / 2

    def move_cursor(self, time: float) -> None:
        """Turning the page if need be, as playback does."""
        start, length = self.page.start, self.page.duration
        if not start <= time <= start + length:
            start = time - (0.05 if time > start else 0.95) * length
        self._set(time, start, length)

    def go_to(self, time: float) -> None:
        """Jump, with the time in the middle of the page."""
        self._set(time, time - self.page.duration / 2, self.page.duration)

    def scroll_to(self, start: float) -> None:
        """The cursor keeps its place on the screen."""
        start = self._clamped(start, self.page.duration)
        self._set(self.cursor + start - self.page.start, start, self.page.duration)

    def scroll_by(self, pages: float) -> None:
        self.scroll_to(self.page.start + pages * self.page.duration)

    def set_length(self, length: float, anchor: float | None = None) -> None:
        """Zoom so that `anchor`, or else the cursor, stays where it is on the screen."""
        length = min(max(length, PAGE_LENGTHS_S[0]), PAGE_LENGTHS_S[-1])
        anchor = self.cursor if anchor is None else anchor
        share = (anchor - self.page.start) / self.page.duration
        self._set(self.cursor, anchor - share * length, length)

    def step_length(self, steps: int, anchor: float | None = None) -> None:
        now = min(PAGE_LENGTHS_S, key=lambda length: abs(length - self.page.duration))
        index = min(max(PAGE_LENGTHS_S.index(now) + steps, 0), len(PAGE_LENGTHS_S) - 1)
        self.set_length(PAGE_LENGTHS_S[index], anchor)

    def _clamped(self, start: float, length: float) -> float:
        return max(min(start, self.duration - length), 0.0)

    def _set(self, cursor: float, start: float, length: float) -> None:
        start = self._clamped(start, length)
        page = Span(start, start + length)
        cursor = min(max(cursor, page.start), page.stop, self.duration)
        turned, moved = page != self.page, cursor != self.cursor
        self.page, self.cursor = page, cursor
        if turned:
            self.page_changed.emit()
        if moved:
            self.cursor_moved.emit()
