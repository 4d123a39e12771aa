"""A method's results as plain values: its entry in `summary.json`, and its sentences."""

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from .summary import Summary

if TYPE_CHECKING:
    from .analysis import Analysed


def entry(analysed: "Analysed") -> dict[str, Any]:
    own = {"parameters": analysed.settings, "scores": analysed.scores, **analysed.summary.record}
    return json_ready(own if analysed.complete else {**own, "unfinished": True})


def sentences(summary: Summary) -> list[str]:
    """The findings about the patient, and then those about each seizure, which they name."""
    texts = []
    for finding in sorted(summary.findings, key=lambda finding: finding.seizure or 0):
        text = finding.sentence
        unnamed = finding.seizure and f"seizure {finding.seizure}" not in text.lower()
        texts.append(f"Seizure {finding.seizure}. {text}" if unnamed else text)
    return texts


def json_ready(value: Any) -> Any:
    """Of Python's own types, with None for a number that is not finite."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): json_ready(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [json_ready(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
