"""A model with its settings, ready to be solved any number of times."""

from collections.abc import Hashable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager, nullcontext
from copy import deepcopy
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from madiam.account import account
from madiam.clock import Clock, time_limit
from madiam.config.changes import identity
from madiam.config.schema import Schema
from madiam.control.analysis.evidence import jump_warnings
from madiam.control.analysis.improvement import best_of_starts, within_tolerance
from madiam.control.parameters import names_own_code
from madiam.control.problem import Problem, Solution
from madiam.control.solve.failures import OutsideDomainError
from madiam.errors import InputError, SolveError, did_you_mean
from madiam.model import Model
from madiam.plugins import target
from madiam.record.record import Findings
from madiam.report.progress import Progress
from madiam.results.result import Result
from madiam.settings import Settings
from madiam.studies.declaring import refusing_misused_symbols

READ_LATER = ("study.", "solver.", "indicators.", "report")
UNBOUNDED = "With little abatement this damage function can take all of output; {} prevents that."


@dataclass
class Case:
    """A model with its settings, built once and solved any number of times. `madiam.prepare` makes one.

    It pickles as plain data, and is built again where it arrives.

    Attributes:
        settings: The checked settings.
        model, problem: The declaration, and its `Problem`. Each is made on first use.
        parameters: The settings that `solve` can change, with their values.

    Example:
        >>> case = madiam.prepare("model=dice2016r")
        >>> case.parameters["climate.sensitivity"]
        3.1
    """

    settings: Settings
    schema: Schema
    progress: Progress = field(default_factory=Progress)
    folder: Path | None = None  # where the result will be saved, if anywhere
    in_sweep: bool = False
    sweep: Hashable = None  # what its sweep's jobs have in common, if that is not the folder above theirs

    def target(self, group: str) -> Any:
        """For studies: what a group's `_target_` names, which may lie in one of the user's config folders."""
        return target(self.settings[group])

    @cached_property
    def declared(self) -> Model | Result:
        """What the config's target gives: a declaration, or the result of a model that is no control problem."""
        declare = self.target("model")
        with refusing_misused_symbols() if names_own_code(self.settings) else nullcontext():
            declared = declare(self.settings)
            if isinstance(declared, Model):
                declared.apply_parts()
        if isinstance(declared, Model):
            self._refuse_ignored(declared)
        elif not isinstance(declared, Result):
            raise InputError(f"{self.settings.model['_target_']} must return a madiam.Model.")
        elif self.settings.get("parts"):
            raise InputError(f"model={self.settings.model.name} takes no parts: it is no optimal-control problem.")
        return declared

    @property
    def model(self) -> Model:
        if not isinstance(self.declared, Model):
            raise InputError(
                f"study={self.settings.study.name} needs an optimal-control problem, and "
                f"model={self.settings.model.name} with these settings is none. Use study=solve."
            )
        return self.declared

    @cached_property
    def problem(self) -> Problem:
        return Problem.shared(self.model)

    @cached_property
    def parameters(self) -> dict[str, float]:
        """The settings that can change without a rebuild, with their values. An item of a list is `key.0`."""
        known, model = self.schema.entries, self.model
        values = {key: value for key, value in model.values.items() if key not in model.idle_parameters}
        return {key: value for key, value in values.items() if key in known or key.rpartition(".")[0] in known}

    def values(self, changes: Mapping[str, float] | None = None) -> dict[str, float]:
        """Everything that `problem` needs for a solve.

        Args:
            changes: Parameters that differ from the settings, by key. Their ranges are checked.

        Returns:
            All parameters, also those that the model derives by a first solve.

        Example:
            >>> case.values({"climate.sensitivity": 4})["climate.sensitivity"]
            4
        """
        for key, value in (changes or {}).items():
            self.refuse_unfit(key, value)
        values = self.model.values | dict(changes or {})
        return values | self.model.derived_values(self.problem, values)

    def refuse_unknown(self, key: str) -> None:
        """For studies: raise InputError unless this is one of `parameters`."""
        if key not in self.parameters:
            hint = did_you_mean(key, self.parameters)
            raise InputError(f"{key} is not a continuous parameter of the model with these settings.{hint}")

    def refuse_unfit(self, key: str, value: float) -> None:
        """For studies: raise InputError for an unknown parameter, or a value outside its range."""
        self.refuse_unknown(key)
        if not (entry := self.schema.entry(key)).admits(float(value)):
            raise InputError(f"{key} is {value:g}; its allowed range is {entry.allowed}.")

    def solve_near(self, changes: Mapping[str, float], start: Solution) -> Solution:
        """For studies: a trial from `start`, then cold, that soon raises SolveError. That proves no infeasibility."""
        return self.solve(changes, replace(start, iterate=replace(start.iterate, is_only_start=True)))

    def solve(self, changes: Mapping[str, float] | None = None, start: Solution | None = None) -> Solution:
        """Find the optimum, or the equilibrium if the model takes something as given.

        Args:
            changes: Some of `parameters` with other values, each in the unit of its setting.
            start: An earlier solution, from which the solve is quicker, and finds the nearest local optimum. Without
                it, the best from `solver.starts` starts is kept where there may be several.

        Returns:
            The solution.

        Raises:
            InputError: A key is unknown, or a value is outside its range.
            InfeasibleError: A limit cannot be met.
            SolveError: No optimum was found.

        Example:
            >>> case.solve({"damage.coefficient": 0.004}, start=solution)
            <Solution: optimal, objective 4462.91>
        """
        with self.timed(), self._with_advice():
            solution = within_tolerance(self.problem.solve(self.values(changes), start), self.model.tolerance)
            return solution if start else best_of_starts(solution, self.model.tolerance)

    def simulate(self, controls: Mapping[str, Any], changes: Mapping[str, float] | None = None) -> Solution:
        """Follow given controls, and optimise nothing.

        Args:
            controls: For each control's column a number, or one for each interval, as in `Solution.controls`.
            changes: As in `solve`.

        Returns:
            The solution, with the status "simulated".

        Raises:
            SolveError: The controls lead to where the model does not hold.

        Example:
            >>> case.simulate(solution.controls, {"climate.sensitivity": 4}).objective < solution.objective
            True
        """
        return within_tolerance(self.problem.simulate(controls, self.values(changes)), self.model.tolerance)

    def timed(self) -> AbstractContextManager[Clock]:
        """For studies: work within this is stopped at `solver.max_seconds`."""
        return time_limit(self.settings.get("solver.max_seconds"), self.progress.stage)

    def result(self, solution: Solution, findings: Findings | None = None, title: str = "") -> Result:
        """Check a solution, and give it its figures, tables and charts.

        Args:
            solution: One of this case.
            findings: What a study has to say. It comes before the model's.
            title: Words to follow the model's title.

        Returns:
            A result that can be drawn and saved.

        Example:
            >>> case.result(solution).summary["checks"]["feasibility"]["passed"]
            True
        """
        result = self.labelled(account(self.model, solution, findings or Findings(), title))
        result.summary["warnings"] += jump_warnings(solution)
        moved = {key: solution.values[key] for key, value in self.parameters.items() if solution.values[key] != value}
        if moved and self.settings.study.name == "solve":  # a study's config repeats the study, not its answer
            result.config = self.settings.replace(moved).to_dict()
            result.summary |= identity(result.config, self.schema, self.in_sweep)
        else:
            result.summary |= deepcopy(self.distinction)
        return result

    def labelled(self, result: Result) -> Result:
        """For studies: record the settings in a result."""
        result.config = self.settings.to_dict()
        result.summary |= {group: self.schema.choices.get(group) for group in ("model", "scenario", "study")}
        result.summary["warnings"] += [text for text in self.schema.warnings if text not in result.summary["warnings"]]
        return result

    def with_settings(self, values: Mapping[str, Any]) -> "Case":
        """Make another case, for changes that alter the model's structure.

        Args:
            values: New settings, by key. They are not checked.

        Returns:
            A case that is built anew.

        Example:
            >>> case.with_settings({"time.horizon": 200}).model.grid.intervals
            40
        """
        return replace(self, settings=self.settings.replace(values))

    def __getstate__(self) -> dict[str, Any]:
        return {"settings": self.settings, "schema": self.schema, "progress": Progress()}

    @cached_property
    def distinction(self) -> dict[str, Any]:
        """For studies: the entries of a summary that set these settings apart from the plain scenario."""
        return identity(self.settings.to_dict(), self.schema, self.in_sweep)

    @contextmanager
    def _with_advice(self) -> Iterator[None]:
        try:
            yield
        except SolveError as error:
            if advice := self._hint_unbounded_damage(error) or self.model.advice(error):
                error.args = (f"{error} {advice}",)
            raise

    def _hint_unbounded_damage(self, error: SolveError) -> str:
        get = self.settings.get
        if type(error) in (SolveError, OutsideDomainError) and get("damage.bounded") is False:
            return UNBOUNDED.format("damage.bounded=true")
        can_be_bounded = get("damage.name") == "quadratic" and "bounded" in (get("model.damages") or ())
        return UNBOUNDED.format("damage=bounded") if can_be_bounded and isinstance(error, OutsideDomainError) else ""

    def _refuse_ignored(self, model: Model) -> None:
        settings = self.settings
        for key in sorted(settings.changed & model.idle_parameters):
            raise InputError(f"{key} has no effect, because a part replaces the equation that used it.")
        for key in sorted(settings.changed - settings.read):
            was_read = any(read.startswith(f"{key}.") or key.startswith(f"{read}.") for read in settings.read)
            if not was_read and not key.startswith(READ_LATER):
                raise InputError(f"{key} has no effect with the other settings of this run; see docs/settings.md.")
