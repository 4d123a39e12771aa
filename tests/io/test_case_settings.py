from pathlib import Path

import pytest

from ictonet.analysis.registry import METHODS
from ictonet.io.case_settings import read_case_settings, write_case_settings

SAMPLE = Path(__file__).parents[1] / "samples" / "format-1"
CHOSEN = {
    "hubs": {"window": 4.0, "reference": "bipolar"},
    "interactions": {"corrected": False, "m": 3},
}


def test_format_1_is_read_and_still_applies():
    assert read_case_settings(SAMPLE) == CHOSEN
    for name, changes in CHOSEN.items():
        assert METHODS[name].settings(changes).items() >= changes.items()


def test_format_1_is_what_is_written(tmp_path):
    for name, changes in CHOSEN.items():
        write_case_settings(tmp_path, name, changes)
    written, sample = (
        (folder / "parameters.json").read_text(encoding="utf-8") for folder in (tmp_path, SAMPLE)
    )
    assert written == sample


@pytest.mark.parametrize(
    ("text", "kept"), [('{"format_version": 2, "methods": {"hubs": {}}}', True), ("{", False)]
)
def test_a_newer_file_is_spared_and_a_damaged_one_replaced(tmp_path, text, kept):
    path = tmp_path / "parameters.json"
    path.write_text(text, encoding="utf-8")
    assert read_case_settings(tmp_path) == {}
    write_case_settings(tmp_path, "hubs", {"tau": 3})
    assert (path.read_text(encoding="utf-8") == text) == kept
