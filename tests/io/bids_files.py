"""Simulated signals and sidecars under BIDS names."""

import numpy as np

from ictonet.io.opening import open_recording
from ictonet.model.patient import Patient, first_marks
from tests.io.edf_files import write_edf

LABELS = ["LA1", "LA2", "LA3", "RB1", "RB2", "RB3", "EKG1"]


def write_run(path, labels=LABELS, seconds=100, **options):
    path.parent.mkdir(parents=True, exist_ok=True)
    return write_edf(path, [(label, np.zeros(8 * seconds)) for label in labels], 8, **options)


def write_table(path, *rows):
    """Each row's cells are parted by `|`."""
    path.write_text("\n".join(rows).replace("|", "\t") + "\n", encoding="utf-8")
    return path


def open_patient(path):
    recording = open_recording(path)
    return Patient(recording, first_marks(recording))
