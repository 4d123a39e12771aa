from dataclasses import replace

import mne_bids
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ictonet.io.exchange import (
    export_bids_marks,
    import_contact_lists,
    import_events,
    import_positions,
)
from ictonet.model.channels import Kind
from ictonet.model.errors import IctonetError
from ictonet.model.events import Annotation, Seizure
from ictonet.model.marks import Marks
from ictonet.model.patient import Patient
from tests.io.bids_files import LABELS, open_patient, write_run, write_table

CONTACTS = st.frozensets(st.sampled_from(LABELS))
SEIZURES = st.builds(
    lambda onset, length: Seizure(onset, length and onset + length),
    st.floats(0, 99),
    st.none() | st.floats(0.1, 50),
)


@pytest.fixture
def patient(tmp_path):
    path = write_run(tmp_path / "Jane Doe.edf", annotations=[(3, 0, "Jane asleep")])
    return open_patient(path)


@pytest.fixture
def table(tmp_path):
    return lambda *rows: write_table(tmp_path / "table.tsv", *rows)


def marked(patient, **marks):
    return Patient(patient.as_read, replace(patient.marks, **marks))


def essence(patient):
    marks, kinds = patient.marks, [channel.kind for channel in patient.recording.channels]
    return marks.soz, marks.resected, marks.bad, kinds, {(s.onset, s.end) for s in marks.seizures}


def test_positions(patient, table):
    path = table("Contact|X|Y|Z", "la 1|-1,5|2|3", "LA02|-6,5|2|3", "Q7|1|1|1")
    marks, said = import_positions(path, patient)
    assert marks.positions == {"LA1": (-1.5, 2, 3), "LA2": (-6.5, 2, 3)}
    assert said[:2] == [
        "Took the coordinates of 2 contacts.",
        "There are none for LA3, RB1, RB2, RB3.",
    ]
    assert "matches Q7" in said[2]


def test_events(patient, table):
    patient = marked(patient, seizures=frozenset({Seizure(65.0), Seizure(10.0, 20.0)}))
    rows = ("Time|Text", "3|Jane asleep", "1:05|EEG onset", "80,5|offset", "500|late")
    marks, said = import_events(table(*rows), patient)
    assert {seizure.span for seizure in marks.seizures} == {(10, 20), (65, 80.5)}
    assert marks.notes == {(65, 0, "EEG onset"), (80.5, 0, "offset")}
    assert said[0] == "Took 1 seizure and 2 new notes."
    assert "outside the recording" in said[1]
    assert import_events(table(*rows), Patient(patient.as_read, marks))[0] == marks


@pytest.mark.parametrize(
    "rows",
    [
        ("SOZ|Resected|Bad", "LA1-2|LA2,3|RB1"),
        ("SOZ|Resected|Bad", "LA1|LA2|RB1", "LA2|LA3|"),
        ("Mark|Contacts", "SOZ|LA1-2", "Resected|la2; la3", "bad|RB1"),
        ("name|soz|rz|status", "LA1|x||good", "LA2|yes|1|good", "LA3|no|TRUE|", "RB1|||bad"),
    ],
)
def test_contact_lists_in_each_layout(patient, table, rows):
    marks, said = import_contact_lists(table(*rows), marked(patient, soz=frozenset({"RB3"})))
    assert (marks.soz, marks.resected, marks.bad) == (
        {"LA1", "LA2", "RB3"},
        {"LA2", "LA3"},
        {"RB1"},
    )
    assert said[0] == "Marked 2 contacts as SOZ."


def test_a_mark_that_is_taken_off_is_reported(patient, table):
    patient = marked(patient, soz=frozenset({"LA1"}))
    marks, said = import_contact_lists(table("name|soz", "LA1|no"), patient)
    assert (marks.soz, said[1]) == (set(), "No longer SOZ: LA1.")


@pytest.mark.parametrize(
    ("read", "rows", "message"),
    [
        (import_positions, ("name|x|y|z", "Q1|1|2|3"), "no coordinates.*matches Q1"),
        (
            import_positions,
            ("name|x|y|z", "LA1|1|2|3", "LA1|4|2|3"),
            "row 3: LA1 is given a second",
        ),
        (import_events, ("time|text", "10:00:30|onset"), "row 2: 10:00:30 could be a time of day"),
        (import_events, ("onset|end", "9|5"), "row 2: the event ends before"),
        (import_events, ("onset (ms)|text", "9000|onset"), "no column headed 'onset'"),
        (import_contact_lists, ("soz|bad", "LA1-9|"), "row 2: there is no contact LA9"),
        (import_contact_lists, ("name|soz", "LA1|perhaps"), "row 2: soz must be yes or no"),
        (import_contact_lists, ("name|x", "LA1|1"), "marks no channel"),
    ],
)
def test_what_cannot_be_imported_is_named(patient, table, read, rows, message):
    with pytest.raises(IctonetError, match=message):
        read(table(*rows), patient)


@settings(max_examples=20)
@given(
    st.builds(
        Marks,
        soz=CONTACTS,
        resected=CONTACTS,
        bad=CONTACTS,
        seizures=st.lists(SEIZURES, max_size=3, unique_by=lambda s: round(s.onset)).map(frozenset),
        kinds=st.dictionaries(st.sampled_from(LABELS), st.sampled_from(Kind)),
        notes=st.just(frozenset({Annotation(1, 0, '=sz "onset"'), Annotation(2, 0, "sz onset")})),
    ),
    st.booleans(),
)
def test_exported_marks_read_back_unchanged(tmp_path_factory, marks, include_text):
    path = tmp_path_factory.mktemp("run") / "sub-1_task-sz_ieeg.edf"
    fresh = open_patient(write_run(path, seconds=20, onsets=[*range(10), *range(90, 100)]))
    patient = Patient(fresh.as_read, marks)
    events, channels = export_bids_marks(patient, path.parent, include_text=include_text)
    assert essence(open_patient(path)) == essence(patient)
    for read, table in ((import_events, events), (import_contact_lists, channels)):
        fresh = Patient(fresh.as_read, read(table, fresh)[0])
    assert essence(fresh) == essence(patient)
    assert fresh.marks.notes == (marks.notes if include_text else set())


def test_a_deleted_seizure_does_not_return_from_the_signal_file(tmp_path):
    path = write_run(tmp_path / "sub-1_task-sz_ieeg.edf", annotations=[(5, 0, "sz onset")])
    export_bids_marks(marked(open_patient(path), seizures=frozenset()), tmp_path, include_text=True)
    assert open_patient(path).seizures == ()


@pytest.mark.filterwarnings("ignore")
def test_mne_bids_reads_the_export(tmp_path):
    run = mne_bids.BIDSPath(
        "1", task="sz", datatype="ieeg", suffix="ieeg", extension=".edf", root=tmp_path
    )
    patient = open_patient(write_run(run.fpath, ["EEG LA 1-Ref", "EEG LA 2-Ref", "EKG1"]))
    seizures = frozenset({Seizure(10.5, 30.0), Seizure(70.25)})
    notes = frozenset({Annotation(2, 1, "two\nlines")})
    patient = marked(patient, seizures=seizures, bad=frozenset({"LA2"}), notes=notes)
    export_bids_marks(patient, run.directory, include_text=True)
    raw = mne_bids.read_raw_bids(run, verbose="error")
    assert (raw.info["bads"], raw.get_channel_types()) == (
        ["EEG LA 2-Ref"],
        ["ecog", "ecog", "ecg"],
    )
    assert [(a["onset"], a["duration"], a["description"]) for a in raw.annotations] == [
        (2, 1, "two lines"),
        (10.5, 19.5, "seizure"),
        (70.25, 0, "seizure"),
    ]


def test_no_name_is_exported_unless_asked(patient, tmp_path):
    notes, seizures = {Annotation(1, 0, "Jane")}, {Seizure(5.0, origin="Jane's onset")}
    patient = marked(patient, notes=frozenset(notes), seizures=frozenset(seizures))
    for path in export_bids_marks(patient, tmp_path / "out"):
        assert "Jane" not in path.name + path.read_text("utf-8")
    events, _ = export_bids_marks(patient, tmp_path / "out", include_text=True)
    assert events.read_text("utf-8").count("Jane") == 2


def test_a_datasets_own_tables_are_never_replaced(tmp_path):
    patient = open_patient(write_run(tmp_path / "sub-1_task-sz_ieeg.edf"))
    original = write_table(tmp_path / "sub-1_task-sz_channels.tsv", "name|notch", "LA1|50")
    with pytest.raises(IctonetError, match="use another folder"):
        export_bids_marks(patient, tmp_path)
    assert list(tmp_path.glob("*.tsv")) == [original]
    assert "notch" in original.read_text("utf-8")
