"""What the method stores for each window, and the scores that it gives each contact."""

from ..summary import Measure

WEIGHT = Measure("cross_correlation", "Connection weight")
NODE_WEIGHT = Measure("node_weight", "Mean weight of a contact's connections")

STRONGEST_CONNECTION = Measure("strongest_connection", "Strongest connection")
MEAN_WEIGHT = Measure("mean_weight", "Mean connection weight")
WEIGHT_CHANGE = Measure("weight_change", "Rise in connection weight", signed=True)
