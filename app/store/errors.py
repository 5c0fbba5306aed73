"""The errors that the store raises."""

from app.model.errors import InputError


class NotFoundError(InputError):
    """No such thing, or none in this organization: the two must look alike."""

    def __init__(self, what: str, why: str = "It may have been deleted.") -> None:
        super().__init__(f"There is no such {what}. {why}")


class ConflictError(InputError):
    """A change that does not fit what has happened in the meantime."""


class DatabaseError(InputError):
    """A database that cannot be opened, in words for its operator."""
