import errno
import json
import math
import shutil
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import pytest
from filelock import FileLock
from hypothesis import given

from benchmarks.kill_marks import kill_while_saving
from ictonet.analysis.store import Store
from ictonet.io.case import Case
from ictonet.model.errors import IctonetError
from ictonet.model.events import Seizure
from ictonet.model.recording import Sidecar
from tests.io.case_support import add_seizure, recording_at, toggle
from tests.model import strategies


@pytest.fixture
def recording(tmp_path):
    (tmp_path / "ward").mkdir()
    return recording_at(tmp_path / "ward" / "night.edf")


@pytest.fixture
def folder(recording):
    """The case folder, with G1 marked."""
    case = Case(recording)
    toggle(case, "G1")
    return case.folder


@pytest.fixture
def full(monkeypatch):
    """A list of the folders whose disk is full: a write stops half way."""
    folders, write = [], Path.write_bytes

    def write_bytes(path, data):
        if any(path.is_relative_to(folder) for folder in folders):
            write(path, data[: len(data) // 2])
            raise OSError(errno.ENOSPC, "No space left on device")
        return write(path, data)

    monkeypatch.setattr(Path, "write_bytes", write_bytes)
    return folders


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.glob("*.json")}


def test_opening_gives_the_recordings_own_marks_and_writes_nothing(tmp_path, private_home):
    sidecar = Sidecar(soz=frozenset({"G2"}))
    case = Case(recording_at(tmp_path / "night.edf", seizures=(Seizure(5, 9),), sidecar=sidecar))
    assert case.folder == tmp_path / "night.edf.ictonet"
    assert (case.marks.soz, case.marks.seizures, case.warnings) == ({"G2"}, {Seizure(5, 9)}, ())
    assert case.retry() == case.refresh() == case.marks
    assert [*tmp_path.iterdir(), *private_home.iterdir()] == []


@given(marks=strategies.marks)
def test_any_marks_are_there_after_reopening(recording, marks):
    case = Case(recording)
    assert case.save(case.marks, marks) == Case(recording).marks == marks


def test_paths_may_have_spaces_brackets_and_any_script(tmp_path):
    recording = recording_at(tmp_path / "Иванов [2] 患者 é.edf")
    toggle(Case(recording), "G1")
    assert Case(recording).marks.soz == {"G1"}
    assert (tmp_path / "Иванов [2] 患者 é.edf.ictonet" / "marks.json").is_file()


def test_the_current_folder_as_a_stay_has_its_case_beside_it(tmp_path, monkeypatch):
    (tmp_path / "stay").mkdir()
    monkeypatch.chdir(tmp_path / "stay")
    assert Case(recording_at(Path())).folder == tmp_path / "stay.ictonet"


def test_marks_move_with_the_folder_and_name_no_file_or_date(recording, folder, tmp_path):
    assert not any(word in (folder / "marks.json").read_text("utf-8") for word in ("night", "2031"))
    folder.rename(tmp_path / "renamed.edf.ictonet")
    case = Case(replace(recording, location=tmp_path / "renamed.edf"))
    assert (case.marks.soz, case.warnings) == ({"G1"}, ())


def test_two_windows_keep_each_others_edits(recording, folder):
    first, second = Case(recording), Case(recording)
    toggle(first, "G1")
    assert toggle(second, "G2").soz == {"G2"}
    assert first.marks.soz == set()
    assert first.refresh().soz == {"G2"}


def test_writers_at_the_same_moment_lose_nothing(recording):
    def write(onsets):
        case = Case(recording)
        for onset in onsets:
            add_seizure(case, Seizure(onset))

    with ThreadPoolExecutor(3) as pool:
        list(pool.map(write, [range(k, 30, 3) for k in range(3)]))
    assert Case(recording).marks.seizures == {Seizure(onset) for onset in range(30)}


def test_refresh_reads_nothing_while_nothing_changes(recording, folder, monkeypatch):
    case = Case(recording)
    monkeypatch.delattr(Path, "read_bytes")
    assert case.refresh().soz == {"G1"}


def test_a_kill_while_saving_loses_no_mark(simulated_copy):
    assert list(kill_while_saving(simulated_copy, kills=4)) == [None] * 4


def test_seizures_found_by_a_late_scan_survive_merges_and_stay_deleted(recording):
    scanned = replace(recording, seizures=(Seizure(5, 9, "onset"),))
    case, other = Case(recording), Case(recording)
    before = case.marks
    assert case.adopt(scanned).seizures == set(scanned.seizures)
    toggle(other, "G2")
    assert case.refresh().seizures == set(scanned.seizures)
    merged = case.save(before, replace(before, label="P1"))
    assert (merged.seizures, merged.soz, merged.label) == (set(scanned.seizures), {"G2"}, "P1")
    case.save(merged, replace(merged, seizures=frozenset()))
    assert other.adopt(scanned).seizures == Case(scanned).marks.seizures == set()


def test_marks_that_cannot_be_stored_are_refused_and_do_not_block_later_ones(recording, folder):
    case = Case(recording)
    with pytest.raises(IctonetError, match="cannot be stored"):
        add_seizure(case, Seizure(math.nan))
    assert toggle(case, "G2").seizures == set()


def test_a_read_only_place_sends_the_case_to_the_data_folder(recording, private_home):
    recording.location.parent.chmod(0o555)
    case = Case(recording)
    toggle(case, "G1")
    assert case.folder.is_relative_to(private_home)
    assert "night" not in case.folder.name
    assert list(recording.location.parent.iterdir()) == []
    assert Case(recording).marks.soz == {"G1"}
    assert Case(recording_at(recording.location, ((0, 200),))).marks.soz == {"G1"}
    assert str(case.folder) in case.warnings[0]


def test_a_later_session_finds_the_marks_and_results_of_a_read_only_one(recording):
    ward = recording.location.parent
    ward.chmod(0o555)
    first = Case(recording)
    toggle(first, "G1")
    (Store(first.folder).folder / "hubs").mkdir(parents=True)
    assert Case(recording).folder == first.folder
    ward.chmod(0o755)
    toggle(Case(recording), "G2")
    later = Case(recording)
    assert (later.folder, later.marks.soz) == (first.folder, {"G1", "G2"})


def test_read_only_media_are_recognised_at_another_place(recording, tmp_path):
    recording.location.parent.chmod(0o555)
    toggle(Case(recording), "G1")
    (tmp_path / "other drive").mkdir(0o555)
    assert Case(recording_at(tmp_path / "other drive" / "night.edf")).marks.soz == {"G1"}
    assert Case(recording_at(tmp_path / "writable copy.edf")).marks.soz == set()


def test_edits_to_a_read_only_case_join_its_owners_and_return_to_it(
    recording, folder, private_home, monkeypatch, tmp_path
):
    before = contents(folder)
    folder.chmod(0o555)
    guest = Case(recording)
    assert toggle(guest, "G1").soz == set()
    toggle(guest, "G2")
    assert contents(folder) == before
    folder.chmod(0o755)
    with monkeypatch.context() as owner:
        owner.setenv("ICTONET_HOME", str(tmp_path / "owner"))
        assert toggle(Case(recording), "G3").soz == {"G1", "G3"}
    case = Case(recording)
    assert case.marks.soz == {"G2", "G3"}
    toggle(case, "G2")
    assert json.loads(contents(folder)["marks.json"])["marks"]["soz"] == ["G3"]
    assert (list(private_home.rglob("*.json")), case.warnings) == ([], ())


def test_a_recording_in_memory_is_known_by_its_fingerprint():
    toggle(Case(recording_at(None)), "G1")
    case = Case(recording_at(None))
    assert (case.marks.soz, case.warnings) == ({"G1"}, ())
    assert Case(recording_at(None, seed=1)).marks.soz == set()


def test_a_full_disk_leaves_the_file_whole_and_uses_the_data_folder(recording, folder, full):
    before = contents(folder)
    full.append(folder)
    toggle(Case(recording), "G2")
    assert contents(folder) == before
    assert Case(recording).marks.soz == {"G1", "G2"}


@pytest.mark.parametrize("by_retry", [True, False])
def test_edits_that_fit_nowhere_are_kept_for_later(recording, folder, full, private_home, by_retry):
    case = Case(recording)
    full += [folder, private_home]
    for contact in ("G2", "G1"):
        with pytest.raises(IctonetError, match="No space left"):
            toggle(case, contact)
    assert (case.unsaved, case.refresh().soz, Case(recording).marks.soz) == (True, {"G2"}, {"G1"})
    full.clear()
    toggle(Case(recording), "G3")
    saved = case.retry() if by_retry else add_seizure(case, Seizure(1))
    assert saved.soz == Case(recording).marks.soz == {"G2", "G3"}
    assert not case.unsaved


def test_a_lock_that_is_never_released_does_not_stop_a_save(recording, folder, monkeypatch):
    monkeypatch.setattr("ictonet.io.case._LOCK_TIMEOUT_S", 0.01)
    with FileLock(folder / "marks.lock"):
        toggle(Case(recording), "G2")
    assert Case(recording).marks.soz == {"G1", "G2"}


def test_edits_made_while_the_drive_is_away_are_there_when_it_returns(recording, folder, tmp_path):
    case = Case(recording)
    folder.parent.rename(tmp_path / "away")
    assert case.refresh().soz == {"G1"}
    toggle(case, "G2")
    toggle(case, "G1")
    assert not folder.parent.exists()
    (tmp_path / "away").rename(folder.parent)
    assert case.refresh().soz == Case(recording).marks.soz == {"G2"}


def test_a_case_folder_deleted_while_open_is_made_again_in_full(recording, folder):
    case = Case(recording)
    shutil.rmtree(folder)
    toggle(case, "G2")
    assert Case(recording).marks.soz == {"G1", "G2"}


def test_a_missing_file_is_recovered_from_its_copy(recording, folder):
    (folder / "marks.json").unlink()
    case = Case(recording)
    assert "recovered" in case.warnings[0]
    assert toggle(case, "G2").soz == {"G1", "G2"}
    assert case.warnings == ()


@pytest.mark.parametrize("with_copy", [True, False])
@pytest.mark.parametrize("while_open", [True, False])
@pytest.mark.parametrize(
    ("data", "problem"), [(b"", "damaged"), (b'{"form', "damaged"), (b'{"format": 2}', "newer")]
)
def test_a_damaged_or_newer_file_is_never_overwritten(
    recording, folder, data, problem, with_copy, while_open
):
    case = Case(recording)
    (folder / "marks.json").write_bytes(data)
    if not with_copy:
        (folder / "marks.backup.json").unlink()
    before = contents(folder)
    case = case if while_open else Case(recording)
    toggle(case, "G2")
    toggle(case, "G3")
    assert before.items() <= contents(folder).items()
    assert problem in case.warnings[0]
    assert Case(recording).marks.soz == {"G2", "G3"} | (
        {"G1"} if with_copy or while_open else set()
    )


def test_a_repaired_file_is_joined_with_what_was_marked_meanwhile(recording, folder):
    (folder / "marks.backup.json").rename(folder / "rescued")
    (folder / "marks.json").write_bytes(b"?")
    toggle(Case(recording), "G2")
    (folder / "rescued").replace(folder / "marks.json")
    assert toggle(Case(recording), "G3").soz == {"G1", "G2", "G3"}
    assert contents(folder).keys() == {"marks.json", "marks.backup.json"}


def test_a_damaged_stand_in_is_kept_too(recording, folder):
    for name, contact in (("marks.json", "G2"), ("marks-2.json", "G3")):
        (folder / name).write_bytes(b"?")
        toggle(Case(recording), contact)
    assert Case(recording).marks.soz == {"G1", "G2", "G3"}
    assert contents(folder)["marks-2.json"] == b"?"


def test_a_file_in_the_folders_place_is_left_alone(recording):
    obstacle = recording.location.with_name("night.edf.ictonet")
    obstacle.write_bytes(b"mine")
    toggle(Case(recording), "G1")
    assert (Case(recording).marks.soz, obstacle.read_bytes()) == ({"G1"}, b"mine")


def test_marks_on_contacts_that_have_gone_are_kept(recording, folder):
    case = Case(recording_at(recording.location, names=("G2", "G3")))
    assert "not in the recording: G1" in case.warnings[0]
    toggle(case, "G2")
    assert Case(recording).marks.soz == {"G1", "G2"}
