"""The order of nodes along an axis, and the labels that fit beside them."""

from dataclasses import dataclass
from itertools import groupby

from ..analysis.network import Network


@dataclass(frozen=True)
class Group:
    name: str
    first: int
    stop: int


def node_order(network: Network, *, by_region: bool) -> list[int]:
    return network.by_region.tolist() if by_region else list(range(len(network)))


def node_groups(network: Network, *, by_region: bool) -> list[Group]:
    """Runs of one electrode or of one region, as places in `node_order`."""
    electrode_of = network.implantation.electrode_of
    names = (
        network.regions[node].caption if by_region else electrode_of[network.names[node]].name
        for node in node_order(network, by_region=by_region)
    )
    groups: list[Group] = []
    for name, members in groupby(names):
        first = groups[-1].stop if groups else 0
        groups.append(Group(name, first, first + len(list(members))))
    return groups


def node_labels(network: Network, room: float, *, by_region: bool) -> list[tuple[float, str]]:
    """(place, text), for an axis with room for so many lines of text.

    Every node is named if there is room. If not, each group is, as far as they do not collide.
    """
    order = node_order(network, by_region=by_region)
    if len(order) <= room:
        return [(place + 0.5, network.names[node]) for place, node in enumerate(order)]
    labels: list[tuple[float, str]] = []
    for group in node_groups(network, by_region=by_region):
        middle = (group.first + group.stop) / 2
        if not labels or middle - labels[-1][0] >= len(order) / max(room, 1):
            labels.append((middle, group.name))
    return labels
