"""When each data record begins, found without reading them all.

Time stamps only ever run ahead of the record count, so a stretch whose ends are as far apart as
its records are long has no gap. Any other is halved. The EDF+C and EDF+D flags are often wrong.
"""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise

from ...model.errors import IctonetError
from ...model.events import Span
from ..reading import MAX_SEGMENTS, Request
from .header import Header
from .records import Records

STAMP = re.compile(rb"([+-][0-9]{1,12}(?:[.,][0-9]*)?)(?:\x15[0-9.,]*)?\x14")

_STAMP_BYTES = 96
_ROUNDED_STAMPS_S = (0.0011, 0.011)
"""Tolerances for files whose stamps are rounded to thousandths or to hundredths of a second."""
_ROUNDING_RECORDS = 16
_LARGEST_DRIFT = 1e-3
_PROBES = (0.5, 0.381966, 0.145898, 0.854102)
"""Places in a stretch, chosen so that gaps at regular intervals cannot pass for drift."""
_LOOK_BACK = 64
_SHORT_BYTES = 32 * 2**20
_SHORT_RECORDS = 2048


@dataclass(frozen=True)
class Timing:
    record_seconds: Fraction
    records: tuple[range, ...]
    """Of each segment."""
    starts: tuple[float, ...] = (0.0,)
    """Of each segment, from the first record."""
    origin: float = 0.0
    """The first record's stamp: seconds after the header's start time."""
    tolerance: float | None = None
    """How far a stamp may lie from its record. None if the stamps are not used."""
    warnings: tuple[str, ...] = ()

    @property
    def segments(self) -> list[Span]:
        return [
            Span(start, start + float(len(records) * self.record_seconds))
            for start, records in zip(self.starts, self.records, strict=True)
        ]

    def onset(self, record: int) -> float:
        segment = bisect_right(self.records, record, key=lambda records: records.start) - 1
        elapsed = (record - self.records[segment].start) * float(self.record_seconds)
        return self.starts[segment] + elapsed


class _BadStamps(Exception):
    """The message completes "its time stamps ..."."""


def is_short(header: Header) -> bool:
    """Whether every record can be visited without a noticeable wait."""
    return header.records <= _SHORT_RECORDS and header.data_stop <= _SHORT_BYTES


def seconds(digits: bytes) -> float:
    return float(digits.replace(b",", b"."))


def read_timing(file: Records, request: Request) -> Timing:
    header = file.header
    continuous = Timing(header.record_seconds, (range(header.records),))
    may_have_gaps = header.format.endswith("+D")
    if not header.annotation_signals and not may_have_gaps:
        return continuous
    stamps = _Stamps(file, request)
    try:
        return stamps.timing()
    except _BadStamps as fault:
        if may_have_gaps:
            raise IctonetError(
                f"{file.name} is marked as having gaps, but its time stamps {fault}"
            ) from None
        warning = f"The time stamps {fault}, so the signal is taken to have no gaps."
        return replace(continuous, origin=stamps.read(0) or 0.0, warnings=(warning,))


class _Stamps:
    def __init__(self, file: Records, request: Request) -> None:
        self._file = file
        self._request = request
        self._length = float(file.header.record_seconds)
        self._signals = file.header.annotation_signals
        self._known: dict[int, float | None] = {}

    def timing(self) -> Timing:
        header = self._file.header
        if not self._signals or self.read(0) is None:
            raise _BadStamps("are missing")
        last = header.records - 1
        if self.read(last) is None:  # A recorder that crashed leaves a blank tail.
            last = bisect_left(range(last), True, key=lambda r: self.read(r) is None) - 1
        half_sample = self._length / max(signal.samples for signal in header.waveforms) / 2
        *finer, coarsest = sorted({max(half_sample, t) for t in (0, *_ROUNDED_STAMPS_S)})
        for tolerance in finer:
            try:
                return self._place(last, tolerance)
            except _BadStamps:
                continue
        return self._place(last, coarsest)

    def read(self, record: int) -> float | None:
        if record not in self._known:
            self._request.check()
            signal = self._signals[0]
            width = min(signal.samples * self._file.header.sample_bytes, _STAMP_BYTES)
            data = self._file.read(range(record, record + 1), signal.offset, width)
            stamp = STAMP.match(data.tobytes())
            self._known[record] = seconds(stamp[1]) if stamp else None
        return self._known[record]

    def _at(self, record: int) -> float:
        """A record without a stamp is taken to follow the one before it."""
        for back in range(min(record + 1, _LOOK_BACK)):
            if (stamp := self.read(record - back)) is not None:
                return stamp + back * self._length
        raise _BadStamps(f"are missing around data record {record + 1}")

    def _excess(self, first: int, last: int) -> float:
        return self._at(last) - self._at(first) - (last - first) * self._length

    def _breaks(self, first: int, last: int, tolerance: float) -> Iterator[int]:
        """The records after `first`, up to `last`, that follow a gap."""
        if last - first == 1:
            if self._excess(first, last) < -tolerance:
                raise _BadStamps(f"run backwards at data record {last + 1}")
            if self._excess(first, last) > tolerance:
                yield last
        elif first < last and (
            is_short(self._file.header) or not self._is_even(first, last, tolerance)
        ):
            middle = (first + last) // 2
            yield from self._breaks(first, middle, tolerance)
            yield from self._breaks(middle, last, tolerance)

    def _is_even(self, first: int, last: int, tolerance: float) -> bool:
        """Whether the stamps advance steadily, if not quite at the header's pace."""
        excess, count = self._excess(first, last), last - first
        if abs(excess) <= tolerance:
            return True
        return abs(excess) < _LARGEST_DRIFT * count * self._length and all(
            abs(self._excess(first, first + step) - excess * step / count) <= tolerance / 4
            for step in (round(count * share) for share in _PROBES)
        )

    def _first_records(self, last: int, tolerance: float) -> list[int]:
        """Of each stretch without a gap."""
        if (self._file.header.record_seconds * 100).denominator != 1:
            # Rounded stamps soon step back, which shows that the tolerance is too fine.
            for record in range(min(last, _ROUNDING_RECORDS)):
                list(self._breaks(record, record + 1, tolerance))
        firsts = [0]
        for record in self._breaks(0, last, tolerance):
            firsts.append(record)
            if len(firsts) > MAX_SEGMENTS:
                raise IctonetError(f"{self._file.name} has more than {MAX_SEGMENTS:,} gaps")
        return firsts

    def _place(self, last: int, tolerance: float) -> Timing:
        header, firsts = self._file.header, self._first_records(last, tolerance)
        length, warnings = header.record_seconds, []
        longest = max((range(*ends) for ends in pairwise([*firsts, last + 1])), key=len)
        if abs(drift := self._excess(longest[0], longest[-1])) > tolerance:
            length += Fraction(drift) / (len(longest) - 1)
            if abs(length / header.record_seconds - 1) > 10 * _LARGEST_DRIFT:
                raise _BadStamps("do not fit the duration of the data records")
            warnings.append(
                "The time stamps drift from the header's sampling rate, which is corrected to "
                "match them."
            )
        origin = self._at(0)
        starts = {0: 0.0}
        for first in firsts[1:]:
            before = next(reversed(starts))
            start = round(self._at(first) - origin, 9)
            if start > starts[before] + (first - before) * float(length) + tolerance:
                starts[first] = start
        if None in self._known.values():
            warnings.append("Data records without a time stamp are taken to follow without a gap.")
        records = tuple(range(*ends) for ends in pairwise([*starts, header.records]))
        return Timing(length, records, tuple(starts.values()), origin, tolerance, tuple(warnings))
