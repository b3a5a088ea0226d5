"""A sweep as a whole: its jobs, whether its folder is new or holds the same sweep half done, and the comparison."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import islice, product
from math import prod
from pathlib import Path
from typing import TYPE_CHECKING, Any

import yaml
from hydra.core.global_hydra import GlobalHydra
from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.experimental.callback import Callback
from hydra.plugins.sweeper import Sweeper
from omegaconf import DictConfig, OmegaConf

from madiam.api import case_of, explained
from madiam.api.keywords import key_of
from madiam.api.parts import as_recorded
from madiam.cli import resuming
from madiam.cli.job import user_folders
from madiam.cli.messages import exit_with, for_any_reader, say, say_saved
from madiam.config import FREE_TO_CHANGE
from madiam.errors import InputError
from madiam.studies import JOURNAL

if TYPE_CHECKING:
    from madiam.studies.case import Case

MOST_JOBS = 100_000
COMMAND = "multirun.yaml"  # where Hydra records a sweep's overrides
NUMERIC_SETTING = re.compile(r"(\w+\.[\w.]+)=[-+.\de]+")  # no group has a dot in its name


class Sweep(Callback):
    """Refuses an empty sweep or a used folder before any job starts, and remembers where the sweep is."""

    folder: Path | None = None
    report = True

    def on_multirun_start(self, config: DictConfig, **kwargs: Any) -> None:
        folder = Path(config.hydra.sweep.dir)
        try:
            with explained([], []):
                _prepare(folder, config)
        except InputError as error:
            exit_with(error)  # Hydra would only warn of an exception
        except OSError as error:
            exit_with(InputError(f"Cannot use {error.filename or folder}: {error.strerror}."))
        Sweep.folder, Sweep.report = folder, config.get("report") is not False


def compare_jobs(folder: Path) -> bool:
    """Compare the jobs that ran. Returns whether all of them found an answer."""
    if not any(folder.rglob(resuming.SUMMARY)):
        return False
    from madiam.record.record import FAILURES
    from madiam.report.terminal import show_comparison
    from madiam.results.comparison import compare

    table = compare(folder, Sweep.report)
    with for_any_reader():
        show_comparison(table)
        say_saved(folder)
    return not table["status"].isin(FAILURES).any()


@contextmanager
def one_trial_for_each_kind_of_job() -> Iterator[None]:
    """Hydra composes each job twice, first as a trial, and has no option against it. Numbers cannot fail that trial."""
    trial = Sweeper.validate_batch_is_legal

    def shorter(sweeper: Sweeper, batch: Sequence[Sequence[str]]) -> None:
        kinds = {tuple(m[1] if (m := NUMERIC_SETTING.fullmatch(one)) else one for one in job): job for job in batch}
        trial(sweeper, list(kinds.values()))

    Sweeper.validate_batch_is_legal = shorter  # type: ignore[assignment, method-assign]
    try:
        yield
    finally:
        Sweeper.validate_batch_is_legal = trial  # type: ignore[method-assign]


def _prepare(folder: Path, config: DictConfig) -> None:
    hydra: Any = OmegaConf.to_container(config.hydra)
    jobs = _jobs(hydra) if hydra["sweeper"]["_target_"].endswith(".BasicSweeper") else None
    is_sweep = (folder / COMMAND).is_file()
    found = (path for name in (resuming.SUMMARY, JOURNAL) for path in folder.glob(("**/" if is_sweep else "*/") + name))
    begun = sorted({path.parent for path in found} - {folder})
    if not begun or (folder / resuming.SUMMARY).exists():
        from madiam.results.result import refuse_used

        refuse_used(folder)
        (folder / resuming.OLDER).unlink(missing_ok=True)
        return

    def refusal(reason: str = "") -> InputError:
        return InputError(
            f"{folder} already holds jobs of a sweep, which are not overwritten.{reason} Choose another folder."
        )

    if jobs is None or (earlier := _earlier_jobs(folder / COMMAND, hydra)) is None:
        raise refusal()
    if list(map(_essence, earlier)) != list(map(_essence, jobs)):
        ours, theirs = ({one for job in side for one in _essence(job)} for side in (jobs, earlier))
        odd = min(ours ^ theirs, default="the order of its jobs")
        raise refusal(f" Only the same command resumes it, and this one differs in {odd}.")
    done = [job for job in begun if resuming.is_done(job, resuming.summary_of(job).get("job", -1))]
    if len(done) == len(jobs) and _is_compared(folder, done):
        raise refusal(" It is finished.")
    planned, older = {_essence(job): job for job in jobs}, set(resuming.older_settings(folder))
    for job in (job for job in begun if job in done or (job / JOURNAL).exists()):
        stored, overrides = resuming.stored_settings(job), planned.get(_essence(resuming.overrides_of(job)))
        if stored is None or overrides is None:
            raise refusal(f" {job} is none of its jobs, or is damaged.")
        case = _case(config, overrides)
        older |= case.schema.before().keys() - stored.keys()
        if change := resuming.change_since(job, stored, resuming.as_begun(case, older)[0]):
            raise refusal(f" Since {job} was begun, {change}.")
    resuming.record_older_settings(folder, older)
    say(f"Resuming the sweep: {len(done)} of {len(jobs)} jobs are done")


def _jobs(hydra: dict[str, Any]) -> list[tuple[str, ...]]:
    """The overrides of each job, in the order in which Hydra numbers them."""
    lines = [
        *(f"{key}={value}" for key, value in (hydra["sweeper"]["params"] or {}).items()),
        *hydra["overrides"]["task"],
    ]
    choices: dict[str, list[str]] = {}
    for override in OverridesParser.create(GlobalHydra.instance().config_loader()).parse_overrides(lines):
        if not override.is_sweep_override():
            values = [override.get_value_element_as_str()]
        elif override.is_discrete_sweep():
            try:
                values = list(islice(override.sweep_string_iterator(), MOST_JOBS + 1))
            except ValueError as error:
                raise InputError(f"{override.input_line} cannot be swept: {error}.") from None
        else:
            raise InputError(f"{override.input_line} has no list of values. Write them with commas, or as a range().")
        if not values:
            hint = " A falling range needs a negative step." if override.is_range_sweep() else ""
            raise InputError(f"{override.input_line} has no values, so the sweep has no jobs.{hint}")
        choices[override.get_key_element()] = [f"{override.get_key_element()}={value}" for value in values]
    if prod(map(len, choices.values())) > MOST_JOBS:
        raise InputError(f"This sweep has more than {MOST_JOBS:,} jobs, which is the limit.")
    return list(product(*choices.values()))


def _earlier_jobs(command: Path, ours: dict[str, Any]) -> list[tuple[str, ...]] | None:
    """None unless the file can be read, and its jobs went to the same subfolders."""
    try:
        theirs = yaml.safe_load(command.read_bytes())["hydra"]
        return _jobs(theirs) if theirs["sweep"]["subdir"] == ours["sweep"]["subdir"] else None
    except (OSError, yaml.YAMLError, LookupError, TypeError, AttributeError, InputError):
        return None


def _essence(job: Sequence[str]) -> frozenset[str]:
    return frozenset(override for override in as_recorded(job) if key_of(override) not in FREE_TO_CHANGE)


def _is_compared(folder: Path, jobs: list[Path]) -> bool:
    table = folder / "comparison.csv"
    return table.exists() and all(table.stat().st_mtime >= (job / resuming.SUMMARY).stat().st_mtime for job in jobs)


def _case(config: DictConfig, overrides: Sequence[str]) -> "Case":
    composed = GlobalHydra.instance().config_loader().load_sweep_config(config, list(overrides))
    OmegaConf.set_struct(composed, False)
    del composed["hydra"]
    return case_of(composed, user_folders(config.hydra))
