"""The icon, themes and help pages. Internal."""
