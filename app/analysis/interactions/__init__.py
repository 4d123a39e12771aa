"""Strength and direction of interactions over a whole stay (Dickten 2016, Lehnertz 2015)."""

from ..method import Method, Stage
from .estimator import estimate
from .measures import MEASURES
from .parameters import ESTIMATOR_PARAMETERS, PARAMETERS, check
from .selected import pair_chart, pair_timeline
from .summary import summarise

METHOD = Method(
    name="interactions",
    title="Long-term interactions",
    citation="Dickten et al. 2016 and Lehnertz and Dickten 2015",
    reference=(
        "Dickten H, Porz S, Elger CE, Lehnertz K. Weighted and directed interactions in evolving "
        "large-scale epileptic brain networks. Sci Rep 6, 34824 (2016). Lehnertz K, Dickten H. "
        "Assessing directionality and strength of coupling through symbolic analysis: an "
        "application to epilepsy patients. Phil Trans R Soc A 373, 20140094 (2015)."
    ),
    parameters=PARAMETERS,
    stages=(
        Stage(
            "pairs",
            version=1,
            estimate=estimate,
            matrices=MEASURES,
            uses=tuple(parameter.name for parameter in ESTIMATOR_PARAMETERS),
            # The summary keeps one triangle of every matrix in pair order.
            digest_share=0.5,
        ),
    ),
    summarise=summarise,
    check=check,
    pair_timeline=pair_timeline,
    pair_chart=pair_chart,
)
