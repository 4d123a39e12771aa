"""What is stored for each window: the correlations, and four centralities in two forms."""

from dataclasses import dataclass

from ...compute.centrality import Centralities, centralities
from ...compute.correlation import max_cross_correlation
from ...compute.surrogates import corrected_centralities
from ...model.arrays import Floats
from ..method import Window
from ..summary import Measure

INDICES = ("strength", "closeness", "betweenness", "eigenvector")
CORRELATION = Measure("cross_correlation", "Cross-correlation", "0 to 1")


@dataclass(frozen=True)
class Form:
    """Corrected or not. The two are never mixed, and whatever is shown names its form."""

    name: str
    corrected: bool

    def measure(self, index: str) -> Measure:
        caption = f"{index.capitalize()}, {self.name}"
        return Measure(f"{index}_{self.name}", caption, signed=self.corrected)

    @property
    def measures(self) -> tuple[Measure, ...]:
        return tuple(map(self.measure, INDICES))

    def outputs(self, values: Centralities) -> dict[str, Floats]:
        return {self.measure(index).name: getattr(values, index) for index in INDICES}


UNCORRECTED = Form("uncorrected", corrected=False)
CORRECTED = Form("corrected", corrected=True)


def uncorrected(window: Window) -> dict[str, Floats]:
    correlation = max_cross_correlation(window.x, _lag_samples(window))
    return {CORRELATION.name: correlation, **UNCORRECTED.outputs(centralities(correlation))}


def corrected(window: Window) -> dict[str, Floats]:
    surrogates, lag = window.settings["surrogates"], _lag_samples(window)
    return CORRECTED.outputs(corrected_centralities(window.x, window.rng, surrogates, lag))


def _lag_samples(window: Window) -> int | None:
    seconds = window.settings["max_lag"]
    return None if seconds is None else round(seconds * window.rate)
