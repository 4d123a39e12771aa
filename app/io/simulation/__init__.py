"""A simulated patient with a known seizure source. Internal."""

from .demo import DEMO, demo_recording
from .scenario import Scenario
from .writer import write_simulation

__all__ = ["DEMO", "Scenario", "demo_recording", "write_simulation"]
