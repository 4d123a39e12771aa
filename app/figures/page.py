"""The paper, or the panel of the window, that a figure is drawn for. Free of matplotlib."""

from dataclasses import dataclass

from .palette import LIGHT, Palette

MM_PER_INCH = 25.4
LONGEST_MOVIE_S = 600


@dataclass(frozen=True)
class Page:
    width: float = 7.2
    """In inches, as is `height`. Text keeps its size in points, so a narrow page reflows."""
    height: float | None = None
    """None for what the content needs. A figure is never squeezed past being readable, so it
    may come out taller than this."""
    dpi: float = 200
    palette: Palette = LIGHT
