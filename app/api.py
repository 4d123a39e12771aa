"""The functions that scripts call. They are offered as `ictonet.open_recording` and so on."""

import json
import os
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from numbers import Integral
from typing import Any

from .analysis.entries import entry, sentences
from .analysis.overrides import Contacts, Seizures, overridden
from .io import opening
from .io.case import Case
from .model.errors import IctonetError
from .model.patient import Patient
from .model.recording import Recording


@dataclass(frozen=True)
class Results:
    """What one method found. Each dict is a fresh copy, and None stands for undefined."""

    findings: tuple[str, ...]
    """Sentences for people to read, and then one on each thing that could not be worked out."""
    _entry: str = field(repr=False)

    @property
    def parameters(self) -> dict[str, Any]:
        """As applied."""
        return self.to_dict()["parameters"]

    @property
    def scores(self) -> dict[str, dict[str, float | None]]:
        """By score, then by contact."""
        return self.to_dict()["scores"]

    def to_dict(self) -> dict[str, Any]:
        """The method's entry in the `summary.json` of `ictonet analyze`."""
        return json.loads(self._entry)


def open_recording(
    path: str | os.PathLike[str] | Iterable[str | os.PathLike[str]] | Any,
) -> Recording:
    """Open a file, the files or the folder of a stay, or an `mne.io.Raw`.

    Samples are read only on demand. Whatever had to be guessed or left out is raised as a
    `UserWarning`, and a recording that cannot be read as an `IctonetError`.
    """
    recording = opening.open_recording(path)
    for text in recording.warnings:
        warnings.warn(text, stacklevel=2)
    return recording


def analyze(
    recording: Recording,
    method: str,
    *,
    soz: Contacts | None = None,
    resected: Contacts | None = None,
    bad: Contacts | None = None,
    seizures: Seizures | None = None,
    parameters: Mapping[str, Any] | None = None,
    jobs: int | None = None,
) -> Results:
    """Run one method to its end, reusing and adding to the results in the case folder.

    The case's marks apply, except those given here, which hold for this call only. Contacts are
    a list such as "LA1-4; LH2", or names. Seizures are (onset, end or None) in seconds.
    `parameters` change the method's defaults, and `jobs` is the number of threads.
    """
    # Slow to import, and not needed to read a recording.
    from .analysis.analysis import prepare
    from .analysis.batch import finish, on_threads
    from .analysis.registry import find_method
    from .analysis.store import Store

    if not isinstance(recording, Recording):
        raise IctonetError("analyze takes a recording from ictonet.open_recording")
    if jobs is not None and not (isinstance(jobs, Integral) and jobs >= 1):
        raise IctonetError(f"jobs must be a whole number from 1, not {jobs!r}")
    if not isinstance(parameters, Mapping | None):
        raise IctonetError(f"parameters must be a dict of names and values, not {parameters!r}")
    chosen = find_method(str(method))
    settings = chosen.settings(parameters)
    case = Case(recording)
    for text in case.warnings:
        warnings.warn(text, stacklevel=2)
    own = Patient(recording, case.marks)
    patient = overridden(own, soz=soz, resected=resected, bad=bad, seizures=seizures)
    analysed = finish(prepare(chosen, patient, settings, Store(case.folder)), on_threads(jobs))
    findings = (*sentences(analysed.summary), *analysed.summary.missing)
    return Results(findings, json.dumps(entry(analysed), allow_nan=False))
