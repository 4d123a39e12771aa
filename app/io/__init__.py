"""Readers, tables and the case folder. Internal."""
