"""The one kind of error that is meant for the user's eyes."""


class IctonetError(Exception):
    """Something that the user can understand and act on. The message names the cause."""
