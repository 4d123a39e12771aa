"""The rows of a page of traces: which signals are shown, in what order and under what names."""

from dataclasses import dataclass, replace
from functools import cache

from ..model.channels import Channel, Kind
from ..model.display import Display
from ..model.montage import Derivation, wire
from ..model.patient import Patient

MICROVOLTS = "µV"


@dataclass(frozen=True)
class TraceRow:
    derivation: Derivation
    kind: Kind
    electrode: str
    """Empty for a channel that is not a contact."""
    unit: str
    """µV for every voltage, else the file's own text, which may be empty."""
    rate: float

    @property
    def name(self) -> str:
        return self.derivation.name

    @property
    def channels(self) -> tuple[str, ...]:
        """Those whose marks it carries: both of a bipolar pair, else the one."""
        return self.derivation.contacts

    @property
    def is_filtered(self) -> bool:
        """A trigger or an oxygen level means nothing once it is filtered."""
        return self.kind is not Kind.OTHER

    @property
    def is_to_scale(self) -> bool:
        """Drawn at the display's µV/mm. Any other row is fitted to its own range."""
        return self.is_filtered and self.unit == MICROVOLTS


def trace_rows(patient: Patient, display: Display) -> tuple[TraceRow, ...]:
    """Contacts by electrode under the montage, then the other channels as recorded.

    A contact that belongs to no bipolar pair is shown as recorded, so that none is out of reach.
    Raises IctonetError if the montage cannot be made.
    """
    channels = {channel.name: channel for channel in patient.recording.channels}
    electrode_of = patient.implantation.electrode_of
    wiring = wire(display.montage, patient, patient.implantation.contacts)
    derivations = {derivation.contact: derivation for derivation in wiring.derivations}
    carried = {contact for derivation in wiring.derivations for contact in derivation.contacts}

    @cache
    def in_unit(names: tuple[str, ...], unit: str) -> tuple[str, ...]:
        return tuple(name for name in names if _unit(channels[name]) == unit)

    def row(name: str) -> TraceRow:
        derivation = derivations.get(name, Derivation(name))
        own = [channels[contact] for contact in derivation.contacts]
        unit = _unit(own[0]) if _unit(own[0]) == _unit(own[-1]) else "mixed units"
        if not derivation.is_pair:
            against = in_unit(derivation.against, unit)
            # Left without company in its unit, a contact would be flat against itself.
            alone = against == (name,) != derivation.against
            derivation = replace(derivation, against=() if alone else against)
        electrode = electrode_of[name].name if name in electrode_of else ""
        return TraceRow(derivation, own[0].kind, electrode, unit, max(c.rate for c in own))

    names = dict.fromkeys([*electrode_of, *channels])
    rows = (row(name) for name in names if name in derivations or name not in carried)
    return tuple(row for row in rows if display.hidden.isdisjoint(row.channels))


def row_of(rows: tuple[TraceRow, ...], channel: str) -> int | None:
    """The row that shows a channel best: the one it leads, else one that carries it."""
    leading = (index for index, row in enumerate(rows) if channel in (row.channels[0], row.name))
    carrying = (index for index, row in enumerate(rows) if channel in row.channels)
    return next(leading, next(carrying, None))


def _unit(channel: Channel) -> str:
    return MICROVOLTS if channel.is_voltage else channel.unit
