"""Which of the changed settings makes a run fail. They are added to the plain scenario one at a time, and solved."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from madiam.clock import unless_out_of_time
from madiam.config.schema import PART, Schema
from madiam.errors import InputError, SolveError
from madiam.model import Model
from madiam.settings import Settings, as_text, code_of
from madiam.studies.case import READ_LATER, Case

Variation = Callable[[Case], dict[str, float]]  # the parameters by which one run of a study differs from its case
MOST_SECONDS = 120.0
MOST_SHOWN = 40  # characters of a value


@dataclass(frozen=True)
class Change:
    """A setting, the option of a group, or a part."""

    key: str
    value: str

    def __str__(self) -> str:
        if self.key == PART:
            return f"+{PART}={self.value}"
        return f"{self.key}={self.value}" if len(self.value) <= MOST_SHOWN else self.key


@contextmanager
def naming_the_cause(case: Case, variation: Variation | None = None) -> Iterator[None]:
    """Add the cause to the message of a failed solve, once, unless that already says which limit can be met.

    A study gives `variation` if it knows which of its runs failed.
    """
    try:
        yield
    except SolveError as error:
        is_explained = getattr(error, "figures", None) or hasattr(error, "cause")
        if case.settings.get("solver.diagnose", True) and not is_explained:
            cause = vars(error)["cause"] = _Diagnosis(case, variation).sentence()
            error.args = (f"{error} {cause}".strip(),)
        raise


class _Diagnosis:
    """A solve that fails is slow. So the search starts from what solves, and only a cause costs a failure."""

    def __init__(self, case: Case, variation: Variation | None) -> None:
        schema, settings = case.schema, case.settings
        groups = {group: option for group, option in schema.choices.items() if option != schema.usual.get(group)}
        keys = [key for key in sorted(settings.changed) if key in schema.entries and not key.startswith(READ_LATER)]
        self._case, self._variation = case, variation
        self._changes = [
            *(Change(group, option) for group, option in groups.items() if group not in ("model", "scenario", "study")),
            *(Change(PART, part) for part in schema.parts),
            *(Change(key, as_text(settings[key])) for key in keys),
        ]
        # Another study may have failed for a reason of its own.
        self._outcomes: dict[frozenset[Change], bool | None] = {}
        if variation or settings.study.name == "solve":
            self._outcomes[frozenset(self._changes)] = False

    def sentence(self) -> str:
        changes = self._changes
        if not changes:
            return ""
        self._case.progress.stage("The solve failed. Finding the setting that causes it")
        sentence = f"There was no time to find out whether the cause is {_listed(changes, 'or')}."
        with unless_out_of_time(MOST_SECONDS):
            if self._solves(changes) is not False:
                return ""
            if not self._solves([]):
                return "It fails with no changed setting too."
            if len(causes := self._causes([], changes)) > 1:
                return f"The causes are {_listed(causes)}: without them, and with all else as given, the run solves."
            sentence = f"The cause is {causes[0]}: without it, and with all else as given, the run solves."
            others = [change for change in changes if change not in causes]
            if self._solves(causes) and (partners := self._causes(causes, others)):
                return f"The cause is {causes[0]} together with {_listed(partners)}. Without either, the run solves."
        return sentence

    def _causes(self, kept: list[Change], candidates: list[Change]) -> list[Change]:
        """The candidates that must be left out for the run to solve. One may need another, so each gets more turns."""
        while True:
            count = len(kept)
            for change in candidates:
                if change not in kept and self._solves([*kept, change]):
                    kept = [*kept, change]
            if len(kept) == count:
                break
        left = [change for change in candidates if change not in kept]
        # Some settings are valid only together, as an uneven grid's are, or only with a part that is left out.
        invalid = [change for change in left if self._solves([*kept, change]) is None]
        if self._solves([*kept, *invalid]) is False:
            return left
        return [change for change in left if change not in invalid] or left

    def _solves(self, changes: Sequence[Change]) -> bool | None:
        """Whether the plain scenario solves with these changes; None if they are no valid settings."""
        if (key := frozenset(changes)) not in self._outcomes:
            try:
                case = self._case_with(changes)
                if isinstance(case.declared, Model):
                    case.problem.solve(case.values(self._variation(case) if self._variation else {}))
                self._outcomes[key] = True
            except (SolveError, InputError) as error:
                self._outcomes[key] = None if isinstance(error, InputError) else False
        return self._outcomes[key]

    def _case_with(self, changes: Sequence[Change]) -> Case:
        given, settings = self._case.schema, self._case.settings
        dropped = {change.key for change in self._changes if change not in changes}
        chosen = {group: option for group, option in given.choices.items() if group not in dropped}
        schema = Schema.of(chosen, given.folders[1:], [change.value for change in changes if change.key == PART])
        values = {key: entry.default for key, entry in schema.entries.items()}
        if any(change.key not in values and change.key not in (PART, *chosen) for change in changes):
            raise InputError("A setting belongs to a group or a part that is left out.")
        for key in values.keys() & given.entries.keys() - dropped:
            if key in settings.changed or values[key] == given.entries[key].default:
                values[key] = settings[key]
        return Case(Settings(Settings({}).replace(values).to_dict(), code=code_of(settings)), schema)


def _listed(changes: Sequence[Change], word: str = "and") -> str:
    *most, last = map(str, changes)
    return f"{', '.join(most)} {word} {last}" if most else last
