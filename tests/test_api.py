import inspect
import pickle
import re
import shlex
import subprocess
import sys
from argparse import ArgumentParser
from importlib import import_module
from pathlib import Path

import pytest

import ictonet
from ictonet.analysis.registry import METHODS
from ictonet.cli.main import COMMANDS, main
from ictonet.model.recording import Recording

GUIDE = Path(__file__).parents[1] / "docs" / "scripting.md"


def test_the_public_names_are_exactly_the_documented_ones():
    assert dir(ictonet) == ["IctonetError", "__version__", "analyze", "compute", "open_recording"]
    guide = GUIDE.read_text(encoding="utf-8")
    assert all(getattr(ictonet, name) and f"ictonet.{name}" in guide for name in ictonet.__all__)
    assert all(f"`{name}(" in guide for name in ictonet.compute.__all__)
    project = (GUIDE.parents[1] / "pyproject.toml").read_text(encoding="utf-8")
    assert f'version = "{ictonet.__version__}"' in project


def written(function):
    """Its call as the guide writes it, without types."""
    own = inspect.signature(function).parameters.values()
    bare = inspect.Signature([parameter.replace(annotation=parameter.empty) for parameter in own])
    return f"{function.__name__}{bare}"


def test_the_signatures_hold_still():
    estimators = sorted(written(getattr(ictonet.compute, n)) for n in ictonet.compute.__all__)
    assert estimators == [
        "bit_pattern_flow(x, tau=5, shuffles=None)",
        "centralities(weights)",
        "max_cross_correlation(x, max_lag=None)",
        "mean_phase_coherence(x)",
        "network_states(matrices, *, runs=1000, seed=0)",
        "order_parameter(x, m=5, lag=3, stretch=2048, tendencies=204)",
        "phase_directionality(x, delta=20, corrected=False)",
        "symbolic_transfer_entropy(x, m=5, lag=3, corrected=False)",
    ]
    assert all(f"`{call}`" in GUIDE.read_text(encoding="utf-8") for call in estimators)
    assert written(ictonet.open_recording) == "open_recording(path)"
    assert written(Recording.read) == "read(self, start=0.0, stop=None)"
    assert written(ictonet.analyze) == (
        "analyze(recording, method, *, soz=None, resected=None, bad=None, seizures=None, "
        "parameters=None, jobs=None)"
    )


def test_the_commands_and_their_flags_hold_still():
    running = {"--out", "--method", "--jobs", "--scheduler"}
    flags = {}
    for name in ("window", *COMMANDS):
        parser = ArgumentParser(add_help=False)
        import_module(f"ictonet.cli.{name}").add_arguments(parser)
        flags[name] = set(re.findall(r"--[a-z-]+", parser.format_usage()))
    assert flags == {
        "window": {"--demo", "--screenshot"},
        "info": {"--json"},
        "analyze": running | {"--demo", "--soz", "--resected", "--bad", "--seizure", "--set"},
        "cohort": running,
        "simulate": {"--contacts", "--hours", "--rate", "--seizures", "--seed"},
    }
    assert all(flag in GUIDE.read_text(encoding="utf-8") for own in flags.values() for flag in own)


def test_the_methods_and_their_parameters_keep_their_names():
    signal = "high_pass low_pass notch mains rate reference reference_contacts window step seed"
    own = {
        "hubs": "tau shuffles margin hub_definition",
        "centrality": "max_lag corrected surrogates margin",
        "states": "prewhiten max_lag runs kept_states strong_percentile draws longest_gap",
        "epileptogenicity": "bias threshold slow_from fast_from fast_to duration delay_offset "
        "before",
        "interactions": "corrected smoothing delta m lag stretch tendencies day_from day_to "
        "preictal postictal least_change top_pairs assignments longest_delay",
        "suggestions": "threshold contacts smoothing baseline longest_pause look_back shortest",
    }
    assert {name: set(method.settings()) for name, method in METHODS.items()} == {
        name: set(f"{signal} {names}".split()) for name, names in own.items()
    }


def test_a_clip_too_short_still_gives_every_key(simulated_copy):
    recording = ictonet.open_recording(simulated_copy)
    results = ictonet.analyze(
        recording, "hubs", seizures=[(10, 20)], parameters={"window": 400, "rate": 128}
    )
    assert set(results.scores["peak_out_degree"].values()) == {None}
    undefined = {"contact": None, "time": None}
    assert results.to_dict()["seizures"] == [dict.fromkeys(("in", "out", "total"), undefined)]
    assert len(results.findings) == 1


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
