"""What is stored for each window: the flow between all contacts, and its sums."""

import numpy as np

from ...compute.bit_patterns import seeded_bit_pattern_flow
from ...model.arrays import Floats
from ...model.errors import IctonetError
from ..method import Window
from ..parameters import Settings
from ..reductions import nan_sum
from ..summary import Measure

FLOW = Measure("flow", "Information flow", "share explained", directed=True)
OUT_DEGREE = Measure("out_degree", "Out-degree", "flow sent")
IN_DEGREE = Measure("in_degree", "In-degree", "flow received")
LINKS = Measure("links", "Outgoing links")
SLOPE = Measure("slope", "Mean absolute slope", "µV/ms")


def estimate(window: Window) -> dict[str, Floats]:
    tau, shuffles = window.settings["tau"], window.settings["shuffles"]
    flow = seeded_bit_pattern_flow(window.x, tau, shuffles, window.rng)
    # Without the diagonal's 0, a contact that is flat or alone sums to NaN.
    between = np.where(np.eye(len(flow), dtype=bool), np.nan, flow)
    return {
        FLOW.name: flow,
        OUT_DEGREE.name: nan_sum(between, axis=1),
        IN_DEGREE.name: nan_sum(between, axis=0),
        LINKS.name: nan_sum(np.sign(between), axis=1),
        SLOPE.name: np.abs(np.diff(window.x)).mean(axis=1) * window.rate / 1000,
    }


def check(settings: Settings) -> None:
    needed = 3 * settings["tau"] + 3
    if round(settings["window"] * settings["rate"]) < needed:
        raise IctonetError(f"a tau of {settings['tau']} needs windows of {needed} samples or more")
