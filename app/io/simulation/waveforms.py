"""Shapes of a height of about 1."""

import numpy as np

from ...model.arrays import Floats


def bump(x: Floats, centre: Floats | float, width: Floats | float) -> Floats:
    # The floor keeps denormal numbers, which are very slow, out of later arithmetic.
    return np.exp(np.maximum(-0.5 * ((x - centre) / width) ** 2, -40))


def ramp(x: Floats, start: Floats | float, stop: Floats | float) -> Floats:
    """0 before `start` and 1 after `stop`, with a smooth rise between."""
    share = np.clip((x - start) / (stop - start), 0, 1)
    return share * share * (3 - 2 * share)


def spike(time: Floats) -> Floats:
    """Negative, peaking at 0 s, with a steep rise and an overshoot."""
    return 0.15 * bump(time, -0.02, 0.009) - bump(time, 0, 0.009) + 0.4 * bump(time, 0.032, 0.018)


def spike_and_wave(time: Floats) -> Floats:
    return spike(time) - 0.4 * bump(time, 0.19, 0.07) + 0.1 * bump(time, 0.38, 0.09)


def heartbeat(time: Floats) -> Floats:
    """The P, Q, R, S and T waves, with R at 0 s."""
    waves = (
        (0.12, -0.15, 0.02),
        (-0.12, -0.025, 0.008),
        (1, 0, 0.01),
        (-0.25, 0.028, 0.009),
        (0.28, 0.22, 0.04),
    )
    return np.sum([height * bump(time, at, width) for height, at, width in waves], axis=0)
