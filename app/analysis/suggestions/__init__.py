"""Stretches that may be seizures, for the user to accept or reject."""

from ...compute.slopes import absolute_slope
from ...model.arrays import Floats
from ...model.errors import IctonetError
from ...model.montage import Reference
from ..method import Method, Stage, Window
from ..parameters import Parameter, Settings
from ..recipe import signal_parameters
from .activity import SLOPE, SLOPE_SD
from .summary import summarise

_PARAMETERS = (
    Parameter(
        "threshold",
        "Threshold",
        float,
        2.5,
        "A contact is active while its slope exceeds so many SDs of its baseline. Calm EEG is "
        "near 1.3.",
        limits=(1, 50),
        ours=True,
    ),
    Parameter(
        "contacts",
        "Active contacts",
        int,
        5,
        "A seizure is suggested while at least so many contacts are active.",
        limits=(1, 2048),
        ours=True,
    ),
    Parameter(
        "smoothing",
        "Smoothing",
        float,
        5,
        "The slope is averaged over this time, so that single spikes count for little.",
        "s",
        (0, 60),
        ours=True,
    ),
    Parameter(
        "baseline",
        "Baseline",
        float,
        600,
        "Each moment is compared with this much time before it. Keep it over twice as long as a "
        "seizure.",
        "s",
        (10, 3600),
        ours=True,
    ),
    Parameter(
        "longest_pause",
        "Longest pause",
        float,
        10,
        "Activity that resumes within this time belongs to the same suggestion.",
        "s",
        (0, 600),
        ours=True,
    ),
    Parameter(
        "look_back",
        "Look back",
        float,
        60,
        "The onset is traced back to where the first contacts left their baseline, by this much "
        "at most.",
        "s",
        (0, 600),
        ours=True,
    ),
    Parameter(
        "shortest",
        "Shortest suggestion",
        float,
        5,
        "Briefer activity is not suggested.",
        "s",
        (0, 600),
        ours=True,
    ),
)


def _estimate(window: Window) -> dict[str, Floats]:
    mean, sd = absolute_slope(window.x, window.rate)
    return {SLOPE.name: mean, SLOPE_SD.name: sd}


def _check(settings: Settings) -> None:
    if settings["step"] >= settings["baseline"]:
        raise IctonetError("step must be shorter than baseline")


METHOD = Method(
    name="suggestions",
    title="Seizure suggestions",
    citation="Schindler et al. 2007",
    reference=(
        "Schindler K, Leung H, Elger CE, Lehnertz K. Assessing seizure dynamics by analysing the "
        "correlation structure of multichannel intracranial EEG. Brain 130, 65 (2007). The "
        "defaults are Ictonet's own."
    ),
    parameters=(
        *signal_parameters(
            band=(1, 70),
            rate=200,
            reference=Reference.AVERAGE,
            window=1,
            step=1,
            notch=True,
            ours=True,
        ),
        *_PARAMETERS,
    ),
    stages=(Stage("slope", 1, _estimate, vectors=(SLOPE, SLOPE_SD), chunk_windows=512),),
    summarise=summarise,
    check=_check,
    on_request=True,
)
