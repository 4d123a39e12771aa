"""The readers of every format but EDF, one file each, and what they share."""
