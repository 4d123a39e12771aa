"""The six stored measures, and the two approaches that pair a strength with a direction."""

from dataclasses import dataclass

from ..summary import Measure

R = Measure("mean_phase_coherence", "Phase coherence R")
GAMMA = Measure("order_parameter", "Order parameter γ")


def _directed(name: str, caption: str, unit: str = "") -> tuple[Measure, Measure]:
    forms = ((f"{name}_corrected", "bias-corrected"), (name, "as published"))
    corrected, published = (
        Measure(key, f"{caption}, {form}", unit, directed=True, signed=True) for key, form in forms
    )
    return corrected, published


D_CORRECTED, D = _directed("phase_directionality", "Phase direction d")
T_CORRECTED, T = _directed("net_transfer_entropy", "Net information flow T", "bits")

MEASURES = (R, D_CORRECTED, GAMMA, T_CORRECTED, D, T)
STRENGTH_OF = {D_CORRECTED: R, D: R, T_CORRECTED: GAMMA, T: GAMMA}
"""The strength that decides in which windows a direction index is judged."""


@dataclass(frozen=True)
class Approach:
    name: str
    """Its key in tables and scores."""
    strength: Measure
    index: Measure
    strength_symbol: str
    index_symbol: str
    form: str

    @property
    def index_label(self) -> str:
        """Short, yet with the form: 'T, bias-corrected'."""
        return f"{self.index_symbol}, {self.form}"


def approaches(corrected: bool) -> tuple[Approach, Approach]:
    """By phases and by information, with the direction indices in one form."""
    form = "bias-corrected" if corrected else "as published"
    return (
        Approach("phase", R, D_CORRECTED if corrected else D, "R", "d", form),
        Approach("information", GAMMA, T_CORRECTED if corrected else T, "γ", "T", form),
    )
