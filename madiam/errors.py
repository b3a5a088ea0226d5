"""The failures that users get as a short message, with no traceback."""

from collections.abc import Iterable
from difflib import get_close_matches


class MadiamError(Exception):
    """Base of every error that madiam raises on purpose."""


class InputError(MadiamError, ValueError):
    """A setting, a file or a declaration is wrong."""


class SolveError(MadiamError):
    """No answer that can be trusted was found."""


class InfeasibleError(SolveError):
    """The problem has no solution. `figures` holds what can be reached instead, where that is known."""

    def __init__(self, message: str, figures: dict[str, float] | None = None) -> None:
        super().__init__(message)
        self.figures = figures or {}


def did_you_mean(wrong: str, valid: Iterable[str]) -> str:
    """A sentence that offers the nearest valid name, with a leading space; empty if none is near."""
    nearest = get_close_matches(wrong, list(valid), n=1, cutoff=0.7)
    return f" Did you mean {nearest[0]}?" if nearest else ""
