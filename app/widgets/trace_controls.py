"""The toolbar's strip for how the traces are shown, and the steps that keys take through it."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import QComboBox, QWidget

from ..model.clock import format_duration
from ..model.montage import Montage, Reference
from ..model.patient import Patient
from .navigation import PAGE_LENGTHS_S
from .parts import button, row
from .reference_picker import ReferencePicker
from .sensitivity import SENSITIVITIES, nearest_sensitivity
from .session import Session
from .traces.menu import CommandMenu

_HIGH_PASSES_HZ = (None, 0.1, 0.3, 0.5, 1, 1.6, 3, 5, 10, 30, 53, 80, 250)
_LOW_PASSES_HZ = (None, 15, 30, 35, 40, 50, 70, 100, 150, 200, 300, 500, 1000)


def step_sensitivity(session: Session, steps: int) -> None:
    """Positive steps make the traces taller."""
    now = session.display.value.microvolts_per_mm
    session.change_display(microvolts_per_mm=nearest_sensitivity(now, steps))


def next_montage(session: Session) -> None:
    """Chosen contacts are among the montages once some have been chosen."""
    montage = session.display.value.montage
    order = list(Reference)
    reference = order[(order.index(montage.reference) + 1) % len(order)]
    if reference is Reference.CONTACTS and not montage.contacts:
        reference = order[0]
    session.change_display(montage=replace(montage, reference=reference))
    session.notice.emit(f"Montage: {reference.caption}")


class _Choice(QComboBox):
    def __init__(self, name: str, explanation: str, caption: Callable[[Any], str]) -> None:
        super().__init__()
        self._caption = caption
        self._values: list[Any] = []
        self.setAccessibleName(name)
        self.setToolTip(f"{name}: {explanation}")
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.setMaxVisibleItems(20)

    @property
    def value(self) -> Any:
        return self._values[self.currentIndex()]

    def present(self, values: Sequence[Any], current: Any) -> None:
        """The current value is always among them, however it was set."""
        values = [*values] if current in values else [*values, current]
        if values != self._values:
            self._values = values
            self.clear()
            self.addItems(map(self._caption, values))
        self.setCurrentIndex(values.index(current))


class TraceControls(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.montage = _Choice(
            "Montage", "what each contact is measured against", lambda value: value.caption
        )
        self.high_pass = _Choice("High-pass", "removes slower activity", partial(_edge, "HP"))
        self.low_pass = _Choice("Low-pass", "removes faster activity", partial(_edge, "LP"))
        self.notch = button("Notch", "Remove the mains frequency and its harmonics", self._apply)
        self.notch.setCheckable(True)
        self.sensitivity = _Choice(
            "Sensitivity", "fewer µV/mm make the traces taller", "{:g} µV/mm".format
        )
        self.page_length = _Choice("Page length", "the time across the traces", format_duration)
        self.show_button = button(
            "Show…", "Polarity, clock time, and which electrodes are shown", self._open_show_menu
        )

        filters = (self.high_pass, self.low_pass, self.notch)
        controls = (self.montage, *filters, self.sensitivity, self.page_length, self.show_button)
        self.setLayout(row(*controls))
        for control in controls:
            # After a click, the keys still belong to the traces.
            control.setFocusPolicy(Qt.FocusPolicy.TabFocus)

        self.montage.activated.connect(self._choose_montage)
        for choice in (self.high_pass, self.low_pass, self.sensitivity):
            choice.activated.connect(self._apply)
        self.page_length.activated.connect(self._choose_length)
        session.display.changed.connect(self._follow)
        session.navigation.page_changed.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        """Only filters that the rate allows, and that leave a band between them, are offered."""
        display = self._session.display.value
        highest = 0.45 * self._session.recording.rate
        below, above = min(display.low_pass or highest, highest), display.high_pass or 0
        high_passes = [edge for edge in _HIGH_PASSES_HZ if not edge or edge < below]
        low_passes = [edge for edge in _LOW_PASSES_HZ if not edge or above < edge <= highest]
        self.montage.present(list(Reference), display.montage.reference)
        self.high_pass.present(high_passes, display.high_pass)
        self.low_pass.present(low_passes, display.low_pass)
        self.notch.setChecked(display.notch)
        self.sensitivity.present(SENSITIVITIES, display.microvolts_per_mm)
        self.page_length.present(PAGE_LENGTHS_S, round(self._session.navigation.page.duration, 3))

    def _apply(self) -> None:
        self._session.change_display(
            high_pass=self.high_pass.value,
            low_pass=self.low_pass.value,
            notch=self.notch.isChecked(),
            microvolts_per_mm=float(self.sensitivity.value),
        )

    def _choose_length(self) -> None:
        self._session.navigation.set_length(self.page_length.value)

    def _choose_montage(self) -> None:
        session, reference = self._session, self.montage.value
        contacts = session.display.value.montage.contacts
        if reference is Reference.CONTACTS:
            self._follow()
            chosen = contacts or session.selection.value.channels
            picker = ReferencePicker(session.patient, chosen, self)
            picker.chosen.connect(self._refer_to)
            picker.open()
        else:
            session.change_display(montage=Montage(reference, contacts))

    def _refer_to(self, contacts: tuple[str, ...]) -> None:
        self._session.change_display(montage=Montage(Reference.CONTACTS, contacts))

    def _open_show_menu(self) -> None:
        session, menu = self._session, CommandMenu(self)
        display = session.display.value

        def offer(text: str, checked: bool | None, **change: Any) -> None:
            menu.offer(text, partial(session.change_display, **change), checked)

        offer("Negative up", display.negative_up, negative_up=not display.negative_up)
        if session.recording.clock:
            offer("Clock time", display.clock_time, clock_time=not display.clock_time)
        menu.addSeparator()
        offer("All channels", None, hidden=frozenset())
        offer("No channels", None, hidden=frozenset(session.recording.index))
        menu.addSeparator()
        for title, names in _groups(session.patient):
            shown = not names <= display.hidden
            offer(title, shown, hidden=display.hidden | names if shown else display.hidden - names)
        menu.popup(self.show_button.mapToGlobal(self.show_button.rect().bottomLeft()))


def _groups(patient: Patient) -> list[tuple[str, frozenset[str]]]:
    """Each electrode, then the other channels by kind."""
    implantation = patient.implantation
    others: dict[str, list[str]] = {}
    for channel in patient.recording.channels:
        if channel.name not in implantation.electrode_of:
            kind = channel.kind.value
            title = kind.upper() if kind in ("ecg", "emg") else kind.capitalize()
            others.setdefault(f"{title} channels", []).append(channel.name)
    electrodes = [(e.name, frozenset(e.contacts)) for e in implantation.electrodes]
    return electrodes + [(title, frozenset(names)) for title, names in others.items()]


def _edge(name: str, hertz: float | None) -> str:
    return f"{name} {hertz:g} Hz" if hertz else f"{name} off"
