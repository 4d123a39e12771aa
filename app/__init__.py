"""Ictonet: intracranial EEG and its networks around seizures."""
