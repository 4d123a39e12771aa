"""A recorded channel, and what kind of signal it carries."""

import re
from dataclasses import dataclass
from enum import StrEnum

MICROVOLTS_PER_UNIT = {"nV": 1e-3, "µV": 1.0, "mV": 1e3, "V": 1e6}


class Kind(StrEnum):
    INTRACRANIAL = "intracranial"
    SCALP = "scalp"
    EYE = "eye"
    ECG = "ecg"
    EMG = "emg"
    OTHER = "other"


@dataclass(frozen=True)
class Channel:
    label: str
    """As in the file."""
    name: str
    """Unique in the recording and free of vendor decoration. Marks and results go by it."""
    kind: Kind
    rate: float
    """Samples per second."""
    unit: str = "µV"
    """Of the source's values: a key of `MICROVOLTS_PER_UNIT`, or else the file's own text."""
    electrode: str = ""
    """Read from the label whatever the kind, since the user may correct the kind."""
    number: int | None = None
    """The contact's place on its electrode."""

    @property
    def is_voltage(self) -> bool:
        return self.unit in MICROVOLTS_PER_UNIT


def natural_key(text: str) -> tuple[str | int, ...]:
    """Sorts `G2` before `G10`, whatever the letter case."""
    parts = re.split(r"([0-9]+)", text.casefold())
    return tuple(int(part) if index % 2 else part for index, part in enumerate(parts))
