"""From a store of samples at one rate to a `Recording`."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from ...model.clock import Clock
from ...model.events import Annotation
from ...model.recording import Recording
from ..channel_types import declared_kinds
from ..labels import make_channels
from ..reading import assemble, digest
from .stores import StoredSource


def finish(
    path: Path | None,
    format: str,
    source: StoredSource,
    labels: Sequence[str],
    units: Sequence[str],
    *,
    types: Sequence[str] = (),
    scale: object = None,
    clock: Clock | None = None,
    annotations: Iterable[Annotation] = (),
    identity: str = "",
    warnings: Iterable[str] = (),
) -> Recording:
    """`scale` is whatever, outside the source's files, decides the values of the samples."""
    timeline = source.timeline
    rates = [timeline.rate] * len(labels)
    channels, remarks = make_channels(labels, rates, units, declared_kinds(types, labels))
    return assemble(
        path,
        format,
        source,
        channels,
        timeline.segments,
        content=digest(scale, *(file.content for file in source.files)),
        clock=clock,
        annotations=annotations,
        identity=identity,
        warnings=[*warnings, *timeline.warnings, *remarks],
    )
