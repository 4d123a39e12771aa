"""The Epileptogenicity Index, as a yardstick beside the network measures."""

import numpy as np

from ...compute.epileptogenicity import energy_ratio
from ...model.arrays import Floats
from ...model.errors import IctonetError
from ...model.events import Span
from ...model.montage import Reference
from ...model.recording import Recording
from ..episodes import Episode
from ..method import Method, Stage, Window
from ..parameters import Parameter, Settings
from ..recipe import HIGHEST_EDGE, signal_parameters
from .onsets import RATIO
from .summary import summarise

_EDGES = ("slow_from", "fast_from", "fast_to")
_HERTZ = (0.5, 2000)

_PARAMETERS = (
    Parameter(
        "bias",
        "Bias",
        float,
        0.5,
        "A rise of the energy ratio counts only beyond this. Raise it to ignore small changes.",
        limits=(0, 5),
        ours=True,
        live=True,
    ),
    Parameter(
        "threshold",
        "Threshold",
        float,
        15,
        "The summed rise that makes a detection. Raise it to ignore brief bursts.",
        limits=(1, 200),
        ours=True,
        live=True,
    ),
    Parameter("slow_from", "Slow band from", float, 3.5, "Where theta begins.", "Hz", _HERTZ),
    Parameter("fast_from", "Fast band from", float, 12.4, "The slow band ends here.", "Hz", _HERTZ),
    Parameter("fast_to", "Fast band to", float, 97, "Where gamma ends.", "Hz", _HERTZ),
    Parameter(
        "duration",
        "Summed over",
        float,
        5,
        "The energy ratio is summed over this time from a contact's detection.",
        "s",
        (0.25, 60),
    ),
    Parameter(
        "delay_offset",
        "Added to the delay",
        float,
        1,
        "The smaller it is, the more the index favours the very first contact.",
        "s",
        (0.05, 60),
    ),
    Parameter(
        "before",
        "Start before onset",
        float,
        20,
        "The search starts this long before the marked onset, and learns the usual ratio there.",
        "s",
        (1, 600),
        ours=True,
    ),
)


def _estimate(window: Window) -> dict[str, Floats]:
    low, middle, high = (window.settings[name] for name in _EDGES)
    return {RATIO.name: energy_ratio(window.x, window.rate, (low, middle), (middle, high))}


def _around(episode: Episode, settings: Settings, recording: Recording) -> Span:
    # A contact that is detected at the very end still needs its seconds to sum over.
    return Span(episode.onset - settings["before"], episode.end + settings["duration"])


def _check(settings: Settings) -> None:
    if np.diff([settings[name] for name in _EDGES]).min() < 1 / settings["window"]:
        raise IctonetError(
            "slow_from, fast_from and fast_to must rise in that order, by at least 1 / window"
        )
    if settings["fast_to"] > min(settings["low_pass"], HIGHEST_EDGE * settings["rate"]):
        raise IctonetError("fast_to must not lie above low_pass, or above 0.45 of the rate")


METHOD = Method(
    name="epileptogenicity",
    title="Epileptogenicity Index",
    citation="Bartolomei et al. 2008",
    reference=(
        "Bartolomei F, Chauvel P, Wendling F. Epileptogenicity of brain structures in human "
        "temporal lobe epilepsy: a quantified study from intracerebral EEG. Brain 131, 1818 "
        "(2008). The defaults come from secondary sources."
    ),
    parameters=(
        *signal_parameters(
            band=(1, 150),
            rate=400,
            reference=Reference.AVERAGE,
            window=1,
            step=0.25,
            notch=True,
            ours=True,
        ),
        *_PARAMETERS,
    ),
    stages=(Stage("ratio", 1, _estimate, vectors=(RATIO,), uses=_EDGES, chunk_windows=256),),
    summarise=summarise,
    around=_around,
    check=_check,
)
