import pickle
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

import ictonet
from ictonet.cli.main import main

GUIDE = Path(__file__).parents[1] / "docs" / "scripting.md"


def test_the_public_names_are_exactly_the_documented_ones():
    assert dir(ictonet) == ["IctonetError", "__version__", "analyze", "compute", "open_recording"]
    guide = GUIDE.read_text(encoding="utf-8")
    assert all(getattr(ictonet, name) and f"ictonet.{name}" in guide for name in ictonet.__all__)
    assert all(f"`{name}(" in guide for name in ictonet.compute.__all__)
    project = (GUIDE.parents[1] / "pyproject.toml").read_text(encoding="utf-8")
    assert f'version = "{ictonet.__version__}"' in project


def test_importing_the_package_loads_nothing_heavy():
    code = "import sys, ictonet, ictonet.cli.analyze; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_results_are_read_only_and_travel(simulated_copy):
    recording = ictonet.open_recording(simulated_copy)
    results = ictonet.analyze(recording, "hubs", seizures=[(10, 20)], parameters={"step": 2})
    assert {name for name in dir(results) if name[0] != "_"} == {
        "findings",
        "parameters",
        "scores",
        "to_dict",
    }
    results.scores.clear()
    assert len(results.scores["peak_out_degree"]) == 16
    assert results.parameters["step"] == 2
    assert any("Strongest sender" in finding for finding in results.findings)
    assert pickle.loads(pickle.dumps(results)) == results
    with pytest.raises(AttributeError):
        results.findings = ()


@pytest.mark.parametrize(
    "options",
    [
        {"soz": [3]},
        {"bad": 3},
        {"seizures": (10, 20)},
        {"seizures": 10},
        {"seizures": [("1", 2)]},
        {"seizures": [(float("nan"), None)]},
        {"jobs": 0},
        {"parameters": ["window"]},
    ],
)
def test_bad_arguments_raise_our_error(simulated, options):
    with pytest.raises(ictonet.IctonetError):
        ictonet.analyze(ictonet.open_recording(simulated[0]), "hubs", **options)


def test_the_guides_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    blocks = re.findall(r"```(sh|python)\n(.*?)```", GUIDE.read_text(encoding="utf-8"), re.DOTALL)
    assert {kind for kind, _ in blocks} == {"sh", "python"}
    names = {}
    for kind, code in blocks:
        if kind == "python":
            exec(code, names)
            continue
        for line in code.replace("\\\n", " ").splitlines():
            assert not main(shlex.split(line)[1:]), line
    assert (tmp_path / "results" / "report.pdf").is_file()
    assert names["strongest"] in names["results"].scores["peak_out_degree"]
    assert names["flow"].shape == (8, 8)
