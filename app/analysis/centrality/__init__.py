"""Which contacts and regions are central around seizures, after Geier et al. (2015)."""

from ...model.events import Span
from ...model.montage import Reference
from ...model.recording import Recording
from ..episodes import Episode
from ..method import Method, Stage
from ..parameters import Parameter, Settings
from ..peri_ictal import with_margin
from ..recipe import signal_parameters
from . import estimate
from .seizure import ICTAL_BINS
from .summarise import summarise

_PARAMETERS = (
    *signal_parameters(
        band=(0.1, 70), rate=200, reference=Reference.RECORDED, window=2.5, step=2.5
    ),
    Parameter(
        "max_lag",
        "Longest lag",
        float,
        None,
        "How far one signal may be shifted against another, either way, to find their best match.",
        "s",
        (0, 600),
        none_means="all lags",
    ),
    Parameter(
        "corrected",
        "Surrogate correction",
        bool,
        True,
        "Subtract the centrality that each contact's own rhythms would give without any coupling. "
        "It is slow, so uncorrected values are shown first.",
    ),
    Parameter(
        "surrogates",
        "Surrogates",
        int,
        20,
        "Random signals with a contact's spectrum and amplitudes, made for each window.",
        limits=(1, 1000),
    ),
    Parameter(
        "margin",
        "Margin",
        float,
        60,
        "How much is analysed before and after each seizure: this or a fifth of the seizure, "
        "whichever is longer.",
        "s",
        (0, 3600),
        ours=True,
    ),
)


def _around(episode: Episode, settings: Settings, recording: Recording) -> Span:
    return with_margin(episode, max(settings["margin"], episode.duration / len(ICTAL_BINS)))


METHOD = Method(
    name="centrality",
    title="Centrality of contacts and regions",
    citation="Geier et al. 2015",
    reference=(
        "Geier C, Bialonski S, Elger CE, Lehnertz K. How important is the seizure onset zone "
        "for seizure dynamics? Seizure 25, 160-166 (2015)."
    ),
    parameters=_PARAMETERS,
    stages=(
        Stage(
            "uncorrected",
            version=1,
            estimate=estimate.uncorrected,
            matrices=(estimate.CORRELATION,),
            vectors=estimate.UNCORRECTED.measures,
            uses=("max_lag",),
            chunk_windows=24,
        ),
        Stage(
            "corrected",
            version=1,
            estimate=estimate.corrected,
            vectors=estimate.CORRECTED.measures,
            uses=("max_lag", "surrogates"),
            chunk_windows=8,
            switch="corrected",
        ),
    ),
    summarise=summarise,
    around=_around,
)
