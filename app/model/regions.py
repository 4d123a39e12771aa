"""The three regions into which the marked SOZ divides the contacts."""

from enum import StrEnum
from itertools import combinations_with_replacement

NEIGHBOUR_STEPS = 2


class Region(StrEnum):
    """Valued by the papers' letters."""

    SOZ = "f"
    NEIGHBOUR = "n"
    OTHER = "o"

    @property
    def caption(self) -> str:
        return {"f": "SOZ", "n": "Neighbour", "o": "Other"}[self.value]


REGION_PAIRS = tuple(combinations_with_replacement(Region, 2))
"""f-f, f-n, f-o, n-n, n-o, o-o."""
