"""Where the program keeps what does not belong beside a recording."""

import os
from pathlib import Path

import platformdirs


def data_folder() -> Path:
    """For settings, the log, the demo, and the cases of read-only recordings. May not exist yet."""
    if home := os.environ.get("ICTONET_HOME"):
        return Path(home)
    return platformdirs.user_data_path("ictonet", appauthor=False)
