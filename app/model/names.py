"""Channel names: removing vendor decoration, and finding a channel by another spelling."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from .channels import Channel

_PRIMES = str.maketrans(dict.fromkeys("’‘′ʹ´`", "'") | dict.fromkeys("‐‑–—−", "-"))
_TYPE = re.compile(r"^(?:EEG|POL|SEEG|IEEG|ECOG)[ _:-]+(?=[^0-9 ])", re.IGNORECASE)
_REFERENCE = re.compile(
    r"(?<=\S) ?[-_] ?(?:REF[0-9]?|ORG|GND)$|(?<=[0-9'])[ :/]+REF$", re.IGNORECASE
)
_PADDING = re.compile(r"(?<=[0-9'])(?:\.+| ?[(\[][uµμm]V[)\]])$")
_NUMBERED = re.compile(r"(.*?)[ _.#-]*([0-9]{1,4})('*)")


def plain(text: str) -> str:
    """With one kind of prime and of hyphen, single spaces and no control characters."""
    text = unicodedata.normalize("NFC", text).translate(_PRIMES)
    return " ".join("".join(c if c.isprintable() else " " for c in text).split())


@lru_cache(maxsize=4096)
def undecorated(label: str) -> str:
    """`EEG LG 10-Ref` becomes `LG10`."""
    name = _TYPE.sub("", _REFERENCE.sub("", _PADDING.sub("", plain(label))))
    return re.sub(r"(?<=[^0-9]) (?=[0-9]+'*$)", "", name)


def split_name(name: str) -> tuple[str, int | None]:
    """The electrode and contact number. A prime belongs to the electrode, wherever it stands."""
    match = _NUMBERED.fullmatch(name)
    return (match[1] + match[3], int(match[2])) if match else (name, None)


def name_key(name: str) -> str:
    """What is left of a name without decoration, letter case, separators and leading zeros."""
    key = undecorated(name).casefold()
    key = re.sub(r"([0-9]+)('+)$", r"\2\1", key)
    key = re.sub(r"(?<![0-9])0+(?=[0-9])", "", key)
    # Between digits a separator matters: contact 1 of electrode G1 is not G11.
    key = re.sub(r"(?<=[0-9])[ _.-]+(?=[0-9])", "/", key)
    return re.sub(r"[ _.-]", "", key)


class NameIndex:
    """Finds the channel that a name from a table, or from the user, means."""

    def __init__(self, channels: Iterable[Channel]) -> None:
        channels = tuple(channels)
        self._exact = {c.label: c.name for c in reversed(channels)}
        self._exact |= {c.name: c.name for c in channels}
        self._loose: dict[str, set[str]] = {}
        for channel in channels:
            self._loose.setdefault(name_key(channel.name), set()).add(channel.name)

    def find(self, text: str) -> str | None:
        """The channel's name. None if no channel fits, or if several fit equally well."""
        if not text.strip():
            return None
        for spelling in (text, undecorated(text)):
            if spelling in self._exact:
                return self._exact[spelling]
        fitting = self._loose.get(name_key(text), set())
        return next(iter(fitting)) if len(fitting) == 1 else None

    def is_ambiguous(self, text: str) -> bool:
        return len(self._loose.get(name_key(text), ())) > 1
