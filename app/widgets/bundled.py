"""The files that are installed with the program."""

from importlib.resources import files


def resource(*path: str) -> bytes:
    return files("ictonet.resources").joinpath(*path).read_bytes()
