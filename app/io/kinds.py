"""Guessing what each channel records, from its name and the names around it."""

import re
from collections.abc import Sequence

from ..model.channels import Kind
from ..model.names import split_name

_ANYWHERE = (
    (Kind.ECG, re.compile(r"EKG|ECG")),
    (Kind.EYE, re.compile(r"EOG|^EYE")),
    (Kind.EMG, re.compile(r"EMG|^CHIN|^MENT\b")),
    (
        Kind.OTHER,
        re.compile(
            r"^\$|^(DC|STI(?=[0-9]{3})|STIM|AUX|EXG|ERGO?|GSR|BIP|MKR|MARK(ER)?|EVENTS?|TRIG(GER)?|TTL|SYNC|STATUS"
            r"|ETCO|OSAT|PULSE?|PLETH?|RESP|THOR|ABDO|PHOTIC|MISC|MEG|ANALOG|AINP|GND"
            r"|UNUSED|EMPTY|SPARE)(?![A-Z'])"
        ),
    ),
)
# With more than two contacts these are electrodes: LOC is also lateral occipital cortex.
_ONLY_WHEN_FEW = {
    Kind.EYE: {"LOC", "ROC", "LUE", "RUE", "LLE", "RLE"},
    Kind.EMG: {"DELT", "DELG", "DELD", "LEG"},
    Kind.OTHER: {"REF", "TEMP", "SPO", "SAO"},
}

# The rows of the 10-10 system, and the ear, mastoid and sphenoidal leads, with their last number.
_SCALP_ROWS = {
    **dict.fromkeys(("AF", "F", "FT", "T", "TP", "P", "PO", "O"), 10),
    **dict.fromkeys(("FC", "C", "CP"), 6),
    **dict.fromkeys(("FP", "A", "M", "I", "SP", "PG"), 2),
}
_MIDLINE = {"NZ", "FPZ", "AFZ", "FZ", "FCZ", "CZ", "CPZ", "PZ", "POZ", "OZ", "IZ"}
_BETWEEN_10_20_ROWS = {"AF", "FC", "CP", "PO"}
_LONE_PAIRS = {"FP": {1, 2}, "F": {3, 4}, "C": {3, 4}, "P": {3, 4}}


def guess_kinds(names: Sequence[str]) -> list[Kind | None]:
    """For undecorated names. None where the name says nothing either way."""
    names = [name.upper() for name in names]
    numbers: dict[str, set[int]] = {}
    for stem, number in map(split_name, names):
        if number is not None:
            numbers.setdefault(stem, set()).add(number)
    scalp = _scalp_rows(set(names), numbers)
    return [_guess(name, numbers, scalp) for name in names]


def _guess(name: str, numbers: dict[str, set[int]], scalp: set[str]) -> Kind | None:
    for kind, pattern in _ANYWHERE:
        if pattern.search(name):
            return kind
    stem, number = split_name(name)
    if name in _MIDLINE or (number is not None and stem in scalp):
        return Kind.SCALP
    for kind, stems in _ONLY_WHEN_FEW.items():
        if stem in stems and max(numbers.get(stem, {0})) <= 2:
            return kind
    if number is None:
        return None
    if stem == "X" and _are_spare_inputs(numbers, scalp):
        return Kind.OTHER
    if not stem:
        return Kind.INTRACRANIAL if name.isdigit() and len(numbers[stem]) > 3 else None
    return Kind.INTRACRANIAL


def _are_spare_inputs(numbers: dict[str, set[int]], scalp: set[str]) -> bool:
    """Amplifiers call their extra inputs X1, X2..., but lettered electrodes may reach X too."""
    others = numbers.keys() - {"X"}
    lettered = any(len(stem.rstrip("'")) == 1 for stem in others - scalp)
    return bool(others) and not lettered and max(numbers["X"]) <= 4


def _scalp_rows(names: set[str], numbers: dict[str, set[int]]) -> set[str]:
    """Which of the stems `C`, `F`, `T`... are rows of scalp leads here, and not electrodes."""
    rows = {stem: own for stem, own in numbers.items() if max(own) <= _SCALP_ROWS.get(stem, -1)}
    rows = {stem: own for stem, own in rows.items() if 0 not in own}
    midline = bool(names & _MIDLINE)
    if midline and len(rows.keys() & _BETWEEN_10_20_ROWS) >= 3:
        return set(rows)  # A dense cap, whose rows count 1, 2, 3 just as electrodes do.
    # The temporal row may be T1 to T6, with the anterior temporal leads T1 and T2.
    whole_temporal = midline and rows.get("T") == set(range(1, 7)) and {"F7", "F8"} <= names
    rows = {
        stem: own
        for stem, own in rows.items()
        if not _counts_like_an_electrode(stem, own) or (stem == "T" and whole_temporal)
    }
    telling = "FP" in rows or any(own >= {3, 4} or own >= {7, 8} for own in rows.values())
    if midline or (telling and len(rows) >= 2):
        return set(rows)
    # Beside other electrodes, one with only such a left and right pair is unlikely.
    pairs = {stem for stem, own in rows.items() if own == _LONE_PAIRS.get(stem)}
    return pairs if len(numbers) > len(pairs) else set()


def _counts_like_an_electrode(stem: str, numbers: set[int]) -> bool:
    """A sparse montage has no run of three, except for T3 to T6 and the outer F7 to F10."""
    starts = {1, 2} if stem == "T" else {1, 2, 3, 4, 5}
    return any({start, start + 1, start + 2} <= numbers for start in starts)
