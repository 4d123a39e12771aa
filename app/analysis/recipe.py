"""The parameters that every method has, and what they come to for one recording."""

from dataclasses import dataclass, replace

from ..model.contact_lists import parse_contacts
from ..model.errors import IctonetError
from ..model.montage import Montage, Reference, Wiring, wire
from ..model.patient import Patient
from .mains import mains_frequency
from .parameters import Parameter, Settings
from .windows import Windows

HIGHEST_EDGE = 0.45
"""A filter's edge, as a share of the sampling rate."""

_SAMPLES_PER_WINDOW = (32, 2**17)


@dataclass(frozen=True)
class Recipe:
    """Filter, resample, re-reference, cut into windows: in that order."""

    high_pass: float
    low_pass: float
    mains: float | None
    """To be removed with its harmonics."""
    wiring: Wiring
    windows: Windows


def signal_parameters(
    *,
    band: tuple[float, float],
    rate: float,
    reference: Reference,
    window: float,
    step: float,
    notch: bool = False,
    ours: bool = False,
) -> tuple[Parameter, ...]:
    """With one method's defaults. `ours` says that they come from no paper."""
    edge = "The edge of a zero-phase Butterworth filter of order 4."
    parameters = (
        Parameter("high_pass", "High-pass", float, band[0], edge, "Hz", (0.05, 500)),
        Parameter("low_pass", "Low-pass", float, band[1], edge, "Hz", (2, 4000)),
        Parameter("notch", "Mains notch", bool, notch, "Remove the mains and its harmonics."),
        Parameter(
            "mains",
            "Mains",
            float,
            None,
            "Unset, it comes from the case, the sidecar or the spectrum.",
            "Hz",
            (10, 400),
            none_means="automatic",
        ),
        Parameter("rate", "Rate", float, rate, "The signal is resampled to it.", "Hz", (32, 10000)),
        Parameter(
            "reference",
            "Reference",
            str,
            reference.value,
            "With bipolar, each node is a pair, which is marked if either contact is.",
            choices=tuple(Reference),
        ),
        Parameter(
            "reference_contacts",
            "Reference contacts",
            str,
            "",
            "For the reference 'contacts': those whose mean is subtracted, such as LA7-8.",
        ),
        Parameter("window", "Window", float, window, "A window's length.", "s", (0.1, 600)),
        Parameter("step", "Step", float, step, "From one window to the next.", "s", (0.05, 3600)),
    )
    seed = Parameter("seed", "Seed", int, 0, "For random steps.", limits=(0, 2**31 - 1), ours=True)
    # No paper leaves the reference as it was recorded.
    chosen = {"reference"} if reference is Reference.RECORDED else set()
    return (*(replace(p, ours=ours or p.name in chosen) for p in parameters), seed)


def check_signal_settings(settings: Settings) -> None:
    if settings["high_pass"] >= min(settings["low_pass"], HIGHEST_EDGE * settings["rate"]):
        raise IctonetError("high_pass must lie below low_pass, and below 0.45 of the rate")
    fewest, most = _SAMPLES_PER_WINDOW
    if not fewest <= round(settings["window"] * settings["rate"]) <= most:
        raise IctonetError(f"window times rate must give {fewest} to {most} samples")
    if settings["reference"] == Reference.CONTACTS and not settings["reference_contacts"]:
        raise IctonetError("the reference 'contacts' needs reference_contacts")


def make_recipe(patient: Patient, settings: Settings) -> tuple[Recipe, list[str]]:
    """The recipe, and a sentence on each thing that had to be adapted."""
    recording = patient.recording
    if not patient.good_contacts:
        raise IctonetError("there is no intracranial contact that is not marked bad")
    wiring = wire(_montage(patient, settings), patient, patient.good_contacts)
    if not wiring.derivations:
        raise IctonetError("no two good contacts lie side by side, so there is no bipolar pair")

    rate = settings["rate"]
    slowest = min(recording.channels[recording.index[name]].rate for name in wiring.inputs)
    low_pass = min(settings["low_pass"], HIGHEST_EDGE * min(slowest, rate))
    if low_pass <= settings["high_pass"]:
        raise IctonetError(f"a contact sampled at {slowest:g} Hz holds nothing of the band")
    notes = []
    if low_pass < settings["low_pass"]:
        notes.append(
            f"The low-pass edge was lowered from {settings['low_pass']:g} Hz to {low_pass:.4g} Hz, "
            f"since the signal is sampled at {min(slowest, rate):g} Hz."
        )
    mains = (settings["mains"] or mains_frequency(patient)) if settings["notch"] else None
    length, stride = (max(round(settings[name] * rate), 1) for name in ("window", "step"))
    windows = Windows(recording.segments, rate, length, stride)
    return Recipe(settings["high_pass"], low_pass, mains, wiring, windows), notes


def _montage(patient: Patient, settings: Settings) -> Montage:
    reference = Reference(settings["reference"])
    if reference is not Reference.CONTACTS:
        return Montage(reference)
    chosen = parse_contacts(settings["reference_contacts"], patient.recording.channels)
    return Montage(reference, tuple(sorted(chosen)))
