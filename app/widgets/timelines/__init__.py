"""The timelines: maps, curves and ribbons on one time axis."""
