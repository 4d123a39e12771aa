"""The channel types of BIDS and MNE, as kinds."""

from collections.abc import Sequence

from ..model.channels import Kind

BIDS_TYPES = {
    Kind.INTRACRANIAL: ("ECOG", "SEEG", "DBS"),
    Kind.SCALP: ("EEG",),
    Kind.EYE: ("EOG", "HEOG", "VEOG"),
    Kind.ECG: ("ECG", "EKG"),
    Kind.EMG: ("EMG",),
    Kind.OTHER: ("MISC",),
}
_KINDS = {name: kind for kind, names in BIDS_TYPES.items() for name in names}


def declared_kinds(types: Sequence[str]) -> list[Kind | None]:
    """None where a type says nothing.

    Converters call every channel EEG by default, so that means scalp only beside intracranial ones.
    """
    kinds = [_KINDS.get(name.upper(), Kind.OTHER) if name else None for name in types]
    if Kind.INTRACRANIAL in kinds:
        return kinds
    return [None if kind is Kind.SCALP else kind for kind in kinds]
