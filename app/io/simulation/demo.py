"""The simulated patient that `--demo` opens."""

from pathlib import Path

from ..folders import data_folder
from .scenario import Scenario
from .writer import write_simulation

DEMO = Scenario(contacts=64, hours=0.25, rate=512, seizures=3, seed=0)

# Raise this whenever the demo's signal changes, so that a stored demo is not taken for it.
_VERSION = 1


def demo_recording() -> Path:
    """Written on first use, with the source marked as the SOZ, and a resection."""
    path = data_folder() / "demo" / f"simulated-patient-{_VERSION}.edf"
    if not path.is_file():
        write_simulation(path, DEMO, marked=True)
    return path
