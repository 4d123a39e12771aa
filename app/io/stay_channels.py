"""One list of channels for files whose own lists differ in order, spelling or content."""

import math
from collections import Counter
from collections.abc import Sequence

from ..model.channels import MICROVOLTS_PER_UNIT, Channel, Kind
from ..model.errors import IctonetError
from ..model.names import NameIndex
from ..model.recording import Recording
from .labels import listing
from .reading import check_limits
from .stay_clocks import file_name
from .stay_source import Wire

_SAME_RATE = 1e-3
"""Rates this close, as a ratio, differ only by a clock's error or a header's rounding."""


class StayChannels:
    """Each channel as it is in the first file that has it."""

    def __init__(self, parts: Sequence[Recording]) -> None:
        self.channels: list[Channel] = []
        self.wires: dict[Recording, dict[int, Wire]] = {}
        self._first_file: list[str] = []
        self._unfit: dict[str, None] = {}
        known: dict[tuple[Channel, ...], dict[int, Wire]] = {}
        for part in parts:
            if part.channels not in known:
                known[part.channels] = self._wire(part)
            self.wires[part] = known[part.channels]

    def names(self, part: Recording) -> dict[str, str]:
        """The stay's name for each of a file's channels."""
        wires = self.wires[part].items()
        return {part.channels[wire.row].name: self.channels[row].name for row, wire in wires}

    @property
    def warnings(self) -> list[str]:
        counts = Counter(row for wires in self.wires.values() for row in wires)
        absent = [c.name for row, c in enumerate(self.channels) if counts[row] < len(self.wires)]
        found = {
            "Not in every file, and blank where absent: {}.": [
                name for name in absent if name not in self._unfit
            ],
            "Blank in the files that give them another rate or unit: {}.": list(self._unfit),
        }
        return [text.format(listing(names)) for text, names in found.items() if names]

    def _wire(self, part: Recording) -> dict[int, Wire]:
        index = NameIndex(self.channels)
        rows = {channel.name: row for row, channel in enumerate(self.channels)}
        wires = {}
        for own_row, own in enumerate(part.channels):
            name = index.find(own.name)
            # Another spelling counts only if the file does not have that spelling as well.
            if name in rows and (name == own.name or name not in part.index):
                row = rows.pop(name)
            else:
                row = len(self.channels)
                self.channels.append(own)
                self._first_file.append(file_name(part))
            if gain := self._gain(row, own, file_name(part)):
                wires[row] = Wire(own_row, own.rate, gain)
        check_limits("the stay", channels=len(self.channels))
        return wires

    def _gain(self, row: int, own: Channel, file: str) -> float | None:
        """None for a channel that cannot be joined and is not a contact."""
        channel = self.channels[row]
        if not math.isclose(own.rate, channel.rate, rel_tol=_SAME_RATE):
            first, second = f"sampled at {channel.rate:g} Hz", f"at {own.rate:g} Hz"
        elif own.unit == channel.unit:
            return 1.0
        elif own.is_voltage and channel.is_voltage:
            return MICROVOLTS_PER_UNIT[own.unit] / MICROVOLTS_PER_UNIT[channel.unit]
        else:
            first, second = (f"in {c.unit or 'no stated unit'}" for c in (channel, own))
        if channel.kind is Kind.INTRACRANIAL:
            raise IctonetError(
                f"{channel.name} is {first} in {self._first_file[row]} but {second} in {file}: "
                "select the files that agree, and open the others separately"
            )
        self._unfit[channel.name] = None
        return None
