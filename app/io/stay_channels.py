"""One list of channels for files whose own lists differ in order, spelling or content."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from ..model.channels import MICROVOLTS_PER_UNIT, Channel, Kind
from ..model.errors import IctonetError
from ..model.names import NameIndex
from ..model.recording import Recording
from .labels import listing
from .reading import check_limits
from .stay_clocks import file_name
from .stay_source import Wire, is_slower


class StayChannels:
    """Each channel as it is in the first file that has it, but at its highest rate in any."""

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
            "Blank in the files that give them another unit: {}.": list(self._unfit),
        }
        warnings = [text.format(listing(names)) for text, names in found.items() if names]
        return warnings + self._rate_warnings()

    def _rate_warnings(self) -> list[str]:
        files: dict[tuple[float, float], dict[str, None]] = {}
        for part, wires in self.wires.items():
            for own, rate in {(wire.rate, self.channels[row].rate) for row, wire in wires.items()}:
                if is_slower(own, rate):
                    files.setdefault((own, rate), {})[file_name(part)] = None
        return [
            f"Channels sampled at {own:g} Hz in {listing(names)} are interpolated to {rate:g} Hz. "
            f"They hold nothing above {own / 2:g} Hz there, so results may change with the rate."
            for (own, rate), names in sorted(files.items())
        ]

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
                wires[row] = Wire(own_row, own.rate, gain, own.kind is not Kind.OTHER)
                if is_slower(self.channels[row].rate, own.rate):
                    self.channels[row] = replace(self.channels[row], rate=own.rate)
        check_limits("the stay", channels=len(self.channels))
        return wires

    def _gain(self, row: int, own: Channel, file: str) -> float | None:
        """None for a channel that cannot be joined and is not a contact."""
        channel = self.channels[row]
        if own.unit == channel.unit:
            return 1.0
        if own.is_voltage and channel.is_voltage:
            return MICROVOLTS_PER_UNIT[own.unit] / MICROVOLTS_PER_UNIT[channel.unit]
        if channel.kind is Kind.INTRACRANIAL:
            first, second = (f"in {c.unit or 'no stated unit'}" for c in (channel, own))
            raise IctonetError(
                f"{channel.name} is {first} in {self._first_file[row]} but {second} in {file}: "
                "select the files that agree, and open the others separately"
            )
        self._unfit[channel.name] = None
        return None
