"""Ictonet: intracranial EEG and its networks around seizures.

The names in `__all__` are public. Every module behind them is internal.
"""

from importlib import import_module
from typing import Any

__version__ = "0.1.0"
__all__ = ["IctonetError", "__version__", "analyze", "compute", "open_recording"]

_HOMES = {"IctonetError": ".model.errors", "analyze": ".api", "open_recording": ".api"}


def __getattr__(name: str) -> Any:
    # On first use, so that importing the package, and with it every command, starts at once.
    if name == "compute":
        return import_module(".compute", __name__)
    if name in _HOMES:
        return getattr(import_module(_HOMES[name], __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
