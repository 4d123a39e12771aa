"""All six measures of one window, from phases and symbols that are made once."""

from ...compute.ordinal import order_parameter_of, ordinal_symbols
from ...compute.phase import analytic_phases, directionality_forms, phase_coherence_of
from ...compute.transfer_entropy import transfer_entropy_forms
from ...model.arrays import Floats
from ..method import Window
from .measures import D_CORRECTED, GAMMA, T_CORRECTED, D, R, T


def estimate(window: Window) -> dict[str, Floats]:
    settings = window.settings
    phases = analytic_phases(window.x)
    direction = directionality_forms(phases, settings["delta"])
    symbols = ordinal_symbols(window.x, settings["m"], settings["lag"])
    transfer = transfer_entropy_forms(symbols)
    return {
        R.name: phase_coherence_of(phases),
        D_CORRECTED.name: direction.corrected,
        D.name: direction.published,
        GAMMA.name: order_parameter_of(symbols, settings["stretch"], settings["tendencies"]),
        T_CORRECTED.name: transfer.corrected - transfer.corrected.T,
        T.name: transfer.published - transfer.published.T,
    }
