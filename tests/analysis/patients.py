"""Patients held in memory, and a short way to analyse them."""

import hashlib
import re
from dataclasses import dataclass

import numpy as np

from ictonet.analysis.analysis import prepare
from ictonet.analysis.batch import finish, on_threads
from ictonet.analysis.store import Store
from ictonet.model.channels import Channel, Kind
from ictonet.model.events import Seizure, Span
from ictonet.model.marks import Marks
from ictonet.model.patient import Patient
from ictonet.model.recording import Recording


@dataclass
class ArraySource:
    pieces: list

    def read(self, segment, channels, first, stop):
        return self.pieces[segment][list(channels), first:stop].astype(float)


def recording_of(x, rate, *, names=None, starts=(0.0,), **more):
    """`x` is contacts x samples or, with several `starts`, a list of such pieces."""
    pieces = [x] if isinstance(x, np.ndarray) else list(x)
    names = names or [f"A{number + 1}" for number in range(len(pieces[0]))]
    parts = [re.fullmatch(r"(.*?)(\d+)", name).groups() for name in names]
    channels = tuple(
        Channel(name, name, Kind.INTRACRANIAL, rate, electrode=electrode, number=int(number))
        for name, (electrode, number) in zip(names, parts, strict=True)
    )
    segments = tuple(Span(t, t + p.shape[1] / rate) for t, p in zip(starts, pieces, strict=True))
    digest = hashlib.sha256(repr(segments).encode() + b"".join(p.tobytes() for p in pieces))
    return Recording(
        ArraySource(pieces), channels, segments, "array", fingerprint=digest.hexdigest(), **more
    )


def patient_of(recording, *, seizures=(), **contacts):
    """`seizures` are (onset, end); `contacts` are soz=, resected=, bad=."""
    marks = Marks(
        seizures=frozenset(Seizure(*times) for times in seizures),
        **{mark: frozenset(names) for mark, names in contacts.items()},
    )
    return Patient(recording, marks)


def analyse(method, patient, folder, *, threads=1, **changes):
    analysis = prepare(method, patient, method.settings(changes), Store(folder))
    return finish(analysis, on_threads(threads))
