"""`ictonet cohort` from end to end, on simulated patients."""

import csv
import json
import shutil
from pathlib import Path

import pytest
from pypdf import PdfReader

from ictonet.analysis.cohort.saved import read_cohort
from ictonet.analysis.cohort.study import chapters
from ictonet.analysis.tasks import Job
from ictonet.cli.main import main
from ictonet.figures.charts import draw_cohort_chart
from ictonet.figures.page import Page
from ictonet.io.simulation import Scenario, write_simulation
from ictonet.model.errors import IctonetError

SAMPLE = Path(__file__).parents[1] / "samples" / "format-1" / "cohort.json"


def simulate(path, seed, **options):
    scenario = Scenario(contacts=12, hours=0.04, rate=128, seizures=1, seed=seed)
    path.parent.mkdir(parents=True, exist_ok=True)
    write_simulation(path, scenario, **options)
    return scenario


def run(folder, *rows, methods=("hubs",)):
    lines = ["patient,recording,SOZ,resected,outcome", *rows]
    (folder / "cohort.csv").write_text("\n".join(lines), encoding="utf-8")
    flags = [word for method in methods for word in ("--method", method)]
    return main(["cohort", str(folder / "cohort.csv"), "--out", str(folder / "out"), *flags])


def rows_of(folder, name):
    with (folder / "out" / "tables" / f"{name}.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


@pytest.fixture
def without_drawing(monkeypatch):
    monkeypatch.setattr("ictonet.figures.cohort.write_figures", lambda *arguments: None)
    monkeypatch.setattr("ictonet.figures.cohort.write_document", lambda *arguments: None)


@pytest.fixture
def computed(monkeypatch):
    chunks, compute = [], Job.run
    monkeypatch.setattr(Job, "run", lambda job, *more: chunks.append(job) or compute(job, *more))
    return chunks


def test_a_planted_effect_is_found_and_goes_with_it(tmp_path, without_drawing, computed):
    rows = []
    for seed in range(12):
        scenario = simulate(tmp_path / f"{seed}.edf", seed)
        resected = scenario.resected if seed < 6 else scenario.names[-4:]
        rows.append(f"P{seed},{seed}.edf,,{' '.join(resected)},")

    def out_hub(outcomes):
        assert run(tmp_path, *map(str.__add__, rows, outcomes)) == 0
        return next(r for r in rows_of(tmp_path, "tests") if r["question"] == "Out-hub, resected")

    found = out_hub(["Engel IA", "1a", "ILAE 1", "seizure free", "IB", "I"] + ["Engel III"] * 6)
    assert (found["unit"], found["n"], found["group_sizes"]) == ("patient", "12", "6; 6")
    assert float(found["p_corrected"]) < 0.05
    assert computed
    computed.clear()
    assert float(out_hub(["IA", "IIIA"] * 6)["p"]) > 0.3
    assert not computed


def test_failures_are_reported_and_a_rerun_computes_only_what_is_missing(
    tmp_path, without_drawing, computed, capsys
):
    simulate(tmp_path / "a.edf", 0)
    (tmp_path / "b.edf").write_text("not a recording")
    rows = ["A,a.edf,LAH1,,IA", "B,b.edf,,,F", "C,a.edf,XY9,,IA", "D,,,,", "A,gone.edf,,,"]
    assert run(tmp_path, *rows) == 1
    errors = capsys.readouterr().err
    for part in ("'F' in outcome", "Failed: B:", "XY9", "D: no recording", "gone.edf"):
        assert part in errors
    assert errors.endswith("ictonet: the results lack all or part of A, B, C, D\n")
    states = [row["state"] for row in rows_of(tmp_path, "patients")]
    assert states == ["partly analysed", *["not analysed"] * 3]
    assert not list(tmp_path.rglob("marks.json"))

    (tmp_path / "b.edf").unlink()
    simulate(tmp_path / "b.edf", 1)
    computed.clear()
    assert run(tmp_path, *rows[:2], "B,a.edf,,,", "B,./b.edf,,,") == 0
    assert {job.recording.paths[0].name for job in computed} == {"b.edf"}
    errors = capsys.readouterr().err
    assert "counted once" in errors
    assert "same signal as one of A" in errors
    assert [row["seizures"] for row in rows_of(tmp_path, "patients")] == ["1", "2"]

    before = (tmp_path / "out" / "cohort.json").read_bytes()
    assert run(tmp_path, "A,gone.edf,,,") == 1
    assert (tmp_path / "out" / "cohort.json").read_bytes() == before


def test_a_fault_in_one_method_spares_the_others(tmp_path, without_drawing, monkeypatch, capsys):
    compute = Job.run

    def faulty(job, *more):
        return 1 / 0 if job.result.path.name.startswith("epi") else compute(job, *more)

    monkeypatch.setattr(Job, "run", faulty)
    simulate(tmp_path / "a.edf", 0)
    assert run(tmp_path, "A,a.edf,,,", methods=("hubs", "epileptogenicity")) == 1
    assert "epileptogenicity: unexpected ZeroDivisionError" in capsys.readouterr().err
    assert len(rows_of(tmp_path, "hubs_seizures")) == 3


def test_a_dataset_pools_runs_and_takes_marks_from_sidecars(tmp_path, without_drawing):
    root = tmp_path / "set"
    for seed in (1, 2):
        path = root / "sub-01" / "ieeg" / f"sub-01_task-a_run-{seed}_ieeg.edf"
        simulate(path, seed, marked=True)
    (root / "dataset_description.json").write_text("{}")
    (root / "participants.tsv").write_text("participant_id\toutcome\nsub-01\tS\n")
    (root / "participants.json").write_text('{"outcome": {"Levels": {"S": "seizure free"}}}')
    assert main(["cohort", str(root), "--out", str(tmp_path / "out"), "--method", "hubs"]) == 0
    (patient,) = rows_of(tmp_path, "patients")
    assert (patient["outcome"], patient["recordings"], patient["seizures"]) == (
        "seizure-free",
        "2",
        "2",
    )
    assert int(patient["soz_contacts"]) > 0
    assert run(tmp_path, "sub-01,set/sub-01,,,SF") == 0
    assert rows_of(tmp_path, "patients") == [patient]


def test_only_cohort_json_holds_paths_and_they_survive_a_move(tmp_path, capsys):
    study = tmp_path / "study"
    simulate(study / "Smith" / "Smith.edf", 0, marked=True)
    rows = ["=1+1,Smith/Smith.edf,,,ask Dr Jones", "$G11$ <b>x,Smith-gone.edf,,,IA"]
    assert run(study, *rows, methods=("hubs", "interactions")) == 1
    assert capsys.readouterr().err.count("of disk space") == 1
    pages = PdfReader(study / "out" / "report.pdf").pages
    report = " ".join(page.extract_text() for page in pages)
    for part in ("not a medical device", "Simulated cohort", "Zubler", "$G11$ <b>x", "=1+1"):
        assert part in report
    tables = "".join(f.read_text(encoding="utf-8") for f in (study / "out" / "tables").iterdir())
    for secret in ("Smith", "Jones", "EEG onset", tmp_path.name):
        assert secret not in report + tables
    assert rows_of(study, "patients")[0]["patient"] == "'=1+1"
    assert (study / "out" / "figures" / "interactions_strength.png").is_file()

    shutil.copytree(study / "out", tmp_path / "alone")
    shutil.copytree(study, tmp_path / "moved")
    for result, home in (("alone", "study"), ("moved/out", "moved")):
        first = read_cohort(tmp_path / result / "cohort.json").members[0]
        assert first.recordings[0].path == tmp_path / home / "Smith" / "Smith.edf"


def test_format_1_still_opens_and_draws():
    cohort = read_cohort(SAMPLE)
    assert [(m.label, m.outcome, m.state) for m in cohort.members] == [
        ("P1", "seizure-free", "analysed"),
        ("P2", "not seizure-free", "analysed"),
        ("P3", "ambiguous", "not analysed"),
    ]
    found = {chapter.name: chapter for chapter in chapters(cohort)}
    assert (found["hubs"].trials[0].n, found["hubs"].trials[0].p) == (2, 0.5)
    assert found["interactions"].tables[0].rows
    for chart in (*found["centrality"].charts, *found["states"].charts):
        assert draw_cohort_chart(chart, Page(dpi=40)).texts


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"format_version": 2}, "newer Ictonet"),
        ({"format_version": None}, "not a cohort's result"),
        ({"patients": [{"patient": "A"}]}, "damaged"),
    ],
)
def test_other_files_are_refused(tmp_path, change, message):
    (tmp_path / "cohort.json").write_text(json.dumps(json.loads(SAMPLE.read_bytes()) | change))
    with pytest.raises(IctonetError, match=message):
        read_cohort(tmp_path / "cohort.json")
