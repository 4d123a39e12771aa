import pytest

from tests.figures.cases import small_scene


@pytest.fixture(scope="session")
def scene(tmp_path_factory):
    return small_scene(tmp_path_factory.mktemp("figures"))
