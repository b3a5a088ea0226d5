"""Telling the user how far a long run has come."""

import sys
from collections.abc import Callable, Iterable, Iterator
from datetime import timedelta
from time import monotonic
from typing import TextIO, TypeVar

Item = TypeVar("Item")

SECONDS_BETWEEN_LINES = 5.0


class Progress:
    """Says nothing. It is what Python users get."""

    def stage(self, text: str) -> None:
        """A new step begins."""

    def track(self, iterable: Iterable[Item], total: int, text: str, done: int = 0) -> Iterator[Item]:
        """Yield the items and count them. `total` includes the `done` items that an earlier run finished."""
        return iter(iterable)


class TerminalProgress(Progress):
    """Writes to stderr: a bar on a terminal, and otherwise a plain line every few seconds."""

    def __init__(self, stream: TextIO | None = None, clock: Callable[[], float] = monotonic) -> None:
        self._stream = stream
        self._clock = clock

    @property
    def stream(self) -> TextIO:
        # Looked up late: the object stays picklable, and follows a redirected stderr.
        return self._stream or sys.stderr

    def stage(self, text: str) -> None:
        print(text, file=self.stream, flush=True)

    def track(self, iterable: Iterable[Item], total: int, text: str, done: int = 0) -> Iterator[Item]:
        return (self._bar if self.stream.isatty() else self._lines)(iterable, total, text, done)

    def _lines(self, iterable: Iterable[Item], total: int, text: str, done: int) -> Iterator[Item]:
        start = last_line = self._clock()
        count = done
        self.stage(f"{text}: {count}/{total}")
        for count, item in enumerate(iterable, done + 1):
            yield item
            now = self._clock()
            if now - last_line >= SECONDS_BETWEEN_LINES and count < total:
                last_line = now
                left = (now - start) / (count - done) * (total - count)
                self.stage(f"{text}: {count}/{total}, {timedelta(seconds=round(left))} left")
        self.stage(f"{text}: {count}/{total} in {timedelta(seconds=round(self._clock() - start))}")

    def _bar(self, iterable: Iterable[Item], total: int, text: str, done: int) -> Iterator[Item]:
        from rich import progress
        from rich.console import Console

        columns = (
            progress.TextColumn("{task.description}", markup=False),
            progress.BarColumn(),
            progress.MofNCompleteColumn(),
            progress.TimeRemainingColumn(elapsed_when_finished=True),
        )
        with progress.Progress(*columns, console=Console(file=self.stream), redirect_stdout=False) as bar:
            task = bar.add_task(text, total=total, completed=done)
            for item in iterable:
                yield item
                bar.advance(task)
