"""Recordings, electrodes and marks as plain typed data. Internal."""
