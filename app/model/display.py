"""How traces are shown, on the screen and in figures alike."""

from dataclasses import dataclass, field

from .montage import Montage


@dataclass(frozen=True)
class Display:
    montage: Montage = field(default_factory=Montage)
    high_pass: float | None = 0.5
    """In Hz, as is `low_pass`."""
    low_pass: float | None = None
    notch: bool = False
    microvolts_per_mm: float = 50.0
    negative_up: bool = True
    hidden: frozenset[str] = frozenset()
    """Channel names."""
    clock_time: bool = False
    """Label time by the wall clock, where the recording has one, not as elapsed time."""
