"""Going to a time that the user types: by the clock on a chosen day, or elapsed."""

import re

from PyQt6.QtWidgets import QComboBox, QFormLayout, QLineEdit, QWidget

from ..model.clock import DAY, Clock, format_elapsed, parse_time
from ..model.errors import IctonetError
from .parts import Dialog, column, label
from .session import Session

_TIME_OF_DAY = re.compile(r"([01]?[0-9]|2[0-3]):[0-5][0-9](:[0-5][0-9]([.,][0-9]*)?)?")


def ask_time(session: Session, parent: QWidget) -> "GoToDialog":
    """Returns at once. The cursor moves when the user accepts."""
    dialog = GoToDialog(session, parent)
    dialog.open()
    return dialog


class GoToDialog(Dialog):
    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__("Go to a time", parent, "Go")
        self._session = session
        self.kind, self.day, self.time = QComboBox(), QComboBox(), QLineEdit()
        self.verdict = label(wrap=True)
        self.verdict.setMinimumSize(340, 2 * self.fontMetrics().lineSpacing())
        self.kind.addItem("Elapsed time")
        form = QFormLayout()
        if clock := session.recording.clock:
            self.kind.addItem("Clock time")
            self.kind.setCurrentIndex(int(session.clock is not None))
            days = range(clock.day_number(session.recording.duration))
            self.day.addItems(clock.day(day * DAY) for day in days)
            self.day.setCurrentIndex(clock.day_number(session.navigation.cursor) - 1)
            form.addRow("&By", self.kind)
            form.addRow("&Day", self.day)
        form.addRow("&Time", self.time)
        self.setLayout(column(form, self.verdict, self.buttons, margin=12))

        self.kind.currentIndexChanged.connect(self._start_over)
        self.day.currentIndexChanged.connect(self._check)
        self.time.textChanged.connect(self._check)
        self.accepted.connect(self._go)
        self._start_over()
        self.time.setFocus()

    @property
    def _clock(self) -> Clock | None:
        return self._session.recording.clock if self.kind.currentIndex() else None

    def _start_over(self) -> None:
        cursor, clock = self._session.navigation.cursor, self._clock
        self.day.setEnabled(clock is not None)
        self.time.setText(clock.time_of_day(cursor) if clock else format_elapsed(cursor))
        self.time.selectAll()
        self._check()

    def _typed(self) -> float:
        text, clock = self.time.text().strip(), self._clock
        if clock is None:
            time = parse_time(text)
        elif _TIME_OF_DAY.fullmatch(text):
            # On a clock, 14:30 is hours and minutes. Elapsed, it is minutes and seconds.
            seconds = parse_time(text if text.count(":") == 2 else f"{text}:00")
            time = self.day.currentIndex() * DAY + seconds - clock.since_midnight
        else:
            raise IctonetError("Write a 24-hour time, such as 14:30 or 14:30:05.")
        duration = self._session.recording.duration
        # A recording may start partway through the second that is shown as its start.
        if not -1 < time <= duration:
            first, last = (self._in_words(edge, clock) for edge in (0, duration))
            raise IctonetError(f"The recording runs from {first} to {last}.")
        return max(time, 0)

    def _check(self) -> None:
        """Says what was understood, by both kinds of time."""
        recording = self._session.recording
        try:
            time = self._typed()
        except IctonetError as error:
            self.verdict.setText(str(error))
            self.ok.setEnabled(False)
            return
        text = f"{format_elapsed(time)} from the start"
        if recording.clock:
            text += f", which is {self._in_words(time, recording.clock)}"
        in_gap = any(gap.start < time < gap.stop for gap in recording.gaps)
        self.verdict.setText(f"{text}. There is no signal then." if in_gap else f"{text}.")
        self.ok.setEnabled(True)

    def _go(self) -> None:
        self._session.navigation.go_to(self._typed())

    @staticmethod
    def _in_words(time: float, clock: Clock | None) -> str:
        return f"{clock.time_of_day(time)} on {clock.day(time)}" if clock else format_elapsed(time)
