"""The text of `marks.json`. Whatever is not exactly format 1 is refused, never repaired."""

import json
import math
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

from ..model.channels import Kind, natural_key
from ..model.electrodes import Geometry, Shape
from ..model.events import Annotation, Seizure
from ..model.marks import Marks
from .identity import PATTERN_BITS, Identity, Landmark

FORMAT = 1


class UnusableError(Exception):
    """The message completes a sentence that begins with the file's name."""


@dataclass(frozen=True)
class Document:
    recording: Identity
    marks: Marks
    base: Marks | None = None
    """In a file that stands in for another, the marks which that one held."""


def encode(document: Document) -> bytes:
    content = {"format": FORMAT, **_DOCUMENT.write(document)}
    text = json.dumps(content, indent=2, ensure_ascii=False) + "\n"
    # Half a surrogate pair has no UTF-8 form, but its backslash form is valid JSON.
    return text.encode("utf-8", errors="backslashreplace")


def decode(data: bytes) -> Document:
    try:
        content = json.loads(data.decode("utf-8-sig"), object_pairs_hook=_without_repeats)
    except (ValueError, RecursionError) as error:
        raise UnusableError("is damaged (it is not valid JSON)") from error
    try:
        version = _count(_typed(content, dict, "an object").pop("format", None))
        if version > FORMAT:
            raise UnusableError(f"was written by a newer version of Ictonet (format {version})")
        _require(version == FORMAT, "a known format")
        return _DOCUMENT.read(content)
    except (ValueError, OverflowError) as error:
        raise UnusableError(f"is damaged ({error})") from error


class _Codec(NamedTuple):
    """From JSON's types to ours, raising ValueError, and back."""

    read: Callable[[Any], Any]
    write: Callable[[Any], Any]


def _require(condition: object, expected: str) -> None:
    # The value itself stays out of the message, since it may hold a name.
    if not condition:
        raise ValueError(f"expected {expected}")


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    _require(len(dict(pairs)) == len(pairs), "each key once")
    return dict(pairs)


def _typed(value: Any, kind: type, expected: str) -> Any:
    _require(type(value) is kind, expected)
    return value


def _number(value: Any) -> float:
    _require(type(value) in (int, float) and math.isfinite(value), "a number")
    return float(value)


def _count(value: Any) -> int:
    _require(type(value) is int and value >= 0, "a whole number")
    return int(value)


def _checked(codec: _Codec, test: Callable[[Any], object], expected: str) -> _Codec:
    def read(value: Any) -> Any:
        result = codec.read(value)
        _require(test(result), expected)
        return result

    return _Codec(read, codec.write)


def _choice(options: type[Kind] | type[Shape]) -> _Codec:
    known = _checked(_TEXT, lambda text: text in list(options), f"one of {', '.join(options)}")
    return _Codec(lambda value: options(known.read(value)), str)


def _optional(codec: _Codec) -> _Codec:
    return _Codec(
        lambda value: None if value is None else codec.read(value),
        lambda value: None if value is None else codec.write(value),
    )


def _list(item: _Codec, build: type, order: Callable[[Any], Iterable[Any]] = list) -> _Codec:
    return _Codec(
        lambda values: build(map(item.read, _typed(values, list, "a list"))),
        lambda values: [item.write(value) for value in order(values)],
    )


def _by_name(item: _Codec) -> _Codec:
    return _Codec(
        lambda values: {k: item.read(v) for k, v in _typed(values, dict, "an object").items()},
        lambda values: {name: item.write(values[name]) for name in _naturally(values)},
    )


def _record(build: Callable[..., Any], **fields: _Codec) -> _Codec:
    def read(values: Any) -> Any:
        keys = _typed(values, dict, "an object").keys()
        _require(keys == fields.keys(), f"exactly the keys {', '.join(fields)}")
        arguments = {}
        for name, codec in fields.items():
            try:
                arguments[name] = codec.read(values[name])
            except ValueError as error:
                raise ValueError(f"{name}: {error}") from error
        return build(**arguments)

    return _Codec(read, lambda value: {k: c.write(getattr(value, k)) for k, c in fields.items()})


def _naturally(names: Iterable[str]) -> list[str]:
    return sorted(names, key=lambda name: (natural_key(name), name))


_TEXT = _Codec(lambda value: _typed(value, str, "text"), str)
_NUMBER = _Codec(_number, float)
_CONTACTS = _list(_TEXT, frozenset, _naturally)
_TIMES = _list(_NUMBER, frozenset, sorted)
_SEIZURE = _checked(
    _record(Seizure, onset=_NUMBER, end=_optional(_NUMBER), origin=_TEXT),
    lambda seizure: seizure.span.duration >= 0,
    "an end that is not before its onset",
)
_MARKS = _record(
    Marks,
    label=_TEXT,
    soz=_CONTACTS,
    resected=_CONTACTS,
    bad=_CONTACTS,
    neighbours=_optional(_CONTACTS),
    seizures=_list(
        _SEIZURE, frozenset, lambda all_: sorted(all_, key=lambda s: (s.span, s.origin))
    ),
    adopted=_TIMES,
    rejected=_TIMES,
    notes=_list(
        _record(Annotation, onset=_NUMBER, duration=_NUMBER, text=_TEXT), frozenset, sorted
    ),
    geometries=_by_name(_record(Geometry, shape=_choice(Shape), columns=_Codec(_count, int))),
    kinds=_by_name(_choice(Kind)),
    units=_by_name(_TEXT),
    positions=_by_name(_checked(_list(_NUMBER, tuple), lambda at: len(at) == 3, "x, y and z")),
    mains_hz=_optional(_checked(_NUMBER, lambda hertz: hertz >= 0, "a frequency")),
)
_PATTERN = _checked(_TEXT, re.compile(f"[0-9a-f]{{{PATTERN_BITS // 4}}}").fullmatch, "a pattern")
_IDENTITY = _record(
    Identity,
    fingerprint=_TEXT,
    time_of_day=_optional(_NUMBER),
    landmarks=_list(_record(Landmark, channel=_TEXT, time=_NUMBER, pattern=_PATTERN), tuple),
)
_DOCUMENT = _record(Document, marks=_MARKS, base=_optional(_MARKS), recording=_IDENTITY)
