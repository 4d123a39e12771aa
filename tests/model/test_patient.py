from dataclasses import replace

from ictonet.model.channels import Kind
from ictonet.model.electrodes import Geometry, Shape
from ictonet.model.events import Seizure
from ictonet.model.marks import Marks
from ictonet.model.patient import Patient, first_marks
from ictonet.model.recording import Sidecar
from tests.model.strategies import small_patient


def regions(patient):
    return "".join(patient.region(contact) for contact in patient.implantation.contacts)


def test_regions_follow_the_soz():
    patient = small_patient(soz=frozenset({"D2", "G1"}))
    assert regions(patient) == "nfno" + "fnn" + "nno"
    assert [patient.region(*pair) for pair in (("G2", "G1"), ("G6", "G5"))] == ["f", "n"]


def test_the_users_neighbours_replace_the_derived_ones():
    soz = frozenset({"G1"})
    assert regions(small_patient(soz=soz, neighbours=soz | {"D5"})) == "ooon" + "fooooo"
    assert regions(small_patient(soz=soz, neighbours=frozenset())) == "oooo" + "fooooo"


def test_good_contacts_are_intracranial_and_not_bad():
    patient = small_patient(bad=frozenset({"D1", "gone"}), kinds={"D2": Kind.EMG})
    assert patient.good_contacts == ("D4", "D5", "G1", "G2", "G3", "G4", "G5", "G6")


def test_corrections_override_the_sidecar_and_leave_what_was_read():
    sidecar = Sidecar(
        positions={"G1": (1, 1, 1), "G2": (2, 2, 2)}, geometries={"G": Geometry(Shape.STRIP)}
    )
    patient = small_patient(sidecar, positions={"G1": (9, 9, 9)}, units={"G1": "mV"})
    assert patient.implantation.positions == {"G1": (9, 9, 9), "G2": (2, 2, 2)}
    assert patient.implantation.electrode_of["G1"].geometry == Geometry(Shape.GRID, 3)
    assert (patient.recording.channels[0].unit, patient.as_read.channels[0].unit) == ("mV", "µV")


def test_seizures_are_numbered_by_onset():
    ordered = (Seizure(5), Seizure(5, 9), Seizure(20, 21))
    assert small_patient(seizures=frozenset(ordered)).seizures == ordered


def test_the_label_always_says_that_a_signal_is_simulated():
    real = small_patient().as_read
    labels = [
        Patient(replace(real, simulated=simulated), Marks(label=label)).label
        for simulated in (False, True)
        for label in ("", "P7")
    ]
    assert labels == ["Unlabelled case", "P7", "Simulated patient", "P7 (simulated)"]


def test_first_marks_come_from_the_sidecar_and_the_annotations():
    contacts = {"soz": frozenset({"G1"}), "resected": frozenset({"G2"}), "bad": frozenset({"G3"})}
    recording = replace(small_patient(Sidecar(**contacts)).as_read, seizures=(Seizure(4, 8),))
    expected = Marks(**contacts, seizures=frozenset({Seizure(4, 8)}), adopted=frozenset({4}))
    assert first_marks(recording) == expected
