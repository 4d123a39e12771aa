"""Network states before and during each seizure (Khambhati et al. 2015)."""

import numpy as np

from ...compute.correlation import max_cross_correlation, prewhiten
from ...model.arrays import Floats
from ...model.montage import Reference
from ..method import Method, Stage, Window
from ..parameters import Parameter
from ..recipe import signal_parameters
from ..reductions import nan_mean
from .epochs import around
from .measures import NODE_WEIGHT, WEIGHT
from .summary import summarise

_PARAMETERS = (
    Parameter(
        "prewhiten",
        "Pre-whitening",
        bool,
        True,
        "Keep only what a sample adds to the one before, so that slow waves do not dominate.",
        ours=True,
    ),
    Parameter(
        "max_lag",
        "Longest lag",
        float,
        0.25,
        "Two contacts are compared at every delay up to this, in both directions.",
        "s",
        (0, 10),
        ours=True,
    ),
    Parameter(
        "runs",
        "Louvain runs",
        int,
        1000,
        "The windows are grouped this many times, and the states are what the runs agree on.",
        limits=(1, 10_000),
    ),
    Parameter(
        "kept_states",
        "States kept",
        int,
        3,
        "So many of each epoch's longest states are named and measured.",
        limits=(1, 6),
    ),
    Parameter(
        "strong_percentile",
        "Strong connections",
        float,
        95,
        "Connections above this percentile are strong, and as many at the other end are weak.",
        "%",
        (50, 99.9),
    ),
    Parameter(
        "draws",
        "Random SOZs",
        int,
        10_000,
        "The marked SOZ is tested against so many random sets of as many contacts.",
        limits=(100, 100_000),
    ),
    Parameter(
        "longest_gap",
        "Longest gap",
        float,
        60,
        "The pre-seizure epoch reaches back over gaps in the recording up to this long.",
        "s",
        (0, 86_400),
        ours=True,
    ),
)


def _estimate(window: Window) -> dict[str, Floats]:
    x = prewhiten(window.x) if window.settings["prewhiten"] else window.x
    weights = max_cross_correlation(x, round(window.settings["max_lag"] * window.rate))
    to_others = np.where(np.eye(len(weights), dtype=bool), np.nan, weights)
    return {WEIGHT.name: weights, NODE_WEIGHT.name: nan_mean(to_others, axis=1)}


METHOD = Method(
    name="states",
    title="Network states",
    citation="Khambhati et al. 2015",
    reference=(
        "Khambhati AN, Davis KA, Oommen BS, Chen SH, Lucas TH, Litt B, et al. Dynamic network "
        "drivers of seizure generation, propagation and termination in human neocortical "
        "epilepsy. PLoS Comput Biol 11, e1004608 (2015)."
    ),
    parameters=(
        *signal_parameters(
            band=(1, 120), rate=500, reference=Reference.AVERAGE, window=1, step=1, notch=True
        ),
        *_PARAMETERS,
    ),
    stages=(
        Stage(
            "connections",
            version=1,
            estimate=_estimate,
            matrices=(WEIGHT,),
            vectors=(NODE_WEIGHT,),
            uses=("prewhiten", "max_lag"),
            chunk_windows=32,
        ),
    ),
    summarise=summarise,
    around=around,
)
