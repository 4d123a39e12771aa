import json
from argparse import ArgumentParser
from dataclasses import replace

import pytest

from ictonet.cli import info
from ictonet.io.case import Case
from ictonet.io.opening import open_recording
from ictonet.model.events import Seizure
from tests.io.edf_files import noise, write_edf


@pytest.fixture
def path(tmp_path):
    signals = noise(["EEG A2-Ref", "A10", "EKG"], seconds=4)
    return write_edf(
        tmp_path / "a.edf",
        signals,
        onsets=[0, 1, 6, 7],
        annotations=[(1.5, 0, "sz onset")],
        patient="1 F 02-MAY-1951 Ada_Lovelace",
    )


@pytest.fixture
def run(capsys):
    def output(*words):
        parser = ArgumentParser()
        info.add_arguments(parser)
        info.run(parser.parse_args(map(str, words)))
        return capsys.readouterr().out

    return output


def test_json_has_exactly_the_documented_keys_and_nothing_is_written(path, run):
    assert json.loads(run(path, "--json")) == {
        "channels": [
            {"label": "EEG A2-Ref", "name": "A2", "kind": "intracranial", "rate": 256},
            {"label": "A10", "name": "A10", "kind": "intracranial", "rate": 256},
            {"label": "EKG", "name": "EKG", "kind": "ecg", "rate": 256},
        ],
        "duration": 8,
        "segments": [[0, 2], [6, 8]],
        "annotations": [{"onset": 1.5, "duration": 0, "text": "sz onset"}],
        "seizures": [{"onset": 1.5, "end": None}],
        "soz": [],
        "warnings": [],
    }
    assert list(path.parent.iterdir()) == [path]


def test_seizures_and_soz_are_those_of_the_case(path, run):
    case = Case(open_recording(path))
    seizures, soz = frozenset({Seizure(6.0, 7.0)}), frozenset({"A10", "A2"})
    case.save(case.marks, replace(case.marks, soz=soz, seizures=seizures))
    data = json.loads(run(path, "--json"))
    assert (data["soz"], data["seizures"]) == (["A2", "A10"], [{"onset": 6, "end": 7}])


def test_the_text_describes_the_recording_and_not_the_person(path, run):
    text = run(path)
    for part in ("EDF+D", "10:00:00", "3 at 256 Hz", "A2,10 (depth)", "1.500 s, end not marked"):
        assert part in text
    assert "Lovelace" not in text
    assert "1951" not in text
