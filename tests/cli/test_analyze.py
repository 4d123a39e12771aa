import json
import shutil
from argparse import ArgumentParser

import pytest
from pypdf import PdfReader

import ictonet
from ictonet.analysis.registry import METHODS
from ictonet.cli import analyze
from ictonet.cli.running import chosen_methods
from ictonet.figures import outputs
from ictonet.io.case import Case
from ictonet.model.marks import Mark

SOZ = {"BTM1", "BTM2", "BTM3", "BTM4"}


def parsed(*words):
    parser = ArgumentParser()
    analyze.add_arguments(parser)
    return parser.parse_args(list(map(str, words)))


def test_the_real_seizure_has_its_out_hub_in_the_soz_and_no_name_gets_out(
    shared_data, tmp_path, capsys
):
    path, out = tmp_path / "Quixley.edf", tmp_path / "out"
    shutil.copyfile(shared_data / "recordings" / "umf001-onset.edf", path)
    data = bytearray(path.read_bytes())
    data[8:88] = b"X F 02-AUG-1951 Quixley_Ann".ljust(80)
    assert b"eeg sz start" in data
    path.write_bytes(data)
    analyze.run(parsed(path, "--out", out, "--method", "hubs", "--soz", "BTM1-4"))

    summary = json.loads((out / "summary.json").read_text(), parse_constant=pytest.fail)
    assert list(summary) == ["hubs"]
    (seizure,) = summary["hubs"]["seizures"]
    assert seizure["out"]["contact"] in SOZ
    assert 12.5 <= seizure["out"]["time"] <= 14.5
    assert len(summary["hubs"]["scores"]["peak_out_degree"]) == 76
    assert f"Strongest sender: {seizure['out']['contact']}" in capsys.readouterr().out
    assert (
        ictonet.analyze(ictonet.open_recording(path), "hubs", soz=SOZ).to_dict() == summary["hubs"]
    )

    files = [file for file in out.rglob("*") if file.is_file()]
    assert {file.suffix for file in files} >= {".png", ".svg", ".csv", ".pdf"}
    pages = "".join(page.extract_text() for page in PdfReader(out / "report.pdf").pages)
    everything = b"".join([pages.encode(), *(f.name.encode() + f.read_bytes() for f in files)])
    for secret in (b"Quixley", b"AUG-1951", b"eeg sz start"):
        assert secret not in everything


def test_flags_stand_in_for_marks_and_are_not_saved(simulated_copy, tmp_path, monkeypatch, capsys):
    recording = ictonet.open_recording(simulated_copy)
    first, second, third = (channel.name for channel in recording.channels[:3])
    case = Case(recording)
    case.save(
        case.marks,
        case.marks.with_contacts(Mark.SOZ, [first]).with_contacts(Mark.RESECTED, [first]),
    )
    saved = (case.folder / "marks.json").read_bytes()
    written = []
    monkeypatch.setattr(outputs, "write_outputs", lambda *given: written.extend(given))
    analyze.run(
        parsed(
            *(simulated_copy, "--out", tmp_path / "out", "--jobs", 1),
            *("--method", "interactions", "--method", "hubs", "--set", "hubs.window=4"),
            *("--soz", second, "--bad", third),
            *("--seizure", "20:30.5", "--seizure", "100:", "--seizure", "200"),
        )
    )
    _, patient, (hubs, interactions), _ = written
    assert (patient.marks.soz, patient.marks.resected) == ({second}, {first})
    assert [(s.onset, s.end) for s in patient.seizures] == [(20, 30.5), (100, None), (200, None)]
    assert hubs.settings["window"] == 4
    assert interactions.complete
    assert third not in hubs.scores["peak_out_degree"]
    assert capsys.readouterr().err.count("of disk space") == 1
    assert (case.folder / "marks.json").read_bytes() == saved


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--demo"], "not both"),
        (["--method", "hub"], "no method 'hub'"),
        (["--soz", "ZZ9"], "SOZ: there is no contact ZZ9"),
        (["--resected", "ECG"], "ECG is not an intracranial contact"),
        (["--seizure", "1:02:03"], "ONSET:END in seconds"),
        (["--seizure", "nan"], "ONSET:END in seconds"),
        (["--seizure", "20:10"], "must come after"),
        (["--seizure", "9999"], "outside the recording"),
        (["--set", "window=2"], "METHOD.PARAMETER=VALUE"),
        (["--set", "hubs.widow=2"], "no parameter 'widow'"),
        (["--set", "states.window=-1"], "window must be"),
        (["--method", "hubs", "--set", "states.window=2"], "without --method states"),
        (["--jobs", "0"], "--jobs must be"),
    ],
)
def test_a_bad_flag_is_named_before_any_work(simulated_copy, tmp_path, flags, cause):
    before = set(tmp_path.iterdir())
    with pytest.raises(ictonet.IctonetError, match=cause):
        analyze.run(parsed(simulated_copy, "--out", tmp_path / "out", *flags))
    assert set(tmp_path.iterdir()) == before


def test_out_must_be_a_folder(simulated_copy):
    with pytest.raises(ictonet.IctonetError, match="not a folder"):
        analyze.run(parsed(simulated_copy, "--out", simulated_copy))


def test_default_methods_and_the_help_follow_the_registry():
    defaults = [method.name for method in chosen_methods(parsed("--demo", "--out", "x"))]
    assert defaults == [name for name in METHODS if name != "suggestions"]
    parser = ArgumentParser()
    analyze.add_arguments(parser)
    assert all(name in parser.format_help() for name in METHODS)
