"""What the matrix and the graph share: the choice of links, their time and their colours."""

from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import QWidget

from ..analysis.frames import Frames
from ..analysis.summary import Matrix
from .advice import why_no_matrix
from .colour_scale import ColourBar
from .panel import OrMessage, Panel
from .parts import chooser, column, label, offer, row, small
from .showing import Showing


class LinkPanel(Panel):
    def __init__(self, showing: Showing, canvas: QWidget, option: QWidget, *below: QWidget) -> None:
        session = showing.session
        super().__init__(
            showing.changed,
            showing.state_changed,
            showing.frame_changed,
            session.selection.changed,
            session.display.changed,
            session.palette.changed,
        )
        self.showing, self.canvas = showing, canvas
        self.choice = chooser("What the links measure", 10)
        self.choice.activated.connect(lambda: showing.links_name.set(self.choice.currentData()))
        self.content = OrMessage(canvas)
        self.bar = ColourBar()
        self.caption = label(role="muted")
        self.caption.setFont(small(self.font()))
        self.caption.setMinimumWidth(1)
        self.caption.setAlignment(Qt.AlignmentFlag.AlignCenter)
        top = row(self.choice, option, margin=3, grow=self.choice)
        self.setLayout(column(top, self.content, self.caption, self.bar, *below, grow=self.content))
        self.layout().setSpacing(1)

    def refresh(self) -> None:
        showing = self.showing
        choices = [
            (links.measure.caption if isinstance(links, Frames) else links.title, key)
            for key, links in showing.link_choices.items()
        ]
        offer(self.choice, choices, showing.links_key)
        ready = showing.matrix is not None and showing.link_scale is not None
        self.content.say("" if showing.matrix else why_no_matrix(showing))
        self.bar.set_scale(showing.link_scale if ready else None)
        self.caption.setText(self.when() if ready else "")
        self.canvas.update()

    def when(self) -> str:
        links, session = self.showing.links, self.showing.session
        if isinstance(links, Matrix):
            # The choice above may be too narrow to show the end of the title.
            what = links.title.removeprefix(links.measure.caption).lstrip(":, ").split(": ")[-1]
            return f"Not at the cursor: {what}".removesuffix(": ")
        if links is None or (row := links.windows.at(session.navigation.cursor)) is None:
            return ""
        centre = session.format_time(float(links.windows.times[row]), 2)
        return f"{links.windows.duration:g} s window centred on {centre}"
