"""The sensitivities that the traces can be set to, in µV/mm."""

import math

SENSITIVITIES = (1, 2, 3, 5, 7, 10, 15, 20, 30, 50, 70, 100, 150, 200, 300, 500, 1000, 2000, 5000)


def nearest_sensitivity(microvolts_per_mm: float, steps: int = 0) -> float:
    """Or the one so many steps beyond it, where positive steps make the traces taller."""
    nearest = min(SENSITIVITIES, key=lambda value: abs(math.log(value / microvolts_per_mm)))
    index = SENSITIVITIES.index(nearest) - steps
    return float(SENSITIVITIES[min(max(index, 0), len(SENSITIVITIES) - 1)])
