"""How long work tells its caller how far it has come."""

from collections.abc import Callable

# Called with the stage, how much is done, and the total.
Progress = Callable[[str, int, int], None]


def quiet(stage: str, done: int, total: int) -> None:
    """Report no progress."""
