from .bit_patterns import bit_pattern_flow as bit_pattern_flow
from .centrality import centralities as centralities
from .states import network_states as network_states
from .correlation import max_cross_correlation as max_cross_correlation
