"""Who drives whom: the directed, lagged coupling that the methods are meant to find."""

from dataclasses import dataclass

import numpy as np

from ...model.arrays import Bools, Floats
from .scenario import Scenario

_FEWEST_INVOLVED = 8


@dataclass(frozen=True)
class Network:
    """One value for each contact. The source drives the contacts nearest to it."""

    is_source: Bools
    order: Floats
    """The place in the seizures' spread, from 0 at the source to 1. Over 1 where they never go."""
    gain: Floats
    """The share of the source's activity that arrives. Negative where it is seen inverted."""
    lag_s: Floats


def connect(scenario: Scenario) -> Network:
    random = scenario.random("network")
    count, distance = scenario.contacts, scenario.mm_from_source
    is_source = distance == 0
    # Fibres, not distance alone, decide the spread.
    rank = np.argsort(np.argsort(distance * random.lognormal(0, 0.12, count), kind="stable"))
    involved = min(count, max(_FEWEST_INVOLVED, round(0.7 * count)))
    order = np.maximum(rank + 1 - is_source.sum(), 0) / (involved - is_source.sum())
    strength = np.where(order <= 1, 0.78 - 0.33 * order, 0) * random.uniform(0.8, 1.15, count)
    # Depth contacts lie on either side of the generator; those on the surface see one side.
    inverted = random.random(count) < 0.2
    return Network(
        is_source,
        order,
        gain=np.where(is_source, random.uniform(0.85, 1.1, count), strength * (1 - 2 * inverted)),
        lag_s=np.where(is_source, 0, 0.012 + 0.00015 * np.minimum(distance, 60)),
    )
