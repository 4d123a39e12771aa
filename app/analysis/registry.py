"""Every method, in the order of menus and reports. Importing this is slow."""

from ..model.errors import IctonetError
from . import centrality, epileptogenicity, hubs, interactions, states, suggestions
from .method import Method

_ALL: tuple[Method, ...] = (
    hubs.METHOD,
    centrality.METHOD,
    states.METHOD,
    epileptogenicity.METHOD,
    interactions.METHOD,
    suggestions.METHOD,
)

METHODS = {method.name: method for method in _ALL}


def find_method(name: str) -> Method:
    if name not in METHODS:
        raise IctonetError(f"there is no method '{name}'; there are {', '.join(METHODS)}")
    return METHODS[name]
