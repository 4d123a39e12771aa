"""A small patient with awkward labels and a secret name, and ways to read a figure back."""

import datetime
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
from matplotlib.text import Text

from ictonet.analysis.frames import Frames, animated_measures
from ictonet.analysis.registry import METHODS
from ictonet.figures.scene import Scene
from ictonet.model.clock import Clock
from ictonet.model.display import Display
from ictonet.model.events import Annotation, Seizure, Span
from ictonet.model.patient import Patient
from ictonet.model.selection import Selection
from tests.analysis.patients import analyse, patient_of, recording_of

NAMES = ["$G$11", "$G$12", "$G$13", "$G$14", "<b>x1", "<b>x2", "=1+1", "=1+2"]
LABEL = "$x^2$ & <i>case"
SECRET = re.compile(r"Quixley|\b2019\b")
RATE = 256.0


def small_scene(folder):
    """Noise, with a 100 µV sine on the first contact, a gap at 20-24 s and a seizure at 8-14 s."""
    rng = np.random.default_rng(0)
    pieces = [20 * rng.normal(size=(len(NAMES), int(seconds * RATE))) for seconds in (20, 6)]
    pieces[0][0] = 100 * np.sin(2 * np.pi * 5 * np.arange(20 * RATE) / RATE)
    recording = recording_of(
        pieces,
        RATE,
        names=NAMES,
        starts=(0.0, 24.0),
        paths=(Path("Quixley.edf"),),
        clock=Clock(datetime.datetime(2019, 3, 4, 10)),
        annotations=(Annotation(8.0, 0.0, "Quixley seizes"),),
        warnings=("Left out: Quixley.edf.",),
    )
    marks = patient_of(recording, soz=["$G$11"], resected=["$G$11", "<b>x2"], bad=["=1+2"]).marks
    seizures = frozenset({Seizure(8.0, 14.0, "Quixley seizes")})
    patient = Patient(recording, replace(marks, label=LABEL, seizures=seizures))
    analysed = analyse(METHODS["hubs"], patient, folder)
    return Scene(
        patient,
        Display(),
        Span(5.0, 15.0),
        10.0,
        Selection(("$G$11",)),
        everything=(analysed,),
        analysed=analysed,
        timeline=analysed.summary.timelines[0],
        links=Frames(analysed.evidence, animated_measures(analysed.evidence)[0]),
        link_limits=(0.0, 0.05),
        link_count=5,
    )


def texts(figure):
    return [text.get_text() for text in figure.findobj(Text) if text.get_visible()]


def by_gid(figure, gid):
    return figure.findobj(lambda artist: artist.get_gid() == gid)


def labels(axis):
    """Each label by its place."""
    ticks = zip(axis.get_ticklocs(), axis.get_ticklabels(), strict=True)
    return {round(place): label.get_text() for place, label in ticks}
