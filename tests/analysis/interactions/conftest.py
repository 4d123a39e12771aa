import pytest

from ictonet.analysis.interactions import series, workspace


@pytest.fixture(autouse=True, scope="package")
def small_buffers():
    """So that a small stay takes several blocks and several slabs, as a long one does."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(series, "BLOCK_VALUES", 4000)
        patch.setattr(workspace, "SLAB_VALUES", 7000)
        yield
