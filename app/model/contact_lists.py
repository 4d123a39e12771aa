"""Contact lists as clinicians type them: `PD1-4; AST1,3; RPG 4/5/12/13`."""

import re
from collections.abc import Iterable, Sequence
from itertools import groupby

from .channels import Channel, natural_key
from .errors import IctonetError
from .names import NameIndex, name_key, plain, split_name

_ITEM = re.compile(r'"((?:[^"]|"")*)"|([^;,\n"]+)|(")')
_RANGE = re.compile(r"(.*[0-9]'?) ?(?:-|\.\.|:) ?(.*[0-9]'?)")
_MOST_WORDS_IN_A_NAME = 6
_RANGE_WORD = re.compile(r"(?<=[0-9'’]) +(?:to|through|bis|à|tot) +", re.IGNORECASE)
_PROSE = (
    (_RANGE_WORD, "-"),
    (re.compile(r" (?:and|und|et|en) |[&|、，；]|(?<=[0-9']) ?\+ ?(?=\w)", re.IGNORECASE), ","),
    (re.compile(r"(?<=[^\W0-9]|') ?[(\[]([0-9][-–0-9,/ ]*)[)\]]"), r" \1"),
    (re.compile(r"(?<=[^\W0-9]|'): ?(?=[0-9])|\.\s*$"), " "),
)
"""Other ways to write a list, which are tried only if it means nothing as it stands."""


def parse_contacts(text: str, channels: Sequence[Channel]) -> frozenset[str]:
    """The names of the channels that a list means. An unknown one is an error that names it.

    An electrode's name means all its contacts, and a bare number continues the electrode before
    it. A range passes over contacts that were not recorded, but both its ends must exist.
    """
    reader, reworded = _Reader(channels), text
    for pattern, replacement in _PROSE:
        reworded = pattern.sub(replacement, reworded)
    try:
        names = reader.read(text)
    except IctonetError:
        return reader.read(reworded)
    # TO is also a name for a temporo-occipital electrode.
    if _RANGE_WORD.search(text) and reader.reading(reworded) not in (None, names):
        raise IctonetError(f"{text} can be read in two ways: write a range with a hyphen")
    return names


def format_contacts(names: Iterable[str], channels: Sequence[Channel]) -> str:
    """The short form, which `parse_contacts` reads back."""
    wanted = set(names)
    reader = _Reader(channels)
    parts = []
    for electrode, contacts in sorted(reader.electrodes.items(), key=lambda e: natural_key(e[0])):
        numbers = sorted(number for number, name in contacts.items() if name in wanted)
        own = frozenset(contacts[number] for number in numbers)
        short = electrode + _runs(numbers)
        if len(own) > 1 and reader.reading(short) == own:
            parts.append(short)
            wanted -= own
    for name in wanted:
        bare = reader.reading(name) == frozenset([name])
        parts.append(name if bare else '"' + name.replace('"', '""') + '"')
    return "; ".join(sorted(parts, key=natural_key))


def _runs(numbers: list[int]) -> str:
    """`1-3,7` for 1, 2, 3 and 7."""
    groups = groupby(enumerate(numbers), key=lambda item: item[1] - item[0])
    runs = ([number for _, number in group] for _, group in groups)
    return ",".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)


class _Reader:
    def __init__(self, channels: Sequence[Channel]) -> None:
        self._index = NameIndex(channels)
        self._by_name = {channel.name: channel for channel in channels}
        self.electrodes: dict[str, dict[int, str]] = {}
        for channel in channels:
            if channel.number is not None:
                contacts = self.electrodes.setdefault(channel.electrode, {})
                contacts.setdefault(channel.number, channel.name)
        self._by_key: dict[str, list[str]] = {}
        for electrode in self.electrodes:
            self._by_key.setdefault(name_key(electrode), []).append(electrode)
        self._current = ""
        """The electrode that a bare number continues."""

    def read(self, text: str) -> frozenset[str]:
        self._current = ""
        found: set[str] = set()
        for item in _ITEM.finditer(text):
            if item[2] is not None:
                found.update(self._words(plain(item[2])))
            elif name := self._index.find((item[1] or "").replace('""', '"')):
                found.add(name)
            else:
                raise IctonetError(f"there is no contact {item[0]} in this recording")
        return frozenset(found)

    def reading(self, text: str) -> frozenset[str] | None:
        try:
            return self.read(text)
        except IctonetError:
            return None

    def _words(self, item: str) -> list[str]:
        """Spaces and slashes part contacts, but occur in names too: the longest reading wins."""
        words = list(re.finditer(r"[^ /]+", item))
        found, at = [], 0
        while at < len(words):
            for stop in range(min(at + _MOST_WORDS_IN_A_NAME, len(words)), at, -1):
                text = item[words[at].start() : words[stop - 1].end()]
                # In `LA 99` the electrode's name does not stand for all of its contacts.
                numbered = stop < len(words) and not words[stop][0][0].isalpha()
                if names := self._term(text, may_be_electrode=not numbered):
                    break
            else:
                raise self._unknown([word[0] for word in words[at:]])
            found += names
            self._current = self._by_name[names[-1]].electrode
            at = stop
        return found

    def _term(self, text: str, *, may_be_electrode: bool) -> list[str]:
        if text in self._by_name and not text.isdigit():
            return [text]
        # Keys overlook separators, but here they part two contacts or leave a range unfinished.
        if re.search(r"[0-9] ?[ /] ?[0-9]|-$", text):
            return []
        word, *rest = re.split("[ /]+", text)
        if rest and rest[0][:1].isalpha() and self._electrode(word) is not None:
            return []  # `A B` is two electrodes, even beside one called AB.
        if name := self._contact(text, self._current):
            return [name]
        if names := self._range(text):
            return names
        electrode = self._electrode(text) if may_be_electrode else None
        return [] if electrode is None else list(self.electrodes[electrode].values())

    def _contact(self, text: str, current: str) -> str | None:
        stem, number = split_name(text)
        if number is not None and text.rstrip("'").isdigit():
            primed = stem and not current.endswith("'")
            return self.electrodes.get(current + stem if primed else current, {}).get(number)
        if name := self._index.find(text):
            return name
        electrode = self._electrode(stem)
        if electrode is None or number is None or not stem:
            return None
        return self.electrodes[electrode].get(number)

    def _electrode(self, text: str) -> str | None:
        if text in self.electrodes:
            return text
        fitting = self._by_key.get(name_key(text), [])
        return fitting[0] if len(fitting) == 1 else None

    def _range(self, text: str) -> list[str]:
        if not (ends := _RANGE.fullmatch(text)):
            return []
        # The prime of `A1-4'` belongs to both ends.
        primed = ends[2].endswith("'") and "'" not in ends[1]
        first = self._contact(ends[1] + "'" * primed, self._current)
        last = first and self._contact(ends[2], self._by_name[first].electrode)
        if not first or not last:
            return []
        a, b = self._by_name[first], self._by_name[last]
        if a.electrode != b.electrode or a.number is None or b.number is None:
            raise IctonetError(f"the range {text} does not lie on one electrode")
        low, high = sorted((a.number, b.number))
        return [name for n, name in self.electrodes[a.electrode].items() if low <= n <= high]

    def _unknown(self, words: list[str]) -> IctonetError:
        text = words[0]
        if len(words) > 1 and not text[-1].isdigit() and words[1][0].isdigit():
            text += words[1]
        if text[0].isdigit():
            text = self._current + text
        missing = text
        if ends := _RANGE.fullmatch(text):
            last = split_name(ends[1])[0] + ends[2] if ends[2][0].isdigit() else ends[2]
            missing = last if self._contact(ends[1], self._current) else ends[1]
        if self._index.is_ambiguous(missing):
            return IctonetError(f"{missing} fits several contacts: write it as the recording does")
        within = "" if missing == text else f" (in {text})"
        return IctonetError(f"there is no contact {missing}{within} in this recording")
