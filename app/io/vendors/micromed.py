"""Micromed TRC, whose header neo reads."""

from collections.abc import Iterator
from datetime import timedelta
from pathlib import Path
from typing import Any

import numpy as np

from ...model.events import Annotation
from ...model.recording import Recording
from ..reading import Request, patient_identity, wall_clock
from ..text_files import decode_field
from ..watching import WatchedFile
from .finishing import finish
from .guards import extra, reading
from .stores import Block, Interleaved, StoredSource
from .timeline import Stamp, Timeline, make_timeline

_UNITS = {"1": "V", "percent": "%", "dimensionless": "a.u."}


def read(path: Path, _request: Request) -> Recording:
    neo = extra("neo.rawio", path)
    with reading(path):
        file = WatchedFile(path)
        trc = neo.MicromedRawIO(str(path))
        trc.parse_header()
        signals = trc.header["signal_channels"]
        rate = float(signals["sampling_rate"][0])
        buffers = [
            trc.get_analogsignal_buffer_description(0, segment, "0")
            for segment in range(trc.segment_count(0))
        ]
        sizes = [buffer["shape"][0] for buffer in buffers]
        stamps = [
            Stamp(sum(sizes[:segment]), trc.segment_t_start(0, segment))
            for segment in range(len(sizes))
        ]
        timeline = make_timeline(path.name, rate, sum(sizes), stamps)
        store = Interleaved(
            file.path,
            f"<{buffers[0]['dtype']}",
            len(signals),
            [Block(buffers[0]["file_offset"], sum(sizes))],
            np.array(signals["gain"]),
            np.array(signals["offset"]),
        )
        about = trc.raw_annotations["blocks"][0]
        # Only the last segment's size is taken from the file's, so it is the one that shows a cut.
        cut = ["The file is cut short: its last segments are missing."] if sizes[-1] <= 0 else []
        return finish(
            path,
            "Micromed",
            StoredSource(store, timeline, [file]),
            [str(name) for name in signals["name"]],
            [_UNITS.get(str(unit), str(unit)) for unit in signals["units"]],
            clock=wall_clock(about["rec_datetime"] + timedelta(seconds=trc.segment_t_start(0, 0))),
            annotations=_events(trc, timeline),
            identity=patient_identity(*(decode_field(about[k]) for k in ("surname", "firstname"))),
            warnings=cut,
        )


def _events(trc: Any, timeline: Timeline) -> Iterator[Annotation]:
    # neo adds the first segment's start to the stored position of every event, whatever its gaps.
    added = round(trc.segment_t_start(0, 0) * timeline.rate)
    for segment in range(trc.segment_count(0)):
        for index, kind in enumerate(trc.header["event_channels"]["name"]):
            samples, lengths, labels = trc.get_event_timestamps(0, segment, index)
            for row, (sample, label) in enumerate(zip(samples, labels, strict=True)):
                text = label.partition("\0")[0].strip() if kind == "Note" else f"{kind} {label}"
                length = 0 if lengths is None else int(lengths[row])
                yield timeline.annotation(int(sample) - added, length, text)
