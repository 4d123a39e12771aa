"""What the user is looking at in particular. Every view highlights it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Selection:
    channels: tuple[str, ...] = ()
    """Channel names, the most relevant first."""
    pair: tuple[str, str] | None = None
    """A link between two nodes of the analysis, source first."""
