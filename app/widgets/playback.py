"""Moving the cursor in real time, or a multiple of it."""

from PyQt6.QtCore import QElapsedTimer, QObject, Qt, QTimer

from .showing import Showing
from .watched import Watched

SPEEDS = (0.25, 0.5, 1, 2, 5, 10, 30, 100, 600)
_FRAME_MS = 25


class Playback(QObject):
    """The cursor goes by the clock, so a slow frame is dropped and time is kept."""

    def __init__(self, showing: Showing) -> None:
        super().__init__(showing)
        self.speed = Watched[float](1, self)
        self._showing = showing
        self._navigation = showing.session.navigation
        self._since_frame = QElapsedTimer()
        self._timer = QTimer(self, interval=_FRAME_MS, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._next_frame)

    def toggle(self) -> None:
        if self._showing.playing.value:
            self.pause()
            return
        if self._navigation.cursor >= self._navigation.duration:
            self._navigation.move_cursor(0)
        self._since_frame.start()
        self._timer.start()
        self._showing.playing.set(True)

    def pause(self) -> None:
        self._timer.stop()
        self._showing.playing.set(False)

    def step(self, direction: int) -> None:
        """To the centre of the next or the previous window."""
        self.pause()
        cursor, analysed = self._navigation.cursor, self._showing.analysed
        if analysed is None or not len(times := analysed.evidence.windows.times):
            self._navigation.move_cursor(cursor + direction)
            return
        row = int(times.searchsorted(cursor + direction * 1e-6)) - (direction < 0)
        self._navigation.move_cursor(float(times[min(max(row, 0), len(times) - 1)]))

    def step_speed(self, steps: int) -> None:
        index = SPEEDS.index(self.speed.value) + steps
        self.speed.set(SPEEDS[min(max(index, 0), len(SPEEDS) - 1)])

    def advance(self, seconds: float) -> None:
        """Gaps are skipped, and the end stops it."""
        recording = self._showing.session.recording
        time = self._navigation.cursor + seconds * self.speed.value
        ahead = recording.segments_in(time, recording.duration)
        self._navigation.move_cursor(
            max(time, recording.segments[ahead[0]].start) if ahead else time
        )
        if not ahead:
            self.pause()

    def _next_frame(self) -> None:
        self.advance(self._since_frame.restart() / 1000)
