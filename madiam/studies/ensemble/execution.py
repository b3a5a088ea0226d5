"""Running a study's draws, on this machine or on a cluster, with a journal from which a stopped run resumes."""

from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import ExitStack, closing, contextmanager
from itertools import islice
from typing import Any

from madiam.studies import JOURNAL
from madiam.studies.case import Case
from madiam.studies.checks import refuse_changed
from madiam.studies.command import as_override, for_the_shell
from madiam.studies.ensemble import cluster, engines
from madiam.studies.ensemble.draw import Draw, Runner
from madiam.studies.ensemble.journal import journal
from madiam.studies.ensemble.outcomes import Outcomes
from madiam.studies.ensemble.worker import packed


class Execution:
    """The workers and the journal of one study. All its draws have one runner, for which workers set up once."""

    def __init__(self, case: Case, stack: ExitStack) -> None:
        study = case.settings.study
        if study.scheduler is None:
            refuse_changed(case, ["study.worker_wait"], "has no effect without study.scheduler")
        else:
            refuse_changed(case, ["study.workers"], "has no effect with study.scheduler, whose workers are all used")
        self._case, self._stack, self._parcel = case, stack, b""
        self._write: Callable[[Draw], None] = lambda record: None
        self._client: Any = None
        workers = 1 if study.scheduler else min(study.workers or engines.default_workers(), study.samples)
        self._local = stack.enter_context(closing(engines.Local(workers)))  # they start while SciPy loads here

    def connect(self) -> None:
        """Call it once the settings are checked, and before the first solve."""
        if (address := self._case.settings.study.scheduler) is not None:
            self._client = self._stack.enter_context(cluster.connected(address))

    def resume(self, digest: str, central_objective: float, take: Callable[[Draw], None]) -> None:
        """Hand the folder's finished draws to `take`, and save new ones there from now on."""
        if (folder := self._case.folder) is not None:
            opened = journal(self._case, folder / JOURNAL, digest, central_objective, take)
            self._write = self._stack.enter_context(opened)

    def complete(self, runner: Runner, outcomes: Outcomes, name: str, tag: Draw | None = None) -> None:
        """Run the draws that `outcomes` still lacks. The journal has the entries of `tag` with each."""
        progress, total, left = self._case.progress, len(outcomes.values), int(outcomes.having("waiting").sum())
        if left < total:
            progress.stage(f"Resuming: {total - left} of {total} runs are done")
        if not left:
            return

        def save(record: Draw) -> None:
            self._write(record | (tag or {}))
            outcomes.take(record)

        with closing(self._records(runner, outcomes.tasks())) as records:
            for record in islice(records, 1):  # the wait for the first says nothing of the time left
                save(record)
            for record in progress.track(records, total, name, total - left + 1):
                save(record)

    def _records(self, runner: Runner, tasks: Iterable[engines.Task]) -> Generator[Draw, None, None]:
        study, workers = self._case.settings.study, self._local.workers
        if self._client is None and workers == 1:
            return (runner(*task) for task in tasks)
        if not self._parcel:
            where = f"the workers at {study.scheduler}" if self._client else f"{workers} workers"
            self._case.progress.stage(f"Waiting for {where}")
            self._parcel = packed(runner)
        if self._client is None:
            return self._local.run(self._parcel, tasks)
        return cluster.run_on_cluster(self._client, self._parcel, tasks, study.worker_wait)


@contextmanager
def execution_of(case: Case) -> Iterator[Execution]:
    try:
        with ExitStack() as stack:
            yield Execution(case, stack)
    except KeyboardInterrupt:
        if case.folder is not None and (case.folder / JOURNAL).exists():
            folder = for_the_shell([f"hydra.run.dir={as_override(str(case.folder))}"])
            setting = "the same hydra.sweep.dir" if case.in_sweep else folder
            case.progress.stage(f"Finished draws are saved. To resume, repeat the command with {setting}")
        raise


def discard_journal(case: Case) -> None:
    """For a study that ends with no answer: nothing is left to resume, and the record of failure takes its place."""
    if case.folder is not None:
        (case.folder / JOURNAL).unlink(missing_ok=True)
