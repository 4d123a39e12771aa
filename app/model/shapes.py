"""Grouping contacts into electrodes, and guessing each electrode's shape."""

from collections.abc import Iterable, Mapping

from .channels import Channel, Kind, natural_key
from .electrodes import Electrode, Geometry, Implantation, Position, Shape


def implant(
    channels: Iterable[Channel],
    positions: Mapping[str, Position],
    geometries: Mapping[str, Geometry],
) -> Implantation:
    """The electrodes of the intracranial channels. A shape not in `geometries` is guessed."""
    groups: dict[str, dict[str, int]] = {}
    for channel in channels:
        if channel.kind is not Kind.INTRACRANIAL:
            continue
        taken = groups.get(channel.electrode, {}).values()
        if channel.number is None or channel.number in taken:
            groups.setdefault(channel.name, {})[channel.name] = 1
        else:
            groups.setdefault(channel.electrode, {})[channel.name] = channel.number
    electrodes = tuple(
        Electrode.numbered(
            name, geometries.get(name) or guess_geometry(groups[name], positions), groups[name]
        )
        for name in sorted(groups, key=natural_key)
    )
    contacts = {contact for group in groups.values() for contact in group}
    return Implantation(electrodes, {c: at for c, at in positions.items() if c in contacts})


def guess_geometry(numbers: Mapping[str, int], positions: Mapping[str, Position]) -> Geometry:
    count = max(numbers.values())
    if count > 18:
        return Geometry(Shape.GRID, 5 if count == 20 else 8)
    return Geometry(Shape.STRIP if count <= 8 else Shape.DEPTH)
