"""Sentences on what a summary lacks, each said once for all the seizures that it concerns."""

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


def _about(numbers: list[int], text: str) -> str:
    if not numbers:
        return text[0].upper() + text[1:]
    *others, last = map(str, numbers)
    which = f"Seizures {', '.join(others)} and {last}" if others else f"Seizure {last}"
    return f"{which}: {text}"
