"""Nicolet's exchange format: a `.head` text that describes a `.data` file of samples."""

from datetime import datetime
from pathlib import Path

import numpy as np

from ...model.errors import IctonetError
from ...model.recording import Recording
from ..reading import Request, check_limits, patient_identity, wall_clock
from ..watching import WatchedFile
from .finishing import finish
from .guards import reading
from .headers import data_file, decimal, read_sections, settings
from .stores import Block, Interleaved, StoredSource, whole_frames
from .timeline import make_timeline


def read(path: Path, _request: Request) -> Recording:
    with reading(path):
        header = settings(read_sections(path)[""])
        labels = header["elec_names"].strip("[]").split(",")
        width, rate = int(header["num_channels"]), decimal(header["sample_freq"])
        check_limits(path.name, channels=width, rate=rate)
        if len(labels) != width:
            raise IctonetError(f"{path.name} names {len(labels)} channels but declares {width}")
        file = WatchedFile(data_file(path, "", ".data"))
        size, gain = int(header.get("sample_bytes", 2)), decimal(header["conversion_factor"])
        count, warnings = whole_frames(file.size, width * size, int(header["num_samples"]))
        dtype = np.dtype(f"<i{size}").str
        store = Interleaved(
            file.path, dtype, width, [Block(0, count)], np.full(width, gain), np.zeros(width)
        )
        start = header.get("start_ts")
        return finish(
            path,
            "Nicolet",
            StoredSource(store, make_timeline(path.name, rate, count), [file]),
            labels,
            ["µV"] * width,
            scale=(gain, dtype),
            clock=wall_clock(datetime.fromisoformat(start)) if start else None,
            identity=patient_identity(header.get("pat_id", "")),
            warnings=warnings,
        )
