"""The parameters of `interactions`."""

from ...compute.ordinal import LARGEST_M
from ...compute.phase_fit import TERMS
from ...model.clock import NIGHT_HOURS
from ...model.errors import IctonetError
from ...model.montage import Reference
from ..parameters import Parameter, Settings
from ..recipe import signal_parameters

ESTIMATOR_PARAMETERS = (
    Parameter(
        "delta",
        "Phase step δ",
        int,
        20,
        "For d: how far ahead each contact's phase is predicted.",
        "samples",
        (1, 10_000),
        ours=True,
    ),
    Parameter(
        "m",
        "Symbol length m",
        int,
        5,
        "For γ and T: how many values are ranked to make one symbol.",
        limits=(2, LARGEST_M),
    ),
    Parameter(
        "lag", "Symbol lag", int, 3, "From one value of a symbol to the next.", "samples", (1, 1000)
    ),
    Parameter(
        "stretch",
        "Entropy stretch",
        int,
        2048,
        "For γ: the part of a window in which each permutation entropy is taken.",
        "samples",
        (8, 2**17),
    ),
    Parameter(
        "tendencies",
        "Tendencies",
        int,
        204,
        "For γ: how many rises and falls of the entropy are compared in a window.",
        limits=(1, 10_000),
    ),
)

PARAMETERS = (
    Parameter(
        "corrected",
        "Bias correction",
        bool,
        True,
        "As published, d and T call the slower of two unrelated signals the driver. The "
        "correction subtracts that. Both forms are stored, so switching computes nothing.",
        ours=True,
        live=True,
    ),
    Parameter(
        "smoothing",
        "Smoothing",
        float,
        5.0,
        "The length of the Hamming window that smooths the curves. Statistics are not smoothed.",
        "min",
        (0, 120),
        live=True,
    ),
    *signal_parameters(
        band=(1.0, 45.0),
        rate=200.0,
        reference=Reference.RECORDED,
        window=20.48,
        step=20.48,
        notch=True,
    ),
    *ESTIMATOR_PARAMETERS,
    Parameter(
        "day_from", "Day from", float, NIGHT_HOURS[1], "When the day subset begins.", "h", (0, 24)
    ),
    Parameter(
        "day_to", "Day to", float, NIGHT_HOURS[0], "When the night subset begins.", "h", (0, 24)
    ),
    Parameter(
        "preictal",
        "Pre-ictal",
        float,
        4.0,
        "The time before an onset that is presumed to be pre-ictal.",
        "h",
        (0.001, 48),
    ),
    Parameter(
        "postictal",
        "Post-ictal",
        float,
        30.0,
        "The time after a seizure that is neither inter-ictal nor pre-ictal.",
        "min",
        (0, 1440),
    ),
    Parameter(
        "least_change",
        "Least pre-ictal change",
        float,
        5.0,
        "A smaller difference from the inter-ictal mean counts as no change.",
        "%",
        (0, 1000),
    ),
    Parameter(
        "top_pairs",
        "Top pairs",
        int,
        20,
        "How many of the strongest, and of the most directed, pairs are tested for their regions.",
        limits=(1, 200),
    ),
    Parameter(
        "assignments",
        "Random assignments",
        int,
        20,
        "How often pairs are dealt to regions at random, to find the chance band of a direction.",
        limits=(2, 1000),
    ),
    Parameter(
        "longest_delay",
        "Longest delay",
        float,
        200.0,
        "For a selected pair: how far back the source is followed.",
        "ms",
        (1, 10_000),
        ours=True,
    ),
)


def check(settings: Settings) -> None:
    samples = round(settings["window"] * settings["rate"])
    has = f"a window has {samples}"
    if samples <= settings["delta"] + TERMS:
        raise IctonetError(f"the phase fit needs more than delta + {TERMS} samples, and {has}")
    if samples < settings["stretch"] + settings["tendencies"]:
        raise IctonetError(f"γ needs at least stretch + tendencies samples, and {has}")
    if settings["stretch"] < (settings["m"] - 1) * settings["lag"] + 2:
        raise IctonetError("stretch must hold two symbols: (m - 1) times lag, plus 2, samples")
    if settings["day_from"] >= settings["day_to"]:
        raise IctonetError("day_from must come before day_to")
