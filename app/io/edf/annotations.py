"""The time-stamped annotation lists (TALs) of EDF+ and BDF+."""

import re
import time
from collections.abc import Iterator

from ...model.events import Annotation
from ..reading import Request, check_limits
from .header import decode
from .records import Records
from .timing import STAMP, Timing, seconds

_TIMES = re.compile(
    rb"([+-][0-9]{1,12}(?:[.,][0-9]*)?)(?:\x15([0-9]{1,12}(?:[.,][0-9]*)?|[.,][0-9]+)?)?"
)
_LIST = re.compile(rb"[^\0]+")
_RECORDS_AT_ONCE = 256
_ANNOTATIONS_AT_ONCE = 256


def scan(file: Records, timing: Timing, request: Request) -> tuple[list[Annotation], list[str]]:
    """Every annotation, timed from the first record, and warnings."""
    annotations: list[Annotation] = []
    damaged, stray = 0, 0.0
    for record, keeps_time, data in _contents(file, request):
        if keeps_time and (stamp := STAMP.match(data)):
            stray = max(stray, abs(seconds(stamp[1]) - timing.origin - timing.onset(record)))
            if len(data) <= stamp.end() + 1:
                continue
        for found in _LIST.finditer(data):
            for annotation in _parse(found[0], timing.origin):
                if annotation is None:
                    damaged += 1
                    continue
                annotations.append(annotation)
                if len(annotations) % _ANNOTATIONS_AT_ONCE == 0:
                    check_limits(file.name, annotations=len(annotations))
                    _pause(request)
    warnings = [f"Damaged annotations are left out ({damaged:,})."] if damaged else []
    if timing.tolerance is not None and stray > 2 * timing.tolerance:
        warnings.append(
            f"The time stamps are irregular: parts of the signal may be {stray:.3g} s from "
            "where they are shown."
        )
    return annotations, warnings


def _contents(file: Records, request: Request) -> Iterator[tuple[int, bool, bytes]]:
    """Each record's number, whether the signal keeps time, and its bytes without the padding."""
    for index, signal in enumerate(file.header.annotation_signals):
        width = signal.samples * file.header.sample_bytes
        for batch in file.batches(range(file.header.records), width, _RECORDS_AT_ONCE):
            _pause(request)
            for record, row in zip(batch, file.read(batch, signal.offset, width), strict=True):
                yield record, index == 0, row.tobytes().rstrip(b"\0")


def _pause(request: Request) -> None:
    request.check()
    time.sleep(0)  # Hands the interpreter to the window's thread, if that is waiting.


def _parse(tal: bytes, origin: float) -> Iterator[Annotation | None]:
    """The annotations of one list. None if its onset is unreadable."""
    head, *texts = tal.split(b"\x14")
    times = _TIMES.fullmatch(head)
    if not times or not texts:
        if tal.strip():
            yield None
        return
    # Nihon Kohden leaves out the NUL between lists, so the next onset looks like a text.
    run_together = len(texts) > 2 and not texts[0] and _TIMES.fullmatch(texts[1])
    for index, text in enumerate(texts):
        if run_together and index + 2 < len(texts) and (later := _TIMES.fullmatch(text)):
            times = later
        elif text:
            onset = round(seconds(times[1]) - origin, 9)
            yield Annotation(onset, seconds(times[2] or b"0"), decode(text))
