"""Sentences on what a summary lacks, each said once for all the seizures that it concerns."""

from ..model.montage import Wiring
from .episodes import Episode


class Remarks:
    def __init__(self) -> None:
        self._numbers: dict[str, list[int]] = {}

    def add(self, episode: Episode, text: str) -> None:
        """`text` follows the seizure's name and a colon, so it starts in lower case."""
        numbers = self._numbers.setdefault(text, [])
        if episode.is_seizure and episode.number not in numbers:
            numbers.append(episode.number)

    def sentences(self) -> list[str]:
        return [_about(numbers, text) for text, numbers in self._numbers.items()]


def on_mirrored_contacts(wiring: Wiring) -> list[str]:
    """A sentence if two contacts are all of their own reference, and so carry one signal."""
    pairs = dict.fromkeys(
        d.against for d in wiring.derivations if len(d.against) == 2 and d.contact in d.against
    )
    return [
        f"{a} and {b} are measured against their own mean, so each only mirrors the other. "
        "Choose another reference."
        for a, b in pairs
    ]


def _about(numbers: list[int], text: str) -> str:
    if not numbers:
        return text[0].upper() + text[1:]
    *others, last = map(str, numbers)
    which = f"Seizures {', '.join(others)} and {last}" if others else f"Seizure {last}"
    return f"{which}: {text}"
