"""The simulated patient's file and its truth."""

import math
import shutil
import tracemalloc
from dataclasses import replace
from itertools import combinations, pairwise
from types import SimpleNamespace

import edfio
import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from ictonet.io.case import Case
from ictonet.io.labels import make_channels
from ictonet.io.opening import open_recording
from ictonet.io.simulation import DEMO, Scenario, demo_recording, write_simulation
from ictonet.io.simulation.signals import blocks
from ictonet.model.channels import Kind
from ictonet.model.electrodes import Shape
from ictonet.model.errors import IctonetError
from ictonet.model.patient import Patient

TINY = Scenario(contacts=3, hours=0.01, rate=128, seizures=1)


def files(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_edfio_reads_what_was_simulated(simulated):
    path, scenario = simulated
    edf = edfio.read_edf(path)
    assert edf.labels == (*scenario.names, "ECG")
    assert (edf.duration, edf.reserved, edf.is_continuous) == (360, "EDF+C", True)
    assert edf.recording.equipment_code == "Ictonet_simulation"
    assert {(s.sampling_frequency, s.physical_dimension) for s in edf.signals} == {(256, "uV")}
    assert [a.onset for a in edf.annotations] == [t for s in scenario.events for t in s.span]
    assert [a.text for a in edf.annotations] == ["EEG onset", "EEG end"] * 2
    expected = np.hstack([block for _, block in blocks(scenario)])
    np.testing.assert_allclose([signal.data for signal in edf.signals], expected, atol=0.051)


def test_our_reader_finds_the_truth_gaps_included(tmp_path):
    scenario = Scenario(contacts=16, hours=0.05, rate=128, seizures=2, gaps=2)
    write_simulation(tmp_path / "gaps.edf", scenario)
    assert not edfio.read_edf(tmp_path / "gaps.edf").is_continuous
    recording = open_recording(tmp_path / "gaps.edf")
    assert (recording.simulated, recording.warnings) == (True, ())
    assert recording.segments == scenario.segments
    assert [s.span for s in recording.seizures] == [s.span for s in scenario.events]


@pytest.mark.parametrize("name", ["plain.edf", "sub-1_task-a_ieeg.edf", "ночь 1.5.EDF"])
def test_the_sidecars_give_the_implantation_and_no_soz(tmp_path, name):
    scenario = replace(TINY, contacts=40)
    write_simulation(tmp_path / name, scenario)
    recording = open_recording(tmp_path / name)
    patient = Patient(recording, Case(recording).marks)
    assert patient.implantation.electrode_of == scenario.implantation.electrode_of
    assert patient.implantation.positions == scenario.implantation.positions
    assert (recording.sidecar.mains_hz, patient.marks.soz, recording.warnings) == (50, set(), ())


def test_the_demo_is_marked_and_is_written_once(private_home):
    path = demo_recording()
    assert path.is_relative_to(private_home)
    marks = Case(open_recording(path)).marks
    assert (marks.soz, marks.resected) == (set(DEMO.source), set(DEMO.resected))
    assert marks.soz < marks.resected
    assert len(marks.seizures) == 3
    assert {electrode.geometry.shape for electrode in DEMO.implantation.electrodes} == set(Shape)
    written = path.stat().st_mtime_ns
    assert demo_recording().stat().st_mtime_ns == written
    path.unlink()  # 60 MB


@given(st.integers(3, 300))
@example(1024)
def test_any_number_of_contacts_fits_in_a_head_and_is_read_as_intracranial(contacts):
    scenario = Scenario(contacts=contacts)
    labels = [*scenario.names, "ECG"]
    channels, _ = make_channels(labels, [512] * len(labels), ["uV"] * len(labels))
    assert [c.kind for c in channels] == [Kind.INTRACRANIAL] * contacts + [Kind.ECG]
    assert [c.name for c in channels] == labels
    assert len(np.unique(scenario.positions, axis=0)) == contacts
    assert (abs(scenario.positions - (0, -18, 12)) < (75, 90, 65)).all()
    assert 0 < len(scenario.source) < contacts


def test_grid_contacts_are_a_centimetre_apart():
    implantation = Scenario(contacts=128).implantation
    grid = implantation.electrode_of["G1"]
    for a, b in combinations(grid.contacts, 2):
        if grid.steps(a, b) == 1:
            assert implantation.distance_mm(a, b) == pytest.approx(10, abs=0.5)


@given(st.floats(0.1, 2000), st.integers(0, 15), st.none() | st.integers(0, 5), st.integers(0, 99))
def test_seizures_lie_whole_within_segments(hours, seizures, gaps, seed):
    scenario = Scenario(hours=hours, seizures=seizures, gaps=gaps, seed=seed)
    segments = scenario.segments
    assert (segments[0].start, segments[-1].stop) == (0, round(hours * 3600))
    assert all(a.start < a.stop < b.start for a, b in pairwise(segments))
    assert len(segments) == gaps + 1 if gaps is not None else (len(segments) > 1) == (hours >= 3)
    assert len(scenario.events) == seizures
    for event in scenario.events:
        assert any(start < event.onset < event.end < stop for start, stop in segments)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("contacts", 2),
        ("contacts", 10**6),
        ("hours", 0),
        ("hours", math.nan),
        ("hours", math.inf),
        ("rate", 0),
        ("rate", 499.5),
        ("seizures", -1),
        ("seizures", 100),
        ("seed", -1),
        ("gaps", 900),
    ],
)
def test_an_impossible_scenario_is_refused_by_name(name, value):
    with pytest.raises(IctonetError, match=name):
        Scenario(**{name: value})


@given(st.integers(1, 70), st.integers(3, 20), st.integers(128, 700))
def test_odd_sizes_give_a_whole_file(tmp_path, seconds, contacts, rate):
    scenario = Scenario(contacts, seconds / 3600, rate, seizures=seconds // 20)
    write_simulation(tmp_path / "odd.edf", scenario)
    x = open_recording(tmp_path / "odd.edf").read()
    assert x.shape == (contacts + 1, seconds * rate)
    assert abs(x).max() < 3276


def test_a_seed_repeats_and_a_simulation_may_be_replaced(tmp_path):
    written = []
    for seed in (0, 1, 0):
        write_simulation(tmp_path / "out.edf", replace(TINY, seed=seed))
        written.append(files(tmp_path))
    assert written[0] == written[2] != written[1]


@pytest.mark.parametrize("name", ["out.edf", "out_electrodes.tsv", "out_ieeg.json"])
def test_nothing_else_is_ever_replaced(tmp_path, name):
    (tmp_path / name).write_bytes(b"a patient's data")
    with pytest.raises(IctonetError, match=f"{name} exists"):
        write_simulation(tmp_path / "out.edf", TINY)
    assert files(tmp_path) == {name: b"a patient's data"}


def test_an_interrupted_run_leaves_the_earlier_files(tmp_path):
    def interrupt(done):
        raise KeyboardInterrupt

    shares = []
    write_simulation(tmp_path / "out.edf", TINY, shares.append)
    assert shares == [15 / 36, 30 / 36, 1]
    before = files(tmp_path)
    with pytest.raises(KeyboardInterrupt):
        write_simulation(tmp_path / "out.edf", replace(TINY, contacts=5), interrupt)
    assert files(tmp_path) == before


def test_too_little_disk_is_noticed_before_starting(tmp_path, monkeypatch):
    monkeypatch.setattr(shutil, "disk_usage", lambda folder: SimpleNamespace(free=10**8))
    with pytest.raises(IctonetError, match=r"needs 0\.24 GB"):
        write_simulation(tmp_path / "out.edf", Scenario(hours=1))


def test_memory_does_not_grow_with_the_length(tmp_path):
    peaks = []
    for hours, seizures in ((0.1, 1), (1, 10)):
        tracemalloc.start()
        write_simulation(tmp_path / "out.edf", Scenario(16, hours, 128, seizures))
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 1.2 * peaks[0]
