"""The state of the work and of the marks, at the foot and the head of the window."""

import math
from collections.abc import Callable

from PyQt6.QtWidgets import QFrame, QProgressBar, QSizePolicy, QWidget

from ..model.clock import format_duration
from .analyses import Analyses
from .parts import button, label, row
from .recording_panel import all_warnings, pending_suspects
from .session import Session


class WorkStatus(QWidget):
    def __init__(self, session: Session, analyses: Analyses) -> None:
        super().__init__()
        self._session, self._analyses = session, analyses
        self.text = label()
        self.bar = QProgressBar(textVisible=False, maximum=1000)
        self.bar.setFixedWidth(130)
        self.cancel = button("Cancel", "Stop computing. Finished parts are kept.", analyses.cancel)
        self.saved = label(role="muted")
        self.saved.setToolTip("The Recording tab says where")
        simulated = label("Simulated data", "badge")
        self.setLayout(row(self.text, self.bar, self.cancel, label(" "), self.saved, simulated))
        self.layout().setContentsMargins(0, 0, 6, 0)
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        # Or the whole window would shift whenever work starts or ends.
        self.setFixedHeight(self.cancel.sizeHint().height())
        simulated.setVisible(session.recording.simulated)
        for signal in (analyses.ticked, session.marking.changed, session.marking.saving_changed):
            signal.connect(self._show)
        self._show()

    def _show(self) -> None:
        going = {
            run.method.title: progress
            for run in self._analyses.runs.values()
            if (progress := run.progress) and progress.running
        }
        for widget in (self.text, self.bar, self.cancel):
            widget.setVisible(bool(going))
        if going:
            share = sum(p.done for p in going.values()) / sum(p.total for p in going.values())
            known = [p.seconds_left for p in going.values() if p.seconds_left is not None]
            left = f", about {format_duration(math.ceil(sum(known)))} left"
            what = next(iter(going)) if len(going) == 1 else f"{len(going)} analyses"
            self.text.setText(
                f"{what}: {int(100 * share)}%{left if len(known) == len(going) else ''}"
            )
            self.bar.setValue(int(1000 * share))
        marking = self._session.marking
        self.saved.setText("Marks NOT saved" if marking.unsaved else "Marks are saved as you go")


class Banner(QFrame):
    """What the user must not miss: unsaved marks, warnings, and contacts that look bad."""

    def __init__(self, session: Session, show_details: Callable[[str], None]) -> None:
        super().__init__()
        self._session = session
        self._seen: set[str] = set()
        self._topic = ""
        self.setProperty("role", "banner")
        self.text = label(wrap=True)
        self.details = button("Show", "Open the recording panel", lambda: self._open(show_details))
        self.dismiss = button("Dismiss", "It stays listed under Recording", self._dismiss)
        self.setLayout(row(self.text, self.details, self.dismiss, margin=4, grow=self.text))
        marking = session.marking
        for signal in (marking.changed, marking.saving_changed, session.suspects.changed):
            signal.connect(self.refresh)

    def refresh(self) -> None:
        self._topic, messages = next(iter(self._unseen().items()), ("", []))
        if self._topic == "unsaved":
            text = f"Your latest marks are NOT on disk. Saving is retried. Cause: {messages[0]}"
        elif self._topic == "suspects":
            more = f" and {len(messages) - 6} more" if messages[6:] else ""
            text = f"These contacts look bad: {', '.join(messages[:6])}{more}."
        else:
            more = f"  (and {len(messages) - 1} more)" if messages[1:] else ""
            text = "".join(m if len(m) < 260 else m[:260] + "…" for m in messages[:1]) + more
        self.text.setText(text)
        for widget in (self.details, self.dismiss):
            widget.setVisible(self._topic != "unsaved")
        self.setVisible(bool(messages))

    def _unseen(self) -> dict[str, list[str]]:
        session = self._session
        topics = {
            "unsaved": [session.marking.unsaved] if session.marking.unsaved else [],
            "warnings": [text for text in all_warnings(session) if text not in self._seen],
            "suspects": [c for c, _ in pending_suspects(session) if c not in self._seen],
        }
        return {topic: messages for topic, messages in topics.items() if messages}

    def _open(self, show_details: Callable[[str], None]) -> None:
        show_details(self._topic)
        self._dismiss()

    def _dismiss(self) -> None:
        self._seen.update(self._unseen().get(self._topic, ()))
        self.refresh()
