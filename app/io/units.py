"""The many spellings of a physical unit."""

import re

from ..model.channels import MICROVOLTS_PER_UNIT

# The last four are the micro sign in Shift JIS, code page 437 and UTF-8, each read as Latin-1.
_PREFIXES = {
    "nV": ("n", "nano"),
    "mV": ("m", "milli"),
    "V": ("",),
    "µV": ("u", "μ", "micro", "mikro", "mc", "\x83ê", "æ", "âμ", "î¼"),
}
_VOLTAGES = {
    prefix + volt: unit
    for unit, prefixes in _PREFIXES.items()
    for prefix in prefixes
    for volt in ("v", "volt", "volts")
}
_UNSTATED = {"n/a", "na", "none", "?", "-", "unknown"}
_OTHER_QUANTITIES = re.compile(
    r"%|bpm|hz|/min|mmhg|cmh2o|k?pa|mbar|°?c|deg ?[cf]?|k?ohms?|boolean|[uμ]s|[fp]?t(/c?m)?"
)


def normalise_unit(text: str) -> str:
    """A key of `MICROVOLTS_PER_UNIT` for a voltage, else the text, or nothing if none is stated.

    Letter case is ignored: `MV` comes from systems that write in capitals, and is not megavolts.
    """
    text = text.split("\0")[0].strip()
    key = text.casefold().strip("[]()").replace(" ", "")
    return _VOLTAGES.get(key, "" if key in _UNSTATED else text)


def is_other_quantity(unit: str) -> bool:
    """Whether a unit is known not to be a voltage, as opposed to blank or unknown."""
    return unit not in MICROVOLTS_PER_UNIT and bool(_OTHER_QUANTITIES.fullmatch(unit.casefold()))
