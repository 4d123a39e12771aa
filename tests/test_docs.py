import json
import re
from pathlib import Path

import pytest

from ictonet.analysis.registry import METHODS
from ictonet.cli.main import main
from ictonet.widgets.help import page

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def read(path):
    return path.read_text(encoding="utf-8")


def anchors(path):
    headings = re.findall(r"^#+ (.*)", read(path), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.relative_to(ROOT).as_posix())
def test_every_link_leads_somewhere(path):
    for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", read(path)):
        target = path.parent / name if name else path
        assert target.exists(), name
        assert not anchor or anchor in anchors(target), anchor


def test_the_readme_lists_every_page():
    assert all(f"(docs/{path.name})" in read(PAGES[0]) for path in (ROOT / "docs").glob("*.md"))


def test_the_keys_page_is_the_windows_own_table():
    assert read(ROOT / "docs" / "keys.md") == page("keys"), "run `make pictures`"


@pytest.mark.parametrize("method", METHODS.values(), ids=list(METHODS))
def test_every_parameter_is_documented(method):
    text = read(ROOT / "docs" / "methods.md") + read(
        ROOT / "docs" / "methods" / f"{method.name}.md"
    )
    assert [p.name for p in method.parameters if f"`{p.name}`" not in text] == []


def test_the_example_method_needs_only_its_registry_entry(simulated_copy, tmp_path, monkeypatch):
    names = {}
    exec(re.search(r"```python\n(.*?)```", read(ROOT / "docs" / "architecture.md"), re.S)[1], names)
    monkeypatch.setitem(METHODS, "correlation", names["METHOD"])
    flags = ["--method", "correlation", "--set", "correlation.step=4", "--out", str(tmp_path / "o")]
    assert main(["analyze", str(simulated_copy), *flags]) == 0
    entry = json.loads(read(tmp_path / "o" / "summary.json"))["correlation"]
    assert entry["parameters"]["step"] == 4
    scores = entry["scores"]["mean_correlation"].values()
    assert len(scores) == 16
    assert all(-1 < score < 1 for score in scores)
