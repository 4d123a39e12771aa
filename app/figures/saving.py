"""Turning a drawn figure into pixels or a file."""

from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from numpy.typing import NDArray

from .. import __version__
from ..io.atomic import replacing
from ..model.errors import IctonetError
from .blocks import Sheet
from .style import styled

MAKER = f"Ictonet {__version__}"

METADATA: dict[str, dict[str, Any]] = {
    "png": {"Software": MAKER},
    "svg": {"Creator": MAKER, "Date": None},
    "pdf": {"Creator": MAKER, "CreationDate": None},
}
"""By format. With no date in it, the same figure also gives the same file."""

_MOST_PIXELS = 250_000_000
_LONGEST_SIDE = 2**16 - 1


def save_figure(figure: Sheet, path: Path) -> None:
    """As PNG, SVG or PDF, by the suffix. A failure leaves an existing file as it was."""
    kind = path.suffix.lower().removeprefix(".")
    if kind not in METADATA:
        raise IctonetError(f"cannot write {path}: a figure's name must end in .png, .svg or .pdf")
    _check_size(figure)
    more: dict[str, Any] = {"pil_kwargs": {"compress_level": 3}} if kind == "png" else {}
    with replacing(path) as temporary, styled(figure.palette):
        figure.savefig(temporary, format=kind, dpi=figure.dpi, metadata=METADATA[kind], **more)


def render(figure: Sheet) -> NDArray[np.uint8]:
    """Rows x columns x RGBA."""
    _check_size(figure)
    with styled(figure.palette):
        canvas = FigureCanvasAgg(figure)
        canvas.draw()
        return np.array(canvas.buffer_rgba())


def _check_size(figure: Sheet) -> None:
    width, height = figure.bbox.size
    if width * height > _MOST_PIXELS or max(width, height) > _LONGEST_SIDE:
        raise IctonetError(
            f"a picture of {width:.0f} by {height:.0f} pixels is too large: choose fewer DPI"
        )
