import json
import shutil
from dataclasses import fields
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ictonet.io.case import Case
from ictonet.io.identity import Identity
from ictonet.io.marks_file import Document, UnusableError, decode, encode
from ictonet.model.channels import Kind
from ictonet.model.electrodes import Geometry, Shape
from ictonet.model.events import Annotation, Seizure
from ictonet.model.marks import Marks
from tests.io.case_support import recording_at
from tests.model.strategies import marks

SAMPLE = Path(__file__).parents[1] / "samples" / "format-1" / "marks.json"
SAMPLE_MARKS = Marks(
    label="Case 7 – Zürich",
    soz=frozenset({"G1", "G2"}),
    resected=frozenset({"G1"}),
    bad=frozenset({"G3"}),
    neighbours=frozenset({"G3"}),
    seizures=frozenset({Seizure(10.229, 42.5, "eeg sz start"), Seizure(80)}),
    adopted=frozenset({10.229}),
    rejected=frozenset({61.5}),
    notes=frozenset({Annotation(12, 1.5, "速波 <b>")}),
    geometries={"G": Geometry(Shape.GRID, 8)},
    kinds={"G3": Kind.ECG},
    units={"G2": "mV"},
    positions={"G1": (-61.5, 4, 12.25)},
    mains_hz=60,
)


@pytest.mark.parametrize("stretch", [(0, 100), (0, 300)])
def test_the_sample_of_format_1_opens(tmp_path, stretch):
    """Never change the sample: files like it are in users' hands."""
    shutil.copytree(SAMPLE.parent, tmp_path / "night.edf.ictonet")
    case = Case(recording_at(tmp_path / "night.edf", (stretch,)))
    assert (case.marks, case.warnings) == (SAMPLE_MARKS, ())


def test_every_field_of_the_marks_is_stored():
    stored = json.loads(encode(Document(Identity("x"), Marks())))["marks"]
    assert list(stored) == [field.name for field in fields(Marks)]


@given(marks, st.none() | marks)
def test_round_trip(current, base):
    document = Document(Identity("x", 3600.5), current, base)
    assert decode(encode(document)) == document


def test_half_a_surrogate_pair_survives():
    document = Document(Identity("x"), Marks(label="a\udc80"))
    assert decode(encode(document)) == document


def test_an_editors_byte_order_mark_and_line_ends_do_no_harm():
    data = b"\xef\xbb\xbf" + SAMPLE.read_bytes().replace(b"\n", b"\r\n")
    assert decode(data).marks == SAMPLE_MARKS


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("soz", "G1"),
        ("soz", [1]),
        ("label", None),
        ("adopted", [True]),
        ("adopted", [float("nan")]),
        ("adopted", [10**400]),
        ("seizures", [{"onset": 5, "end": 4, "origin": ""}]),
        ("seizures", [{"onset": 5}]),
        ("kinds", {"G1": "Mr Smith"}),
        ("geometries", {"G": {"shape": "grid", "columns": -1}}),
        ("positions", {"G1": [1, 2]}),
        ("mains_hz", -50),
        ("unknown", 1),
    ],
)
def test_a_wrong_value_is_damage_and_is_not_quoted(key, value):
    content = json.loads(SAMPLE.read_bytes())
    content["marks"][key] = value
    with pytest.raises(UnusableError, match="is damaged") as refusal:
        decode(json.dumps(content).encode())
    assert "Smith" not in str(refusal.value)


@pytest.mark.parametrize(
    "data", [b"[]", b"{}", b'{"format": "1"}', b'{"format": 0}', b"\xff", b"[" * 10**5], ids=len
)
def test_other_files_are_damage(data):
    with pytest.raises(UnusableError, match="is damaged"):
        decode(data)


def test_a_key_that_stands_twice_is_damage_since_one_of_them_would_be_lost():
    with pytest.raises(UnusableError, match="is damaged"):
        decode(SAMPLE.read_bytes().replace(b'"soz": [', b'"soz": ["G9"], "soz": ['))


def test_a_file_that_is_cut_anywhere_is_damage():
    data = SAMPLE.read_bytes().rstrip()
    for length in range(len(data)):
        with pytest.raises(UnusableError):
            decode(data[:length])
