"""Reads and rasterises pages off the GUI thread, and decides which picture may be shown."""

from concurrent.futures import CancelledError
from dataclasses import dataclass
from functools import partial
from importlib import import_module

from PyQt6 import sip
from PyQt6.QtCore import QObject, QTimer, pyqtSignal

from ...analysis.pages import Page, read_page
from ...model.errors import IctonetError
from ..background import Background
from .frame import Frame
from .raster import Pixels, Stroker, rasterise, stroke_with_numpy

_REQUEST = "traces"
_PATIENCE_MS = 200


@dataclass(frozen=True, eq=False)
class Picture:
    frame: Frame
    page: Page | None = None
    pixels: Pixels | None = None
    message: str = ""
    """Why there is no signal to see."""


class Loader(QObject):
    """The last picture stays, whole, while the next is read. A slow read shows an empty frame."""

    changed = pyqtSignal()

    def __init__(self, background: Background, parent: QObject) -> None:
        super().__init__(parent)
        self.picture: Picture | None = None
        self.is_settled = False
        """Whether `picture` is the final answer to the latest request."""
        self._background = background
        self._wanted: Frame | None = None
        self._stroke: Stroker = stroke_with_numpy
        self._last_read: tuple[Frame, Page] | None = None
        self._warming = False
        self._patience = QTimer(self)
        self._patience.setSingleShot(True)
        self._patience.setInterval(_PATIENCE_MS)
        self._patience.timeout.connect(self._show_waiting)

    @property
    def is_compiled(self) -> bool:
        return self._stroke is not stroke_with_numpy

    def load(self, frame: Frame) -> None:
        if frame == self._wanted:
            return
        self._wanted, self.is_settled = frame, False
        if self.picture is None or self.picture.page is None:
            self._show(Picture(frame))
        if not self._patience.isActive():
            self._patience.start()
        work = partial(self._draw, frame)
        self._background.request(_REQUEST, work, self._arrived, self._fail, keep_if_superseded=True)

    def say(self, frame: Frame, message: str) -> None:
        """In place of any signal."""
        self._background.drop(_REQUEST)
        self._patience.stop()
        self._wanted, self.is_settled = None, True
        self._show(Picture(frame, message=message))

    def warm_up(self) -> None:
        """Change to the compiled kernels once they are loaded. The picture stays the same."""
        if not self._warming:
            self._warming = True
            self._background.request("trace kernels", _load_kernels, self._use)

    def _use(self, stroke: Stroker) -> None:
        self._stroke = stroke

    def _draw(self, frame: Frame) -> Picture:
        """Runs off the GUI thread, one at a time. A change of gain or colour reads nothing."""

        def wanted() -> bool:
            latest = self._wanted
            return latest is not None and latest.has_samples_of(frame)

        if self._last_read is None or not frame.has_samples_of(self._last_read[0]):
            what = (frame.patient, frame.display, frame.rows, frame.span, frame.columns)
            try:
                self._last_read = frame, read_page(*what, wanted, compiled=self.is_compiled)
            except CancelledError:
                return Picture(frame)
            except (IctonetError, OSError) as error:
                return Picture(frame, message=f"The signal cannot be read: {error}")
        page = self._last_read[1]
        return Picture(frame, page, rasterise(frame, page, self._stroke))

    def _fail(self, error: Exception) -> None:
        if self._wanted and not self._background.is_busy(_REQUEST):
            self._arrived(Picture(self._wanted, message="This page could not be drawn."))
        self._background.failed.emit(error)

    def _arrived(self, picture: Picture) -> None:
        if sip.isdeleted(self):
            return
        if picture.frame is self._wanted:
            self._patience.stop()
            self.is_settled = True
            self._show(picture)
        elif picture.page and self.picture and self.picture.page:
            # Behind by one request, as in a drag: it comes with its own axis and labels.
            self._patience.start()
            self._show(picture)

    def _show_waiting(self) -> None:
        if self._wanted is not None:
            self._show(Picture(self._wanted, message="Reading the signal…"))

    def _show(self, picture: Picture) -> None:
        self.picture = picture
        self.changed.emit()


def _load_kernels() -> Stroker:
    from .raster_kernel import stroke

    import_module("...compute.page_kernels", __package__)
    return stroke
