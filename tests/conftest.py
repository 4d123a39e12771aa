import os
import shutil
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from ictonet.io.simulation import Scenario, write_simulation

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.function_scoped_fixture],
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared_data():
    """The folder of real test data, which is not part of the repository. Never write to it."""
    default = Path(__file__).parents[2] / "shared" / "data"
    folder = Path(os.environ.get("ICTONET_TEST_DATA", default))
    if not folder.is_dir():
        pytest.skip("no real test data: set ICTONET_TEST_DATA")
    return folder


@pytest.fixture(autouse=True)
def private_home(tmp_path_factory, monkeypatch):
    """Keep settings, logs and fallback case folders away from the user's own."""
    home = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("ICTONET_HOME", str(home))
    return home


@pytest.fixture(scope="session")
def simulated(tmp_path_factory):
    """The path and scenario of a small simulated patient. To save marks, use `simulated_copy`."""
    path = tmp_path_factory.mktemp("simulated") / "patient.edf"
    scenario = Scenario(contacts=16, hours=0.1, rate=256, seizures=2)
    write_simulation(path, scenario)
    return path, scenario


@pytest.fixture
def simulated_copy(simulated, tmp_path):
    """The path of this test's own copy of that patient, sidecars included."""
    path, _ = simulated
    for file in path.parent.iterdir():
        if file.is_file():
            shutil.copy(file, tmp_path)
    return tmp_path / path.name
