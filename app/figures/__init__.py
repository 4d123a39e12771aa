"""Figures, reports and movies, drawn by matplotlib from results. Internal."""
