"""What the window shows before a recording is open."""

from collections.abc import Callable, Mapping
from functools import partial

from PyQt6.QtCore import Qt
from PyQt6.QtGui import QAction
from PyQt6.QtWidgets import QLabel, QPushButton, QWidget

from .opener import Opener
from .parts import column, label, row
from .theme import logo

RESEARCH_ONLY = "Ictonet is a research tool, not a medical device."


class Welcome(QWidget):
    def __init__(self, actions: Mapping[str, QAction], opener: Opener) -> None:
        super().__init__()
        picture = QLabel()
        picture.setPixmap(logo().pixmap(88, 88))
        self.progress = label(role="heading")
        opener.busy.connect(self.progress.setText)
        texts = [
            picture,
            label("Ictonet", "title"),
            label("Intracranial EEG and its networks around seizures"),
            label("Drop a recording, a folder of them or a BIDS dataset here.", "muted"),
        ]
        ways = [
            _button(actions[n].text(), actions[n].trigger) for n in ("open", "open folder", "demo")
        ]
        recent = [
            _button(
                self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideLeft, 520),
                partial(opener.open, paths),
                flat=True,
            )
            for text, paths in opener.recent()[:5]
        ]
        foot = [self.progress, label(RESEARCH_ONLY, "muted")]
        for text in (*texts, *foot):
            text.setAlignment(Qt.AlignmentFlag.AlignCenter)
        rows = [row(None, *ways, None), *(row(None, one, None) for one in recent)]
        self.setLayout(column(None, *texts, *rows, foot[0], None, foot[1], margin=16))


def _button(text: str, action: Callable[[], object], *, flat: bool = False) -> QPushButton:
    button = QPushButton(text.replace("&", "&&"), flat=flat, minimumHeight=24 if flat else 34)
    button.clicked.connect(lambda: action())
    return button
