"""Telling the user how far a long run has come."""

import sys
from collections.abc import Callable, Iterable, Iterator
from datetime import timedelta
from time import monotonic
from typing import TextIO, TypeVar

Item = TypeVar("Item")

SECONDS_BETWEEN_LINES = (5.0, 120.0)


class Progress:
    """Says nothing. It is what Python users get."""

    def stage(self, text: str) -> None:
        """A new stage begins. Indented text is a step within the last stage, such as one trial of a search."""

    def track(self, iterable: Iterable[Item], total: int, text: str, done: int = 0) -> Iterator[Item]:
        """Yield the items and count them. `total` includes the `done` items that an earlier run finished."""
        return iter(iterable)


class TerminalProgress(Progress):
    """Writes to stderr: a bar on a terminal, and otherwise a plain line now and then."""

    def __init__(self, stream: TextIO | None = None, clock: Callable[[], float] = monotonic) -> None:
        self._stream = stream
        self._clock = clock
        self._stage_began = self._last_line = 0.0

    @property
    def stream(self) -> TextIO:
        # Looked up late: the object stays picklable, and follows a redirected stderr.
        return self._stream or sys.stderr

    def stage(self, text: str) -> None:
        now = self._clock()
        if not text.startswith(" "):
            self._stage_began = now
        elif not self._is_due(now):
            return
        self._print(text, now)

    def _is_due(self, now: float) -> bool:
        """Lines come less often as a stage goes on, so that they do not bury the result."""
        least, most = SECONDS_BETWEEN_LINES
        return now - self._last_line >= min(max(least, self._last_line - self._stage_began), most)

    def _print(self, text: str, now: float) -> None:
        self._last_line = now
        print(text, file=self.stream, flush=True)

    def track(self, iterable: Iterable[Item], total: int, text: str, done: int = 0) -> Iterator[Item]:
        return (self._bar if self.stream.isatty() else self._lines)(iterable, total, text, done)

    def _lines(self, iterable: Iterable[Item], total: int, text: str, done: int) -> Iterator[Item]:
        count = done
        self.stage(f"{text}: {count}/{total}")
        start = self._stage_began
        for count, item in enumerate(iterable, done + 1):
            yield item
            now = self._clock()
            if self._is_due(now) and count < total:
                left = (now - start) / (count - done) * (total - count)
                self._print(f"{text}: {count}/{total}, {timedelta(seconds=round(left))} left", now)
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
