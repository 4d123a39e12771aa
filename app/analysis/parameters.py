"""A method's declared parameters, from which its form, its flags and its captions are made."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any

from ..model.errors import IctonetError

Settings = Mapping[str, Any]
"""A checked value for each parameter, by name."""

_FLAGS = {"true": True, "yes": True, "on": True, "1": True}
_FLAGS |= {"false": False, "no": False, "off": False, "0": False}


@dataclass(frozen=True)
class Parameter:
    name: str
    caption: str
    kind: type[bool] | type[int] | type[float] | type[str]
    default: Any
    help: str
    unit: str = ""
    limits: tuple[float, float] = (-math.inf, math.inf)
    choices: tuple[str, ...] = ()
    none_means: str = ""
    """What leaving it unset stands for, where that is allowed."""
    ours: bool = False
    """The default is this project's choice, not the paper's."""
    live: bool = False
    """Only the summary reads it, and the window offers it beside the timelines."""

    def check(self, value: Any) -> Any:
        """The value as this parameter's type. Text is parsed, with either decimal mark."""
        given = value
        if isinstance(value, str) and self.kind is not str:
            value = self._parse(value.strip().lower())
        if value is None and self.none_means:
            return None
        if self.kind is str and isinstance(value, str):
            if not self.choices:
                return value.strip()
            if value.strip().lower() in self.choices:
                return value.strip().lower()
        if self.kind is bool and isinstance(value, bool):
            return value
        if self.kind in (int, float) and isinstance(value, Real) and not isinstance(value, bool):
            number = (
                math.nan if isinstance(value, int) and value.bit_length() > 63 else float(value)
            )
            in_range = math.isfinite(number) and self.limits[0] <= number <= self.limits[1]
            if in_range and (self.kind is float or number.is_integer()):
                return self.kind(number)
        raise IctonetError(f"{self.name} must be {self.allowed}, not {given!r}")

    @property
    def allowed(self) -> str:
        if self.kind is bool:
            return "true or false"
        if self.kind is str:
            return f"one of {', '.join(self.choices)}" if self.choices else "text"
        number = "a whole number" if self.kind is int else "a number"
        text = f"{number} from {self.limits[0]:.10g} to {self.limits[1]:.10g} {self.unit}".strip()
        return f"{text}, or none" if self.none_means else text

    def describe(self, value: Any) -> str:
        """The value in words, with its unit."""
        if value is None:
            return self.none_means
        if isinstance(value, bool):
            return "on" if value else "off"
        return value if isinstance(value, str) else f"{value:.10g} {self.unit}".strip()

    def _parse(self, text: str) -> Any:
        if text in ("", "none"):
            return None
        if self.kind is bool:
            return _FLAGS.get(text, text)
        try:
            return float(text.replace(",", "."))
        except ValueError:
            return text


def settle(parameters: Iterable[Parameter], changes: Mapping[str, Any]) -> dict[str, Any]:
    """The defaults with these changes, all checked."""
    known = {parameter.name: parameter for parameter in parameters}
    for name in changes.keys() - known.keys():
        raise IctonetError(f"there is no parameter '{name}'; there are {', '.join(known)}")
    return {name: p.check(changes.get(name, p.default)) for name, p in known.items()}
