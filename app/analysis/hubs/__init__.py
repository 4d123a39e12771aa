"""Hubs of directed information flow around seizures, after Zubler et al. (2015)."""

from ...model.montage import Reference
from ..method import Method, Stage
from ..parameters import Parameter
from ..peri_ictal import with_margin
from ..recipe import signal_parameters
from . import estimate
from .seizure import Definition
from .summarise import summarise

_PARAMETERS = (
    *signal_parameters(band=(0.5, 45), rate=512, reference=Reference.MEDIAN, window=2, step=1),
    Parameter(
        "tau",
        "Lag",
        int,
        5,
        "Between the rises and falls that make a pattern, and how far ahead it is predicted. "
        "Keep it under half a period of the low-pass edge.",
        "samples",
        (1, 100),
    ),
    Parameter(
        "shuffles",
        "Shuffles",
        int,
        None,
        "The flow from a shuffled source is subtracted. Unset, it is worked out exactly; "
        "30 estimates it from shuffled signals as the paper does, and is slower.",
        limits=(1, 1000),
        none_means="exact expectation",
        ours=True,
    ),
    Parameter(
        "margin",
        "Margin",
        float,
        60,
        "How much is analysed before and after each seizure. Each side makes two bins.",
        "s",
        (0, 3600),
    ),
    Parameter(
        "hub_definition",
        "Hub counted",
        str,
        Definition.OUT.value,
        "Which contacts count as hubs across seizures and against the resection: those of peak "
        "out-, in- or total degree, the three highest or the highest mean in total degree, or the "
        "highest betweenness at the total hub's time or at the margins' ends. Tables give all.",
        choices=tuple(Definition),
        ours=True,
        live=True,
    ),
)

METHOD = Method(
    name="hubs",
    title="Hubs of information flow",
    citation="Zubler et al. 2015",
    reference=(
        "Zubler F, Gast H, Abela E, Rummel C, Hauf M, Wiest R, Pollo C, Schindler K. "
        "Detecting functional hubs of ictogenic networks. Brain Topography (2015)."
    ),
    parameters=_PARAMETERS,
    stages=(
        Stage(
            "flow",
            version=1,
            estimate=estimate.estimate,
            matrices=(estimate.FLOW,),
            vectors=(estimate.OUT_DEGREE, estimate.IN_DEGREE, estimate.LINKS, estimate.SLOPE),
            uses=("tau", "shuffles"),
            chunk_windows=24,
        ),
    ),
    summarise=summarise,
    around=lambda episode, settings, recording: with_margin(episode, settings["margin"]),
    check=estimate.check,
)
