"""The failures that users get as a short message, with no traceback."""

from collections.abc import Iterable
from difflib import get_close_matches

NO_RESULT, BAD_INPUT, INTERRUPTED = 1, 2, 130  # a command's exit status


class MadiamError(Exception):
    """Base of every error that madiam raises on purpose. Its message names the cause.

    Example:
        >>> try:
        ...     madiam.run(model="dice2016")
        ... except madiam.MadiamError as error:
        ...     print(error)
        There is no model 'dice2016'. Did you mean dice2016r? ...
    """


class InputError(MadiamError, ValueError):
    """A setting, a file or a declaration is wrong. It is a ValueError too, and the command exits with 2.

    Example:
        >>> madiam.prepare(model="dice2016r", tax={"usd_per_tco2": -5})
        Traceback (most recent call last):
        madiam.errors.InputError: tax.usd_per_tco2 is -5; it must be a number in the range ...
    """


class SolveError(MadiamError):
    """No answer that can be trusted was found. The command exits with 1, and a sweep's job has the status "failed".

    Example:
        >>> madiam.Result.failure("failed", "The solver did not converge.").plot()
        Traceback (most recent call last):
        madiam.errors.SolveError: The solver did not converge.
    """


class InfeasibleError(SolveError):
    """The problem has no solution, as when no policy can meet a limit. It is a SolveError too.

    Args:
        message: Which limit cannot be met, and by how much.
        figures: What can be reached instead, where that is known. Each name ends in its unit. Kept as `figures`.
        setting: The key of the limit that cannot be met, if it has one. Kept as `setting`.

    Example:
        >>> try:
        ...     madiam.run(model="dice2016r", limits={"warming": 1.5})
        ... except madiam.InfeasibleError as error:
        ...     print(error)
        limits.warming=1.5 cannot be met: ...
    """

    def __init__(self, message: str, figures: dict[str, float] | None = None, setting: str | None = None) -> None:
        super().__init__(message)
        self.figures, self.setting = figures or {}, setting


def missing_extra(what: str, extra: str) -> InputError:
    """The refusal of something whose libraries are not installed. Its advice needs no checkout of madiam."""
    from importlib.metadata import requires

    listed = (line.partition(";") for line in requires("madiam") or ())
    libraries = " ".join(f'"{library.strip()}"' for library, _, marker in listed if extra in marker)
    return InputError(f"{what} needs the extra {extra}. To add it, run: pip install {libraries}")


def message_of(error: Exception) -> str:
    """An error's message, with its type if it was not raised on purpose."""
    return str(error) if isinstance(error, MadiamError) else f"{type(error).__name__}: {error}"


def did_you_mean(wrong: str, valid: Iterable[str]) -> str:
    """A sentence that offers the nearest valid name, with a leading space; empty if none is near."""
    nearest = get_close_matches(wrong, list(valid), n=1, cutoff=0.7)
    return f" Did you mean {nearest[0]}?" if nearest else ""
