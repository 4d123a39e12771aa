import json
from datetime import datetime, timedelta

import pytest

from ictonet.io.bids import ChooseRun, is_bids_root, list_runs, participant_levels
from ictonet.io.opening import open_recording
from ictonet.model.channels import Kind
from ictonet.model.electrodes import Geometry, Shape
from tests.io.bids_files import write_run, write_table
from tests.io.edf_files import START

GAPPED = {"seconds": 20, "onsets": [*range(10), *range(15, 25)]}


def write_json(path, **content):
    path.write_text(json.dumps(content), encoding="utf-8")


def run_path(root, subject="1", session="a", run=1):
    folder = root / f"sub-{subject}" / f"ses-{session}" / "ieeg"
    return folder / f"sub-{subject}_ses-{session}_task-sz_run-{run}_ieeg.edf"


def warned(recording, words):
    return any(words in warning for warning in recording.warnings)


@pytest.fixture
def signal(tmp_path):
    return write_run(tmp_path / "X_ieeg.edf")


def test_the_nearest_sidecar_wins_and_json_is_merged(tmp_path):
    path = write_run(run_path(tmp_path))
    write_json(tmp_path / "task-sz_ieeg.json", PowerLineFrequency=60, SamplingFrequency=500)
    write_json(path.with_suffix(".json"), SamplingFrequency=8)
    write_table(tmp_path / "channels.tsv", "name|status", "LA1|bad")
    write_table(tmp_path / "sub-1" / "sub-1_channels.tsv", "name|status", "LA2|bad")
    write_table(path.with_name("sub-1_ses-a_run-2_channels.tsv"), "name|status", "LA3|bad")
    recording = open_recording(path)
    assert (recording.sidecar.bad, recording.sidecar.mains_hz) == ({"LA2"}, 60)
    assert not warned(recording, "Hz")


def test_outside_bids_only_a_files_own_sidecars_apply(tmp_path):
    path = write_run(tmp_path / "Case_B_ieeg.edf")
    for name in ("events.tsv", "Case_events.tsv", "Case_A_events.tsv"):
        write_table(tmp_path / name, "onset|trial_type", "5|sz onset")
    write_table(tmp_path / "CASE_B_CHANNELS.TSV", "name|soz", "la01|Yes", "LA9|yes")
    recording = open_recording(path)
    assert (recording.annotations, recording.sidecar.soz) == ((), {"LA1"})
    assert warned(recording, "matches LA9")
    assert warned(recording, "does not list LA2")


def test_a_damaged_sidecar_is_reported_and_the_rest_is_used(signal):
    write_table(signal.with_name("X_events.tsv"), "onset", "soon")
    signal.with_suffix(".json").write_text("{", encoding="utf-8")
    write_table(
        signal.with_name("X_channels.tsv"),
        "name|status_description",
        "LA1|resect, SOZ",
        "LA2|non-soz",
    )
    recording = open_recording(signal)
    assert warned(recording, "X_events.tsv, row 2: onset must be a number")
    assert warned(recording, "X_ieeg.json is not valid JSON")
    assert recording.sidecar.soz == recording.sidecar.resected == {"LA1"}


def test_types_and_missing_units_come_from_the_table(tmp_path):
    path = write_run(tmp_path / "X_ieeg.edf", ["LA1", "LA2", "EKG1"], unit="")
    write_table(
        tmp_path / "X_channels.tsv", "name|type|units", "LA1|SEEG|mV", "LA2|EMG|uV", "EKG1|SEEG|uV"
    )
    recording = open_recording(path)
    assert [c.kind for c in recording.channels] == [Kind.INTRACRANIAL, Kind.EMG, Kind.ECG]
    assert (recording.channels[0].unit, recording.warnings) == ("mV", ())


@pytest.mark.parametrize(
    ("rows", "system"),
    [
        (("-10|20|30", "-15|20|30"), {}),
        (("-10|20|30", "-15|20|30"), {"Units": "m"}),
        (("-0.01|0.02|0.03", "-0.015|0.02|0.03"), {"Units": "m"}),
        (("-0.01|0.02|0.03", "-0.015|0.02|0.03"), {}),
        (("-1|2|3", "-1,5|2|3"), {"Units": "cm"}),
        (("20|10|30", "20|15|30"), {"System": "CTF"}),
        (("10|-20|30", "15|-20|30"), {"System": "Other", "SystemDescription": "LPS axes"}),
    ],
)
def test_coordinates_become_millimetres_to_the_right_front_and_top(signal, rows, system):
    table = ("name|x|y|z", f"LA1|{rows[0]}", f"LA2|{rows[1]}", "LA3|0|0|0", "RB1|n/a|n/a|n/a")
    write_table(signal.with_name("X_space-ACPC_electrodes.tsv"), *table)
    write_table(signal.with_name("X_space-A_electrodes.tsv"), "name|x|y|z", "LA1|1|2|3")
    keys = {f"iEEGCoordinate{key}": value for key, value in system.items()}
    write_json(signal.with_name("X_space-ACPC_coordsystem.json"), **keys)
    assert open_recording(signal).sidecar.positions == {
        "LA1": pytest.approx((-10, 20, 30)),
        "LA2": pytest.approx((-15, 20, 30)),
    }


def test_swapped_sides_are_pointed_out(signal):
    write_table(signal.with_name("X_electrodes.tsv"), "name|x|y|z", "LA1|30|1|1", "RB1|-30|1|1")
    assert warned(open_recording(signal), "named L lie to the right")


def test_stated_shapes(tmp_path):
    labels = [
        f"{name}{n}"
        for name, count in (("A", 16), ("B", 12), ("D", 4))
        for n in range(1, count + 1)
    ]
    path = write_run(tmp_path / "X_ieeg.edf", labels)
    rows = ("A1|n/a|n/a|n/a|grid|[2x8]", "B1|n/a|n/a|n/a|strip|[1x12]", "D1|n/a|n/a|n/a|depth|n/a")
    write_table(tmp_path / "X_electrodes.tsv", "name|x|y|z|type|dimension", *rows)
    assert open_recording(path).sidecar.geometries == {
        "A": Geometry(Shape.GRID, 8),
        "B": Geometry(Shape.STRIP),
        "D": Geometry(Shape.DEPTH),
    }


def test_the_table_has_the_last_word_on_seizures_and_repeats_nothing(tmp_path):
    path = write_run(tmp_path / "X_ieeg.edf", annotations=[(5, 0, "sz onset"), (8, 0, "asleep")])
    write_table(
        tmp_path / "X_events.tsv", "onset|duration|trial_type", "8|0|asleep", "40|20|seizure"
    )
    recording = open_recording(path)
    assert [annotation.onset for annotation in recording.annotations] == [5, 8, 40]
    assert [seizure.span for seizure in recording.seizures] == [(40, 60)]
    assert [seizure.onset for seizure in recording.possible_seizures] == [5]


@pytest.mark.parametrize(
    ("row", "annotations", "doubt"),
    [
        ("17|n/a", [], "include them"),
        ("17|96", [], "include them"),
        ("12|96", [], "leave them out"),
        ("17|136", [(17, 0, "sz onset")], None),
        ("12|n/a", [(17, 0, "sz onset")], None),
    ],
)
def test_events_after_a_gap(tmp_path, row, annotations, doubt):
    path = write_run(tmp_path / "X_ieeg.edf", annotations=annotations, **GAPPED)
    write_table(tmp_path / "X_events.tsv", "onset|sample|trial_type", f"{row}|sz onset")
    recording = open_recording(path)
    assert recording.annotations == ((17, 0, "sz onset"),)
    assert warned(recording, doubt or "were taken to") == bool(doubt)


def test_a_dataset_with_one_run_opens_from_any_level(tmp_path):
    path = write_run(run_path(tmp_path))
    write_run(run_path(tmp_path / "derivatives"))
    write_json(tmp_path / "dataset_description.json")
    assert is_bids_root(tmp_path)
    assert not is_bids_root(tmp_path / "sub-1")
    assert {open_recording(folder).location for folder in path.parents[:4]} == {path}


def test_runs_are_joined_by_their_clocks(tmp_path):
    for run, lag in ((2, 0), (10, 300)):
        path = write_run(run_path(tmp_path, run=run), start=START + timedelta(seconds=lag))
        write_table(
            path.with_name(path.name.replace("ieeg.edf", "events.tsv")),
            "onset|trial_type",
            "7|sz onset",
        )
    assert [run.run for run in list_runs(tmp_path)] == ["2", "10"]
    stay = open_recording(tmp_path / "sub-1")
    assert stay.segments == ((0, 100), (300, 400))
    assert [seizure.onset for seizure in stay.seizures] == [7, 307]
    assert stay.location == open_recording(tmp_path).location


@pytest.mark.parametrize(
    ("second", "start", "cause"),
    [
        ({"run": 2}, START + timedelta(seconds=50), "overlap"),
        ({"run": 2}, datetime(1985, 1, 1, 12), "anonymised"),
        ({"session": "b"}, START + timedelta(hours=1), "sessions"),
        ({"subject": "2"}, START + timedelta(hours=1), "subjects"),
    ],
)
def test_runs_that_are_not_one_stay_are_offered(tmp_path, second, start, cause):
    paths = [write_run(run_path(tmp_path)), write_run(run_path(tmp_path, **second), start=start)]
    with pytest.raises(ChooseRun, match=cause) as raised:
        open_recording(tmp_path)
    assert [run.path for run in raised.value.runs] == paths


def write_scans(root, *times):
    rows = [f"ieeg/{run_path(root, run=n).name}|{time}" for n, time in enumerate(times, 1)]
    return write_table(root / "sub-1/ses-a/sub-1_ses-a_scans.tsv", "filename|acq_time", *rows)


@pytest.mark.parametrize(("year", "dated"), [(2020, True), (1920, False)])
def test_runs_are_placed_by_their_acquisition_times(tmp_path, year, dated):
    for run in (1, 2):
        write_run(run_path(tmp_path, run=run), start=datetime(1985, 1, 1))
    write_scans(tmp_path, f"{year}-07-24T23:00:00.5Z", f"{year}-07-24T01:00:00Z")
    stay = open_recording(tmp_path)
    assert [segment.start for segment in stay.segments] == [0, 22 * 3600 + 0.5]
    assert (stay.clock.time_of_day(0), stay.clock.dated) == ("01:00:00", dated)


@pytest.mark.parametrize(
    ("written", "shown", "warned"),
    [
        ("n/a", "10:00:00", False),
        ("2020-03-02T15:00:00Z", "10:00:00", False),
        ("1920-01-05T10:00:00", "10:00:00", False),
        ("2020-03-02T15:00:00", "15:00:00", True),
        ("2020-03-02", "10:00:00", True),
        ("02/03/2020 15:00", "10:00:00", True),
    ],
)
def test_an_acquisition_time_beside_the_files_own(tmp_path, written, shown, warned):
    path = write_run(run_path(tmp_path))
    write_scans(tmp_path, written)
    recording = open_recording(path)
    assert (recording.clock.time_of_day(0), bool(recording.warnings)) == (shown, warned)


def test_participant_codes(tmp_path):
    assert participant_levels(tmp_path) == {}
    levels = {"S": "seizure free", "F": {"Description": "failure"}}
    write_json(tmp_path / "participants.json", Outcome={"Levels": levels}, age={"Units": "years"})
    assert participant_levels(tmp_path) == {"outcome": {"S": "seizure free", "F": "failure"}}
