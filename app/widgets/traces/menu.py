"""What can be marked at a place on the traces."""

from collections.abc import Callable
from functools import partial

from PyQt6.QtCore import Qt
from PyQt6.QtGui import QAction
from PyQt6.QtWidgets import QMenu, QWidget

from ...analysis.rows import TraceRow
from ...model.events import Span
from ...model.marks import Mark
from ..session import Session


class CommandMenu(QMenu):
    """A passing menu, whose texts are shown as they are."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._commands: dict[QAction, Callable[[], None]] = {}
        self.triggered.connect(self._run)

    def offer(self, text: str, command: Callable[[], None], checked: bool | None = None) -> None:
        action = QAction(text.replace("&", "&&"), self)
        action.setCheckable(checked is not None)
        action.setChecked(bool(checked))
        self._commands[action] = command
        self.addAction(action)

    def _run(self, action: QAction) -> None:
        self._commands[action]()


def offer_seizure_marks(menu: CommandMenu, session: Session, time: float, slack: float) -> None:
    """A seizure within `slack` seconds of the time counts as pointed at."""
    marking, when = session.marking, session.format_time(time, 2)
    seizures = session.patient.seizures
    menu.offer(f"Mark a seizure's onset at {when}", partial(marking.add_onset, time))
    if begun := sum(seizure.onset < time for seizure in seizures):
        menu.offer(f"End seizure {begun} at {when}", partial(marking.set_end, time))
    for number, seizure in enumerate(seizures, 1):
        reach = Span(seizure.onset - slack, seizure.span.stop + slack)
        if reach.start <= time <= reach.stop:
            delete = partial(marking.set_seizure, None, instead_of=seizure)
            menu.offer(f"Delete seizure {number}", delete)
    menu.addSeparator()


def offer_channel_marks(menu: CommandMenu, session: Session, row: TraceRow) -> None:
    """Marks belong to contacts, so each contact of a bipolar pair is offered by itself."""
    marking = session.marking
    marks = (Mark.SOZ, Mark.NEIGHBOUR, Mark.RESECTED, Mark.BAD) if row.electrode else (Mark.BAD,)
    for channel in row.channels:
        for mark in marks:
            if mark is not Mark.NEIGHBOUR or channel not in marking.marks.soz:
                on = channel in marking.marked(mark)
                toggle = partial(marking.set_marked, mark, [channel], not on)
                menu.offer(f"Mark {channel} as {mark.caption}", toggle, on)
        menu.addSeparator()
    if row.electrode:
        contacts = session.patient.implantation.electrode_of[row.channels[0]].contacts
        hidden = session.display.value.hidden.union(contacts)
        hide = partial(session.change_display, hidden=hidden)
        menu.offer(f"Hide electrode {row.electrode}", hide)
