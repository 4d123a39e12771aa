"""Ictonet against its peers. Each benchmark exposes `run(contacts) -> list[Comparison]`."""
