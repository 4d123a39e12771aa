import csv
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ictonet.io.labels import make_channels
from ictonet.io.units import normalise_unit
from ictonet.model.channels import Kind
from ictonet.model.names import NameIndex


def make(labels, declared=None):
    return make_channels(labels, [256] * len(labels), ["uV"] * len(labels), declared)


def contacts(text):
    return " ".join(c.name for c in make(text.split())[0] if c.kind is Kind.INTRACRANIAL)


@pytest.mark.parametrize(
    ("label", "name", "electrode", "number"),
    [
        ("LA01", "LA01", "LA", 1),
        ("Gr16", "Gr16", "Gr", 16),
        ("EEG LG 10-Ref", "LG10", "LG", 10),
        ("POL G1", "G1", "G", 1),
        ("LA1 Ref", "LA1", "LA", 1),
        ("LA1:REF", "LA1", "LA", 1),
        ("A'1/Ref", "A'1", "A'", 1),
        ("LA1..", "LA1", "LA", 1),
        ("LA1 (uV)", "LA1", "LA", 1),
        ("SEEG-RA1", "RA1", "RA", 1),
        ("POL1", "POL1", "POL", 1),
        ("A’1", "A'1", "A'", 1),
        ("PT3'", "PT3'", "PT'", 3),
        ("RAF-A1", "RAF-A1", "RAF-A", 1),
        ("PIFG-2", "PIFG-2", "PIFG", 2),
        ("A1-A2", "A1-A2", "A", 1),
        ("EEG 001", "EEG001", "EEG", 1),
        ("Гип3", "Гип3", "Гип", 3),
    ],
)
def test_a_contact_s_label(label, name, electrode, number):
    (c,), _ = make([label])
    assert (c.label, c.name, c.electrode, c.number) == (label, name, electrode, number)
    assert c.kind is Kind.INTRACRANIAL


@pytest.mark.parametrize(
    ("kind", "labels"),
    [
        ("ecg", ["EKG1", "EKGL", "ECG", "EEG EKG2-Ref", "ECG V1", "ecg1+"]),
        ("eye", ["LOC", "ROC", "EOG1", "VEOG"]),
        ("emg", ["EMG1", "Chin2"]),
        ("scalp", ["Cz", "EEG FZ-Ref"]),
        ("other", ["DC01", "POL $G11", "EVENT", "OSAT", "MKR+", "MKR2+", "Status", "N/A", "-1"]),
        ("other", ["E", "SpO2", "EtCO2", "STI 014", "EEG X1-Ref", "EEG Rate-Ref", "Ref1"]),
    ],
)
def test_channels_that_are_not_contacts_even_if_declared_so(kind, labels):
    channels, _ = make(["LA1", *labels], [Kind.INTRACRANIAL] * (len(labels) + 1))
    assert [c.kind for c in channels[1:]] == [kind] * len(labels)


@pytest.mark.parametrize(
    ("labels", "expected"),
    [
        ("C3 C4 CZ FZ LA1", "LA1"),
        ("C1 C2 C3 C4 CZ FZ", "C1 C2 C3 C4"),
        ("FP1 FP2 F7 F8 C2 FC2 LA1", "LA1"),
        ("FP1 FP2 FP3 FP4", "FP1 FP2 FP3 FP4"),
        ("LA1 LA2 C3 C4", "LA1 LA2"),
        ("LA1 LA2 Fp1 Fp2", "LA1 LA2"),
        ("A1 A2 C1 C2", "A1 A2 C1 C2"),
        ("Cz F7 F8 T1 T2 T3 T4 T5 T6", ""),
        ("Fz F1 F2 F3 FC1 FC2 FC3 CP1 AF3", ""),
        ("LOC1 LOC2 LOC3 X1 A1 SPO1'", "LOC1 LOC2 LOC3 X1 A1 SPO1'"),
        ("Fp1-F7 F7-T3 Fz-Cz LA1-LA2", "LA1-LA2"),
        ("A1-G2 A2-G2 A3-G2", "A1 A2 A3"),
    ],
)
def test_kinds_depend_on_the_other_labels(labels, expected):
    assert contacts(labels) == expected


def test_a_declared_kind_or_a_unit_can_rule_a_contact_out():
    channels, warnings = make_channels(
        ["A1", "A2", "A3"], [1] * 3, ["uV", "%", ""], [Kind.EMG, None, None]
    )
    assert [c.kind for c in channels] == ["emg", "other", "intracranial"]
    assert ["unit of A3" in warning for warning in warnings] == [True]


@pytest.mark.parametrize(
    ("labels", "electrodes"),
    [
        ("PT1 PT2 PT3' PT4", "PT PT PT PT"),
        ("A1 A2 A3 A2'", "A A A A'"),
        ("A1 A4 A'2 A'3", "A A A' A'"),
        ("LA1 La2 LA3", "LA LA LA"),
        ("b1 b2 B1 B2", "b b B B"),
        ("G1-1 G1-2 G2-1 G2-2", "G1 G1 G2 G2"),
    ],
)
def test_grouping_into_electrodes(labels, electrodes):
    assert [c.electrode for c in make(labels.split())[0]] == electrodes.split()


def test_duplicate_and_blank_labels_are_kept_apart():
    channels, warnings = make(["EEG F1-Ref", "", "F1", " "])
    assert [c.name for c in channels] == ["F1", "Unnamed (2)", "F1 (2)", "Unnamed (4)"]
    assert len(warnings) == 2


@given(st.lists(st.text("Aa12 -'()\0\n", max_size=6) | st.text(max_size=16), max_size=8))
def test_names_are_unique_and_find_their_channels(labels):
    channels, _ = make(labels * 2)
    index = NameIndex(channels)
    assert len({c.name for c in channels}) == len(channels)
    assert all(index.find(c.name) == c.name for c in channels)


def test_a_name_from_a_table_is_matched_loosely_but_never_by_guess():
    index = NameIndex(make(["EEG LG 01-Ref", "A'2", "A2", "Ba1", "BA1", "G11"])[0])
    asked = ["lg1", "POL LG_01", "a2'", "a 02", "Ba1", "ba1", "G1-1", "LG10", ""]
    assert list(map(index.find, asked)) == ["LG01", "LG01", "A'2", "A2", "Ba1", *[None] * 4]


def test_units():
    assert set(map(normalise_unit, ["uV", "UV", "μV", "µV", "uV\0\0", "microVolts", "ÂµV"])) == {
        "µV"
    }
    assert list(map(normalise_unit, ["MV", "nv", "Volt", "n/a", "%"])) == ["mV", "nV", "V", "", "%"]


def test_the_channels_of_every_bids_subject(shared_data):
    """Against a list of what is not a contact in these datasets, labelled by a model."""
    extra = r"(EEG )?(E[KC]G.*|DC\d+|\$.*|-\d|E|EVENT|LM|MKR\+|N/A|[LR]OC|(RR|Rate|X\d)-Ref)"
    scalp = r"FP[12]|F[3478Z]|FC2|C[234Z]|T[3-6]|P[34Z]|O[12]"
    tables = list((shared_data / "bids").rglob("*channels.tsv"))
    assert tables
    for table in tables:
        with table.open(encoding="utf-8-sig") as file:
            labels = [row["name"] for row in csv.DictReader(file, delimiter="\t")]
        pattern = f"{extra}|{scalp}" if {"CZ", "FP1"} & set(labels) else extra
        found = [c.label for c in make(labels)[0] if c.kind is not Kind.INTRACRANIAL]
        assert found == [label for label in labels if re.fullmatch(pattern, label)], table.name
