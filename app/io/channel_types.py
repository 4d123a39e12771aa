"""The channel types of BIDS and MNE, as kinds."""

from collections.abc import Sequence

from ..model.channels import Kind
from ..model.names import undecorated
from .kinds import guess_kinds

BIDS_TYPES = {
    Kind.INTRACRANIAL: ("ECOG", "SEEG", "DBS"),
    Kind.SCALP: ("EEG",),
    Kind.EYE: ("EOG", "HEOG", "VEOG"),
    Kind.ECG: ("ECG", "EKG"),
    Kind.EMG: ("EMG",),
    Kind.OTHER: ("MISC",),
}
_BODY_LEADS = (Kind.ECG, Kind.EYE, Kind.EMG)
_KINDS = {name: kind for kind, names in BIDS_TYPES.items() for name in names}


def declared_kinds(types: Sequence[str], labels: Sequence[str]) -> list[Kind | None]:
    """None where a type says nothing, or less than the label does, as MISC for `EKG1`.

    Converters call every channel EEG by default, so that means scalp only beside intracranial ones.
    """
    if not types:
        return [None] * len(labels)
    kinds = [_KINDS.get(name.upper(), Kind.OTHER) if name else None for name in types]
    guesses = guess_kinds([undecorated(label) for label in labels])
    default = None if Kind.INTRACRANIAL in kinds else Kind.SCALP
    return [
        None if kind is default or (kind is Kind.OTHER and guess in _BODY_LEADS) else kind
        for kind, guess in zip(kinds, guesses, strict=True)
    ]
