"""The traces. Nothing here imports numba or scipy before the first page is on the screen."""

from .view import TraceView

__all__ = ["TraceView"]
