"""What makes a long stay's summary quick must never change it."""

import errno
import gc
import shutil
import tracemalloc
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import xarray

from benchmarks.synthetic_stay import synthetic_analysis, synthetic_patient
from ictonet.analysis.interactions import series, workspace
from ictonet.analysis.result import DamagedChunk, Result
from ictonet.analysis.store import Store
from ictonet.io.simulation import Scenario
from tests.analysis.interactions.planted import (
    TIMES,
    VALUES,
    analysis_of,
    curves_of,
    plant,
    planted,
    rows_of,
)

pytestmark = pytest.mark.filterwarnings("error")

CHUNKS = list(range(26))


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    folder = tmp_path_factory.mktemp("original")
    return folder, planted(folder).summarise().summary


@pytest.fixture
def case(original, tmp_path):
    """A complete result with its digests, as another process left it."""
    return shutil.copytree(original[0], tmp_path / "case")


@pytest.fixture
def decoded(monkeypatch):
    """How often each chunk is read from the store."""
    counts, decode = Counter(), Result._decode

    def counting(result, output, chunk):
        counts[chunk] += 1
        return decode(result, output, chunk)

    monkeypatch.setattr(Result, "_decode", counting)
    return counts


def summary_in(folder, **changes):
    return analysis_of(Store(folder), **changes).summarise().summary


def digests(folder):
    return sorted(folder.glob(f"results/*/{series.FOLDER}/*"))


def assert_same(one, other):
    assert [table.rows for table in one.tables] == [table.rows for table in other.tables]
    assert (one.findings, one.for_cohort) == (other.findings, other.for_cohort)
    np.testing.assert_array_equal(curves_of(one), curves_of(other))


def test_buffer_sizes_change_nothing(original, case, monkeypatch):
    monkeypatch.setattr(series, "BLOCK_VALUES", 2**30)
    monkeypatch.setattr(workspace, "SLAB_VALUES", 2**30)
    summary = summary_in(case)
    np.testing.assert_array_equal(curves_of(summary), curves_of(original[1]))
    for ours, theirs in zip(summary.tables, original[1].tables, strict=True):
        assert list(ours.rows) == [pytest.approx(row) for row in theirs.rows]


@pytest.mark.parametrize(
    "change",
    [{"soz": ["B1"]}, {"seizures": [(2000, 2100)]}, {"corrected": False}, {"smoothing": 0}],
    ids=lambda change: next(iter(change)),
)
def test_a_change_reads_no_chunk_and_equals_a_fresh_summary(case, decoded, change):
    store = Store(case)
    before = analysis_of(store).summarise()
    decoded.clear()
    after = analysis_of(store, **change).summarise()
    assert not decoded
    assert after.complete
    assert after.evidence.results == before.evidence.results
    assert_same(after.summary, summary_in(case, **change))


def test_a_click_on_the_soz_does_not_repeat_the_quartiles(case, monkeypatch):
    store = Store(case)
    before = analysis_of(store).summarise()
    monkeypatch.delattr(workspace, "_survey")
    assert analysis_of(store, soz=["B1"]).summarise().summary.findings != before.summary.findings


def flip_a_bit(file):
    data = bytearray(file.read_bytes())
    data[len(data) // 2] ^= 4
    file.write_bytes(data)


@pytest.mark.parametrize(
    "damage",
    [
        flip_a_bit,
        lambda file: file.unlink(),
        lambda file: file.write_bytes(file.read_bytes()[:-4]),
        lambda file: file.write_bytes(bytes(file.stat().st_size)),
        lambda file: file.write_bytes(b""),
    ],
    ids=["flipped", "deleted", "cut", "zeroed", "empty"],
)
def test_damaged_digests_are_made_again(original, case, damage):
    summary_in(case)
    good = {file: file.read_bytes() for file in digests(case)}
    assert len(good) == 6 * 7
    for file in list(good)[::5]:
        damage(file)
    assert_same(summary_in(case), original[1])
    assert {file: file.read_bytes() for file in digests(case)} == good


def test_a_chunk_written_again_is_never_read_from_an_old_digest(case, tmp_path):
    halved = {name: values / 2 for name, values in VALUES.items()}
    analysis = analysis_of(Store(case))
    analysis.summarise()
    plant(analysis_of(Store(case)), [5], halved)
    expected = plant(planted(tmp_path / "other"), [5], halved).summarise().summary
    assert_same(analysis.summarise().summary, expected)


@pytest.mark.parametrize(
    "damage", [flip_a_bit, lambda file: file.unlink()], ids=["flipped", "lost"]
)
def test_a_digest_does_not_hide_a_damaged_chunk(case, damage):
    analysis = analysis_of(Store(case))
    analysis.summarise()
    damage(analysis.jobs[0].result.path / "order_parameter" / "9.0.0")
    with pytest.raises(DamagedChunk):
        analysis.summarise()
    assert [task.chunk for task in analysis.tasks()] == [9]


def test_a_full_disk_only_costs_time(original, case, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    for file in digests(case):
        file.unlink()
    monkeypatch.setattr("os.fsync", full)
    assert_same(summary_in(case), original[1])
    assert not digests(case)


def test_two_stores_can_make_the_digests_at_once(original, case):
    shutil.rmtree(digests(case)[0].parent)
    with ThreadPoolExecutor(2) as pool:
        for summary in pool.map(summary_in, [case, case]):
            assert_same(summary, original[1])


def test_xarray_does_not_see_the_digests(case):
    with xarray.open_zarr(digests(case)[0].parents[1], chunks=None) as stored:
        assert set(stored.data_vars) == set(VALUES)
        np.testing.assert_array_equal(stored["order_parameter"], VALUES["order_parameter"])


def test_partial_summaries_take_in_only_what_is_new(original, tmp_path, decoded):
    analysis = analysis_of(Store(tmp_path))
    done = np.zeros(len(TIMES), dtype=bool)
    *arrivals, last = np.array_split(np.random.default_rng(0).permutation(CHUNKS), 7)
    for chunks in arrivals:
        partial = plant(analysis, chunks.tolist()).summarise(growing=True)
        done |= np.isin(np.arange(len(TIMES)) // 16, chunks)
        assert not partial.complete
        assert any("follow once the analysis has finished" in n for n in partial.summary.missing)
        np.testing.assert_array_equal(np.isfinite(curves_of(partial.summary)[1]), done)
        matrix = partial.summary.matrices[0]
        expected = np.ma.masked_invalid(VALUES[matrix.measure.name][done]).mean(axis=0)
        np.testing.assert_allclose(matrix.values, expected.filled(np.nan), atol=1e-6)
    # Six measures for the means, twice four for the timelines, and six for the digests.
    assert max(decoded.values()) <= 20
    assert_same(plant(analysis, last.tolist()).summarise().summary, original[1])


def test_a_stopped_run_is_summarised_in_full_and_can_go_on(original, tmp_path):
    analysis = analysis_of(Store(tmp_path))
    stopped = plant(analysis, CHUNKS[2::3]).summarise().summary
    assert "(30%) are analysed so far" in stopped.missing[0]
    assert rows_of(stopped, "direction_rates")[1]["verdict"] == "driving"
    rest = [chunk for chunk in CHUNKS if chunk % 3 != 2]
    assert_same(plant(analysis, rest).summarise().summary, original[1])


def test_memory_does_not_follow_the_values(tmp_path, monkeypatch):
    monkeypatch.setattr(series, "BLOCK_VALUES", 2**16)
    monkeypatch.setattr(workspace, "SLAB_VALUES", 2**16)

    def peak(hours):
        patient = synthetic_patient(Scenario(contacts=48, hours=hours, seizures=1))
        analysis = synthetic_analysis(patient, Store(tmp_path))
        gc.collect()
        tracemalloc.start()
        analysis.summarise()
        size = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return size

    assert peak(4) < 1.2 * peak(0.4)
