from .bit_patterns import bit_pattern_flow as bit_pattern_flow
from .centrality import centralities as centralities
from .correlation import max_cross_correlation as max_cross_correlation
from .ordinal import order_parameter as order_parameter
from .phase import mean_phase_coherence as mean_phase_coherence
from .phase import phase_directionality as phase_directionality
from .states import network_states as network_states
from .transfer_entropy import symbolic_transfer_entropy as symbolic_transfer_entropy
