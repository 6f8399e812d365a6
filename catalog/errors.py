"""The errors that a user can cause. Each reads as one line; none needs a traceback."""


class CatalogError(Exception):
    """Base of every error that is the user's to mend."""

    def __reduce__(self) -> tuple[object, ...]:
        # Subclasses take other arguments than their message, and errors cross processes in design loops.
        return _rebuilt, (type(self), self.args), self.__dict__


class InputError(CatalogError, ValueError):
    """A bad input. `field` is the option's Python name, if one option is at fault."""

    def __init__(self, reason: str, field: str | None = None) -> None:
        super().__init__(f"{flag(field)}: {reason}" if field else reason)
        self.reason = reason
        self.field = field


class NotFoundError(InputError):
    """No part, record, source or family has the given name."""


class DatabaseError(CatalogError):
    """The database cannot be opened, read or written."""


class ReadOnlyError(DatabaseError):
    """The database may be read, but not written."""


class DiskFullError(DatabaseError):
    """The disk that holds the database is full, or failing."""


def flag(field: str) -> str:
    """The command-line spelling of an option's Python name."""
    return "--" + field.replace("_", "-")


def _rebuilt(kind: type[CatalogError], arguments: tuple[object, ...]) -> CatalogError:
    return kind.__new__(kind, *arguments)
