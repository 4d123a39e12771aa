import csv
import json
from dataclasses import replace

import numpy as np
import pytest

from ictonet.analysis.summary import Measure, Score
from ictonet.figures.outputs import write_outputs
from ictonet.io.output_folder import publishing
from ictonet.model.errors import IctonetError


def test_json_is_strict_and_csv_is_safe(scene, tmp_path):
    score = Score(Measure("odd", "Odd"), np.array([np.nan, np.inf, 2, 3, 4, 5, 6], np.float32))
    summary = replace(scene.analysed.summary, charts=[], scores=[score])
    write_outputs(
        tmp_path, scene.patient, [replace(scene.analysed, summary=summary, complete=False)]
    )
    hubs = json.loads((tmp_path / "summary.json").read_text(), parse_constant=pytest.fail)["hubs"]
    assert list(hubs["scores"]["odd"].values()) == [None, None, 2, 3, 4, 5, 6]
    assert hubs["unfinished"] is True
    with (tmp_path / "tables" / "contacts.csv").open(encoding="utf-8") as file:
        names = [row["contact"] for row in csv.DictReader(file)]
    assert (names[0], names[4], names[6]) == ("$G$11", "<b>x1", "'=1+1")


def publish(folder, files, error=None):
    with publishing(folder, last="summary.json") as staged:
        for name, text in files.items():
            (staged / name).parent.mkdir(exist_ok=True)
            (staged / name).write_text(text)
        if error:
            raise error


def contents(folder):
    files = (file for file in folder.rglob("[!.]*") if file.is_file())
    return {file.relative_to(folder).as_posix(): file.read_text() for file in files}


def test_a_run_replaces_the_last_and_spares_the_users_files(tmp_path):
    publish(tmp_path, {"summary.json": "1", "figures/states.png": "1"})
    (tmp_path / "figures" / "mine.png").write_text("mine")
    before = contents(tmp_path)
    with pytest.raises(IctonetError, match="No space"):
        publish(tmp_path, {"summary.json": "2"}, OSError(28, "No space left on device"))
    assert contents(tmp_path) == before
    publish(tmp_path, {"summary.json": "3", "figures/hubs.png": "3"})
    assert contents(tmp_path) == {
        "summary.json": "3",
        "figures/hubs.png": "3",
        "figures/mine.png": "mine",
    }


def test_a_damaged_list_deletes_nothing_outside_the_folder(tmp_path):
    outside = tmp_path / "outside.txt"
    outside.write_text("kept")
    (tmp_path / "out").mkdir()
    (tmp_path / "out" / ".ictonet-outputs").write_text(f"../outside.txt\n{outside}\n\n\0\n")
    publish(tmp_path / "out", {"summary.json": "1"})
    assert outside.read_text() == "kept"
