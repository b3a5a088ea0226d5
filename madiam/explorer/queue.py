"""The queue of solves. Each page has one place, so a newer question replaces an older one, and stops it."""

from collections.abc import Callable, Iterator
from concurrent.futures import Future, InvalidStateError
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from threading import Condition
from typing import Any, NoReturn

from madiam import clock
from madiam.errors import SolveError, message_of

Answer = dict[str, Any]
OUTDATED: Answer = {"status": "outdated"}
MOST_PAGES = 100


@dataclass
class Task:
    """One question of a page."""

    ticket: int
    work: Callable[["Task"], Answer]
    answer: Future[Answer] = field(default_factory=Future)
    first_reply: Future[Answer] = field(default_factory=Future)  # a part that is ready early, or the whole answer
    _clock: clock.Clock | None = None

    @contextmanager
    def timed(self, seconds: float) -> Iterator[None]:
        """Solves within this raise SolveError after `seconds`, or at their next iteration once nobody waits."""
        with clock.time_limit(seconds, lambda text: None) as self._clock:
            if self.answer.done():
                raise SolveError("A newer question has replaced this one.")
            yield

    def reply_early(self, answer: Answer) -> None:
        with suppress(InvalidStateError):
            self.first_reply.set_result(answer)

    def finish(self, answer: Answer) -> None:
        self.reply_early(answer)
        if not self.answer.done():
            self.answer.set_result(answer)
            if self._clock:
                self._clock.seconds = 0


class SolveQueue:
    """The server's threads ask, and one thread answers."""

    def __init__(self) -> None:
        self._latest: dict[str, Task] = {}
        self._changed = Condition()

    def ask(self, page: str, ticket: int, work: Callable[[Task], Answer]) -> Task:
        """A page numbers its questions by `ticket`, as they may arrive out of order."""
        task = Task(ticket, work)
        with self._changed:
            if (earlier := self._latest.get(page)) and earlier.ticket > ticket:
                task.finish(OUTDATED)
                return task
            if earlier or len(self._latest) >= MOST_PAGES:
                self._latest.pop(page if earlier else next(iter(self._latest))).finish(OUTDATED)
            self._latest[page] = task
            self._changed.notify()
        return task

    def rest(self, page: str, ticket: int) -> Answer:
        """Wait for the whole answer to a question that has had its first reply."""
        task = self._latest.get(page)
        return task.answer.result() if task and task.ticket == ticket else OUTDATED

    def answer_next(self) -> None:
        """Wait for a question, and answer it."""
        with self._changed:
            while not (task := next((one for one in self._latest.values() if not one.answer.done()), None)):
                self._changed.wait(timeout=1)  # an endless wait would not hear Ctrl-C on Windows
        try:
            answer = task.work(task)
        except Exception as error:  # of a user's model, perhaps: the page is told, and the explorer goes on
            answer = {"status": "failed", "message": message_of(error)}
        with self._changed:
            task.finish(answer)

    def answer_all(self) -> NoReturn:
        while True:
            self.answer_next()
