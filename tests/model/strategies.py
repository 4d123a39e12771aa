"""Hypothesis strategies, and small hand-made patients."""

from hypothesis import strategies as st

from ictonet.model.channels import Channel, Kind
from ictonet.model.electrodes import Geometry, Shape
from ictonet.model.events import Annotation, Seizure, Span
from ictonet.model.marks import Marks
from ictonet.model.patient import Patient
from ictonet.model.recording import Recording

texts = st.text(st.characters(exclude_categories=["Cs"]), max_size=8)
names = st.sampled_from(["G1", "G2", "G10", "g1", "A'1", "海馬3", "$G11"])
contact_sets = st.frozensets(names)
times = st.floats(0, 1e6)
seizures = st.builds(
    lambda onset, length, origin: Seizure(onset, length and onset + length, origin),
    times,
    st.none() | st.floats(0.1, 600),
    texts,
)
marks = st.builds(
    Marks,
    label=texts,
    soz=contact_sets,
    resected=contact_sets,
    bad=contact_sets,
    neighbours=st.none() | contact_sets,
    seizures=st.frozensets(seizures, max_size=3),
    adopted=st.frozensets(times, max_size=3),
    rejected=st.frozensets(times, max_size=3),
    notes=st.frozensets(st.builds(Annotation, times, times, texts), max_size=3),
    geometries=st.dictionaries(
        names, st.builds(Geometry, st.sampled_from(Shape), st.integers(0, 16))
    ),
    kinds=st.dictionaries(names, st.sampled_from(Kind)),
    units=st.dictionaries(names, texts),
    positions=st.dictionaries(names, st.tuples(*[st.floats(-100, 100)] * 3)),
    mains_hz=st.sampled_from([None, 50.0, 60.0]),
)


def small_patient(sidecar=None, **marked):
    """A grid G of 2 x 3, a depth electrode D without its contact 3, and an ECG."""
    numbers = {"G": (1, 2, 3, 4, 5, 6), "D": (1, 2, 4, 5)}
    channels = [
        Channel(f"{name}{n}", f"{name}{n}", Kind.INTRACRANIAL, 100.0, electrode=name, number=n)
        for name in numbers
        for n in numbers[name]
    ]
    channels.append(Channel("ECG", "ECG", Kind.ECG, 100.0))
    extra = {"sidecar": sidecar} if sidecar else {}
    recording = Recording(None, tuple(channels), (Span(0, 100),), "test", **extra)
    return Patient(recording, Marks(**{"geometries": {"G": Geometry(Shape.GRID, 3)}, **marked}))
