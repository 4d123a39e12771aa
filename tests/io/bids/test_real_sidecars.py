"""Every run of four OpenNeuro datasets, with a simulated flat signal beside its real sidecars.

The electrodes and seizures below were read from the tables by a model, not by a clinician.
"""

import csv
import json
import re
import shutil

import pytest

from ictonet.io.bids import list_runs, read_participants
from ictonet.model.channels import Kind
from ictonet.model.electrodes import Shape
from tests.io.bids_files import open_patient, write_run

# Each electrode and its number of contacts. The rest of the channels are not intracranial.
ELECTRODES = {
    "jh101": "LAF10 LAT10 LMT4 LPT6 LAD8 LAH8 LPH8 LTG64",
    "jh102": "LAF7 LMF8 LPF8 LSF8 LAT6 LBT4 LPT8 LTF8 RAF8 RMF8 RPF8 RSF8 RAT6 RBT4 RPT8 RTF8",
    "pt14": "G27 TT6 AST4 MST4 PST4 PPST4 PT6 P6 LF6 OF4 RU2",
    "pt17": "OF4 TT6 AST4 MST4 PST4 G22 A1",
    "pt2": "G32 TT6 AST4 MST4 PST4 OF4 LF6 LP6 ALEX7 LAEX1 RQ2",
    "pt3": "TG18 TT4 AST4 MST4 PST4 OF4 IFP4 MFP6 SFP8 IH6 RD1 FG32 ILF4 LALT6 LPLT6 LFT6 LAST4 "
    "LPST4 RL1",
    "pt7": "MFP6 LFP8 LSF6 MT6 G59 PF6 AT6 PT6 R2",
    "umf001": "C113 BTM6 BTP6",
    "ummc001": "GP32 F6 GA32 OFS4 OFI6 TS5 TI7 C36",
    "RESP0356": "Gr20 Rst6",
    "NIH10": "LPFC16 LACC12 LAID10 LPID16 LPO10 LPCC14 RPFC16 RAID10",
    "HUP060": "LAF4 RA4 RAFa4 RAFb4 RAFc4 RAFd4 RH4 RPFa4 RPFb3 RPFc3",
    "HUP064": "LF6 LG64 LIH6 LST6 RFR4",
    "HUP107": "LAT4 LDA4 LDH4 LPT4 RAT4 RDA4 RDH4 RG64 RMT4 ROF6 RP6 RPT4 RTO6",
    "HUP117": "ACCC4 AMFG-A4 AMFG-B4 CING-A2 CING-P4 HIPP4 INS-A4 INS-P4 MTG4 OF4 OFAL4 PIFG4 STG4",
    "HUP181": "LA12 LB12 LC12 LD12 LF11 LG12 LH12 RA12 RB12 RE11 RF12 RG12",
}
GRID_COLUMNS = {"Gr": 5} | dict.fromkeys(("LTG", "G", "TG", "FG", "C", "GP", "GA", "LG", "RG"), 8)
STEREOTACTIC = ("NIH10", "HUP060", "HUP117", "HUP181")
# By run, where the wording is not simply `sz onset` and `sz offset`.
SEIZURES = {
    "jh101": [(58.95, 79.875), (66.825, 275.85), (58.95, 79.875), (58.95, 84.825)],
    "jh102": [
        (54.83, 333.94),
        (60.76, 227),
        (65.95, 179.82),
        (62, None),
        (82.99, 249.96),
        (62, 199.82),
    ],
    "pt14": [(80.78, 195.6), (90.51, 206.07), (86.02, 169.8)],
    "pt17": [None, (67.59, 199.65), None],
    "pt2": [(105.9, 204.74), (89.66, 233.69), (139.79, 736.71)],
    "pt3": [(107.78, 208.8), (97.42, 226.8)],
    "pt7": [(88.78, 119.74), (80.83, 144.4), (150.43, 212.35)],
    "umf001": [(60, 91)],
}


def rows(path):
    if path is None or not path.exists():
        return []
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))


def beside(run, ending):
    return run.path.with_name(run.path.name.replace("ieeg.edf", ending))


@pytest.fixture(scope="module")
def datasets(shared_data, tmp_path_factory):
    root = tmp_path_factory.mktemp("real") / "bids"
    shutil.copytree(shared_data / "bids", root, copy_function=shutil.copyfile)
    for path in root.rglob("*_ieeg.json"):
        path.parent.chmod(0o755)
        seconds = int(json.loads(path.read_text("utf-8-sig"))["RecordingDuration"]) + 1
        table = rows(path.with_name(path.name.replace("ieeg.json", "channels.tsv")))
        write_run(path.with_suffix(".edf"), [row["name"] for row in table], seconds)
    return sorted(root.iterdir())


@pytest.fixture(scope="module")
def opened(datasets):
    return [(run, open_patient(run.path)) for root in datasets for run in list_runs(root)]


@pytest.fixture(params=ELECTRODES)
def runs(request, opened):
    runs = [(run, patient) for run, patient in opened if run.subject == request.param]
    assert runs
    return runs


def test_every_run_and_participant_is_listed(datasets, opened):
    assert len(opened) == 62
    assert {run.subject for run, _ in opened} == set(ELECTRODES)
    for root in datasets:
        listed = {row.text("participant_id") for row in read_participants(root)}
        assert {f"sub-{run.subject}" for run in list_runs(root)} <= listed


def test_electrodes_and_kinds(runs):
    for run, patient in runs:
        table = rows(beside(run, "channels.tsv"))
        idle = {row["name"][:-2] for row in table if row["status_description"] == "not recording"}
        expected = {
            e for e in ELECTRODES[run.subject].split() if e.rstrip("0123456789") not in idle
        }
        electrodes = patient.implantation.electrodes
        assert {f"{e.name}{len(e.contacts)}" for e in electrodes} == expected
        for electrode in electrodes:
            if run.subject in STEREOTACTIC:
                assert electrode.geometry.shape is Shape.DEPTH
            elif len(electrode.contacts) > 1:
                assert electrode.geometry.columns == GRID_COLUMNS.get(electrode.name, 0)
        for channel in patient.recording.channels:
            assert (channel.kind is Kind.ECG) == bool(re.search("E[CK]G", channel.label))
            assert channel.kind is Kind.SCALP or channel.label not in ("CZ", "FP1", "F7")


@pytest.mark.parametrize(
    ("subject", "contact", "shapes"),
    [
        ("jh101", "LAH1", {Shape.DEPTH}),
        ("jh101", "LPH1", {Shape.DEPTH}),
        ("pt17", "A64", {Shape.DEPTH, Shape.STRIP}),
    ],
)
def test_hippocampal_depths_and_a_lone_contact(opened, subject, contact, shapes):
    patient = next(patient for run, patient in opened if run.subject == subject)
    assert patient.implantation.electrode_of[contact].geometry.shape in shapes


def test_marks_and_coordinates(runs):
    for run, patient in runs:
        table = rows(beside(run, "channels.tsv"))
        located = rows(next(run.path.parent.glob("*_electrodes.tsv"), None))
        names = {channel.label: channel.name for channel in patient.recording.channels}

        def having(column, word, table=table + located, names=names):
            return {names[row["name"]] for row in table if word in row.get(column, "")}

        assert patient.marks.bad == having("status", "bad")
        assert patient.marks.soz == having("status_description", "soz") | having("soz", "yes")
        assert patient.marks.resected == (
            having("status_description", "resect") | having("rz", "yes") | having("resected", "yes")
        )
        assert patient.recording.sidecar.positions == {
            names[row["name"]]: tuple(float(row[axis]) for axis in "xyz")
            for row in located
            if row["x"] not in ("n/a", "0")
        }
        assert patient.recording.sidecar.mains_hz == (50 if run.subject == "RESP0356" else 60)
        assert not any("sidecar was not used" in warning for warning in patient.recording.warnings)


def test_seizures(runs):
    for run, patient in runs:
        events = rows(beside(run, "events.tsv"))
        assert len(patient.recording.annotations) == len(events)
        onsets = {row["trial_type"]: float(row["onset"]) for row in events}
        if run.task != "ictal":
            expected = None
        elif run.subject in SEIZURES:
            expected = SEIZURES[run.subject][int(run.run) - 1]
        else:
            expected = (onsets["sz onset"], onsets["sz offset"])
        found = [(seizure.onset, seizure.end) for seizure in patient.seizures]
        assert found == ([pytest.approx(expected, abs=0.006)] if expected else [])
        assert not patient.recording.possible_seizures
