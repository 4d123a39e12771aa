"""The header of an EDF or BDF file, checked against the file's size."""

import re
from dataclasses import dataclass
from datetime import date, datetime, time
from fractions import Fraction
from functools import lru_cache
from typing import BinaryIO

from ...model.clock import Clock
from ...model.errors import IctonetError
from ..reading import patient_identity

BLOCK_BYTES = 256
SIMULATOR = "Ictonet_simulation"

_SIGNAL_FIELD_BYTES = (16, 80, 8, 8, 8, 8, 8, 80, 8, 32)
_MONTHS = ("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC")
_ANONYMOUS_DATE = date(1985, 1, 1)
_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,2})?")
_THREE_NUMBERS = re.compile(r"([0-9]{1,2})[^0-9]+([0-9]{1,2})[^0-9]+([0-9]{1,2})")


@dataclass(frozen=True)
class Signal:
    label: str
    unit: str
    scale: tuple[float, float] | None
    """The gain and offset from digital to physical values. None if the header's are unusable."""
    offset: int
    """Of its first byte in each record."""
    samples: int
    """In each record."""
    overflows: bool
    """Whether its digital range is beyond what a sample can hold, as if samples had no sign."""

    @property
    def holds_annotations(self) -> bool:
        return self.label.casefold() in ("edf annotations", "bdf annotations")


@dataclass(frozen=True)
class Header:
    format: str
    signals: tuple[Signal, ...]
    sample_bytes: int
    data_start: int
    record_bytes: int
    records: int
    """The whole records that the file holds, whatever the header declares."""
    record_seconds: Fraction
    clock: Clock | None
    identity: str
    simulated: bool
    warnings: tuple[str, ...]

    @property
    def data_stop(self) -> int:
        return self.data_start + self.records * self.record_bytes

    @property
    def waveforms(self) -> list[Signal]:
        return [s for s in self.signals if s.samples and not s.holds_annotations]

    @property
    def annotation_signals(self) -> list[Signal]:
        return [s for s in self.signals if s.samples and s.holds_annotations]


def decode(data: bytes) -> str:
    """The standard asks for ASCII or UTF-8, but files often have the Western Windows code page."""
    for encoding in ("utf-8", "cp1252"):
        try:
            return data.decode(encoding)
        except UnicodeDecodeError:
            continue
    return data.decode("latin-1")


def read_header(file: BinaryIO, size: int, name: str) -> Header:
    """`size` is the file's in bytes, and `name` is for messages."""
    head = file.read(BLOCK_BYTES)
    if len(head) < BLOCK_BYTES:
        raise IctonetError(f"{name} is cut off inside its header")
    count = _count(head[252:256], "number of signals", name)
    data_start = BLOCK_BYTES * (count + 1)
    if size < data_start:
        raise IctonetError(f"{name} is cut off inside its header")
    family, sample_bytes = ("BDF", 3) if head[0] == 0xFF else ("EDF", 2)
    signals = _signals(file.read(data_start - BLOCK_BYTES), count, sample_bytes, name)
    if not any(signal.samples and not signal.holds_annotations for signal in signals):
        annotated = any(signal.holds_annotations for signal in signals)
        raise IctonetError(f"{name} holds {'only annotations and ' if annotated else ''}no signal")
    record_bytes = sum(signal.samples for signal in signals) * sample_bytes
    records, spare = divmod(size - data_start, record_bytes)
    if records == 0:
        raise IctonetError(f"{name} holds no signal: it ends before its first data record does")
    if spare and _number(head[184:192]) != data_start:
        raise IctonetError(f"{name} is damaged: its header's size does not fit its {count} signals")
    seconds = _number(head[244:252])
    if seconds is None or seconds <= 0:
        raise IctonetError(f"{name} does not give a valid duration for its data records")
    variant = re.match(r"[EB]DF(\+[CD])", _text(head[192:236]))
    session = _text(head[88:168]).split()
    return Header(
        family + (variant[1] if variant else ""),
        signals,
        sample_bytes,
        data_start,
        record_bytes,
        records,
        seconds,
        _clock(_text(head[168:176]), _text(head[176:184]), session),
        _identity(_text(head[8:88])),
        simulated=session[:1] == ["Startdate"] and session[4:5] == [SIMULATOR],
        warnings=_length_warnings(_number(head[236:244]), records, spare, float(seconds)),
    )


def _signals(block: bytes, count: int, sample_bytes: int, name: str) -> tuple[Signal, ...]:
    columns, start = [], 0
    for width in _SIGNAL_FIELD_BYTES:
        columns.append([block[start + i * width : start + (i + 1) * width] for i in range(count)])
        start += width * count
    signals, offset = [], 0
    for label, _, unit, *ranges, _, length, _ in zip(*columns, strict=True):
        samples = _count(length, "number of samples in a data record", name)
        # Japanese systems write the micro sign in Shift JIS.
        unit_text = _text(unit.replace(b"\x83\xca", b"u"))
        # One too many is a common and harmless slip.
        overflows = any(abs(_number(end) or 0) > 2 ** (8 * sample_bytes - 1) for end in ranges[2:])
        signals.append(Signal(_text(label), unit_text, _scale(*ranges), offset, samples, overflows))
        offset += samples * sample_bytes
    return tuple(signals)


@lru_cache(maxsize=4096)  # The files of a stay repeat these for every channel.
def _scale(*ranges: bytes) -> tuple[float, float] | None:
    numbers = [n for n in map(_number, ranges) if n is not None and abs(n) < 10**15]
    if len(numbers) < 4:
        return None
    low, high, digital_low, digital_high = numbers
    if low == high or abs(digital_high - digital_low) < 1:
        return None
    gain = (high - low) / (digital_high - digital_low)
    return float(gain), float(low - gain * digital_low)


def _length_warnings(
    declared: Fraction | None, records: int, spare: int, seconds: float
) -> tuple[str, ...]:
    if declared is not None and declared > records:
        lost = float(declared - records) * seconds
        return (f"The file is cut short: the last {lost:g} s that its header declares are lost.",)
    warnings = []
    if declared is not None and 0 <= declared < records:
        warnings.append(
            f"The header declares {declared} data records, but the file holds {records}. "
            "All are shown."
        )
    if spare:
        warnings.append("The file ends inside a data record, which is left out.")
    return tuple(warnings)


def _clock(day_text: str, time_text: str, session: list[str]) -> Clock | None:
    digits = _THREE_NUMBERS.fullmatch(time_text)
    try:
        of_day = time(int(digits[1]), int(digits[2]), int(digits[3])) if digits else None
    except ValueError:
        of_day = None
    stated = session[1].upper() if len(session) > 1 and session[0] == "Startdate" else ""
    day = _long_date(stated) or _short_date(day_text) or _ANONYMOUS_DATE
    dated = stated != "X" and day != _ANONYMOUS_DATE
    if of_day is None or (day == _ANONYMOUS_DATE and of_day == time()):
        return None
    return Clock(datetime.combine(day, of_day), dated)


def _long_date(text: str) -> date | None:
    """From `02-MAR-2020`, whatever the locale."""
    try:
        day, month, year = text.split("-")
        return (
            date(int(year), _MONTHS.index(month) + 1, int(day)) if 99 < int(year) < 9000 else None
        )
    except (ValueError, OverflowError):
        return None


def _short_date(text: str) -> date | None:
    """From `02.03.20`, where years run from 1985 to 2084."""
    if not (digits := _THREE_NUMBERS.fullmatch(text)):
        return None
    day, month, year = map(int, digits.groups())
    try:
        return date(year + (1900 if year >= 85 else 2000), month, day)
    except ValueError:
        return None


def _identity(patient: str) -> str:
    fields = patient.split()
    if len(fields) >= 4 and fields[1] in ("F", "M", "X"):
        # What follows the name, such as an age or a weight, may change during a stay.
        return patient_identity(fields[0], fields[2], fields[3])
    return patient_identity(patient)


def _text(field: bytes) -> str:
    return decode(field.split(b"\0")[0]).strip()


@lru_cache(maxsize=256)
def _number(field: bytes) -> Fraction | None:
    text = _text(field).replace(",", ".")
    return Fraction(text) if _NUMBER.fullmatch(text) else None


def _count(field: bytes, what: str, name: str) -> int:
    number = _number(field)
    if number is None or number < 0 or number.denominator != 1:
        raise IctonetError(f"{name} is damaged: its header does not give a valid {what}")
    return int(number)
