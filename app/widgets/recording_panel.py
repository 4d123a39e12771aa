"""What was read from the files, what was guessed, and every warning."""

from dataclasses import replace
from pathlib import Path

from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import (
    QFormLayout,
    QFrame,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QScrollArea,
    QTabWidget,
    QWidget,
)

from ..analysis.mains import CANDIDATES_HZ, mains_frequency
from ..analysis.quality import Suggestion, suggest_bad
from ..io.case_folders import fallback_folder, folder_beside
from ..io.marks_slots import marks_files
from ..model.clock import format_duration
from ..model.errors import IctonetError
from ..model.marks import Mark
from ..model.recording import Recording
from ..model.selection import Selection
from .corrections import ChannelTable, ElectrodeTable
from .panel import OrMessage, Panel
from .parts import button, chooser, column, label, offer, row
from .session import Session


def all_warnings(session: Session) -> list[str]:
    return [*session.marking.case.warnings, *session.recording.warnings]


class Facts(Panel):
    def __init__(self, session: Session) -> None:
        super().__init__(session.marking.changed)
        self._session = session
        self.case_label = QLineEdit(placeholderText="For figures and reports. Not a name.")
        self.case_label.setMaxLength(80)
        self.case_label.editingFinished.connect(self._rename)
        self.mains = chooser("Mains frequency", 28)
        self.mains.activated.connect(self._set_mains)
        form = QFormLayout()
        form.addRow("Case label", self.case_label)
        self._values = {name: _selectable() for name in self._facts()}
        for name, value in self._values.items():
            form.addRow(name, value)
        form.addRow("Mains", row(self.mains, None))
        self.warnings = _selectable()
        page = QWidget()
        page.setLayout(
            column(
                label("Warnings", "heading"),
                self.warnings,
                label("What was read", "heading"),
                form,
                None,
                margin=10,
            )
        )
        scroller = QScrollArea(widgetResizable=True, frameShape=QFrame.Shape.NoFrame)
        scroller.setWidget(page)
        self.setLayout(column(scroller))

    def refresh(self) -> None:
        session, patient = self._session, self._session.patient
        for name, text in self._facts().items():
            self._values[name].setText(text)
        self.warnings.setText("\n".join(f"• {text}" for text in all_warnings(session)) or "None.")
        if not self.case_label.isModified():
            self.case_label.setText(patient.marks.label)
        unset = replace(patient, marks=replace(patient.marks, mains_hz=None))
        origin = (
            "from the sidecar" if patient.as_read.sidecar.mains_hz else "guessed from the signal"
        )

        def show(found: str) -> None:
            choices = [(found, None), *((f"{hertz:g} Hz", hertz) for hertz in CANDIDATES_HZ)]
            offer(self.mains, choices, session.patient.marks.mains_hz)

        session.background.request(
            "mains",
            lambda: f"{mains_frequency(unset):g} Hz, {origin}",
            show,
            lambda _: show("Unknown"),
        )

    def _facts(self) -> dict[str, str]:
        session = self._session
        recording, implantation = session.recording, session.patient.implantation
        clock, paths, contacts = recording.clock, recording.paths, len(implantation.contacts)
        rates = ", ".join(f"{rate:g}" for rate in sorted({c.rate for c in recording.channels}))
        start = "not recorded, so times are elapsed"
        if clock:
            date = clock.day(0) if clock.dated else "date anonymised"
            start = f"{clock.time_of_day(0, 3)} by the recorder's clock, {date}"
        lost = format_duration(sum(gap.duration for gap in recording.gaps))
        gaps = (
            f", of which {lost} in {_count(len(recording.gaps), 'gap')}" if recording.gaps else ""
        )
        markers = (
            f"{len(recording.annotations)}, naming {_count(len(recording.seizures), 'seizure')}"
        )
        return {
            "Source": str(recording.location) + (f" ({len(paths)} files)" if paths[1:] else ""),
            "Format": recording.format + (", simulated signal" if recording.simulated else ""),
            "Start": start,
            "Length": format_duration(recording.duration) + gaps,
            "Channels": f"{_count(contacts, 'contact')} on "
            f"{_count(len(implantation.electrodes), 'electrode')}, and "
            f"{_count(len(recording.channels) - contacts, 'other channel')}, at {rates} Hz",
            "Coordinates": f"for {len(implantation.positions)} of {contacts} contacts",
            "Annotations": markers if recording.scanned else "still being read",
            "Marks": "\n".join(map(str, _marks_folders(recording))) or "none saved yet",
            "Results": str(session.marking.case.folder),
        }

    def _rename(self) -> None:
        self.case_label.setModified(False)
        marking = self._session.marking
        marking.edit("label the case", replace(marking.marks, label=self.case_label.text().strip()))

    def _set_mains(self) -> None:
        marking = self._session.marking
        marking.edit("set the mains", replace(marking.marks, mains_hz=self.mains.currentData()))


class SuggestedBad(QWidget):
    """Nothing is marked until the user says so."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.list = QListWidget()
        self.list.setAccessibleName("Contacts suggested as bad")
        self.list.currentItemChanged.connect(self._select)
        self.content = OrMessage(self.list)
        self.mark = button("Mark the ticked as bad", "They then leave all analyses", self._mark)
        self.setLayout(column(self.content, row(self.mark, None), margin=6, grow=self.content))
        session.suspects.changed.connect(self._show)
        session.marking.changed.connect(self._show)
        self._show()

    def _show(self) -> None:
        suspects = pending_suspects(self._session)
        self.list.clear()
        for contact, reason in suspects:
            item = QListWidgetItem(f"{contact}: {reason}", self.list)
            item.setData(Qt.ItemDataRole.UserRole, contact)
            item.setCheckState(Qt.CheckState.Checked)
        nothing = "No contact looks flat, clipped or full of mains hum in the excerpts checked."
        checked = self._session.suspects.value is not None
        self.content.say("" if suspects else nothing if checked else "Checking the contacts…")
        self.mark.setEnabled(bool(suspects))

    def _select(self, item: QListWidgetItem | None) -> None:
        if item:
            self._session.selection.set(Selection((item.data(Qt.ItemDataRole.UserRole),)))

    def _mark(self) -> None:
        items = (self.list.item(index) for index in range(self.list.count()))
        ticked = [item for item in items if item.checkState() == Qt.CheckState.Checked]
        contacts = [item.data(Qt.ItemDataRole.UserRole) for item in ticked]
        self._session.marking.set_marked(Mark.BAD, contacts, on=True)


def check_contacts(session: Session) -> None:
    patient = session.patient

    def failed(error: Exception) -> None:
        if not isinstance(error, IctonetError):  # the traces already say why nothing can be read
            session.problem.emit(error)

    session.background.request(
        "quality", lambda: suggest_bad(patient), session.suspects.set, failed
    )


def pending_suspects(session: Session) -> list[Suggestion]:
    good = session.patient.good_contacts
    return [suspect for suspect in session.suspects.value or () if suspect.contact in good]


class RecordingPanel(QTabWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.facts, self.suggested = Facts(session), SuggestedBad(session)
        self.channels, self.electrodes = ChannelTable(session), ElectrodeTable(session)
        self.addTab(self.facts, "Facts and warnings")
        self.addTab(self.channels, "Channels")
        self.addTab(self.electrodes, "Electrode shapes")
        self.addTab(self.suggested, "Suggested as bad")


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"


def _marks_folders(recording: Recording) -> list[Path]:
    """Marks stay beside the recording while they can, wherever the results are."""
    folders = filter(None, (folder_beside(recording), fallback_folder(recording)))
    return [folder for folder in folders if any(map(Path.is_file, marks_files(folder)))]


def _selectable() -> QWidget:
    text = label(wrap=True)
    text.setMinimumWidth(1)
    text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    return text
