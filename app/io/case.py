"""A recording's case folder, and the marks that are kept in it."""

from collections.abc import Iterable
from contextlib import ExitStack, suppress
from functools import cache, partial
from pathlib import Path

from ..model.errors import IctonetError
from ..model.marks import Marks
from ..model.patient import first_marks
from ..model.recording import Recording
from .case_folders import fallback_folder, folder_beside, holds_results, is_writable
from .identity import identify, match
from .marks_file import Document, UnusableError, decode, encode
from .marks_slots import Slot, marks_files, read_slots

_LOCK_TIMEOUT_S = 5


class Case:
    """Opening one writes nothing. Use it from one thread; open another for another thread."""

    folder: Path
    """Where results go: beside the recording, or in the user's data folder. May not exist yet."""
    marks: Marks
    """With the edits that could not be saved yet."""
    warnings: tuple[str, ...]
    """About the stored marks, as they were last read."""

    def __init__(self, recording: Recording) -> None:
        self._beside = folder_beside(recording)
        self._fallback = fallback_folder(recording)
        self._folders = [self._beside, self._fallback] if self._beside else [self._fallback]
        writable = self._writable_folders()
        # Results that were kept elsewhere, while the recording was read-only, stay in use.
        self.folder = next((f for f in writable if holds_results(f)), writable[0])
        self._stored = first_marks(recording)
        self._unsaved: list[tuple[Marks, Marks]] = []
        self._attach(recording)
        self._load()

    @property
    def unsaved(self) -> bool:
        return bool(self._unsaved)

    def save(self, before: Marks, after: Marks) -> Marks:
        """Make this edit to the stored marks, whatever else has been done to them meanwhile.

        Where nothing can be written, this raises IctonetError and keeps the edit for the next try.
        """
        try:
            decode(encode(Document(self._identity, after)))
        except UnusableError as error:
            raise IctonetError(f"these marks cannot be stored: {error.__cause__}") from error
        self._unsaved.append((before, after))
        self.marks = self.marks.applying(before, after)
        return self.retry()

    def retry(self) -> Marks:
        """Save the edits that could not be saved before, if there are any."""
        if not self._unsaved:
            return self.refresh()
        failures = []
        for folder in self._writable_folders():
            try:
                self._write(folder)
            except (OSError, IctonetError, NotImplementedError) as error:
                failures.append(str(error))
            else:
                self._unsaved.clear()
                self._load()
                return self.marks
        raise IctonetError(f"the marks are not saved yet: {failures[0]}")

    def refresh(self) -> Marks:
        """Take in what another process has saved. Reads no file unless one has changed."""
        if self._stamp() != self._seen:
            self._load()
        return self.marks

    def adopt(self, recording: Recording) -> Marks:
        """Take in the seizures of the same recording, now that its annotations have been read."""
        self._attach(recording)
        self._load()
        return self.marks

    def _attach(self, recording: Recording) -> None:
        self._recording = recording
        # Taken at once: by the time of a save, the file may be gone or may be another.
        self._identity = identify(recording)
        self._match = cache(partial(match, recording=recording))

    def _writable_folders(self) -> list[Path]:
        return [f for f in self._folders if f == self._fallback or is_writable(f)]

    def _stamp(self) -> set[tuple[Path, int, int, int]]:
        stamp = set()
        for folder in self._folders:
            for path in marks_files(folder):
                with suppress(OSError):
                    status = path.stat()
                    stamp.add((path, status.st_ino, status.st_mtime_ns, status.st_size))
        return stamp

    def _slots(self, folders: Iterable[Path]) -> list[Slot]:
        return [slot for f in folders for slot in read_slots(f, self._identity, self._match)]

    def _edited(self, stored: Marks) -> Marks:
        marks = stored.adopting(self._recording.seizures)
        for before, after in self._unsaved:
            marks = marks.applying(before, after)
        return marks

    def _load(self) -> None:
        self._seen = self._stamp()
        slots = self._slots(self._folders)
        # If every file has gone, what was read before is all that is left of the marks.
        self._stored = _combined(slots) or self._stored
        self.marks = self._edited(self._stored)
        warnings = [warning for slot in slots for warning in slot.warnings]
        if self._beside and any(s.document and s.path.parent == self._fallback for s in slots):
            warnings.append(
                f"Marks could not be saved beside the recording. They are in {self._fallback}."
            )
        self.warnings = tuple(dict.fromkeys(warnings + _strays(self.marks, self._recording)))

    def _write(self, folder: Path) -> None:
        from filelock import FileLock  # Slow to import, and not needed for the first page.

        # A recording's folder that has vanished is not made again: its drive may be unplugged.
        folder.mkdir(parents=folder == self._fallback, exist_ok=True)
        folders = [f for f in self._folders if f != self._fallback or f.is_dir()]
        with ExitStack() as locks:
            for locked in folders[folders.index(folder) :]:
                locks.enter_context(FileLock(locked / "marks.lock", timeout=_LOCK_TIMEOUT_S))
            slots = self._slots(folders)
            place = next(i for i, s in enumerate(slots) if s.free and s.path.parent == folder)
            slots[place].write(self._document(slots, place))
            for merged in slots[place + 1 :]:
                if merged.free and merged.document:
                    merged.remove()

    def _document(self, slots: list[Slot], place: int) -> Document:
        """What to write in one of the slots, so that together they give the edited marks."""
        documents = [slot.document for slot in slots if slot.document]
        identity = documents[-1].recording if documents else self._identity
        marks = self._edited(_combined(slots) or self._stored)
        if place == 0:
            return Document(identity, marks)
        held = slots[place].document
        base = _combined(slots[:place]) or (held.base if held else self._stored)
        return Document(identity, marks, base)


def _combined(slots: Iterable[Slot]) -> Marks | None:
    """The first stored marks, with the edits of each file that stood in for them."""
    marks = None
    for slot in slots:
        if stored := slot.document:
            marks = marks.applying(stored.base or Marks(), stored.marks) if marks else stored.marks
    return marks


def _strays(marks: Marks, recording: Recording) -> list[str]:
    """Warnings about marks that have nothing left to be shown on."""
    warnings = []
    if absent := (marks.soz | marks.resected | marks.bad) - recording.index.keys():
        names = ", ".join(sorted(absent))
        warnings.append(f"Marks are kept for contacts that are not in the recording: {names}.")
    onsets = [seizure.onset for seizure in marks.seizures] + [note.onset for note in marks.notes]
    if outside := sum(not 0 <= onset <= recording.duration for onset in onsets):
        warnings.append(f"Seizures or notes are kept that lie outside the recording: {outside}.")
    return warnings
