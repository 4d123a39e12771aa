"""Whether the files of a stay are one patient's."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations, islice, product

from ..model.errors import IctonetError
from ..model.recording import Recording
from .identity import identify, match
from .labels import listing
from .stay_clocks import file_name

_PAIRS_TRIED = 3


class DifferentPatients(IctonetError):
    """The files' patient identifiers differ. They are joined only if the user says so."""


def check_patients(parts: Sequence[Recording], *, allowed: bool) -> list[str]:
    """Warnings, if files of several patients are `allowed`."""
    groups: dict[tuple[str, str], list[Recording]] = {}
    for part in parts:
        # Published data has blank headers, but its file names carry the subject.
        subject = "".join(re.findall(r"^sub-[^_.]+", file_name(part)))
        groups.setdefault((subject, part.identity), []).append(part)
    patients = dict(groups)
    for a, b in combinations(groups, 2):
        # An export words the patient in its own way, or leaves the name out.
        if a[0] == b[0] and b in patients and _share_signal(groups[a], groups[b]):
            del patients[b]
    examples = [file_name(group[0]) for group in patients.values()]
    if len(examples) == 1:
        return []
    if not allowed:
        raise DifferentPatients(
            f"{examples[0]} and {examples[1]} have different patient identifiers, "
            "so they were not joined"
        )
    return [f"Joined although their patient identifiers differ: {listing(examples)}."]


def _share_signal(some: list[Recording], others: list[Recording]) -> bool:
    pairs = (pair for pair in product(some, others) if _overlap(*pair))
    for pair in islice(pairs, _PAIRS_TRIED):
        shorter, longer = sorted(pair, key=lambda part: part.duration)
        # Without the fingerprint, which two flat signals would share.
        if match(replace(identify(shorter), fingerprint=""), longer) is not None:
            return True
    return False


def _overlap(a: Recording, b: Recording) -> bool:
    if not (a.clock and b.clock):
        return False
    return -b.duration < (b.clock.start - a.clock.start).total_seconds() < a.duration
