"""EDF, EDF+ and BDF, read lazily (Kemp et al. 1992; Kemp and Olivan 2003). Internal."""
