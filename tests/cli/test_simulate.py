from argparse import ArgumentParser

import edfio
import pytest

from ictonet.cli import simulate
from ictonet.io.simulation import Scenario
from ictonet.model.errors import IctonetError


def run(path, flags):
    parser = ArgumentParser()
    simulate.add_arguments(parser)
    simulate.run(parser.parse_args([str(path), *flags.split()]))


def test_the_flags_shape_the_file_and_the_truth_is_printed(tmp_path, capsys):
    path = tmp_path / "new folder" / "out.edf"
    run(path, "--contacts 12 --hours 0.02 --rate 200.0 --seizures 2 --seed 5")
    edf = edfio.read_edf(path)
    assert (len(edf.signals), edf.duration, edf.signals[0].sampling_frequency) == (13, 72, 200)
    onset, end = (annotation.onset for annotation in edf.annotations[2:])
    printed = capsys.readouterr()
    assert f"True source: {', '.join(Scenario(12, seed=5).source)}\n" in printed.out
    assert printed.out.endswith(f"Seizure 2: {onset:.2f} s to {end:.2f} s\n")
    assert printed.err == ""


@pytest.mark.parametrize(("hours", "seizures"), [(0.001, 0), (0.01, 1), (0.05, 3)])
def test_by_default_there_are_as_many_seizures_as_fit_up_to_three(tmp_path, hours, seizures):
    run(tmp_path / "out.edf", f"--contacts 4 --hours {hours}")
    assert len(edfio.read_edf(tmp_path / "out.edf").annotations) == 2 * seizures


@pytest.mark.parametrize("flags", ["--rate nan", "--rate inf", "--hours -1", "--seizures 999"])
def test_impossible_flags_are_refused_before_anything_is_written(tmp_path, flags):
    with pytest.raises(IctonetError, match=flags.split()[0][2:]):
        run(tmp_path / "out.edf", flags)
    assert list(tmp_path.iterdir()) == []


def test_a_folder_is_refused(tmp_path):
    with pytest.raises(IctonetError, match="is a folder"):
        run(tmp_path, "")
