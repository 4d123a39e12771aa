"""Recordings for the tests of the case folder: any stretches of one long noise."""

from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np

from ictonet.model.channels import Channel, Kind
from ictonet.model.clock import Clock
from ictonet.model.events import Span
from ictonet.model.marks import Mark
from ictonet.model.recording import Recording

RATE = 100
ADMISSION = datetime(2031, 3, 17, 23, 58)


@dataclass
class Noise:
    seed: int
    starts: list
    names: tuple

    def read(self, segment, channels, first, stop):
        samples = round(self.starts[segment] * RATE) + np.arange(first, stop)
        keys = np.array([[int(self.names[row][1:]) + 10 * self.seed] for row in channels])
        # An integer hash is the same on every platform, which the stored sample relies on.
        mixed = (samples + (keys << 40)).astype(np.uint64)
        for _ in range(3):
            mixed = (mixed ^ (mixed >> 29)) * np.uint64(0x9E3779B97F4A7C15)
        return (mixed >> 48).astype(float)


def recording_at(location, stretches=((0, 100),), seed=0, names=("G1", "G2", "G3"), **fields):
    """`stretches` are in seconds since admission; the recording starts with the first."""
    origin = stretches[0][0]
    fields.setdefault("clock", Clock(ADMISSION + timedelta(seconds=origin)))
    return Recording(
        Noise(seed, [start for start, _ in stretches], names),
        tuple(Channel(name, name, Kind.INTRACRANIAL, RATE) for name in names),
        tuple(Span(start - origin, stop - origin) for start, stop in stretches),
        "test",
        location=location,
        fingerprint=repr((stretches, seed, names)),
        **fields,
    )


def toggle(case, contact):
    return case.save(case.marks, case.marks.with_contacts(Mark.SOZ, case.marks.soz ^ {contact}))


def add_seizure(case, seizure):
    return case.save(case.marks, case.marks.with_seizure(seizure))
