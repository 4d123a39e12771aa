import json
import os
import re
import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import xarray
import zarr

from ictonet.analysis.analysis import prepare
from ictonet.analysis.batch import finish, on_threads
from ictonet.analysis.interactions import METHOD
from ictonet.analysis.result import DamagedChunk
from ictonet.analysis.store import Store
from ictonet.io.opening import open_recording
from ictonet.model.errors import IctonetError
from ictonet.model.patient import Patient
from tests.analysis.patients import analyse, patient_of
from tests.analysis.probe import PROBE, assert_same_numbers, noisy_patient, prepared, probe_with

SAMPLE = Path(__file__).parents[1] / "samples" / "format-1"
SAMPLE_SETTINGS = {"window": 2.56, "step": 2.56, "stretch": 256, "tendencies": 32}


@pytest.fixture
def done(tmp_path):
    return analyse(PROBE, noisy_patient(), tmp_path)


def path_of(analysis):
    return analysis.jobs[0].result.path


def contents(folder):
    return {file: file.read_bytes() for file in folder.rglob("*") if file.is_file()}


def assert_xarray_reads(analysed):
    with xarray.open_zarr(path_of(analysed.analysis), chunks=None) as stored:
        assert stored.product.dims == ("time", "source", "target")
        assert stored.source.values.tolist() == stored.contact.values.tolist() == ["A1", "A2", "A3"]
        assert stored.time.values.tolist() == [*np.arange(10) + 0.5, *np.arange(20) + 50.5]
        assert stored.attrs["parameters"]["gain"] == 1
        one = stored.product.sel(source="A1", target="A3")
        np.testing.assert_array_equal(one, analysed.summary.record["product"][:, 0, 2])


@pytest.mark.filterwarnings("error")
def test_xarray_opens_a_result_with_named_contacts_and_times(done):
    assert_xarray_reads(done)


def test_what_is_not_computed_reads_as_nan_and_is_not_called_whole(tmp_path):
    analysis = prepared(tmp_path)
    analysis.jobs[0].run(1)
    partial = analysis.summarise()
    assert not partial.complete
    assert partial.caption.startswith("UNFINISHED")
    with xarray.open_zarr(path_of(analysis), chunks=None) as stored:
        for values in (stored.draw.values, partial.summary.record["draw"]):
            assert np.flatnonzero(np.isfinite(values[:, 0])).tolist() == [4, 5, 6, 7]


def test_the_key_changes_with_all_that_the_numbers_depend_on(tmp_path):
    patient = noisy_patient()
    settings = [
        {},
        *({name: 2} for name in ("high_pass", "window", "step", "seed", "gain")),
        {"low_pass": 20},
        {"rate": 128},
        *({"notch": True, "mains": hertz} for hertz in (50, 60)),
        *({"reference": name} for name in ("average", "median", "bipolar")),
        *({"reference": "contacts", "reference_contacts": c} for c in ("A1", "A2")),
    ]
    analyses = [prepared(tmp_path, patient, **changes) for changes in settings]
    in_millivolts = Patient(patient.as_read, replace(patient.marks, units={"A1": "mV"}))
    for other in (noisy_patient(seed=1), noisy_patient(bad=["A2"]), in_millivolts):
        analyses.append(prepared(tmp_path, other))
    for method in (probe_with(version=2), probe_with(chunk_windows=5)):
        analyses.append(prepared(tmp_path, patient, method))
    assert len(set(map(path_of, analyses))) == len(analyses)


def test_marks_and_summary_parameters_reuse_the_result(done, tmp_path):
    marked = noisy_patient(soz=["A1"], resected=["A2"], seizures=[(3, 8)])
    assert not prepared(tmp_path, marked, level=2).tasks()


def test_a_moved_recording_keeps_its_results(simulated_copy, tmp_path_factory):
    old = simulated_copy.parent
    analyse(PROBE, patient_of(open_recording(simulated_copy)), old / "case", step=30)
    new = old.rename(tmp_path_factory.mktemp("elsewhere") / "Пациент 1")
    moved = open_recording((new / simulated_copy.name).rename(new / "renamed.edf"))
    assert not prepared(new / "case", patient_of(moved), step=30).tasks()


def flip_a_bit(file):
    data = bytearray(file.read_bytes())
    data[len(data) // 2] ^= 128
    file.write_bytes(data)


DAMAGE = {
    "flipped": flip_a_bit,
    "cut": lambda file: file.write_bytes(file.read_bytes()[:-5]),
    "empty": lambda file: file.write_bytes(b""),
    "zeroed": lambda file: file.write_bytes(bytes(file.stat().st_size)),
    "missing": Path.unlink,
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_chunk_is_never_shown_and_is_computed_again(done, tmp_path, damage):
    file = path_of(done.analysis) / "product" / "3.0.0"
    DAMAGE[damage](file)
    with pytest.raises(DamagedChunk):
        done.analysis.summarise()
    assert [task.chunk for task in done.analysis.tasks()] == [3]
    assert_same_numbers(finish(done.analysis, on_threads(1)), done)
    DAMAGE[damage](file)
    assert_same_numbers(analyse(PROBE, noisy_patient(), tmp_path), done)


@pytest.mark.parametrize(
    "name", [".zattrs", ".zgroup", ".zmetadata", "draw/.zarray", "product/.zattrs", "time/0"]
)
def test_damaged_metadata_is_mended_and_the_values_are_kept(done, tmp_path, name):
    for damage in ("flipped", "empty", "missing"):
        DAMAGE[damage](path_of(done.analysis) / name)
        again = prepared(tmp_path).summarise()
        assert_same_numbers(again, done)
        assert_xarray_reads(again)


def test_a_newer_versions_result_is_neither_read_nor_touched(done, tmp_path):
    path = path_of(done.analysis)
    (path / ".zattrs").write_text(json.dumps({"format_version": 2}), encoding="utf-8")
    before = contents(path)
    assert len(prepared(tmp_path).tasks()) == 8
    assert_same_numbers(analyse(PROBE, noisy_patient(), tmp_path), done)
    assert not prepared(tmp_path).tasks()
    assert contents(path) == before


def test_only_old_temporary_files_are_swept_away(done, tmp_path):
    path = path_of(done.analysis)
    old, recent = (path / "draw" / f".partial-{name}.0" for name in ("old", "recent"))
    layout = path.with_name(".partial-layout")
    old.touch()
    recent.touch()
    layout.mkdir()
    for left in (old, layout):
        os.utime(left, (1e9, 1e9))
    assert not prepared(tmp_path).tasks()
    assert [left.exists() for left in (old, layout, recent)] == [False, False, True]


def test_results_are_listed_and_deleted(tmp_path):
    store = Store(tmp_path)
    analysis = prepare(PROBE, noisy_patient(), PROBE.settings(), store)
    finish(analysis, on_threads(1))
    (entry,) = store.entries()
    assert (entry.attributes["method"], entry.chunks) == ("probe", 8)
    assert entry.bytes == sum(map(len, contents(entry.path).values()))
    store.delete(entry.path)
    assert not list(store.folder.iterdir())
    assert not analysis.summarise().complete
    with pytest.raises(IctonetError, match="cannot delete"):
        store.delete(entry.path)


def test_a_place_that_cannot_hold_results_gives_one_sentence(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(IctonetError, match="cannot write"):
        prepared(tmp_path / "file")


def test_the_users_zarr_configuration_does_not_change_the_layout(tmp_path):
    with zarr.config.set({"array.order": "F"}):
        path = prepared(tmp_path).jobs[0].result.path
    outputs = json.loads((path / ".zattrs").read_bytes())["outputs"]
    described = json.loads((path / outputs[0] / ".zarray").read_bytes())
    assert (described["order"], described["dimension_separator"]) == ("C", ".")


def test_the_documented_example_runs(tmp_path, monkeypatch, capsys):
    page = (Path(__file__).parents[2] / "docs" / "stored-data.md").read_text(encoding="utf-8")
    (example,) = (code for code in re.findall(r"```python\n(.*?)```", page, re.S) if "zarr" in code)
    shutil.copytree(SAMPLE / "results", tmp_path / "night.edf.ictonet" / "results")
    monkeypatch.chdir(tmp_path)
    exec(example, {})
    printed = capsys.readouterr().out
    assert "'high_pass': 1.0" in printed
    assert all(
        name in printed for name in open_recording(SAMPLE / "simulated.edf").index if name != "ECG"
    )


def test_a_result_of_format_1_opens_and_is_reused(tmp_path):
    """The sample is `interactions` of the simulated recording beside it. Never make it anew."""
    shutil.copytree(SAMPLE / "results", tmp_path / "old" / "results")
    patient = patient_of(open_recording(SAMPLE / "simulated.edf"))
    old = prepared(tmp_path / "old", patient, METHOD, **SAMPLE_SETTINGS)
    assert not old.tasks()
    assert old.summarise().summary.findings
    new = analyse(METHOD, patient, tmp_path / "new", **SAMPLE_SETTINGS)
    with xarray.open_zarr(next((SAMPLE / "results").iterdir()), chunks=None) as stored:
        assert stored.sizes == {"time": 3, "source": 3, "target": 3}
        for name, values in stored.data_vars.items():
            np.testing.assert_array_equal(old.evidence.read(name, range(3)), values)
            np.testing.assert_allclose(new.evidence.read(name, range(3)), values, atol=1e-5)
