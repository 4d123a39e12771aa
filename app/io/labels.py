"""From a file's labels to channels: unique names, electrodes, kinds and units."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from ..model.channels import Channel, Kind
from ..model.names import split_name, undecorated
from .kinds import guess_kinds
from .units import is_other_quantity, normalise_unit

_PAIR = re.compile(r"(.*(?:[0-9]'?|^(?:Fp|[FCPO])z)) ?- ?(.+)", re.IGNORECASE)
_LISTED = 8


def make_channels(
    labels: Sequence[str],
    rates: Sequence[float],
    units: Sequence[str],
    declared_kinds: Sequence[Kind | None] | None = None,
) -> tuple[tuple[Channel, ...], list[str]]:
    """A file's channels, and warnings about them.

    A declared kind is believed, except that a label such as `EKG1` or `Cz` overrules a declared
    intracranial one. Give None where the file does not really say, as with a default of "EEG".
    To find a channel by a name from a table, use `model.names.NameIndex`.
    """
    names = _without_shared_reference([undecorated(label) for label in labels])
    leads = _first_of_pairs(names)
    units = [normalise_unit(unit) for unit in units]
    kinds = _kinds(leads, units, declared_kinds or [None] * len(labels))
    unique = _unique(names)
    channels = []
    for row, label in enumerate(labels):
        name = unique[row]
        # A pair takes the place of its first contact, unless that was recorded as well.
        placed = name == names[row] and (leads[row] == name or leads[row] not in names)
        electrode, number = split_name(leads[row]) if placed else (name, None)
        channels.append(
            Channel(label, name, kinds[row], float(rates[row]), units[row], electrode, number)
        )
    return _regroup(channels), _warnings(channels, names, leads)


def listing(names: Iterable[str]) -> str:
    """The first few of some names, for a message."""
    names = list(names)
    rest = f" and {len(names) - _LISTED} more" if len(names) > _LISTED else ""
    return ", ".join(names[:_LISTED]) + rest


def _without_shared_reference(names: list[str]) -> list[str]:
    """`A1-G2`, `A2-G2`, `A3-G2` are contacts against one reference, not pairs."""
    pairs = [_PAIR.fullmatch(name) for name in names]
    seconds = Counter(pair[2] for pair in pairs if pair and not pair[2].isdigit())
    shared = {second for second, count in seconds.items() if count >= max(3, seconds.total() / 3)}
    return [
        undecorated(pair[1]) if pair and pair[2] in shared else name
        for name, pair in zip(names, pairs, strict=True)
    ]


def _first_of_pairs(names: list[str]) -> list[str]:
    """`A1` for the pairs `A1-A2` and `A1-2`, and any other name as it is."""
    pairs = [_PAIR.fullmatch(name) for name in names]
    # In `G1-1`, `G1-2`, `G1-3` the electrode is G1.
    stems = Counter(pair[1] for pair in pairs if pair and pair[2].isdigit())
    return [
        undecorated(pair[1]) if pair and not (pair[2].isdigit() and stems[pair[1]] > 1) else name
        for name, pair in zip(names, pairs, strict=True)
    ]


def _kinds(names: list[str], units: Sequence[str], declared: Sequence[Kind | None]) -> list[Kind]:
    guesses = guess_kinds(names)
    # Among numbered contacts an unnumbered name is a spare input, whatever it is declared as.
    unnumbered = Kind.OTHER if Kind.INTRACRANIAL in guesses else Kind.INTRACRANIAL
    kinds: list[Kind] = []
    for guess, unit, said in zip(guesses, units, declared, strict=True):
        if said not in (None, Kind.INTRACRANIAL):
            kinds.append(said)
        elif is_other_quantity(unit):
            kinds.append(Kind.OTHER)
        else:
            kinds.append(guess or (unnumbered if said else Kind.OTHER))
    return kinds


def _unique(names: list[str]) -> list[str]:
    unique: dict[str, None] = {}
    given = set(names)
    copies: Counter[str] = Counter()
    for row, name in enumerate(names):
        base = candidate = name or f"Unnamed ({row + 1})"
        while candidate in unique or (candidate != name and candidate in given):
            copies[base] += 1
            candidate = f"{base} ({copies[base] + 1})"
        unique[candidate] = None
    return list(unique)


def _regroup(channels: list[Channel]) -> tuple[Channel, ...]:
    """Join electrodes that are only slips of typing apart: `La3` or `LA3'` amid `LA1-6`."""
    groups: dict[str, set[int]] = {}
    for channel in channels:
        if channel.number is not None:
            groups.setdefault(channel.electrode, set()).add(channel.number)
    homes: dict[str, str] = {}
    largest: dict[str, str] = {}
    for name in sorted(groups, key=lambda name: -len(groups[name])):
        own = groups[name]
        home = largest.setdefault(name.casefold(), name)
        # A prime usually means the other hemisphere, so it is a slip only if it fills a hole.
        unprimed = groups.get(name.removesuffix("'"), own)
        if len(own) == 1 and min(unprimed) < min(own) < max(unprimed):
            home = name.removesuffix("'")
        if groups[home].isdisjoint(own):
            homes[name] = home
            groups[home] |= own
    return tuple(replace(c, electrode=homes.get(c.electrode, c.electrode)) for c in channels)


def _warnings(channels: list[Channel], names: list[str], leads: list[str]) -> list[str]:
    rows = list(zip(channels, names, leads, strict=True))
    found = {
        "Channels with the same label are kept apart as {}.": [
            c.name for c, name, _ in rows if name and c.name != name
        ],
        "Channels without a label are shown as {}.": [c.name for c, name, _ in rows if not name],
        "The unit of {} is blank or unknown, so amplitudes may be wrong until it is set.": [
            c.name for c in channels if c.kind is not Kind.OTHER and not c.is_voltage
        ],
        "Recorded as bipolar pairs, and each treated as one contact: {}.": [
            c.name for c, name, lead in rows if name != lead and c.kind is Kind.INTRACRANIAL
        ],
    }
    return [text.format(listing(which)) for text, which in found.items() if which]
