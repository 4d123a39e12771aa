import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    source = tmp_path_factory.mktemp("source")
    for name in ("app", "resources"):
        shutil.copytree(ROOT / name, source / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, source)
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", str(source)]
    subprocess.run(build, check=True, capture_output=True)
    return next((source / "dist").glob("*.whl"))


def test_the_wheel_holds_every_file_of_the_program(wheel):
    expected = {
        f"{package}/{path.relative_to(ROOT / folder).as_posix()}"
        for folder, package in (("app", "ictonet"), ("resources", "ictonet/resources"))
        for path in (ROOT / folder).rglob("*")
        if path.is_file() and "__pycache__" not in path.parts
    }
    with zipfile.ZipFile(wheel) as archive:
        assert {name for name in archive.namelist() if name.startswith("ictonet/")} == expected


def test_it_runs_from_a_folder_where_no_kernel_can_be_cached(wheel, tmp_path):
    installed = tmp_path / "read only"
    shutil.unpack_archive(wheel, installed, "zip")
    # A file in the cache's place stops even an administrator from writing there.
    for package in installed.rglob("__init__.py"):
        package.with_name("__pycache__").touch()
    script = (
        "import ictonet, numpy; from ictonet.widgets.help import page; page('about');"
        "print(ictonet.__file__, ictonet.compute.centralities(1 - numpy.eye(3)).closeness)"
    )
    environment = os.environ | {"PYTHONPATH": str(installed), "XDG_CACHE_HOME": str(tmp_path)}
    environment.pop("NUMBA_CACHE_DIR", None)
    done = subprocess.run(
        [sys.executable, "-c", script],
        cwd=tmp_path,
        env=environment,
        capture_output=True,
        text=True,
    )
    assert done.stdout.strip() == f"{installed / 'ictonet' / '__init__.py'} [1. 1. 1.]", done.stderr
