"""Undo and redo for marks."""

from typing import NamedTuple

from .marks import Marks


class Edit(NamedTuple):
    description: str
    before: Marks
    after: Marks

    def reversed(self) -> "Edit":
        return Edit(self.description, self.after, self.before)


class History:
    """Keeps edits, not states, so that an undo spares what another window did meanwhile."""

    def __init__(self) -> None:
        self.done: list[Edit] = []
        self.undone: list[Edit] = []

    def record(self, edit: Edit) -> None:
        self.done.append(edit)
        self.undone.clear()

    def undo(self) -> Edit | None:
        """The edit that takes back the latest one."""
        if not self.done:
            return None
        self.undone.append(self.done.pop())
        return self.undone[-1].reversed()

    def redo(self) -> Edit | None:
        if not self.undone:
            return None
        self.done.append(self.undone.pop())
        return self.done[-1]
